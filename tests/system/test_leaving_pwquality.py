# SPDX-License-Identifier: BSD-3-Clause
"""The move from pam_pwquality, beside its real module and library."""

import json
import random
import re

from harness import lines, recipe, tool, write
from sandbox import COMMON, DISGUISED, FIRST, GOOD, UNIX

CONF = "/etc/security/pwquality.conf"
CIS_HISTORY = """Name: History
Default: yes
Priority: 1024
Password-Type: Primary
Password:
\trequisite pam_pwhistory.so remember=24 enforce_for_root try_first_pass use_authtok
"""


def step(start):
    return "cd /tmp; umask 027\n" + recipe(start, "docs/migration.md")


def left(system):
    findings = json.loads(system.sh("bloompw doctor --json", status=None).out)["findings"]
    return [(each["level"], each["text"]) for each in findings if each["code"] == "pwquality-left"]


def test_the_steps_on_a_cis_host_lose_nothing(system):
    system.install("pwquality")
    system.write("/usr/share/pam-configs/pwhistory", CIS_HISTORY)
    system.write(CONF, "minlen = 14\nbadwords = zolmquist abc\nmaxrepeat = 3\n")
    system.write(f"{CONF}.d/50-root.conf", "enforce_for_root\n")
    system.sh("pam-auth-update --enable bloompw pwhistory")
    assert left(system) == []
    for number, start in enumerate(["bloompw config", "grep -l", "dpkg --remove"]):
        system.sh(step(start))
        system.set_password(FIRST)
        system.assert_accepts(f"{GOOD} {number}")

    assert "pwquality" not in system.read("/etc/pam.d/common-password")
    assert [(level, "maxrepeat" in text) for level, text in left(system)] == [("hint", True)]
    system.set_password(FIRST)
    for refused in "vq7 Kzmw xjrb", f"{GOOD} Zolmquist", f"{GOOD} ecila", FIRST, COMMON:
        system.sh("chpasswd", stdin=f"alice:{refused}\n", status=1)
    assert system.passwd(COMMON, DISGUISED, f"{GOOD} abc")[0] == 0

    system.sh("rm /etc/security/bloompw.conf.d/pwquality.conf")
    [(level, text)] = left(system)
    assert level == "warning" and "minlen, badwords, enforce_for_root, maxrepeat;" in text
    system.write(CONF, "# minlen = 14\nminlen = 8\ndcredit = 1\n")
    system.sh(f"rm -r {CONF}.d")
    assert left(system) == []


def test_the_stack_for_editing_by_hand(system):
    system.stack(recipe("password requisite pam_bloompw.so retry=3\n", "docs/migration.md"))
    assert system.passwd(COMMON, DISGUISED, GOOD)[0] == 0
    system.sh("bloompw doctor")


def test_beside_its_rules_the_advice_leads_to_a_password_that_passes(system):
    system.install("pwquality")
    system.stack(
        "password requisite pam_pwquality.so minclass=4", "password requisite pam_bloompw.so", UNIX
    )
    shown = system.passwd("Sup3rS3cur3P@ss!")[1]
    assert 'Run "bloompw suggest"' in shown and "words" not in shown
    system.assert_accepts(system.suggest().out.strip())


ASK_THE_LIBRARY = """
import ctypes, glob
library = ctypes.CDLL("libpwquality.so.1")
library.pwquality_default_settings.restype = ctypes.c_void_p
for path in sorted(glob.glob("/tmp/cases/*.conf")):
    settings, number, text = ctypes.c_void_p(library.pwquality_default_settings()), ctypes.c_int(), ctypes.c_char_p()
    library.pwquality_read_config(settings, path.encode(), None)
    for setting in 3, 16, 12, 17, 19:
        library.pwquality_get_int_value(settings, setting, ctypes.byref(number))
        print(number.value if setting == 3 else int(number.value != 0), end=" ")
    library.pwquality_get_str_value(settings, 13, ctypes.byref(text))
    print(*(word for word in (text.value or b"").decode().split() if len(word) > 3))
"""


def random_line(rng):
    name, value = rng.choice(
        [
            (rng.choice(["minlen", "MinLen"]), rng.choice([2, 9, 14, "+20", "012", "12x", ""])),
            (rng.choice(["usercheck", "gecoscheck", "enforcing"]), rng.choice([0, 1, 2])),
            ("enforce_for_root", rng.choice(["", 0])),
            ("badwords", " ".join(rng.sample(["acme", "ab", "Widget", "größe"], rng.randrange(4)))),
            (rng.choice(["difok", "# minlen", "minclass", "dcredit", "unknown"]), 3),
        ]
    )
    around = rng.choice(["{}", "  {} ", "{}#note", "{} # note", "{}\r"])
    return around.format(name + rng.choice(["=", " = ", " ", "\t=\t"]) + str(value))


def test_it_reads_the_files_as_the_library_does(system):
    system.install("pwquality")
    rng = random.Random(1)
    for case in range(100, 200):
        for ending in "", ".d/b.conf", ".d/a.conf", ".d/c.conf.old":
            text = lines(random_line(rng) for _ in range(rng.randrange(4)))
            system.write(f"/tmp/cases/{case}.conf{ending}", text)
    drop_ins = system.sh(
        "for each in /tmp/cases/*.conf; do bloompw config --from-pwquality $each | tee /tmp/ours\n"
        "bloompw config --validate /tmp/ours; echo @; done"
    ).out.split("@\n")[:-1]
    usual = dict(
        minlen=8, usercheck=1, gecoscheck=0, enforcing=1, enforce_for_root=0, deny_containing=""
    )
    ours = [{**usual, **dict(re.findall(r"(?m)^(\w+) = (.*)", each))} for each in drop_ins]
    assert [" ".join(map(str, each.values())).replace("anywhere", "1") for each in ours] == (
        system.sh("python3 -", stdin=ASK_THE_LIBRARY).out.splitlines()
    )


def test_the_pam_line_comes_last_and_what_is_lost_is_named(system):
    system.write(CONF, "minlen = 10\nminclass = 4\nenforcing = 0\nbadwords = a,b,c acme,\n")
    system.stack("password requisite pam_pwquality.so minlen=16 retry=5 type=ACME dcredit=-1", UNIX)
    said = system.sh("bloompw config --from-pwquality")
    assert [line for line in said.out.splitlines() if line[0] != "#"] == [
        *["minlen = 16", "deny_containing = a-b-c acme,", "usercheck = anywhere"],
        *["enforcing = 0", "retry = 5", "authtok_type = ACME"],
    ]
    assert re.findall(r"# No equivalent: (\w+)", said.out) == ["minclass", "dcredit"]
    assert "enforcing = 0 is milder" in said.err
    system.sh(f"chmod 600 {CONF}")
    denied = system.sh("setpriv --reuid alice bloompw config --from-pwquality", status=2)
    assert "Permission denied" in denied.err and not denied.out


def test_a_line_that_the_library_cannot_read_is_named():
    said = tool(
        "config", "--from-pwquality", write("old", "minlen = 9\nminlength = 9\ndifok = 3\n")
    )
    assert "old:2: libpwquality cannot read" in said.err and "difok" not in said.out
    assert "No such file" in tool("config", "--from-pwquality", "absent", status=2).err
