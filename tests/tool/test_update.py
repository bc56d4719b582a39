# SPDX-License-Identifier: BSD-3-Clause
"""update, on directories made here."""

import fcntl
import gzip
import io
import json
import os
import random
import string
import subprocess
import zipfile
from pathlib import Path

import pexpect
import pytest
from harness import BUILD, TOOL, count_found, digest, generate, info, lines, run, sha1, tool, write


def update(*options, **keywords):
    Path("out").mkdir(exist_ok=True)
    return tool("update", "--lists", "lists", "-o", "out", *options, **keywords)


def filters():
    return sorted(path.name for path in Path("out").glob("*.bloom"))


def verdicts(*passwords):
    options = "-f", "out", "--set", "conf=empty", "--set", "minlen=1"
    write("empty", "")
    said = tool("check", *options, stdin=lines(passwords), status=None).out
    return [line != "ok" for line in said.splitlines()]


def is_listed(word):
    return any(count_found(f"out/{name}", f"{word}\n") for name in filters())


def archive(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as packed:
        for name, content in members.items():
            packed.writestr(name, content)
    return out.getvalue()


PICTURE = b"\x89PNG\r\n\x1a\n" + bytes(range(256)) * 4


def test_words_and_dumps_side_by_side():
    write("lists/a.txt", "sunflower\n")
    write("elsewhere/b.txt", "marmalade\n")
    Path("lists/b.txt").symlink_to("../elsewhere/b.txt")
    write("lists/pwned.txt", lines(f"{sha1(word)}:3" for word in ("Quince", "Pergola")))
    generate("lists/nt.txt", "ntlm", 1000)
    write("lists/README", "Put lists here.\n")
    assert "README" in update().err
    assert filters() == [f"lists-{kind}.bloom" for kind in ("ntlm", "sha1", "words")]
    assert count_found("out/lists-words.bloom", "sunflower\nmarmalade\nPut lists here.\n") == 2
    assert count_found("out/lists-sha1.bloom", "Quince\n") == 1


def test_nothing_is_written_unless_something_changed():
    write("lists/a.txt", "sunflower\n")
    assert update().out == "made out/lists-words.bloom\n"
    before = os.stat("out").st_mtime_ns, os.stat("out/lists-words.bloom").st_ino
    write("lists/a.txt", "sunflower\n")
    assert update().out == "unchanged\n"
    assert (os.stat("out").st_mtime_ns, os.stat("out/lists-words.bloom").st_ino) == before

    write("lists/a.txt", "marmalade\n")
    assert "made" in update().out and count_found("out/lists-words.bloom", "marmalade") == 1
    assert "made" in update("--compact").out and update("--compact").out == "unchanged\n"
    os.truncate("out/lists-words.bloom", 5000)
    assert "made" in update("--compact").out


def test_only_its_own_filters_are_touched():
    write("lists/a.txt", "sunflower\n")
    update()
    for name in "local", "lists-sha1":
        tool("build", "-o", f"out/{name}.bloom", "-", stdin="marmalade")
    os.remove("lists/a.txt")
    assert update().out == "removed out/lists-words.bloom\n"

    before = digest("out/lists-sha1.bloom")
    write("lists/pwned.txt", f"{sha1('Quince')}:3\n")
    assert "did not make it" in update(status=2).err and digest("out/lists-sha1.bloom") == before
    assert filters() == ["lists-sha1.bloom", "local.bloom"]


def test_a_list_that_cannot_be_read_loses_nothing():
    write("lists/a.txt", "sunflower\n")
    update()
    Path("lists/gone.txt").symlink_to("absent")
    assert "gone.txt" in update(status=2).err and info("out/lists-words.bloom")["entries"] == 1


def test_a_list_with_options():
    write("lists/leak.txt", "ann:sun:flower\nbob:marmalade\n")
    write("lists/leak.txt.options", "--separator : --column 2-  # user:password\n")
    update()
    assert count_found("out/lists-own-leak.txt.bloom", "sun:flower\nmarmalade\n") == 2
    write("lists/leak.txt.options", "--colum-n 2\n")
    assert "leak.txt.options" in update(status=2).err


NAMES = ["Vrelqizt", "zhombrakx", "Qwyxtarn"]
LAYOUTS = {
    "a row with tabs": "{0}\t{1}\t{2}\n",
    "a row with spaces": "{0} {1} {2}",
    "a setting": "badwords = fillerone fillertwo {0} {1} {2}",
    "a long row": ", ".join(f"Filler{n}x" for n in range(200)) + ", {0}, {1}, {2}",
    "comments": "# our words\n{0}  # the firm\n{1} // old\n{2} ; a town\n",
    "remarks": "{0} - the firm\n{1} (the old name)\n{2}: a town\n",
    "bullets": "\ufeffBanned\n\n* {0}\n\u2022\t{1}\n  - [ ] {2}\n",
    "numbers": "1. {0}\n2) {1}\n3 {2}\n",
    "quotes": "\"{0}\",\n'{1}'\n\u201c{2}\u201d\n",
    "yaml": "banned:\n  - {0}\n  - name: {1}\nmore: [{2}]\n",
    "json": '["{0}", "{1}",\n "{2}"]',
    "wildcards": "*{0}*\n%{1}%\n^.*{2}.*$\n",
    "an optional column": "Word,Reason\n{0},firm\n{1}\n{2},town\n",
    "a second column": "1;{0}\n2;{1}\n3;{2}\n",
    "a table": "| word | why |\n| --- | --- |\n| {0} | firm |\n| **{1}** | |\n| `{2}` | |\n",
    "signs": "{0}\u2122\n{1}\u00ae\n#{2}\n",
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_words_are_banned_however_they_were_written(layout, encoding):
    write("lists/ours.txt", LAYOUTS[layout].format(*NAMES).encode(encoding))
    assert "warning" not in update().err
    assert verdicts(*(f"{name}2026!" for name in NAMES), "Krubvexlot2026!") == [True] * 3 + [False]


@pytest.mark.parametrize(
    "written, typed",
    [
        ("Vrelq Zhomb", "VrelqZhomb"),
        ("Vrelq Zhomb", "Vrelq_Zhomb"),
        ("Vrelq-Zhomb", "VrelqZhomb"),
        ("4. Vrelq Zhomb GmbH", "VrelqZhomb"),
        ("Vrelq & Zhomb", "Vrelq&Zhomb"),
        ("O\u2019Vrelqizt", "O'Vrelqizt"),
        ("Vrelqizt\u00a0Zhombrakx", "Zhombrakx"),
        ("Vr\u00e9lq\u00efzt\u00f8", "Vrelqizto"),
    ],
)
def test_a_name_is_banned_as_people_type_it(written, typed):
    write("lists/ours.txt", written.encode("cp1252"))
    update()
    assert verdicts(f"{typed}2026!") == [True]


def test_only_a_whole_comment_is_left_out():
    write("lists/ours.txt", "# gravel\nVrelqizt  # tulip\nZhombrakx - an orbit\n0\tQwyxtarn\n")
    assert "3 kept, 1 skipped: 1 of comment" in update().err
    assert all(map(is_listed, ["Vrelqizt", "tulip", "orbit", "Qwyxtarn"]))
    assert not is_listed("gravel")


@pytest.mark.parametrize("filler", ["filler{0}", "{0:x}!{0:o}", "{0:7} word{0}"])
def test_a_line_is_read_alike_at_any_size(filler):
    own = "Quorvik GmbH\nQXJ-Werke (ZVQ)\n# 1 mom\nVrelq-Zhomb\n"
    wanted = update("--explain", write("lists/a.txt", own)).out
    assert {"Quorvik", "QXJ", "ZVQ", "# 1 mom", "VrelqZhomb"} <= set(wanted.splitlines())
    write("lists/a.txt", own + lines(map(filler.format, range(900000))))
    assert "warning" not in update().err
    assert count_found("out/lists-words.bloom", wanted) == wanted.count("\n")


def test_build_reads_lines_as_they_stand():
    tool("build", "-o", "f", "-", stdin="Vrelq-Zhomb\n")
    assert count_found("f", "Vrelq-Zhomb\n") == info("f")["entries"] == 1


def test_verify_agrees_with_update():
    write("lists/a.txt", "# our names\nQuorvik GmbH\nPlexum, Brelix\n")
    write("lists/b.txt", "ann:sunflower\nbob:marmalade\n")
    write("lists/b.txt.options", "--column 2")
    write("lists/c.txt", lines(["Zhombrakx", sha1("Quince"), sha1("Pergola")]))
    write("lists/README", "Put lists here.\n")
    update()
    assert len(filters()) == 3
    for name in filters():
        tool("verify", f"out/{name}", "lists/")
    tool("verify", "out/lists-own-b.txt.bloom", "lists/b.txt")
    tool("verify", "out/lists-words.bloom", "-", stdin=Path("lists/a.txt"))
    write("lists/a.txt", "Quorvik GmbH\nVrelq GmbH\n")
    for given in "lists", "lists/a.txt":
        said = tool("verify", "out/lists-words.bloom", given, status=1).err
        assert said.count("not in the filter") == said.count("a.txt:2: not in the filter") == 1


def test_each_changed_list_is_shown():
    write("lists/a.txt", "sunflower\n")
    update()
    write("lists/b.txt", "* Vrelq Zhomb\n* Qwyxtarn\n")
    said = update().err
    assert "b.txt (UTF-8, plain list): 2 read, 2 kept" in said and "a.txt" not in said
    assert "Qwyxtarn" not in said
    write("lists/b.txt", "* Vrelq Zhomb\n* Zhombrakx\n")
    shown = pexpect.run(f"{BUILD}/bloompw update --lists lists -o out", encoding="utf-8")
    assert '"Vrelq Zhomb", "Zhombrakx"' in shown


def test_markdown_is_a_list_only_where_it_was_put_by_hand():
    write("lists/ours.md", "# Banned\n\n- Vrelqizt\n")
    write("lists/collection/usage.md", "marmalade\n")
    assert (
        "usage.md: left out" in update().err
        and is_listed("Vrelqizt")
        and not is_listed("marmalade")
    )


def test_a_list_of_comments_gives_nothing():
    write("lists/ours.txt", "# put the words here\n")
    assert "gives no entry" in update().err and filters() == []


def test_every_file_that_can_be_read_is_used():
    write("lists/a.png", PICTURE)
    write("lists/b/package-lock.json", '{"name": "lists", "lockfileVersion": 3}')
    write("lists/c.xlsx", archive({"xl/workbook.xml": "<x/>"}))
    write("lists/d.pdf", "%PDF-1.4\n")
    write("lists/d.pdf.options", "--format plain")
    write("lists/e.rtf", "{\\rtf1 Vrelqizt}")
    write("lists/f.txt", lines(f"filler{n}" for n in range(50000)) + "zero\0byte\n")
    write("lists/g.zip", archive({"logo.png": PICTURE, "words.txt": "marmalade\n"}))
    write("lists/h.csv", "a,b\n")
    write("lists/h.csv.options", "--colum-n 2")
    write("lists/" + "deep/" * 60 + "z.txt", "sunflower\n")
    for _ in range(2):
        result = update(status=2)
        for name in ("a.png", "lock.json", "f.txt:50001", "g.zip/logo.png", "h.csv.options"):
            assert name in result.err
        assert result.err.count("cannot be read: save it as text or CSV") == 3
        assert (
            is_listed("sunflower") and is_listed("marmalade") and "bloompw build" not in result.err
        )
    assert result.out == ""


def test_archives_are_passed_over_as_directories_are():
    others = ["README.md", ".git/config", "words.txt~", "words.txt.bak", "#words.txt#"]
    write(
        "lists/repo.zip",
        archive({"./words.txt": "sunflower\n", **{name: "marmalade\n" for name in others}}),
    )
    for name in others:
        write(f"lists/{name}", "marmalade\n")
    update()
    assert is_listed("sunflower") and not is_listed("marmalade")


@pytest.mark.parametrize("has_record", [True, False])
@pytest.mark.parametrize(
    "name, good, bad",
    [
        ("a.txt", "sunflower\n", PICTURE),
        (
            "a.zip",
            archive({"a": "sunflower\n", "b": "other\n"}),
            archive({"a": PICTURE, "b": "other\n"}),
        ),
    ],
    ids=["file", "member"],
)
def test_a_list_that_was_good_keeps_its_entries(name, good, bad, has_record):
    write(f"lists/{name}", good)
    write("lists/b.txt", "marmalade\n")
    update()
    if not has_record:  # as after release 1.1.0
        os.remove("out/.update")
    write(f"lists/{name}", bad)
    for word in "pergola", "quince":
        write("lists/b.txt", word)
        assert "stays in" in update(status=2).err
        assert is_listed("sunflower") and is_listed(word)
    os.remove(f"lists/{name}")
    update()
    assert not is_listed("sunflower") and filters() == ["lists-words.bloom"]


def test_no_entry_is_dropped_while_any_list_cannot_be_read():
    write("lists/a.png", PICTURE)
    for word in "sunflower", "marmalade":
        write("lists/b.txt", word)
        update(status=2)
    assert is_listed("marmalade") and is_listed("sunflower")
    os.remove("lists/a.png")
    update()
    assert is_listed("marmalade") and not is_listed("sunflower")


@pytest.mark.parametrize("emptied", ["", "# nothing\n", gzip.compress(b"", mtime=0)])
def test_a_list_that_has_become_empty_is_told_of_even_in_quiet(emptied):
    write("lists/a.txt", "sunflower\n")
    update()
    write("lists/a.txt", emptied)
    assert "a.txt: had entries at the last update" in update("--quiet").err
    assert update("--quiet").err == ""


def test_a_wrong_encoding_is_an_error_at_every_run():
    write("lists/a.txt", "sunflower\n")
    update("--encoding", "EUC-JP")
    write("lists/a.txt", "café\n".encode("cp1252"))
    for options in [], ["--quiet"], ["--dry-run"]:
        said = update("--encoding", "EUC-JP", *options, status=2).err
        assert "a.txt:1: not valid EUC-JP" in said and "--encoding" in said
        assert is_listed("sunflower")


def test_the_advice_for_a_list_with_the_name_of_a_readme_can_be_followed():
    write("lists/notice.txt", "sunflower\n")
    os.rename("lists/notice.txt", "lists/" + update().err.split("such as ")[1].strip())
    update()
    assert is_listed("sunflower")


@pytest.mark.parametrize("option", ['--column "Default password"', "--column='Default password'"])
def test_options_may_be_quoted(option):
    write("lists/a.csv", "Vendor,Default password\nAcme,sunflower\n")
    write("lists/a.csv.options", option)
    write("lists/b.options", "--column 2")
    assert "b.options: left out: it belongs to no list" in update().err
    assert is_listed("sunflower") and not is_listed("Acme")


def test_the_number_of_lists_does_not_weaken_the_check():
    for number in range(100):
        write(
            f"lists/{number:02}.txt", f"filler{number}\n" + ("Vrelqizt\n" if number == 99 else "")
        )
        write(f"lists/{number:02}.txt.options", "--format plain")
    update()
    assert verdicts("2026!Vr3lq1zt", "!!tziqlerV77") == [True, True]


def test_a_run_waits_for_another_before_it_looks():
    update_command = [BUILD / "bloompw", "update", "--lists", "lists", "-o", "out"]
    write("lists/a.txt", "sunflower\n")
    update()
    with open("out/.update.lock") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        os.remove("lists/a.txt")
        waiting = subprocess.Popen(update_command, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        assert b"waiting" in waiting.stderr.readline()
        write("lists/a.txt", "sunflower\n")
    assert waiting.communicate()[0] == b"unchanged\n" and is_listed("sunflower")


def test_choices_that_last():
    write("lists/a.txt", "sunflower\n")
    assert "lists.options" in update("--compact").err
    compact = digest("out/lists-words.bloom")
    write("lists.options", "--compact  # a quarter smaller\n")
    assert update().out == "unchanged\n" and digest("out/lists-words.bloom") == compact
    assert "made" in update("--fp-rate", "1e-9").out
    write("lists.options", "--column 2")
    assert "lists.options: unknown option" in update(status=2).err


def test_a_dry_run_and_a_quiet_one():
    write("lists/a.txt", "sunflower\n")
    write("lists/README", "Put lists here.\n")
    assert update("--dry-run").out == "would make out/lists-words.bloom\n"
    assert os.listdir("out") == []
    result = update("--quiet")
    assert (result.out, result.err) == ("", "") and is_listed("sunflower")
    write("lists/a.txt", "a\0b\n")
    assert "a.txt" in update("--quiet", status=2).err
    os.remove("lists/a.txt")
    assert "would remove" in update("--dry-run").out and is_listed("sunflower")


def test_what_add_put_into_one_of_its_filters_stays():
    write("lists/a.txt", lines(f"filler{n}" for n in range(1000)))
    update()
    assert "moves it aside" in tool("add", "-f", "out/lists-words.bloom", "-", stdin="quince").err
    write("lists/b.txt", "sunflower\n")
    assert "added-" in update().err and update().out == "unchanged\n"
    assert is_listed("quince") and is_listed("sunflower")


def trace_of_update(calls):
    Path("out").mkdir()
    command = TOOL, "update", "--lists", "lists", "-o", "out"
    return run("strace", "-f", "-e", f"trace={calls}", *command, status=None).err


def test_a_list_is_opened_three_times():
    write("lists/a.txt", "sunflower\n")
    assert trace_of_update("openat").count('"lists/a.txt"') == 3


def test_a_name_cannot_steer_the_terminal():
    name = b"lists/a\x1b[2J\n\xc2\x9b\xe2\x80\xae\xe9.txt"
    write(os.fsdecode(name), "sunflower\n")
    write(os.fsdecode(name + b".options"), "--format plain")
    made = update()
    (path,) = Path("out").glob("*.bloom")
    for result in made, tool("verify", path), tool("info", "--json", path):
        shown = (result.stdout + result.stderr).decode("ascii")
        assert "\x1b" not in shown and "xe9.txt" in shown
    assert "\x1b[2J\n\x9b\u202e" in info(path)["path"]


def test_a_dictionary_is_read_again_when_its_declared_encoding_changes():
    write("lists/a.dic", "1\nподсолнух/A\n".encode("koi8-r"))
    write("lists/a.aff", "SET CP1251\n")
    update()
    assert not is_listed("подсолнух")
    write("lists/a.aff", "SET KOI8-R\n")
    assert "made" in update().out and is_listed("подсолнух")


def test_a_tree_of_ranges_is_one_list():
    def put(word):
        write(f"lists/pwned/{sha1(word)[:5]}.txt", f"{sha1(word)[5:]}:3\n")

    write("lists/pwned/README", "A mirror.\n")
    put("Quince")
    put("Pergola")
    assert update().out == "made out/lists-sha1.bloom\n" and update().out == "unchanged\n"
    put("Marmalade")
    assert "made" in update().out and all(map(is_listed, ["Quince", "Pergola", "Marmalade"]))


@pytest.mark.parametrize(
    "name, content, advice",
    [
        ("a.pwd", b"\0\1sunflower", 'run "cracklib-unpacker lists/a >words.txt"'),
        ("a.cwl", b"\2\0sunflower", 'run "zcat -f lists/a.cwl | precat >words.txt"'),
        ("a.pwq", b"PWQ0\0\0\0\0", "use the lists that it was made from"),
        ("a.json", b'[{"word": "sunflower"}]', "run \"jq -r '.[]' lists/a.json >words.txt\""),
    ],
)
def test_build_and_update_give_the_same_way_out_of_a_foreign_format(name, content, advice):
    write(f"lists/{name}", content)
    assert advice in update(status=2).err
    assert advice in tool("build", "-o", "other.bloom", f"lists/{name}", status=2).err


def test_a_doubt_is_told_once_and_only_of_a_list_that_changed():
    write("lists/a.txt", "<html>\n<body>Not found</body>\n")
    assert update().err.count("looks like a web page") == 1
    write("lists/b.txt", "sunflower\n")
    assert "web page" not in update().err


def pot_line(password):
    return f"$dynamic_26${sha1(password).lower()}:{password}"


EXPORTED = [
    "Kränzelbachtor",
    "Жельворандиск",
    'Vrel"qi\\zt/7',
    "Zhom\U0001F511brakx",
    "Tärn:vik, 77",
]


@pytest.mark.parametrize(
    "content",
    [
        json.dumps(EXPORTED),
        json.dumps(EXPORTED, indent=1).replace("/", "\\/"),
        ascii(EXPORTED),
        lines(f"u{n}:$HEX[{word.encode().hex()}]" for n, word in enumerate(EXPORTED)),
        lines(f"$HEX[{word.encode().hex()}],{n}" for n, word in enumerate(EXPORTED)),
        lines(map(pot_line, EXPORTED)),
        lines(f"$NT${'0f' * 16}:$HEX[{word.encode().hex()}]" for word in EXPORTED),
    ],
    ids=["json", "indented", "python", "hex after", "hex before", "pot", "pot in hex"],
)
def test_what_programs_write_is_decoded(content):
    write("lists/ours", content)
    update()
    assert count_found("out/lists-words.bloom", lines(EXPORTED)) == len(EXPORTED)


@pytest.mark.parametrize("words", [NAMES[:1], NAMES[:2]])
def test_words_above_hashes_are_banned_too(words):
    write("lists/ours.txt", lines(["# ours", *words, *map(sha1, ["Quince", "Pergola", "Tulip"])]))
    update()
    assert all(verdicts("Quince", *(f"{word}2026!" for word in words)))
    assert info("out/lists-words.bloom")["entries"] == len(words)
    assert update().out == "unchanged\n" and update("--explain", "ours.txt").out == lines(words)


def leak(count, symbols, chance):
    def run_of(least, most):
        return "".join(
            chance.choices(string.ascii_lowercase + string.digits, k=chance.randint(least, most))
        )

    return [run_of(2, 6) + chance.choice(symbols) + run_of(2, 6) for _ in range(count)]


@pytest.mark.parametrize(
    "count, symbols",
    [
        (10000, string.punctuation),
        *(
            pytest.param(count, symbols, marks=pytest.mark.long)
            for count in (2000, 5000, 20000, 50000, 400000)
            for symbols in (string.punctuation, "!@#$%&*-_.")
        ),
    ],
)
def test_the_pieces_of_a_long_list_refuse_few_good_passwords(count, symbols):
    chance = random.Random(count)
    listed = leak(count, symbols, chance)
    good = [
        "".join(chance.choices(string.ascii_letters + string.digits, k=10)) for _ in range(20000)
    ]
    write("lists/leak.txt", lines(listed))
    for name in "starter.bloom", "starter.model":
        write(f"out/{name}", (BUILD / name).read_bytes())
    update()
    assert count_found("out/lists-words.bloom", lines(listed)) == count
    with_pieces = sum(verdicts(*good))
    write("lists/leak.txt.options", "--format plain")
    update()
    assert with_pieces - sum(verdicts(*good)) <= 0.002 * len(good)


def test_columns_and_the_short_words_of_a_typed_list_are_always_stored():
    chance = random.Random(1)
    short = ["".join(chance.choices(string.ascii_lowercase, k=4)) for _ in range(30000)]
    write("lists/combo.txt", lines(f"user{n}:{word}" for n, word in enumerate(short)))
    write("lists/leak.txt", lines([*leak(50000, "!@#", chance), "qzv, xkq"]))
    write("lists/ours.txt", lines(f"Firm{n} QXJ-Werke (ZVQ) GmbH" for n in range(5000)))
    update()
    assert count_found("out/lists-words.bloom", lines(short)) == len(short)
    assert all(map(is_listed, ["qzv", "xkq", "qxj", "zvq"]))


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_blank_lines_are_counted(end):
    write("lists/a.txt", lines(["sunflower", *["", " ", "\t "] * 50000, "zero\0byte"], end))
    assert "a.txt:150002:" in update(status=2).err


def test_an_empty_directory_of_lists_is_told_of_even_in_quiet():
    write("lists/a.txt", "sunflower\n")
    update()
    os.remove("lists/a.txt")
    assert "warning: lists: has no list" in update("--quiet").err and filters() == []
    assert update("--quiet").err == ""


def test_a_dump_that_was_cut_short_loses_nothing():
    dump = sorted(sha1(str(number)) for number in range(3000))
    write("lists/pwned.txt", lines(dump))
    update()
    write("lists/pwned.txt", lines(dump[:1000]))
    assert "covers more" in update(status=2).err
    assert count_found("out/lists-sha1.bloom", lines(dump), "--hashed") == len(dump)
