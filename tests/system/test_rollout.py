# SPDX-License-Identifier: BSD-3-Clause
"""docs/rollout.md as it is printed, and what a user meets at the prompt."""

import json
import re

import pytest
from harness import recipe
from sandbox import COMMON, DISGUISED, FIRST, GOOD, IN_SANDBOX, converse, sshd

EXAMPLES = "/run/project/examples"


def step(start):
    return "cd /tmp; umask 027\n" + recipe(start, "docs/rollout.md")


def test_the_steps(system):
    system.set_password(COMMON)
    system.sh(step("bloompw audit"))
    assert '"alice",common' in system.read("/tmp/before.csv")
    assert system.sh("stat -c %a /tmp/before.csv").out == "600\n"

    system.sh(step("printf 'enforcing = 0\\nsilent") + "\npam-auth-update --enable bloompw")
    status, shown = system.passwd(DISGUISED, old=COMMON)
    assert status == 0 and "weak" not in shown
    system.sh("chpasswd", stdin=f"alice:{COMMON}\nalice:{COMMON}\n")
    # The sandbox has no journal. tests/booted asks the real one.
    counted = system.sh(
        "journalctl() { cat; }\n" + step("journalctl"), stdin=re.sub(r"<\d+>", "\n", system.log())
    )
    assert counted.out.split() == (
        "2 warned reason=listed cause=root 1 warned reason=disguised cause=not-enforcing".split()
    )

    system.sh(step("printf 'enforcing = 0\\nadvice"))
    assert "From March" in system.passwd(DISGUISED, old=COMMON)[1]
    system.set_password(FIRST)
    system.sh(step("rm /etc"))
    system.assert_protected()
    system.set_password(GOOD)
    system.sh(step("bloompw audit --csv >now").replace(">now.csv\n", ">now.csv || test $? = 1\n"))
    assert "Mended: 1" in system.read("/tmp/report.html")
    system.set_password(FIRST)
    system.sh(step("printf 'enforcing = 0\\nsilent"))
    system.assert_accepts(DISGUISED)


@pytest.mark.long
def test_the_playbook(bare):
    def changes(stage):
        said = bare.sh(
            "export LC_ALL=C.UTF-8; " + step("ansible-playbook").replace("measure", stage)
        ).out
        return int(re.search(r"changed=(\d+)", said)[1])

    bare.install("ansible")
    bare.install_ours("libpam-bloompw")
    bare.sh(f"cp {EXAMPLES}/rollout.yml /tmp; mkdir -m 1777 -p /dev/shm")
    bare.write(
        "/tmp/hosts", "here ansible_connection=local ansible_python_interpreter=/usr/bin/python3\n"
    )
    assert [changes("measure"), changes("measure")] == [3, 0]
    bare.assert_accepts(DISGUISED)
    assert [changes("enforce"), changes("enforce")] == [1, 0]
    bare.assert_protected()
    assert "BAD PASSWORD" in bare.passwd("Examplecorp")[1]
    unstaged = step("ansible-playbook").replace("-e stage=measure", "")
    assert "Give -e stage=" in bare.sh(f"export LC_ALL=C.UTF-8; {unstaged}", status=2).out
    bare.sh("bloompw doctor")


@pytest.mark.long
@pytest.mark.parametrize("method", ["password", "keyboard-interactive"])
def test_a_user_without_a_shell_is_not_told_to_run_a_command(system, method):
    system.install("sshd")
    system.sh(
        "pam-auth-update --enable bloompw; usermod --shell /usr/bin/id alice; chage -d 0 alice"
    )
    with sshd(system) as ssh:
        shown = converse(
            system.spawn(f"{ssh} -o PreferredAuthentications={method}"), FIRST, [DISGUISED, GOOD]
        )
    assert (
        "pages of a book" in shown and "suggest" not in shown and system.has_password(GOOD)
    ), shown


def test_check_on_a_terminal_judges_as_the_caller(system):
    for user, first in ("alice", "refused"), ("root", "ok"):
        terminal = system.spawn(
            f"setpriv --reuid {user} --regid {user} --clear-groups bloompw check"
        )
        for password, answer in [("Wojcik-x7Qz", first)] + [(GOOD, "ok")] * 2:
            terminal.expect("Password: ")
            terminal.sendline(password)
            terminal.expect(r"(ok|refused)")
            assert terminal.after == answer
        terminal.expect("Password: ")
        terminal.sendline("")
        assert terminal.wait() == (first == "refused")
    system.sh(
        "setpriv --reuid alice --regid alice --clear-groups bloompw check", stdin="Wojcik-x7Qz"
    )


def test_a_breached_password_is_called_so(system):
    system.sh("pam-auth-update --enable bloompw")
    hashes = f"{{ {IN_SANDBOX}/tests/generate random-sha1 $count; printf %s '{GOOD}' | sha1sum | cut -c-40; }}"
    system.sh(f"count=999998; {hashes} | bloompw build -")
    assert "too common" in system.passwd(GOOD)[1]
    system.sh(f"count=999999; {hashes} | bloompw build -")
    assert "Too simple: it is on a list of breached passwords" in system.passwd(GOOD)[1]
    verdict = json.loads(system.sh("bloompw check --json", stdin=GOOD, status=1).out)
    assert verdict["reason"] == "listed" and "breached" in verdict["message"]


def test_the_example_in_python(system):
    command = f"setpriv --reuid alice --regid alice --clear-groups python3 {EXAMPLES}/check.py hz 'Halina Zubrzycka'"
    assert system.sh(command, stdin=GOOD).out == "Accepted.\n"
    assert "holder's name" in system.sh(command, stdin="Zubrzycka-x7Q", status=1).out
    system.sh("rm /usr/share/bloompw/starter.bloom")
    assert "could not be checked" in system.sh(command, stdin=GOOD, status=2).err
