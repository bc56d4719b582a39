# SPDX-License-Identifier: BSD-3-Clause
"""One plain line is enough, beside the real checkers and under the real passwd.

It never undoes another checker's refusal, and no module below it stores what it has not judged.
"""

import json

import pytest
from harness import recipe
from sandbox import FIRST, GOOD, PLAIN_UNIX, SHORT, TOO_COMMON, UNIX

OURS = "password requisite pam_bloompw.so"
# bloompw and pam_unix take it, and each checker below refuses it.
REFUSED = "vq kzmw xjrb fplh"
CHECKERS = {
    "pwhistory": "pam_pwhistory.so remember=5",
    "pwquality": "pam_pwquality.so minclass=4",
    "passwdqc": "pam_passwdqc.so min=disabled,disabled,disabled,8,8 retry=1 random=0",
}


def findings(system, code):
    report = json.loads(system.sh("bloompw doctor --json", status=None).out)
    return [finding for finding in report["findings"] if finding["code"] == code]


def add_profile(system, line):
    system.write(
        "/usr/share/pam-configs/above",
        f"Name: above\nDefault: yes\nPriority: 1024\nPassword-Type: Primary\nPassword:\n\t{line}\n",
    )
    system.sh("pam-auth-update --enable above bloompw")


def prepare(system, checker):
    if checker == "pwhistory":
        system.stack(f"password required {CHECKERS[checker]}", UNIX)
        system.set_password(REFUSED)
        assert system.passwd(FIRST, old=REFUSED)[0] == 0
    else:
        system.install(checker)


@pytest.mark.parametrize("checker", CHECKERS)
def test_below_a_required_checker(system, checker):
    prepare(system, checker)
    above = f"password required {CHECKERS[checker]}"
    for lines in [OURS, PLAIN_UNIX], [f"{OURS} use_authtok", UNIX], [OURS, UNIX]:
        system.stack(above, *lines)
        assert system.passwd(REFUSED)[0] != 0 and system.has_password(FIRST)
    assert "nothing to check" in system.log() and "cannot check" not in system.log()
    report = system.sh("bloompw doctor").out
    assert "warning" not in report and "bloompw lets a good one through" in report
    assert system.sh("/run/project/scripts/warn-of-fault /usr/bin/bloompw").err == ""
    system.assert_protected()


BELOW = {
    "unix": [f"{PLAIN_UNIX} minlen=14"],
    "pwquality": ["password requisite pam_pwquality.so retry=3 minlen=14", UNIX],
    "passwdqc": ["password requisite pam_passwdqc.so min=disabled,14,14,14,14 random=0", UNIX],
}


@pytest.mark.parametrize("module", BELOW)
def test_above_a_module_that_prompts_again(system, module):
    if module != "unix":
        system.install(module)
    system.stack(OURS, *BELOW[module])
    assert "Protected" in system.sh("bloompw doctor").out
    status, shown = system.passwd(SHORT, TOO_COMMON)
    assert status != 0 and "Too simple" in shown and system.has_password(FIRST), shown
    assert system.passwd(SHORT, GOOD)[0] == 0 and system.has_password(GOOD)


@pytest.mark.parametrize("language", ["de_DE", "ja_JP", "ru_RU"])
def test_in_another_language_and_with_a_type(system, language):
    def change(*typed):
        as_alice = f"LC_ALL={language}.UTF-8 setpriv --reuid alice --regid alice --clear-groups"
        answers = "".join(f"{answer}\n" for answer in (FIRST, *typed))
        result = system.sh(f"{as_alice} passwd", stdin=answers, status=None)
        assert "New " not in result.err
        return result.returncode

    prepare(system, "pwhistory")
    system.sh(f"localedef -i {language} -f UTF-8 {language}.UTF-8")
    system.stack(
        f"password required {CHECKERS['pwhistory']} authtok_type=ACME",
        OURS,
        f"{PLAIN_UNIX} minlen=14 authtok_type=UNIX",
    )
    assert change(*[REFUSED] * 6) != 0 and system.has_password(FIRST)
    assert change(SHORT, SHORT, TOO_COMMON, TOO_COMMON) != 0 and system.has_password(FIRST)
    assert change(SHORT, SHORT, GOOD, GOOD) == 0 and system.has_password(GOOD)


@pytest.mark.parametrize("above", [OURS, "password required pam_pwhistory.so remember=0"])
def test_the_line_prompts_where_nobody_else_does(system, above):
    system.stack(above, OURS, PLAIN_UNIX)
    system.sh("bloompw doctor")
    system.assert_protected()


def test_a_checker_that_fails_without_a_prompt_is_named(system):
    system.stack(f"password required {CHECKERS['pwhistory']} use_authtok", OURS, UNIX)
    said = system.sh("/run/project/scripts/warn-of-fault /usr/bin/bloompw").err
    assert "every change fails" in said and "remove use_authtok" in said


@pytest.mark.long
@pytest.mark.parametrize(
    "name, texts",
    [
        ("sss", ["New Password: ", "sssd"]),
        ("winbind", ["Enter new NT password: ", "pam_winbind"]),
        ("krb5", ["Enter new", "Kerberos", "%s%s%s password"]),
    ],
)
def test_the_storers_word_their_prompts_as_we_expect(system, name, texts):
    system.install(name)
    module = system.sh(f"find /usr/lib /lib/ -name pam_{name}.so").out.split()[0]
    content = (system.root / module[1:]).read_bytes()
    assert [text for text in texts if text.encode() + b"\0" not in content] == []


def test_the_profile_below_a_required_checker(system):
    prepare(system, "pwhistory")
    system.sh("DEBIAN_FRONTEND=noninteractive pam-auth-update --force")
    add_profile(system, f"required {CHECKERS['pwhistory']}")
    assert system.passwd(REFUSED)[0] != 0 and system.has_password(FIRST)
    system.sh("bloompw doctor")
    system.assert_protected()


def test_the_lines_in_the_docs(system):
    prepare(system, "pwhistory")
    system.stack(recipe("password required  pam_pwhistory"))
    assert system.passwd(REFUSED)[0] != 0 and system.has_password(FIRST)
    system.assert_protected()


def test_a_history_of_nothing_supplies_no_password(system):
    add_profile(system, "requisite pam_pwhistory.so remember=0")
    assert system.passwd(GOOD)[0] != 0
    said = system.sh("/run/project/scripts/warn-of-fault /usr/bin/bloompw").err
    assert "every change fails" in said and "remove use_authtok" in said
    system.sh("sed -i '/pam_bloompw/s/ use_authtok//' /etc/pam.d/common-password; bloompw doctor")
    system.assert_protected()


def test_passwdqc_keeps_a_password_that_it_refuses(system):
    system.install("passwdqc")
    system.stack(OURS, f"password required {CHECKERS['passwdqc']} use_authtok", UNIX)
    assert [finding["level"] for finding in findings(system, "refusal-undone")] == ["warning"]
    assert system.passwd(REFUSED)[0] != 0 and system.has_password(REFUSED)
