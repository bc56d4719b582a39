# SPDX-License-Identifier: BSD-3-Clause
"""audit on an installed host, and the recipes of docs/audit.md that need no server."""

import csv
import json
import random

import pytest
from auditing import YEAR, pwdump
from harness import lines, recipe
from hashes import NO_LM, SCHEMES, crypt, nt
from sandbox import COMMON, GOOD

AS_ALICE = "setpriv --reuid alice --clear-groups --regid alice"


def step(start):
    return "cd /tmp; umask 027\n" + recipe(start, "docs/audit.md") + "\n"


def accounts(system, options, **keywords):
    report = system.sh(f"bloompw audit --json {options}", status=None, **keywords).out
    return {account["name"]: account for account in json.loads(report)["accounts"]}


def test_the_recipe_for_this_host_spares_accounts_without_a_shell(system):
    system.sh("useradd --system --shell /usr/sbin/nologin uploads")
    for user in "alice", "uploads":
        system.set_password(COMMON, user)
    said = system.sh(step("bloompw audit >") + step("while IFS"))
    assert said.out == "set a password yourself for uploads\n"
    for user in "alice", "uploads":
        assert ("must be changed" in system.sh(f"chage -l {user}").out) == (user == "alice")


def test_passwords_in_the_passwd_file_and_what_the_host_knows(system):
    system.sh("usermod -aG sudo alice; chage -d 2026-03-04 -M 90 alice")
    added = f"old:{crypt(COMMON, '$1$s$')}:0:0::/:/bin/sh\nopen::5001:5001::/:/usr/sbin/nologin\n"
    system.write("/etc/passwd", system.read("/etc/passwd") + added)
    of = accounts(system, "--guesses 200")
    facts = "result kind privileged password_set never_expires scheme".split()
    assert [[of[name][fact] for fact in facts] for name in ("old", "open")] == [
        ["common", "person", True, None, None, "md5crypt"],
        ["empty", "service", False, None, None, None],
    ]
    assert [of["alice"][fact] for fact in facts[1:5]] == ["person", True, "2026-03-04", False]
    assert "no account" in system.sh("bloompw audit --user nemo", status=2).err


def test_the_recipe_for_active_directory(system):
    export = f"[*] Dumping Domain Credentials\r\nD\\a b:1104:{NO_LM}:{nt(COMMON)}::: (status=Enabled)\r\n"
    command = recipe("bloompw audit --accounts", "docs/audit.md")
    system.sh(f"cd /tmp; {AS_ALICE} {command}", stdin=export.encode("utf-16"))
    assert '"D\\a b",common,guess' in system.read("/tmp/result.csv")


def test_an_audit_without_its_model_says_so_and_goes_on(system):
    system.sh("echo damage >>/usr/share/bloompw/starter.model")
    result = system.sh(
        "bloompw audit --accounts -", stdin=f"bo:{crypt(COMMON, '$1$s$')}\n", status=2
    )
    assert result.out == "bo\n" and "starter.model: damaged" in result.err


def test_the_sites_own_words_and_lists(system):
    rng = random.Random(1)
    leak = [f"{rng.getrandbits(48):x}" for _ in range(40000)]
    system.write("/etc/bloompw/lists/ours.txt", "* Brelkor (the firm)\n" + "x" * 510 + "\n")
    system.write("/etc/bloompw/lists/breach.txt", lines(leak))
    system.write("/etc/security/bloompw.conf", "deny_containing = Zolmquist\n")
    slow = ["Brelkor1", "zolmquist123!", leak[0], GOOD]
    export = lines(f"u{i}:{SCHEMES['pbkdf2'](each)}" for i, each in enumerate(slow))
    results = [each["result"] for each in accounts(system, "--accounts -", stdin=export).values()]
    assert results == ["common"] * 3 + ["not-found"]

    seasons = "Summer Winter Fall Herbst Hiver Verano Zomer Lato March Oktober Welcome".split()
    shapes = "{0}{1}{2} {0}{1}{2}! {1}{0}{2} {0}-{1}{2} {0}_{1}{2}# {1}{2}{0} {0}{1}@{2}".split()
    passwords = leak[30011::5000] + [
        rng.choice(shapes).format(
            rng.choice(["Brelkor", "Zolmquist"]),
            rng.choice(seasons),
            rng.choice([YEAR, YEAR - 1, YEAR - 2, YEAR + 1, YEAR % 100]),
        )
        for _ in range(300)
    ]
    export = pwdump({f"u{i}": each for i, each in enumerate(passwords)})
    results = accounts(system, "--accounts - --guesses 0", stdin=export).values()
    assert [each for each, of in zip(passwords, results) if of["result"] != "common"] == []
    assert "Brelkor1" in system.sh(f"{AS_ALICE} bloompw guesses --count 500").out.split()


@pytest.mark.long
def test_the_recipe_for_gnu_parallel_resumes_after_a_break(system):
    system.install("crackers")
    export = lines(
        f"u{i}:{SCHEMES['SSHA'](COMMON if i % 3 else f'{GOOD} {i % 9}')}:1::::::" for i in range(40)
    )
    system.write("/tmp/hosts", ":\n")
    system.sh(
        "mkdir -p -m 1777 /dev/shm; slapcat() { cat; }\n" + step("umask 077\n    slapcat"),
        stdin=export,
    )
    # The third part is killed the first time.
    system.write(
        "/usr/sbin/bloompw",
        '#!/bin/sh\necho "$6" >>/tmp/runs\ntest "$6" != 3/16 || ! mkdir /tmp/once || kill $$\n'
        'exec /usr/bin/bloompw "$@"\n',
    ).chmod(0o755)
    system.sh(step("umask 077\n    seq"), status=1)
    system.sh(step("umask 077\n    seq"))
    assert system.read("/tmp/runs").split() == [f"{k}/16" for k in [*range(1, 17), 3]]

    whole = system.sh("/usr/bin/bloompw audit --csv --accounts /dev/shm/audit-export").out
    parts = [system.read(f"/tmp/parts/{k}.out").splitlines()[1:] for k in range(1, 17)]
    assert sorted(csv.reader(sum(parts, []))) == sorted(csv.reader(whole.splitlines()[1:]))
    assert "40 accounts" in system.sh("/usr/bin/bloompw report /tmp/parts/*.out").out


@pytest.mark.long
def test_the_recipe_for_john(system):
    system.install("crackers")
    late = system.sh("bloompw guesses --count 30000").out.split()[-1]
    system.sh("useradd bob; chpasswd --crypt-method MD5", stdin=f"alice:{late}\nbob:{GOOD}\n")
    system.sh("bloompw audit", status=1)
    system.sh("export HOME=/root\n" + step("bloompw guesses") + step("bloompw audit --as-listed"))
    assert system.read("/tmp/weak") == "alice\n"
