# SPDX-License-Identifier: BSD-3-Clause
"""What the doctor says holds for every user, and names the line that is the cause."""

import json
import re

import pytest
from sandbox import GOOD, IN_SANDBOX, UNIX

OURS = "password requisite pam_bloompw.so retry=3"
CONF = "/etc/security/bloompw.conf"
HISTORY = "password requisite pam_pwhistory.so remember=5"


def troubles(system):
    report = json.loads(system.sh("bloompw doctor --json", status=None).out)
    return [each for each in report["findings"] if each["level"] in ("warning", "problem")]


# The configuration; then the one finding's code, the line that it names, and its group.
SETTINGS = [
    (
        "model = /etc/gone.model\n[group sudo]\nmodel = /usr/share/bloompw/starter.model",
        "file-fault",
        1,
        None,
    ),
    (
        "[group sudo]\nmodel = /gone\n[group adm]\nmodel = /usr/share/bloompw/starter.model",
        "file-fault",
        2,
        "sudo",
    ),
    ("[group sudo]\nenforcing = 0\n[group adm]\nenforcing = 1", "group-not-enforcing", 2, "sudo"),
    ("\nenforcing = 0\n[group sudo]\nminlen = 9", "not-enforcing", 2, None),
    ("minlen = 120\n[group sudo]\nminlen = 9", "rule-too-strict", 1, None),
    ("[group sudo]\nminbits = 128", "rule-too-strict", 2, "sudo"),
    ("[group sudo]\nmodel = none", "model-absent", 2, "sudo"),
    ("[group sudo]\nfilter = /gone", "file-fault", 2, "sudo"),
    ("deny_containing_file = /gone", "file-fault", 1, None),
]


def test_no_section_hides_another(system):
    system.stack(OURS, UNIX)
    drop_in = f"{CONF}.d/site.conf"
    for text, code, line, group in SETTINGS:
        system.write(drop_in, text + "\n")
        (finding,) = troubles(system)
        assert finding["code"] == code and f"{drop_in}:{line}" in finding["text"], finding
        assert finding["text"].endswith(f"the group {group})") == bool(group), finding
        system.sh(f"bloompw config --validate {drop_in}", status=2 if code == "file-fault" else 0)


def test_a_jump_over_the_only_prompt(system):
    jump = "password [success=1 default=ignore] pam_succeed_if.so quiet user {} sudo"
    for test in "ingroup", "notingroup":
        system.stack(jump.format(test), HISTORY, f"{OURS} use_authtok", UNIX)
        assert [each["code"] for each in troubles(system)] == ["no-password-supplied"]
    assert system.passwd(GOOD)[0] != 0

    # Each user meets one of the two.
    both = [jump.format("ingroup"), HISTORY, jump.format("notingroup"), HISTORY]
    system.stack(*both, f"{OURS} use_authtok", UNIX)
    assert "no-password-supplied" not in [each["code"] for each in troubles(system)]
    system.assert_protected()


def test_a_condition_that_denies_on_purpose(system):
    system.stack("password requisite pam_succeed_if.so uid >= 1000", OURS, UNIX)
    assert troubles(system) == []


def test_pwquality_without_its_dictionary(system):
    system.install("pwquality")
    system.sh("pam-auth-update --enable bloompw; bloompw doctor; rm /var/cache/cracklib/*")
    assert [each["code"] for each in troubles(system)] == ["dictionary-missing"]
    assert system.passwd(GOOD)[0] != 0
    system.write("/etc/security/pwquality.conf", "dictcheck = 0\n")
    assert troubles(system) == []
    system.assert_protected()


@pytest.mark.parametrize("options", ["", "--compact"])
def test_a_part_of_a_dump_and_an_old_dump(system, options):
    system.stack(OURS, UNIX)
    dump = 'python3 -c \'import hashlib; print(*sorted(hashlib.sha1(b"%d" % i).hexdigest() for i in range(99999)), sep="\\n")\''
    build = f"bloompw build {options} -o /var/lib/bloompw/pwned.bloom -"
    system.sh(f"{dump} >/tmp/dump; {build} </tmp/dump")
    assert troubles(system) == [] and "made 0 days ago" in system.sh("bloompw doctor").out
    system.sh("touch -d '-400 days' /var/lib/bloompw/pwned.bloom")
    assert [each["code"] for each in troubles(system)] == ["filter-old"]
    for part in "grep ^00 /tmp/dump", "head -n 80000 /tmp/dump":
        system.sh(f"rm /var/lib/bloompw/pwned.bloom; {part} | {build}")
        assert [each["code"] for each in troubles(system)] == ["filter-incomplete"]


def test_a_filter_is_read_through_once_for_all_groups(system):
    def bytes_read(conf):
        system.write(CONF, conf)
        system.sh(f"strace -o /tmp/trace -P {path} bloompw doctor")
        return sum(map(int, re.findall(r"(?m)^p?read.* = (\d+)$", system.read("/tmp/trace"))))

    path = "/var/lib/bloompw/pwned.bloom"
    system.stack(OURS, UNIX)
    system.sh(f"{IN_SANDBOX}/tests/generate sha1 8e6 | bloompw build -o {path} -")
    size = int(system.sh(f"touch -d '-400 days' {path}; stat -c %s {path}").out)
    groups = "[group sudo]\nmatch = exact\n[group adm]\nmodel = none\n"
    assert size <= bytes_read("") <= bytes_read(groups) < 2 * size


@pytest.mark.long
@pytest.mark.parametrize("options", ["", "--compact"])
def test_a_streamed_dump_that_ended_early(system, options):
    system.stack(OURS, UNIX)
    dump = f"{IN_SANDBOX}/tests/generate sha1 6e7"
    system.sh(f"{dump} | head -n 40000000 | bloompw build {options} -")
    assert '"scattered": false' in system.sh("bloompw info --json /var/lib/bloompw/local.bloom").out
    assert [each["code"] for each in troubles(system)] == ["filter-incomplete"]


def test_authd_leaves_local_users_alone(system):
    # It gives PAM_IGNORE for a local user, and so does this stand-in.
    system.sh(
        "cd $(dirname $(find /usr/lib /lib/ -name pam_warn.so | head -n 1)); cp pam_warn.so pam_authd_exec.so"
    )
    system.stack(
        "password [success=3 ignore=ignore default=die authinfo_unavail=ignore] pam_authd_exec.so /usr/libexec/authd-pam",
        OURS,
        "password [success=1 default=ignore] pam_unix.so use_authtok yescrypt",
        "password requisite pam_deny.so",
        "password required pam_permit.so",
    )
    assert [(each["code"], each["level"]) for each in troubles(system)] == [
        ("users-bypass", "warning")
    ]
    system.assert_protected()


def test_an_empty_var_gets_our_directory(system):
    if system.sh("command -v systemd-tmpfiles", status=None).returncode != 0:
        pytest.skip("systemd is not installed")
    system.sh("rmdir /var/lib/bloompw; umask 027; systemd-tmpfiles --create bloompw.conf")
    assert system.sh("stat -c '%U %a' /var/lib/bloompw").out == "root 755\n"
    system.sh("mv /var/lib/bloompw /srv; ln -s /srv/bloompw /var/lib")
    system.sh("systemd-tmpfiles --create bloompw.conf; test -L /var/lib/bloompw")
