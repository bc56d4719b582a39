# SPDX-License-Identifier: BSD-3-Clause
"""The forced change at login, with the real su, login and sshd."""

import pytest
from sandbox import COMMON, DISGUISED, FIRST, GOOD, converse, sshd

SU = "su alice -c 'echo let-in'"


@pytest.fixture
def watched(system):
    system.sh("pam-auth-update --enable bloompw bloompw-login")
    system.set_password(COMMON)
    return system


def su(system, old, *new):
    return system.passwd(*new, command=SU.replace("su", "su -s /bin/sh", 1), old=old)[1]


def test_su(watched):
    shown = su(watched, COMMON, DISGUISED)
    assert (
        "You must change it now" in shown and "Password refused" in shown and "let-in" not in shown
    )
    assert "let-in" in su(watched, COMMON, DISGUISED, GOOD) and watched.has_password(GOOD)
    assert su(watched, GOOD).split() == ["Password:", "let-in"]


def test_login_runs_as_root_and_still_refuses(watched):
    watched.sh("usermod --shell /usr/bin/id alice")
    shown = converse(watched.spawn("login alice"), COMMON, [DISGUISED, GOOD])
    assert "Password refused" in shown and "(alice)" in shown and watched.has_password(GOOD)


def test_a_wrong_password_that_is_listed(watched):
    watched.set_password(FIRST)
    shown = su(watched, COMMON)
    assert "Authentication failure" in shown and "common" not in shown
    assert "pam_bloompw" not in watched.log()


def test_a_missing_filter_locks_nobody_out(watched):
    watched.sh("rm /usr/share/bloompw/starter.bloom")
    assert "let-in" in su(watched, COMMON) and "login not checked" in watched.log()


@pytest.mark.parametrize("method", ["password", "keyboard-interactive"])
@pytest.mark.long
def test_sshd(watched, method):
    watched.install("sshd")
    watched.sh("usermod --shell /usr/bin/id alice")
    with sshd(watched) as ssh:
        shown = converse(
            watched.spawn(f"{ssh} -o PreferredAuthentications={method}"), COMMON, [DISGUISED, GOOD]
        )
    assert (
        "too common" in shown and "Password refused" in shown and watched.has_password(GOOD)
    ), shown


@pytest.mark.long
def test_a_key_login_is_left_alone(watched):
    watched.install("sshd")
    watched.sh("ssh-keygen -q -t ed25519 -N '' -f /etc/key")
    with sshd(watched) as ssh:
        assert watched.sh(f"{ssh} -i /etc/key -o BatchMode=yes echo let-in").out == "let-in\n"
    assert "pam_bloompw" not in watched.log()


def test_within_the_minimum_age_the_user_is_let_in(watched):
    watched.sh("chage --mindays 5 alice")
    shown = su(watched, COMMON)
    assert "Please change it soon" in shown and "let-in" in shown
    assert "change not required at login" in watched.log()


def test_make_install_stays_off_until_it_is_turned_on(system):
    system.sh("pam-auth-update --package")
    assert "bloompw" not in system.read("/etc/pam.d/common-password")
