# SPDX-License-Identifier: BSD-3-Clause
"""What a new install refuses and accepts."""

import datetime
import itertools
import json
import math
import random
import re
import shutil
import string
import struct
import sys
from pathlib import Path

import pytest
from harness import BUILD, PROJECT, STRONG, digest, lines, run, tool, write

ALNUM = string.ascii_letters + string.digits
PRINTABLE = ALNUM + string.punctuation
DATA = ["starter.bloom", "starter.model", "suggest.txt"]
pytestmark = pytest.mark.skipif(
    "package onboard-data" not in (BUILD / "data-notices").read_text(errors="replace"),
    reason="the data was not made of Debian's packages",
)


@pytest.fixture(autouse=True)
def data(in_empty_directory):
    Path("data").mkdir()
    for name in DATA:
        shutil.copyfile(BUILD / name, f"data/{name}")


def with_data(command, *options, **keywords):
    return tool(command, "-f", "data", "--set", f"conf={write('conf', '')}", *options, **keywords)


def refused(passwords):
    result = with_data("check", stdin=lines(passwords), status=None)
    assert len(result.out.splitlines()) == len(passwords), result.err
    return [password for password, line in zip(passwords, result.out.splitlines()) if line != "ok"]


def test_common_choices_are_refused():
    common = [
        "password",
        "P@ssw0rd2026!",
        "$ecret123",
        "secret$$",
        "Summer2026!",
        "iloveyou2",
        "Jennifer1987",
        "drowssap1",
        "bluemonkey",
        "Welcome-123",
        "1qaz!QAZ",
        "azerty123",
        "Ch3ls3a#1",
        "letmeinletmein",
        "gorbik5873gorbik5873",
    ]
    assert refused(common + [STRONG]) == common


def test_other_languages_and_known_phrases():
    common = [
        "Willkommen2026!",
        "contraseña123",
        "Kochanie2024",
        "Любовь2024",
        "gfhjkm2024",
        "tkfkdgo1004",
        "woaini1314520",
        "sayangku123",
        "q!w@e#r$t%y^u&",
        "correct horse battery staple",
        "may the force be with you",
        "ToBeOrNotToBe1",
        "correcthorsebattery",
        "do not judge a book by its cover",
        "grass is always greener on the other side",
    ]
    assert refused(common) == common


@pytest.mark.parametrize(
    "alphabet, size, percent",
    [
        (ALNUM, 8, 2),
        (string.ascii_lowercase + string.digits, 10, 1),
        (ALNUM, 10, 0.1),
        (ALNUM, 12, 0.01),
        (PRINTABLE, 10, 0.57),
        (string.ascii_lowercase, 14, 0.1),
        (string.digits, 20, 0.02),
    ],
    ids=lambda value: str(value)[-3:],
)
def test_random_passwords_pass(alphabet, size, percent):
    generator = random.Random(size)
    passwords = ["".join(generator.choices(alphabet, k=size)) for _ in range(20000)]
    assert len(refused(passwords)) <= 200 * percent


@pytest.mark.parametrize("separator", [" ", ""])
def test_four_random_words_pass(separator):
    words, generator = (BUILD / "suggest.txt").read_text().split(), random.Random(4)
    assert len(refused([separator.join(generator.sample(words, 4)) for _ in range(10000)])) <= 20


@pytest.mark.long
@pytest.mark.parametrize("separator", [" ", "-", ""])
def test_four_of_a_languages_commonest_words_pass(separator):
    script, packages = PROJECT / "bench/four_words.py", PROJECT / "build/packages"
    phrases = run(sys.executable, "-B", script, packages, separator, 30000).out.splitlines()
    assert len(phrases) == 30000 and len(refused(phrases)) <= 150


def test_disguises_patterns_and_runs_of_words():
    cheap = """f1r3w4ll r00t1234 born2run S3cur3P@ssw0rd! ilovemydogsomuch Kubernetes123! 1qaz!QAZ2wsx@WSX
        Aa1!Bb2@Cc3# p1a2s3s4w5o6r7d8 パスワード123 รหัสผ่าน1234 पासवर्ड123 비밀번호1234 thesunisshining
        monkeydragonshadow catdogsunhat lamporbitwalrus ThisIsMyHouse1 ILoveMyWife1 I<3Securitas""".split()
    cheap += ["this is my secure password", "كلمة المرور", "my cat is cute", "music is my life"]
    assert refused(cheap) == cheap


@pytest.mark.parametrize(
    "edit",
    [
        lambda word: f"{word}@{datetime.date.today().year + 1}!",
        lambda word: f"{word}-{word}1",
        lambda word: f"***{word}***",
        lambda word: word + word[::-1],
        lambda word: "".join(c.upper() if i % 2 else c for i, c in enumerate(word)),
        lambda word: "".join(c * 2 for c in word),
        lambda word: word[:4] + word[3:],
        lambda word: f"MyPasswordIs{word.capitalize()}",
    ],
)
def test_an_edit_after_a_refusal_is_seen_through(edit):
    edited = [
        edit(word) for word in ("butterfly88", "schmetterling", "mariposa2005", "jasonlover7")
    ]
    assert refused(edited) == edited


@pytest.mark.parametrize(
    "password, reason",
    [
        ("83920174655", "too short for so few kinds"),
        ("a83f0c9d1", "too short for so few kinds"),
        ("xkqvbzmw", "too short for so few kinds"),
        ("Tr0ub4dor&3", "predictable changes"),
        ("ophthalmoscope", "just one word, name or saying"),
        ("the dog is on the bed", "a few common choices joined"),
        ("happy birthday to my dog", "too predictable together"),
        ("a río revuelto, ganancia de pescadores", "just one word, name or saying"),
    ],
)
def test_the_reason_is_true(password, reason):
    said = with_data("check", "--explain", stdin=password, status=1).out
    assert reason in said.splitlines()[0]
    assert not re.search(r'-\d|list entry|" "', said)


@pytest.mark.parametrize(
    "alphabet, size, share",
    [(ALNUM, 8, 0.9), (string.ascii_lowercase + string.digits, 10, 0.8), (PRINTABLE, 10, 0.9)],
)
def test_a_random_password_is_seldom_blamed_on_what_is_there_by_chance(alphabet, size, share):
    generator = random.Random(size)
    passwords = ["".join(generator.choices(alphabet, k=size)) for _ in range(40000)]
    said = with_data("check", "--json", stdin=lines(refused(passwords)), status=1).out
    reasons = [json.loads(line)["reason"] for line in said.splitlines()]
    assert len(reasons) > 100
    assert sum(reason in ("length", "guessable") for reason in reasons) > share * len(reasons)


@pytest.mark.parametrize(
    "locale",
    "cs_CZ da_DK de_DE en_US es_ES fi_FI fr_FR hu_HU id_ID it_IT nl_NL pl_PL pt_BR ro_RO ru_RU sv_SE tr_TR".split(),
)
def test_stretches_of_the_c_librarys_days_and_months(locale):
    source = Path("/usr/share/i18n/locales", locale).read_text().replace("/\n", "")
    source = re.sub(r"<U(\w+)>", lambda point: chr(int(point[1], 16)), source)
    fields = dict(re.findall(r'(?m)^(day|mon|alt_mon)\s+(".*)', source))
    stretches = [
        separator.join(names[start : start + size]).lower()
        for field in (fields["day"], fields.get("alt_mon", fields["mon"]))
        for names in [re.findall('"(.*?)"', field)]
        for separator in (" ", "", "-", ", ")
        for size in (3, 4, 5)
        for start in range(len(names) - size + 1)
    ]
    assert len(stretches) == 156 and len(refused(stretches)) >= 0.9 * len(stretches)


def test_a_model_with_the_tables_of_earlier_releases_opens():
    model = Path("data/starter.model").read_bytes()
    tables = bytes(2 * 27**3 + 3 * 27)
    write(
        "data/model.unsealed",
        model[:12] + struct.pack("<II", 1, 3) + model[20:40] + tables + model[40:-8],
    )
    run(sys.executable, "-B", PROJECT / "data/make.py", "--seal", "data")
    assert Path("data/starter.model").stat().st_size == len(model) + len(tables)
    assert refused(["Schmetterling1", STRONG]) == ["Schmetterling1"]


def test_a_habit_is_paid_for_once():
    generator, common = random.Random(3), (BUILD / "audit.txt").read_text().splitlines()[1:2000]
    joined = refused(["".join(generator.sample(common, 3)) for _ in range(2000)])
    disguised = [each.translate(str.maketrans("aeios", "@3105")) for each in joined]
    assert len(joined) > 1500 and len(refused(disguised)) >= 0.92 * len(joined)
    (_, plain), (is_refused, bits) = explained(["SuperSecurePass!", "Sup3rS3cur3P@ss!"])
    assert is_refused and plain < bits < plain + 4


def test_the_rows_of_dvorak_and_colemak():
    rows = "',.pyfgcrl aoeuidhtns ;qjkxbmwvz qwfpgjluy; arstdhneio zxcvbkm,./".split()
    typed = [form for row in rows for form in (row, row[::-1], row.capitalize() + "123!")]
    assert refused(typed) == typed


def test_a_list_without_an_order_gives_no_ranks():
    (_, rare), (_, common) = explained(["mewtwo", "monkey"])
    assert rare > common + 5 and refused(["taekwondo willow matrix author jewel"]) == []


def test_the_commonest_passwords_are_no_better_joined():
    commonest = "password qwerty dragon letmein monkey baseball".split()
    joined = ["".join(four) for four in itertools.permutations(commonest, 4)]
    assert refused(joined) == joined


def explained(passwords, *options):
    """Whether each is refused, and its estimate."""
    shown = with_data("check", "--explain", *options, stdin=lines(passwords), status=None).out
    found = re.findall(r"^(ok|refused).*?([\d.]+) bits  in all", shown, re.M | re.S)
    assert len(found) == len(passwords)
    return [(verdict == "refused", float(bits)) for verdict, bits in found]


@pytest.mark.parametrize("minbits", [30, 48, 60])
def test_the_verdict_is_the_rule_of_the_manual(minbits):
    generator, words = random.Random(minbits), (BUILD / "suggest.txt").read_text().split()
    passwords = [
        "".join(
            generator.choice([generator.choice(words), generator.choice(string.ascii_lowercase)])
            for _ in range(generator.randint(1, 6))
        )
        + "zq"
        for _ in range(1500)
    ]
    verdicts = explained(passwords, "--set", f"minbits={minbits}", "--set", "minlen=0")
    seen = set()
    for password, (is_refused, bits) in zip(passwords, verdicts):
        margin = len(password) * math.log2(26) - bits
        assert margin > -0.5
        if bits < minbits - 8 or bits >= minbits or abs(margin - 14) > 0.5:
            assert is_refused == (bits < minbits - 8 or (bits < minbits and margin > 14)), password
            seen.add((bits < minbits - 8, is_refused))
    assert seen >= {(True, True), (False, False)}
    assert refused(passwords) == [
        password for password, (is_refused, _) in zip(passwords, explained(passwords)) if is_refused
    ]


def test_every_password_has_an_estimate():
    hexadecimal = "9f86d081884c7d659a2feaa0c55ad015"
    bits = [
        bits
        for _, bits in explained(["123456", "sunshine", "marmalade", "kV8#qz", STRONG, hexadecimal])
    ]
    assert 0 < bits[0] < bits[1] < bits[2] < bits[3] < bits[4] < bits[5] <= 128


def test_explain_shows_the_true_split_of_an_accepted_password():
    shown = with_data("check", "--explain", stdin="lamp orbit cheese walrus").out
    assert [
        piece for piece in re.findall('"(.*)"', shown) if piece != " "
    ] == "lamp orbit cheese walrus".split()
    *costs, total = map(float, re.findall(r"([\d.]+) bits", shown))
    assert sum(costs) == pytest.approx(total)


def test_without_its_model_a_listed_password_is_still_refused():
    model = bytearray(Path("data/starter.model").read_bytes())
    model[len(model) // 2] ^= 1
    write("data/starter.model", model)
    assert "starter.model: damaged" in with_data("check", stdin=STRONG, status=2).err
    assert (
        "too common"
        in with_data("check", "--set", "on_error=allow", stdin="sunflower", status=1).out
    )
    Path("data/starter.model").unlink()
    assert refused(["sunflower", "Sunfl0wer2026!", STRONG]) == ["sunflower", "Sunfl0wer2026!"]
    assert (
        "No such file" in with_data("check", "--set", "model=/absent", stdin=STRONG, status=2).err
    )


def test_suggestions_differ_and_pass():
    results = [with_data("suggest") for _ in range(5)]
    phrases = {result.out.strip() for result in results}
    assert len(phrases) == 5 and refused(list(phrases)) == []
    assert all(len(phrase.split()) == 5 for phrase in phrases) and "64 bits" in results[0].err
    assert len(with_data("suggest", "--words", 8).out.split()) == 8


def test_a_suggestion_meets_the_settings_or_is_not_made():
    result = with_data("suggest", "--words", 2, "--set", "minlen=60")
    assert len(result.out.strip()) >= 60 and "more words" in result.err
    assert with_data("suggest", "--set", "minlen=500", status=2).out == ""
    write("data/suggest.txt", "same\n" * 2000)
    assert "different words" in with_data("suggest", status=2).err


@pytest.mark.long
def test_the_data_is_the_same_bytes_every_time():
    run(
        sys.executable,
        "-B",
        PROJECT / "data/make.py",
        "--packages",
        PROJECT / "build/packages",
        "data",
    )
    tool(
        "build",
        "--format",
        "plain",
        "--fp-rate",
        1e-9,
        "-o",
        "data/starter.bloom",
        "data/starter.txt",
    )
    run(sys.executable, "-B", PROJECT / "data/make.py", "--seal", "data")
    shipped = DATA + ["audit.txt", "guesses.txt", "data-notices"]
    assert [digest(f"data/{name}") for name in shipped] == [
        digest(BUILD / name) for name in shipped
    ]
    assert sum((BUILD / name).stat().st_size for name in shipped) < 12e6


def test_the_table_of_the_four_ways_to_ban_a_word():
    rows = re.findall(r"(?m)^\|(.*)\|$", (PROJECT / "docs/own-words.md").read_text())
    passwords = re.findall("`(.*?)`", rows[0])
    write("lists/ours.txt", "zolmquist\n")
    Path("out").mkdir()
    tool("update", "--lists", "lists", "-o", "out")
    ways = [["-f", "out"], ["--set", "badwords=zolmquist"], ["--set", "deny_containing=zolmquist"]]
    ways.append(["--set", f"deny_containing_file={Path('lists/ours.txt').resolve()}"])
    assert len(rows) == 2 + len(ways)
    for row, options in zip(rows[2:], ways):
        said = with_data("check", *options, stdin=lines(passwords), status=1).out
        verdicts = [line.split()[0].replace("ok", "accepted") for line in said.splitlines()]
        assert verdicts == [cell.strip() for cell in row.split("|")[1:-1]]
