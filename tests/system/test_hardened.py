# SPDX-License-Identifier: BSD-3-Clause
"""A host with several doors, a strict umask, or data that is away or cannot be read."""

import json

import pytest
from sandbox import COMMON, FIRST, GOOD, IN_SANDBOX, UNIX, converse

OURS = "password requisite pam_bloompw.so retry=3"
AS_ALICE = "setpriv --reuid alice --regid alice --clear-groups"
DROP_INS = "/etc/security/bloompw.conf.d"
NOTES = "/var/lib/bloompw/.login-notes"


@pytest.fixture
def host(system):
    system.sh("pam-auth-update --enable bloompw bloompw-login")
    return system


def findings(host, level):
    report = json.loads(host.sh("bloompw doctor --json", status=None).out)
    return {(row["code"], row["subject"]) for row in report["findings"] if row["level"] == level}


def test_the_last_line_names_what_is_covered(host):
    host.write("/etc/pam.d/login.dpkg-old", "password required pam_unix.so\n")
    host.write("/etc/pam.d/kiosk", "password required pam_deny.so\n")
    last = host.sh("bloompw doctor").out.splitlines()[-1]
    assert last.startswith("Protected: passwd") and "chpasswd" in last and "login" in last
    assert "kiosk" not in last and findings(host, "warning") == set()


SPOILERS = {
    "another door": ("echo password required pam_unix.so >/etc/pam.d/chpasswd", "module-absent"),
    "an unknown door": ("echo password required pam_unix.so >/etc/pam.d/webmin", "module-absent"),
    "a late checker": (
        "echo password requisite pam_pwhistory.so use_authtok >>/etc/pam.d/common-password",
        "checked-too-late",
    ),
    "DES": (
        "sed -i s/yescrypt// /etc/pam.d/common-password; sed -i /^ENCRYPT_M/d /etc/login.defs",
        "hash-truncates",
    ),
    "a drop-in without its ending": (f"echo minlen=12 >{DROP_INS}/site", "file-unused"),
    "a list beside the lists": ("echo Vrelqizt >/etc/bloompw/words.txt", "file-unused"),
    "lists that anyone can change": ("chmod 1777 /etc/bloompw/lists", "list-untrusted"),
    "notes that others can read": (f"mkdir -m 755 {NOTES}", "notes-unusable"),
    "read-only notes": (
        f"mkdir {NOTES}; mount -t tmpfs -o ro,mode=700 x {NOTES}",
        "notes-unusable",
    ),
    "no login service": (f"echo login_services=sudo >{DROP_INS}/a.conf", "login-services-dropped"),
}


@pytest.mark.parametrize("name", SPOILERS)
def test_no_claim_is_made_that_is_not_true(host, name):
    spoil, code = SPOILERS[name]
    host.sh(spoil)
    assert {code for code, _ in findings(host, "problem")} == {code}
    assert "Protected" not in host.sh("bloompw doctor", status=1).out


@pytest.mark.parametrize("path", ["/var/lib/bloompw", "/etc/security/bloompw.conf"])
def test_a_volume_that_is_away_is_a_fault(host, path):
    host.sh(f"rm -r {path}; ln -s /srv/away/bloompw {path}")
    assert "is its volume mounted" in host.passwd(GOOD)[1] and host.has_password(FIRST)
    assert ("file-fault", path) in findings(host, "problem")


@pytest.mark.long
@pytest.mark.parametrize("name", ["starter.bloom", "starter.model"])
def test_an_unreadable_page_is_an_ordinary_fault(host, name):
    host.sh(f"mknod /dev/fuse c 10 229; mkdir /srv/disk; mv /usr/share/bloompw/{name} /srv")
    host.serve(
        f"{IN_SANDBOX}/tests/failing-disk /srv/{name} {name} /srv/disk", f"test -e /srv/disk/{name}"
    )
    host.sh(f"ln -s /srv/disk/{name} /usr/share/bloompw/")
    assert "Input/output error" in host.passwd(GOOD)[1] and host.has_password(FIRST)
    assert "check the disk" in host.sh("timeout 60 bloompw doctor", status=1).out


def test_a_module_that_cannot_load_stops_no_login(host):
    host.sh("for file in $(find /usr/lib -name pam_bloompw.so); do echo broken >$file; done")
    assert host.sh("su alice -c 'echo in'").out == "in\n"
    host.sh("sed -i '/bloompw/s/optional/required/' /etc/pam.d/common-account")
    assert "login-required" in dict(findings(host, "warning"))
    assert "common-account" in host.sh("/run/project/scripts/warn-of-fault bloompw").err


def test_the_warning_stays_out_of_a_commands_output(host):
    host.write(f"{DROP_INS}/a.conf", "enforcing = 0\n")
    host.set_password(COMMON)
    terminal = host.spawn(f"{AS_ALICE} sh -c \"su alice -c 'echo in' >/tmp/out\"")
    assert "too common" in converse(terminal, COMMON, []) and host.read("/tmp/out") == "in\n"


def test_an_ordinary_user_under_a_strict_umask(host):
    host.sh(f"umask 027; echo minlen=12 >{DROP_INS}/a.conf; echo Vrelqizt >/etc/bloompw/lists/a")
    assert host.sh(f"{AS_ALICE} bloompw update", status=2).err.count("\n") == 1
    host.sh("umask 027; bloompw update")
    assert findings(host, "warning") == {("closed-to-users", f"{DROP_INS}/a.conf")}
    suggestion = host.suggest(before=AS_ALICE)
    assert "a.conf: Permission denied" in suggestion.err
    host.assert_accepts(suggestion.out.strip())
    assert (
        "in force" in host.sh("mkdir /tmp/lists; bloompw update --lists /tmp/lists", status=2).err
    )


@pytest.mark.parametrize(
    "rules", ["minclass=4", "minlen=15 dcredit=-2 ucredit=-2 maxclassrepeat=4 maxrepeat=3"]
)
def test_a_suggestion_passes_the_whole_stack(system, rules):
    system.install("pwquality")
    system.stack(f"password requisite pam_pwquality.so {rules}", f"{OURS} use_authtok", UNIX)
    for seed in range(3):
        system.assert_accepts(system.suggest(seed, AS_ALICE).out.strip())
    system.stack("password requisite pam_pwquality.so", f"{OURS} use_authtok", UNIX)
    assert system.suggest().out.replace(" ", "").strip().islower()


def test_thin_data_is_admitted(host):
    host.write("/usr/share/bloompw/data-missing", "john-data\n")
    assert "with thin data" in host.sh("bloompw doctor").out.splitlines()[-1]
    assert "is thin" in host.sh("bloompw audit --guesses 1 --user alice", status=1).err


def test_the_advice_for_a_stack_in_which_pam_unix_is_sufficient(system):
    system.write(
        "/etc/pam.d/system-auth",
        f"auth sufficient pam_unix.so\nauth required pam_deny.so\n{OURS}\n{UNIX}\n",
    )
    rest = """auth optional pam_bloompw.so
        account required pam_unix.so
        account optional pam_bloompw.so
        password include system-auth
    """
    system.write("/etc/pam.d/su", f"auth include system-auth\n{rest}")
    assert "auth substack" in system.sh("bloompw doctor --service su", status=1).out
    system.write("/etc/pam.d/su", f"auth substack system-auth\n{rest}")
    system.sh("bloompw doctor --service su")
    system.set_password(COMMON)
    assert "must change" in system.passwd(GOOD, command="su alice -c true", old=COMMON)[1]
    system.sh("rm /usr/sbin/pam-auth-update")
    assert "pam-auth-update" not in system.sh("bloompw doctor", status=1).out
