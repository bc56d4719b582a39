# SPDX-License-Identifier: BSD-3-Clause
"""The stacks that pam-auth-update makes of Debian's own profiles, with ours among them."""

import pytest
from sandbox import COMMON, DISGUISED, GOOD

pytestmark = pytest.mark.long


@pytest.mark.parametrize("profile", ["pwquality", "passwdqc", "sss", "ldapd", "winbind"])
def test_no_false_alarm(system, profile):
    system.install(profile)
    system.sh("pam-auth-update --enable bloompw bloompw-login")
    assert "Protected" in system.sh("bloompw doctor; bloompw doctor --service su").out
    system.assert_protected()

    system.set_password(COMMON)
    su = "su -s /bin/sh alice -c 'echo let-in'"
    shown = system.passwd(GOOD, command=su, old=COMMON)[1]
    assert "too common" in shown and "let-in" in shown, shown


def test_kerberos_changes_an_expired_password_in_its_auth_step(system):
    system.install("krb5")
    system.sh("pam-auth-update --enable bloompw")
    assert "defer_pwchange" in system.sh("bloompw doctor", status=1).out
    system.sh("sed -i 's/pam_krb5.so/& defer_pwchange/' /etc/pam.d/common-auth; bloompw doctor")
    system.assert_protected()


def test_homed_stores_a_password_first(system):
    system.install("homed")
    system.sh("pam-auth-update --enable bloompw")
    report = system.sh("bloompw doctor", status=None)
    stack = system.read("/etc/pam.d/common-password")
    is_first = stack.index("pam_systemd_home.so") < stack.index("pam_bloompw.so")
    assert report.returncode == is_first and ("pam_systemd_home.so" in report.out) >= is_first


def test_a_script_may_store_the_password(system):
    system.install("script")
    system.sh("pam-auth-update --enable bloompw")
    assert "Protected" in system.sh("bloompw doctor").out
    system.assert_protected()

    hook = '#!/bin/sh\ntest -n "$PAM_AUTHTOK" && touch /tmp/stored\n'
    system.write("/usr/share/libpam-script/pam_script_passwd", hook).chmod(0o755)
    system.sh("sed -i '1i password sufficient pam_script.so' /etc/pam.d/common-password")
    assert system.passwd(COMMON)[0] == 0 and (system.root / "tmp/stored").exists()
    assert "pam_script.so stores the password before" in system.sh("bloompw doctor", status=1).out


def test_the_example_for_cis_and_stig(system):
    system.install("pwquality")
    system.write("/etc/security/pwquality.conf", "minlen = 15\nminclass = 4\n")
    system.sh(
        "cp /usr/share/doc/bloompw/examples/cis-stig /etc/pam.d/common-password; bloompw doctor"
    )
    assert "BAD PASSWORD" in system.passwd("gravel tulip orbit mandolin")[1]
    system.assert_protected()
    assert "BAD PASSWORD" in system.passwd(DISGUISED)[1]
