# SPDX-License-Identifier: BSD-3-Clause
"""The forced change at login, with the real su, login and sshd."""

import pytest
from harness import recipe
from sandbox import COMMON, DISGUISED, FIRST, GOOD, IN_SANDBOX, UNIX, converse, sshd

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
    assert "You must change it now" in shown and "BAD PASSWORD" in shown and "let-in" not in shown
    shown = su(watched, COMMON)
    assert "Please change it soon" in shown and "let-in" in shown
    watched.sh("touch -d '25 hours ago' /var/lib/bloompw/.login-notes/alice")
    assert "let-in" in su(watched, COMMON, DISGUISED, GOOD) and watched.has_password(GOOD)
    assert su(watched, GOOD).split() == ["Password:", "let-in"]


def test_login_runs_as_root_and_still_refuses(watched):
    watched.sh("usermod --shell /usr/bin/id alice")
    shown = converse(watched.spawn("login alice"), COMMON, [DISGUISED, GOOD])
    assert "BAD PASSWORD" in shown and "(alice)" in shown and watched.has_password(GOOD)


def test_a_wrong_password_that_is_listed(watched):
    watched.set_password(FIRST)
    shown = su(watched, COMMON)
    assert "Authentication failure" in shown and "common" not in shown
    assert "pam_bloompw" not in watched.log()


def test_the_lines_for_authselect_pass_over_a_wrong_password(system):
    """The shape of authselect's stacks. sshd has one handle for all of a connection's attempts."""
    system.write(
        "/etc/pam.d/system-auth", "auth sufficient pam_unix.so nodelay\nauth required pam_deny.so\n"
    )
    system.write("/etc/pam.d/postlogin", recipe("auth [success") + "\n")
    system.write(
        "/etc/pam.d/login",
        "auth substack system-auth\nauth include postlogin\naccount required pam_unix.so\n"
        f"account optional pam_bloompw.so\npassword requisite pam_bloompw.so\n{UNIX}\n",
    )
    system.sh("bloompw doctor --service login")
    driver = f"{IN_SANDBOX}/tests/pam-driver /etc/pam.d login alice"
    assert "common" not in system.sh(f"{driver} key-after", stdin=f"{COMMON}\n").out
    assert "pam_bloompw" not in system.log()
    system.set_password(COMMON)
    assert "must change" in system.sh(f"{driver} login", stdin=f"{COMMON}\n", status=1).out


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
    assert "too common" in shown and "BAD PASSWORD" in shown and watched.has_password(GOOD), shown
    assert "pages of a book" in shown and "suggest" not in shown


@pytest.mark.parametrize("method", ["password", "keyboard-interactive"])
@pytest.mark.long
def test_one_line_is_enough_for_sshd(system, method):
    system.install("sshd")
    system.sh("usermod --shell /usr/bin/id alice")
    with sshd(system) as ssh:
        command = f"{ssh} -o PreferredAuthentications={method} -o NumberOfPasswordPrompts=1"
        system.assert_one_line_is_enough(lambda *new: converse(system.spawn(command), FIRST, new))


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


SALTS = {
    "yescrypt": "$y$j9T${}aaa$",
    "sha512crypt": "$6${}aaaaaaa$",
    "bcrypt": "$2b$05${}aaaaaaaaaaaaaaaaaaaa.",
    "descrypt": "{}a",
}


@pytest.mark.parametrize("method", SALTS)
def test_a_new_salt_starts_the_count_again_and_nothing_else(watched, method):
    def store(letter):
        crypt = f"perl -e 'print crypt shift, shift' '{COMMON}' '{SALTS[method].format(letter)}'"
        watched.sh(f'usermod -p "$({crypt})" alice')

    def gets_in(days_later=0):
        if days_later:
            watched.sh(
                f"find /var/lib/bloompw -name alice -exec touch -d '-{days_later} days' {{}} +"
            )
        return "let-in" in su(watched, COMMON)

    watched.sh("echo 'password required pam_deny.so' >/etc/pam.d/common-password")
    store("a")
    assert not gets_in()
    store("b")
    assert gets_in() and gets_in()
    assert [gets_in(2) for _ in range(7)] == [False, True] * 3 + [True]
    store("c")
    assert [gets_in(2), gets_in()] == [False, True]


OBSTACLES = {
    "a damaged model": "printf x | dd of=/usr/share/bloompw/starter.model bs=1 seek=99999 conv=notrunc",
    "a filter that only the password line names": "sed -i '/^password.*bloompw/s|$| filter=/absent|' /etc/pam.d/common-password",
    "a read-only shadow file": "mount --bind -o ro /etc/shadow /etc/shadow",
    "a stack that changes nothing": "echo 'password required pam_deny.so' >/etc/pam.d/common-password",
    "nowhere to note the demand": "mount -t tmpfs -o ro,mode=755 none /var/lib/bloompw",
}


@pytest.mark.long
@pytest.mark.parametrize("obstacle", OBSTACLES)
def test_whatever_goes_wrong_the_next_attempt_gets_in(watched, obstacle):
    watched.sh(OBSTACLES[obstacle])
    su(watched, COMMON, GOOD)
    shown = su(watched, COMMON)
    assert "let-in" in shown and '"passwd"' in shown and watched.has_password(COMMON)


@pytest.mark.long
@pytest.mark.parametrize("option", ["PermitTTY=no", "ForceCommand=/usr/bin/id"])
def test_a_client_that_cannot_prompt_gets_in_next_time(watched, option):
    watched.install("sshd")
    with sshd(watched, f"-o {option}") as ssh:
        command = f"{ssh} -o PreferredAuthentications=password id"
        attempts = [converse(watched.spawn(command), COMMON, []) for _ in range(2)]
    assert "(alice)" not in attempts[0] and "(alice)" in attempts[1], attempts


@pytest.mark.long
def test_sudo_only_logs(watched):
    watched.install("sudo")
    watched.write("/etc/sudoers", "Defaults !lecture, !fqdn\nalice ALL=(ALL) ALL\n")
    result = watched.sh(
        "setpriv --reuid alice --regid alice --clear-groups sudo -S -p '' echo let-in",
        stdin=f"{COMMON}\n",
    )
    assert result.out == "let-in\n" and "common" not in result.err
    assert "warned at login: user=alice" in watched.log()


def test_a_login_runs_no_password_step_and_changes_no_account(watched):
    watched.sh(
        """sed -i '1i password optional pam_exec.so /usr/bin/touch /tmp/ran' /etc/pam.d/common-password
        echo '@include common-auth\n@include common-account\n@include common-password' >/etc/pam.d/sshd
        touch /tmp/mark"""
    )
    watched.sh(f"{IN_SANDBOX}/tests/pam-driver /etc/pam.d sshd alice login", stdin=COMMON, status=1)
    assert "change required at login" in watched.log()
    assert watched.sh("find /etc /tmp -newer /tmp/mark -type f").out == ""


def test_make_install_stays_off_until_it_is_turned_on(system):
    system.sh("pam-auth-update --package")
    assert "bloompw" not in system.read("/etc/pam.d/common-password")
