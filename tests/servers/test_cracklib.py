# SPDX-License-Identifier: BSD-3-Clause
"""The wrapper, under real callers of cracklib."""

import re

import pytest
from harness import PROJECT, recipe
from sandbox import DISGUISED, FIRST, GOOD, IN_SANDBOX, damage_the_filter

LEAKED = "Liverpool1892!"
REASON = "common choice with predictable changes"
PYTHON = "/usr/bin/python3 -c 'import cracklib; cracklib.FascistCheck(input())'"


@pytest.fixture
def wrapped(bare):
    bare.install("cracklib")
    bare.sh("pwscore", stdin=LEAKED)
    bare.install_ours("libbloompw1", "bloompw-cracklib")
    return bare


def test_pwscore_and_python(wrapped):
    for caller in "pwscore", PYTHON:
        assert REASON in wrapped.sh(caller, stdin=LEAKED, status=1).err
        wrapped.sh(caller, stdin=GOOD)
    wrapped.write("/etc/security/bloompw.conf", 'advice = "Ask at desk #4, %s%n"')
    assert "changes. Ask at desk #4, %s%n" in wrapped.sh("pwscore", stdin=LEAKED, status=1).err
    assert "bloompw" not in wrapped.log()

    wrapped.write("/etc/security/bloompw.conf", "enforcing = 0")
    wrapped.sh("pwscore", stdin=LEAKED)
    assert "bloompw" not in wrapped.log()


@pytest.mark.parametrize("has_module", [True, False])
def test_each_refusal_and_warning_of_a_user_is_logged_once(wrapped, has_module):
    def logged(action):
        before = len(wrapped.log())
        action()
        wrapped.set_password(FIRST)
        return re.findall(
            r"(?:refused|warned): user=\w+ reason=\w+(?: cause=[a-z-]+)?", wrapped.log()[before:]
        )

    if has_module:
        wrapped.install_ours("libpam-bloompw")
    line = "user=alice reason=disguised"
    assert logged(lambda: wrapped.passwd(DISGUISED, LEAKED, GOOD)) == [f"refused: {line}"] * 2
    assert (
        logged(lambda: wrapped.sh("chpasswd", stdin=f"alice:{LEAKED}"))
        == [f"warned: {line} cause=root"] * has_module
    )
    wrapped.write("/etc/security/bloompw.conf", "enforcing = 0")
    assert logged(lambda: wrapped.passwd(LEAKED)) == [f"warned: {line} cause=not-enforcing"]
    # cracklib itself refuses the first, so the module never sees that.
    assert len(logged(lambda: wrapped.passwd("sunshine", GOOD))) == 1


def test_a_fault_refuses(wrapped):
    damage_the_filter(wrapped)
    assert "could not be checked" in wrapped.sh("pwscore", stdin=GOOD, status=1).err
    assert "change denied: error=/usr/share/bloompw/starter.bloom" in wrapped.log()


def test_the_real_cracklib_still_works_behind_it(wrapped):
    word = "xqzvbrtmwkplh"
    wrapped.sh("pwscore", stdin=word)
    wrapped.sh("cracklib-packer /tmp/own", stdin=f"aardvark\n{word}\nzebra\n")
    wrapped.write("/etc/security/pwquality.conf", "dictpath = /tmp/own\n")
    assert "dictionary word" in wrapped.sh("pwscore", stdin=word, status=1).err


def test_below_pam_pwquality_the_user_tries_again(bare):
    bare.install("cracklib")
    bare.install_ours("libpam-bloompw")
    assert bare.passwd(DISGUISED, GOOD)[0] != 0
    assert "the package bloompw-cracklib gives" in bare.sh("bloompw doctor").out

    bare.install_ours("libbloompw1", "bloompw-cracklib")
    status, shown = bare.passwd(DISGUISED, GOOD)
    assert status == 0 and REASON in shown and bare.has_password(GOOD), shown
    assert "bloompw-cracklib is in force" in bare.sh("bloompw doctor").out

    bare.write("/etc/security/pwquality.conf", "dictcheck = 0\n")
    assert "goes round" in bare.sh("bloompw doctor").out
    bare.sh("cd /etc/ld.so.conf.d; mv 00-bloompw-* zz.conf; ldconfig")
    assert "is not in force" in bare.sh("bloompw doctor", status=1).out


def test_without_the_library_it_refuses_and_says_why(wrapped):
    wrapped.sh("dpkg --force-depends --remove libbloompw1")
    for password in LEAKED, GOOD:
        assert "libbloompw is missing" in wrapped.sh("pwscore", stdin=password, status=1).err
    assert "libbloompw is missing" in wrapped.passwd(GOOD)[1]
    assert "change denied: error=libbloompw.so.1" in wrapped.log()
    assert wrapped.passwd(GOOD, command="passwd alice", user="root")[0] == 0


def test_passwd_works_after_each_step_of_removal_and_upgrade(wrapped):
    cracklib = "/run/project/build/debs/cracklib/libcrack2_*.deb"
    for step, is_in_force in [
        (f"--no-triggers --unpack {cracklib}", True),
        ("--configure --pending", True),
        (f"--unpack {IN_SANDBOX}/libbloompw1_*.deb", True),
        (f"--no-triggers --unpack {IN_SANDBOX}/bloompw-cracklib_*.deb", True),
        ("--configure --pending", True),
        ("--no-triggers --remove bloompw-cracklib", False),
        ("--purge bloompw-cracklib libbloompw1 bloompw", False),
    ]:
        wrapped.sh(f"dpkg {step}")
        wrapped.assert_accepts(GOOD)
        assert (
            wrapped.sh("pwscore", stdin=LEAKED, status=None).returncode == 1
        ) == is_in_force, step


INSTANCE = f"""[general]
full_machine_name = localhost
start = False
selinux = False
[slapd]
instance_name = test
root_password = {GOOD}
self_sign_cert = False
[backend-userroot]
suffix = dc=example,dc=test
create_suffix_entry = True
"""
USER = "uid=jkowalski,dc=example,dc=test"
ENTRIES = f"""dn: cn=config
changetype: modify
replace: passwordCheckSyntax
passwordCheckSyntax: on
-
replace: passwordDictCheck
passwordDictCheck: on

dn: {USER}
changetype: add
objectClass: inetOrgPerson
cn: Halina Zubrzycka
sn: Zubrzycka
userPassword: {FIRST}
aci: (targetattr="userPassword")(version 3.0; acl "own"; allow (write) userdn="ldap:///self";)
"""


def test_389_directory_server(wrapped):
    def modify(who, password, request):
        wrapped.write("/tmp/secret", password).chmod(0o600)
        command = f"ldapmodify -x -H ldap://127.0.0.1 -D '{who}' -y /tmp/secret"
        return wrapped.sh(command, stdin=request, status=None)

    def change(new):
        return modify(
            USER,
            FIRST,
            f"dn: {USER}\nchangetype: modify\nreplace: userPassword\nuserPassword: {new}",
        )

    wrapped.install("389")
    wrapped.write("/tmp/instance", INSTANCE)
    wrapped.sh(
        """sed -i 's/^with_systemd.*/with_systemd = 0/' /usr/share/dirsrv/inf/defaults.inf
        mkdir -m 1777 -p /dev/shm; dscreate from-file /tmp/instance"""
    )
    wrapped.serve("ns-slapd -d 0 -D /etc/dirsrv/slapd-test", "ldapwhoami -x -H ldap://127.0.0.1")
    assert modify("cn=Directory Manager", GOOD, ENTRIES).returncode == 0
    assert "dictionary check" in change(LEAKED).err
    assert change("Fog by 3 quiet Pumps").returncode == 0


@pytest.fixture
def hardened(wrapped):
    wrapped.install_ours("libpam-bloompw")
    wrapped.stack((PROJECT / "pam.d/examples/cis-stig").read_text())
    return wrapped


@pytest.mark.parametrize("steps", ["echo 'on_error", "pam-auth-update --disable"])
def test_the_way_back_for_an_expired_root(hardened, steps):
    hardened.set_password(FIRST, "root")
    hardened.sh("chage -d 0 root")
    damage_the_filter(hardened)
    hardened.passwd(GOOD, command="su root -c true")
    assert hardened.has_password(FIRST, "root")
    hardened.sh("umask 027\n" + recipe(steps))
    status, shown = hardened.passwd(GOOD, command="su root -c true")
    assert status == 0 and hardened.has_password(GOOD, "root"), shown


def test_the_doctor_says_what_the_wrapper_overrules(hardened):
    hardened.write("/etc/security/bloompw.conf", "[group alice]\nenforcing = 0\n")
    said = hardened.sh("bloompw doctor").out
    assert "still refuses" in said and "only warned" not in said
    assert REASON in hardened.passwd(DISGUISED)[1] and hardened.has_password(FIRST)
    hardened.sh("chmod 640 /etc/security/bloompw.conf")
    assert "chmod o+r /etc/security/bloompw.conf" in hardened.sh("bloompw doctor", status=1).out
    hardened.sh("setpriv --reuid alice --regid alice --clear-groups pwscore", stdin=GOOD, status=1)


def test_a_long_message_is_cut_at_a_word(wrapped):
    wrapped.write("/etc/security/bloompw.conf", "advice = " + "жук " * 60)
    assert wrapped.sh("pwscore", stdin=LEAKED, status=1).err.endswith("жук...\n")


def test_a_package_that_links_cracklib_can_be_built(wrapped):
    said = wrapped.sh(
        """cd /tmp; mkdir debian; : >debian/control
        echo 'char FascistCheck(); int main() { return FascistCheck(); }' | cc -x c - -lcrack
        dpkg-shlibdeps -O a.out"""
    )
    assert "libcrack2" in said.out and "bloompw" not in said.out


@pytest.mark.parametrize("wrapped", [False, True])
def test_every_suggestion_passes_cracklib(bare, wrapped):
    """cracklib calls over one in a hundred passphrases "too simplistic/systematic"."""
    bare.install("cracklib")
    bare.install_ours(*["libbloompw1", "bloompw-cracklib"][: 2 * wrapped])
    bare.stack("password requisite pam_pwquality.so", "password required pam_unix.so use_authtok")
    bare.suggest()
    each = "SEED=$seed LD_PRELOAD=/tmp/seeded.so bloompw suggest"
    phrases = bare.sh(f"for seed in $(seq 400); do {each}; done").out
    verdicts = bare.sh("cracklib-check", stdin=phrases).out.splitlines()
    assert len(verdicts) == 400 and all(verdict.endswith(": OK") for verdict in verdicts)
