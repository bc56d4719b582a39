# SPDX-License-Identifier: BSD-3-Clause
"""Which guesses the audit makes, in which order, and how a long run is divided or cut short."""

import csv
import io
import itertools
import json
import random
import re
import resource
import shutil
import signal
import string
import subprocess
from collections import Counter
from pathlib import Path

import pytest
from auditing import OTHER, QUICK, WEAK, YEAR, audit, ldif, listed, pwdump
from harness import BUILD, STRONG, TOOL, lines, needs_plain_build, peak_mebibytes, run, tool, write
from hashes import SCHEMES, crypt, nt


def guesses(count):
    return tool("guesses", "--count", count).out.splitlines()


def test_slow_hashes_get_the_commonest_passwords_and_then_what_sprayers_try():
    first = guesses(5000)
    assert len(set(first)) == 5000 and first == guesses(6000)[:5000]
    assert {"123456", "password", "qwerty", "12345678"} <= set(first[:10])
    sprayed = f"""Winter{YEAR}! Sommer{YEAR - 1} Passwort1 Willkommen1 Hallo123 P@ssw0rd{YEAR}!
        Été{YEAR}! Enero123! Welcome123 sunshine"""
    assert set(sprayed.split()) <= set(first)
    assert 500 < sum(bool(re.match(r"[A-Z].*\d!?$", guess)) for guess in first) < 2500
    assert not [guess for guess in first if guess.startswith(".")]

    result = audit(ldif({f"u{i}": SCHEMES["pbkdf2"](each) for i, each in enumerate(first[::499])}))
    assert set(result.of.values()) == {"common"} and result.report["guesses"] == {"iterated": 5000}


@pytest.mark.threads
@pytest.mark.parametrize("options", [[], ["--portable"]])
def test_the_audit_makes_exactly_the_guesses_that_are_printed(options):
    printed = guesses(1000000)
    made, later = set(printed[:600000]), printed[600000:]
    chosen = printed[:600000:37] + [guess for guess in later[::37] if guess not in made]
    export = lines(
        f"qq{i}:{nt(each) if i % 2 else SCHEMES['MD5'](each)}" for i, each in enumerate(chosen)
    )
    result = audit(export, "--guesses", 600000, *options)
    assert list(result.of.values()) == ["common" if g in made else "not-found" for g in chosen]


def with_an_ending(rng, word):
    number = rng.choice(
        [rng.randint(YEAR - 8, YEAR + 1), rng.randint(1970, YEAR), rng.randrange(100)]
    )
    before, after = rng.choices("!!!@#$%&*?._-", k=2)
    return word + rng.choice([f"{number}{after}", f"{before}{number}", f"{before}{number}{after}"])


TOPICS = {
    "cities": "Atlanta Dallas Köln Napoli Bordeaux Glasgow Perth Calgary Gdansk SanDiego Bergen Tampa",
    "teams": "Eagles Dodgers Everton Schalke Flamengo RedSox Bruins",
    "seasons": "Autumn Fruehling Hiver Otono Inverno Lente Zima Vinter Syksy Marzo Aout Listopad",
    "greetings": "Welcome Hallo Bienvenue Benvenuto Witaj Merhaba Privet",
}
SHAPES = """1qaz@WSX !QAZ2wsx Qwer1234! ZAQ!2wsx Sunfl0wer1 M0nkey123! Dr@gon! monkeydragon SummerLove
    Password123456789 Welcome!!!!! Schmetterling1 mariposa2009 584736 24.12.1987 29022000 пароль123
    iloveanna ZANZIBAR Aa123456789 Giraffe2019! Giraffe#1 sonnenblum""".split()


@needs_plain_build
def test_what_is_found_by_default_among_50000_nt_hashes():
    rng = random.Random(1)
    shipped = (BUILD / "data/starter.txt").read_text().splitlines()
    sets = {
        "listed": sorted(set(shipped) | set(map(str.lower, shipped)))[::5],
        "shapes": SHAPES,
        "numbers": [
            f"{rng.randrange(10**size):0{size}}" for size in range(1, 7) for _ in range(99)
        ],
        "letters": [
            "".join(rng.choices(string.ascii_lowercase, k=size))
            for size in range(1, 6)
            for _ in range(99)
        ],
        **{
            topic: [with_an_ending(rng, rng.choice(words.split())) for _ in range(400)]
            for topic, words in TOPICS.items()
        },
    }
    passwords = {f"{name}{i}": each for name in sets for i, each in enumerate(sets[name])}
    passwords |= {f"random{i}": f"{rng.getrandbits(64):x}" for i in range(50000 - len(passwords))}
    export = write("export", pwdump(passwords))
    result = run("time", "-o", "peak", "-f", "%M", TOOL, "audit", "--accounts", export)
    assert "tried 1,000,000,000 guesses on NT" in result.err
    assert int(Path("peak").read_text()) < 256 << 10

    found = set(result.out.split())
    assert not any(name.startswith("random") for name in found)
    for name, chosen in sets.items():
        missed = [each for i, each in enumerate(chosen) if f"{name}{i}" not in found]
        assert len(missed) <= (0.15 * len(chosen) if name in TOPICS else 0), missed


@needs_plain_build
def test_every_entry_of_a_list_meets_the_unsalted_hashes_in_bounded_memory():
    entries = write("list", lines(f"entry{i:x}Of" for i in range(4000000)))
    last = f"entry{3999999:x}Of"
    forms = {"nt": last, "lower": last.lower(), "capital": last.capitalize()}
    options = ["--accounts", write("export", pwdump(forms)), *QUICK, entries]
    assert peak_mebibytes("audit", *options) < 200 and tool("audit", *options).out == lines(forms)
    result = audit(
        ldif({"sha": SCHEMES["SHA"](last), "salted": SCHEMES["SSHA"](last)}), *QUICK, entries
    )
    assert result.of == {"sha": "common", "salted": "not-found"}
    assert "4,000,000 entries" in result.err and "the first 1,000 entries of each" in result.err


def test_a_list_adds_to_the_shipped_guesses():
    export = ldif({"own": SCHEMES["SSHA"]("Brelkor1"), "shipped": SCHEMES["SSHA"]("Winter123")})
    words = write("words", "brelkor\n")
    for options, expected in (
        ([words], ["common", "common"]),
        (["--top", 5], ["not-found", "common"]),
        (["--guesses", 0, words], ["common", "not-found"]),
        (["--as-listed", words], ["not-found", "not-found"]),
    ):
        assert list(audit(export, *options, status=None).of.values()) == expected


@pytest.mark.parametrize("name", ["guesses.txt", "audit.txt", "starter.model"])
def test_damaged_data_is_an_error_and_the_rest_is_still_tried(name):
    for each in "bloompw guesses.txt audit.txt starter.model starter.bloom".split():
        shutil.copy(BUILD / each, each)
    if Path("/usr/share/bloompw").exists():
        pytest.skip("the tool would take the installed data")
    write(name, (BUILD / name).read_bytes()[:-3])
    export = write("export", ldif({"a": SCHEMES["SSHA"]("password1")}))
    result = run("./bloompw", "audit", "--accounts", export, status=2)
    assert result.out == "a\n" and re.search(rf"{name}(:\d+)?: damaged", result.err)


def test_every_account_of_every_scheme_gets_the_likeliest_guesses_first():
    """libcrypt's calls are counted through the memory that each maps, so no clock plays a part."""
    settings = ["$y$j75$salt{:04}$", "$gy$j75$salt{:04}$"]
    export = lines(
        f"user{i}:{crypt('123456' if i % 4 < 2 else STRONG, settings[i % 2].format(i))}:1::::::"
        for i in range(120)
    )
    command = [TOOL, "audit", "--threads", 1, "--accounts", write("export", export)]
    stopping = ["strace", "-f", "-o", "/dev/null", "--inject=munmap:signal=TERM:when=1500"]
    result = run(*stopping, *command, status=-signal.SIGTERM)
    assert result.out == lines(f"user{i}" for i in range(120) if i % 4 < 2)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_an_interruption_gives_what_was_found_so_far(number):
    slow = crypt(STRONG, "$2b$10$saltsaltsaltsaltsaltsO")
    export = write("export", ldif({"none": SCHEMES["NT"](""), "slow": slow}))
    command = [TOOL, "audit", "--json", "--guesses", "1e6", "--accounts", export]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as process:
        assert any(": about " in line for line in process.stderr)
        assert resource.prlimit(process.pid, resource.RLIMIT_CORE) == (0, 0)
        if number == signal.SIGHUP:  # as when a connection drops
            process.stderr.close()
        process.send_signal(number)
        report = json.load(process.stdout)
        assert number == signal.SIGHUP or "partial" in process.stderr.read()
    assert process.returncode in (-number, -signal.SIGPIPE) and report["partial"]
    assert [account["result"] for account in report["accounts"]] == ["empty", "unfinished"]


def test_a_damaged_hash_does_not_shorten_the_estimate():
    export = "a:$y$j9T$!$x:1::::::\n" + lines(
        f"u{i}:$y$j9T$salt{i:04}${'a' * 43}:1::::::" for i in range(5000)
    )
    command = [TOOL, "audit", "--threads", "1", "--accounts", write("export", export)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        estimate = next(line for line in process.stderr if ": about " in line)
        process.kill()
    # 25 million hashes of 16 MiB each take hours on any machine.
    assert re.search(r"about [\d,.]+ (h|d)", estimate)


def table(export, *options):
    printed = tool("audit", "--csv", "--accounts", export, *listed(), *options, status=None)
    assert printed.returncode in (0, 1), printed.err
    return list(csv.DictReader(io.StringIO(printed.out)))


@pytest.mark.parametrize("parts", [1, 3, 7])
def test_parts_are_even_and_together_give_the_whole(parts):
    rng = random.Random(parts)
    values = {}
    for i in range(300):
        password = rng.choice([WEAK, "", f"{OTHER} {rng.randrange(30)}", f"{OTHER} only {i}"])
        salted = crypt(password, rng.choice([f"$1$s{i}$", f"$6$rounds=1000$s{i}$"]))
        values[f"u{i}"] = rng.choice([SCHEMES["NT"](password), salted, "!" + salted, "*"])
    export = write("export", lines(f"{name}:{value}:1::::::" for name, value in values.items()))
    whole = table(export)
    pieces = [table(export, "--part", f"{k}/{parts}") for k in range(1, parts + 1)]
    assert sorted(itertools.chain(*pieces), key=lambda row: int(row["name"][1:])) == whole
    assert len({row["shared_group"] for row in whole}) > 3
    for scheme in "md5crypt", "sha512crypt":
        open_rows = ([r for r in piece if r["result"] != "locked"] for piece in pieces)
        loads = [Counter(row["scheme"] for row in rows)[scheme] for rows in open_rows]
        assert max(loads) - min(loads) <= 1


def test_a_part_may_be_empty_and_must_be_one():
    export = write("export", pwdump({"a": WEAK}))
    assert table(export, "--part", "2/2") == []
    for part in "0/2", "3/2", "1", "1/2x", "-1/2":
        assert "--part takes K/N" in tool("audit", "--part", part, status=2).err
