# SPDX-License-Identifier: BSD-3-Clause
"""Our line never undoes another checker's refusal, with the real checkers and the real passwd."""

import json

import pytest
from harness import recipe
from sandbox import FIRST, GOOD, UNIX

OURS = "password requisite pam_bloompw.so retry=3"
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
def test_a_required_checker(system, checker):
    prepare(system, checker)
    above = f"password required {CHECKERS[checker]}"
    system.stack(above, OURS, UNIX)
    (finding,) = findings(system, "refusal-undone")
    assert (finding["level"], finding["subject"]) == ("problem", "/etc/pam.d/common-password:2")
    said = system.sh("/run/project/scripts/warn-of-fault /usr/bin/bloompw").err
    assert f"the line is: {OURS}\n" in said and "add use_authtok" in said
    assert system.passwd(REFUSED)[0] != 0 and system.has_password(REFUSED)

    system.set_password(FIRST)
    system.stack(above, f"{OURS} use_authtok", UNIX)
    assert system.passwd(REFUSED)[0] != 0 and system.has_password(FIRST)
    assert "nothing to check" in system.log() and "cannot check" not in system.log()
    report = system.sh("bloompw doctor").out
    assert "warning" not in report and "bloompw lets a good one through" in report
    assert system.sh("/run/project/scripts/warn-of-fault /usr/bin/bloompw").err == ""
    system.assert_protected()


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


def test_a_harmless_line_without_use_authtok_gets_a_hint(system):
    system.stack(f"password requisite {CHECKERS['pwhistory']}", OURS, UNIX)
    assert [finding["level"] for finding in findings(system, "use-authtok-missing")] == ["hint"]
    assert OURS in system.sh("/run/project/scripts/warn-of-fault /usr/bin/bloompw").err
