# SPDX-License-Identifier: BSD-3-Clause
"""The doctor's verdict on a stack is what the real passwd does with it."""

import pytest
from sandbox import COMMON, DISGUISED, FIRST, GOOD, UNIX

OURS = "password requisite pam_bloompw.so retry=3"
FIRST_UNIX = "password required pam_unix.so yescrypt"
PWQUALITY = "password requisite pam_pwquality.so retry=3 minlen=12"
STARTER = "/usr/share/bloompw/starter.bloom"
# pam_bloompw lets it through; a later module with minlen=12 refuses it and prompts again.
SHORT = "kV8#qzXr2m"

SOUND = {
    "plain": [OURS, UNIX],
    "a switch turned off": [OURS + " use_authtok=0", UNIX],
    "required": ["password required pam_bloompw.so", UNIX],
    "brackets and continuation": [
        "PASSWORD [success=ok \\",
        " default=die] pam_bloompw.so # why",
        UNIX,
    ],
    "include": ["password include ours", UNIX],
    "substack": ["password substack ours", UNIX],
    "after pwquality": [PWQUALITY, OURS, UNIX],
    "before pwquality": [OURS, PWQUALITY, UNIX],
    "no use_authtok": [OURS, FIRST_UNIX + " minlen=12"],
    "optional": ["password optional pam_bloompw.so", FIRST_UNIX],
    "before a pwquality that cannot prompt": [OURS, PWQUALITY + " use_authtok", UNIX],
}

# The stack, a command that spoils something else, and what the doctor says.
UNSOUND = {
    "absent": ([FIRST_UNIX], "", "not in the password stack"),
    "commented out": (["#" + OURS, FIRST_UNIX], "", "not in the password stack"),
    "not installed": (
        [OURS, UNIX],
        "rm $(find /usr/lib /lib/ -name pam_bloompw.so | head -n 1)",
        "not installed",
    ),
    "after pam_unix": ([FIRST_UNIX, OURS], "", "stores the password before"),
    "sufficient": (["password sufficient pam_bloompw.so", UNIX], "", "never reaches pam_unix"),
    "jumped over": (
        ["password [default=1] pam_permit.so", OURS, FIRST_UNIX],
        "",
        "can be reached without",
    ),
    "nothing supplied": ([OURS + " use_authtok", UNIX], "", "every change fails"),
    "misspelt option": (
        [OURS + " fliter=/srv", UNIX],
        f"mv {STARTER} /srv",
        'did you mean "filter"',
    ),
    "not enforcing": ([OURS, UNIX], "echo enforcing=0 >/etc/security/bloompw.conf", "only warns"),
    "filter missing": (
        [OURS + " on_error=allow", UNIX],
        "rm /usr/share/bloompw/starter.*",
        "no filter",
    ),
    "filter untrusted": ([OURS, UNIX], "chmod g+w /usr/share/bloompw", "chmod go-w"),
    "filter damaged": (
        [OURS, UNIX],
        f"dd if=/dev/zero of={STARTER} bs=4k seek=1 count=$(($(stat -c %s {STARTER}) / 4096 - 1))",
        "checksum",
    ),
    "filter overfull": ([OURS, UNIX], "seq -f w%g 200000 | bloompw build --size 8K -", "overfull"),
    "filter useless": (
        [OURS, UNIX],
        f"echo model=none >/etc/security/bloompw.conf; echo hello | bloompw build -o {STARTER} -",
        "commonest",
    ),
    "include missing": (["@include absent", OURS, UNIX], "", "cannot include absent"),
}


def set_up(system, lines):
    if any("pwquality" in line for line in lines):
        system.install("pwquality")
    system.write("/etc/pam.d/ours", OURS + "\n")
    system.stack(*lines)


def really_works(system):
    """No way of typing stores a common password, and a good one is stored."""
    for offers in [COMMON, COMMON], [DISGUISED], [SHORT, DISGUISED]:
        system.passwd(*offers)
        if system.has_password(offers[-1]):
            return False
        system.set_password(FIRST)
    return system.passwd(GOOD)[0] == 0 and system.has_password(GOOD)


def cases(names, *everyday):
    return [
        pytest.param(name, marks=[] if name in everyday else pytest.mark.long) for name in names
    ]


@pytest.mark.parametrize("name", cases(SOUND, "plain", "after pwquality"))
def test_sound(system, name):
    set_up(system, SOUND[name])
    assert "Protected" in system.sh("bloompw doctor").out
    assert really_works(system)


@pytest.mark.parametrize("name", cases(UNSOUND, "after pam_unix", "filter damaged"))
def test_unsound(system, name):
    lines, spoil, finding = UNSOUND[name]
    set_up(system, lines)
    system.sh(spoil)
    report = system.sh("touch /tmp/mark; bloompw doctor", status=1).out
    assert finding in report and report.count("PROBLEM") == report.count("  fix ")
    assert system.sh("find /etc /var/lib/bloompw /usr/share/bloompw -newer /tmp/mark").out == ""
    assert not really_works(system)


@pytest.mark.parametrize("name", ["lists.options", "lists/a.txt.options"])
def test_a_broken_file_of_options_is_a_problem(system, name):
    system.stack(
        "password requisite pam_bloompw.so", "password required pam_unix.so use_authtok yescrypt"
    )
    system.sh("echo sunflower >/etc/bloompw/lists/a.txt; bloompw update; bloompw doctor")
    system.write(f"/etc/bloompw/{name}", "--colum-n 2\n")
    assert f"{name}: unknown option --colum-n" in system.sh("bloompw doctor", status=1).out
