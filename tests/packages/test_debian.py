# SPDX-License-Identifier: BSD-3-Clause
"""The Debian packages, which "make deb" has built."""

import pytest
from harness import BUILD, PROJECT, STRONG, run
from sandbox import DISGUISED, GOOD, IN_SANDBOX

pytestmark = pytest.mark.long
PAM_FILES = "cat /etc/pam.d/common-* /var/lib/pam/*"


def test_lintian_has_no_complaint():
    packages = list(BUILD.glob("*.deb"))
    assert len(packages) == 9
    run("lintian", "--fail-on", "error,warning", *packages)


@pytest.mark.parametrize("peers", [[], ["pwquality"], ["passwdqc"], ["pwquality", "passwdqc"]])
def test_life_of_the_package(bare, peers):
    for peer in peers:
        bare.install(peer)
    original = bare.read("/etc/pam.d/common-password")
    bare.assert_accepts(DISGUISED)

    bare.install_ours("libpam-bloompw")
    bare.sh("bloompw doctor")
    bare.assert_protected()

    bare.sh("echo 'minlen = 9' >>/etc/security/bloompw.conf; echo Quince-Pergola | bloompw build -")
    bare.sh("mkdir /tmp/lists; echo Quince >/tmp/lists/word; bloompw update --lists /tmp/lists")
    bare.install_ours("libpam-bloompw")
    bare.sh("bloompw doctor")
    bare.assert_protected()
    assert "minlen = 9" in bare.read("/etc/security/bloompw.conf")

    bare.sh(
        """pam-auth-update --enable bloompw-login; cp /etc/pam.d/common-password /etc/pam.d/common-password.bak
        dpkg -r libpam-bloompw"""
    )
    assert "bloompw" not in bare.read("/etc/pam.d/common-auth")
    assert bare.read("/etc/pam.d/common-password") == original
    bare.assert_accepts(DISGUISED)
    bare.sh("dpkg -P libpam-bloompw; test -e /var/lib/bloompw/local.bloom; dpkg -P bloompw")
    bare.assert_accepts(GOOD)
    assert bare.sh("find /etc /var/lib /usr/share /usr/bin -maxdepth 2 -name '*bloompw*'").out == ""


def test_a_checker_installed_later_goes_first(bare):
    bare.install_ours("libpam-bloompw")
    bare.install("pwquality")
    bare.sh("bloompw doctor")
    bare.assert_protected()


def test_a_hand_edited_stack(bare):
    bare.stack("password required pam_unix.so yescrypt")
    assert "NOT on" in bare.install_ours("libpam-bloompw").err
    bare.stack((PROJECT / "pam.d/examples/alone").read_text())
    assert "remove these lines first" in bare.sh("dpkg -r libpam-bloompw", status=1).err
    bare.assert_protected()

    bare.stack("password required pam_unix.so use_authtok yescrypt")
    assert "remove use_authtok" in bare.sh("dpkg -r libpam-bloompw", status=1).err
    bare.stack("password required pam_unix.so yescrypt")
    bare.sh("dpkg -r libpam-bloompw")
    bare.assert_accepts(GOOD)


def test_a_refused_removal_changes_nothing(bare):
    bare.install_ours("libpam-bloompw")
    bare.sh(
        """pam-auth-update --enable bloompw-login; sed -i 's/pam_bloompw.so retry=3/& minlen=9/' /etc/pam.d/common-password
        echo 'password requisite pam_bloompw.so' >/etc/pam.d/webmail"""
    )
    before = bare.sh(PAM_FILES).out
    assert "/etc/pam.d/webmail:1:" in bare.sh("dpkg -r libpam-bloompw", status=1).err
    assert bare.sh(PAM_FILES).out == before
    bare.sh("pam-auth-update --package")
    assert "minlen=9" in bare.read("/etc/pam.d/common-password")
    assert "pam_bloompw" in bare.read("/etc/pam.d/common-account")


def test_an_upgrade_leaves_the_timer_running():
    run("dpkg-deb", "--control", next(BUILD.glob("bloompw_*.deb")), "control")
    stops = run("grep", "-rhB1", "deb-systemd-invoke stop", "control").out
    assert "= remove" in stops and "upgrade" not in stops


def test_systemd_is_told_of_an_upgraded_unit(bare):
    bare.install_ours()
    bare.write("/usr/local/bin/systemctl", '#!/bin/sh\necho "$@" >>/tmp/told\n').chmod(0o755)
    bare.sh(
        f"mkdir -p /run/systemd/system; PATH=/usr/local/bin:$PATH dpkg -i {bare.our_packages()}"
    )
    assert "daemon-reload" in bare.read("/tmp/told")


def test_a_program_is_built_against_the_library(bare):
    bare.install_ours("libbloompw1", "libbloompw-dev")
    bare.sh(
        """cd /tmp; cp /usr/share/doc/libbloompw-dev/examples/check.c .
        cc -std=c99 -Wall -Wextra -Werror check.c $(pkg-config --cflags --libs bloompw) -o check"""
    )
    as_alice = "setpriv --reuid alice --regid alice --clear-groups /tmp/check"
    assert "accepted" in bare.sh(as_alice, stdin=STRONG).out
    assert "predictable" in bare.sh(as_alice, stdin=DISGUISED, status=1).out
    bare.sh("truncate -s 8K /usr/share/bloompw/starter.bloom")
    assert "damaged" in bare.sh(as_alice, stdin=STRONG, status=2).err
    assert "pam_bloompw" not in bare.read("/etc/pam.d/common-password")


def test_the_installer_says_at_once_that_changes_would_be_denied(bare):
    bare.sh("chmod g+w /")
    said = bare.install_ours("libpam-bloompw").err
    assert "/: untrusted" in said and "CANNOT CHANGE" in said
    bare.sh("chmod g-w /")
    assert "bloompw:" not in bare.install_ours("libpam-bloompw").err


def test_the_policy_module_is_harmless_without_selinux(bare):
    assert "WARNING" not in bare.install_ours("libpam-bloompw", "bloompw-selinux").err
    bare.assert_protected()
    bare.sh("dpkg -P bloompw-selinux")


def test_the_autopkgtest(bare):
    bare.install_ours("libpam-bloompw")
    bare.sh("/run/project/debian/tests/passwd")
    bare.sh("pam-auth-update --remove bloompw; /run/project/debian/tests/passwd", status=1)


def test_a_second_architecture_comes_and_goes(bare):
    """It is our own package under another architecture's names, which is all that dpkg looks at."""
    bare.sh(
        f"""cd /tmp; dpkg --add-architecture mipsel; dpkg-deb -R {IN_SANDBOX}/libpam-bloompw_*.deb other
        sed -i 's/^Architecture:.*/Architecture: mipsel/; s/^Depends:.*/Depends: bloompw/' other/DEBIAN/control
        own=$(find other -name '*-linux-*'); mv $own ${{own%/*}}/mipsel-linux-gnu; dpkg-deb -b other"""
    )
    bare.install_ours()
    assert "passwd would stop working" in bare.sh("dpkg -i /tmp/other.deb", status=1).err
    bare.assert_accepts(GOOD)

    bare.install_ours("libpam-bloompw")
    bare.sh("dpkg --configure --pending")
    native = "libpam-bloompw:$(dpkg --print-architecture)"
    assert "other architectures first" in bare.sh(f"dpkg -r {native}", status=1).err
    bare.sh("dpkg -P libpam-bloompw:mipsel")
    bare.assert_protected()
