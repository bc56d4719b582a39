# SPDX-License-Identifier: BSD-3-Clause
"""Callers that Debian 12 lacks. "make debian13" runs these."""

from sandbox import DISGUISED, FIRST, GOOD


def test_passwd_stdin_can_exit_with_0_after_a_refusal(bare):
    bare.install_ours("libpam-bloompw")
    bare.write("/etc/security/bloompw.conf", "enforce_for_root\n")
    result = bare.sh("passwd --stdin alice", stdin=f"{DISGUISED}\n", status=None)
    assert "BAD PASSWORD" in result.out + result.err and bare.has_password(FIRST)
    assert result.returncode == 0, "this passwd reports the refusal, so the manual can say so"


def prepare_sudo_rs(bare):
    bare.install_ours("libpam-bloompw")
    bare.write("/etc/sudoers-rs", "alice ALL=(ALL) ALL\n").chmod(0o440)
    bare.write(
        "/etc/pam.d/sudo",
        "@include common-auth\n@include common-account\n@include common-password\n@include common-session\n",
    )


def test_one_line_is_enough_for_sudo_rs(bare):
    prepare_sudo_rs(bare)
    bare.assert_one_line_is_enough(lambda *new: bare.passwd(*new, command="sudo-rs true")[1])


def test_sudo_rs_shows_why_it_asks_again(bare):
    prepare_sudo_rs(bare)
    bare.sh("chage -d 0 alice")
    shown = bare.passwd(DISGUISED, GOOD, command="sudo-rs true")[1]
    assert "BAD PASSWORD" in shown and bare.has_password(GOOD), shown
