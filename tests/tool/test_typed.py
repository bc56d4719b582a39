# SPDX-License-Identifier: BSD-3-Clause
"""What update makes of lists that people and their programs wrote: nothing may be dropped."""

import bz2
import csv
import hashlib
import io
import itertools
import json
import os
import random
import string
import zipfile
from pathlib import Path

import pytest
from harness import count_found, lines, run, sha1, tool, write

PRINTABLE = string.ascii_letters + string.digits + string.punctuation + " éж"


def entries(content, name="list.txt"):
    said = tool("update", "--lists", "lists", "--explain", write(name, content)).out
    assert os.listdir() == [name]
    return {entry.strip().lower() for entry in said.split("\n")}


def update(**keywords):
    Path("out").mkdir(exist_ok=True)
    return tool("update", "--lists", "lists", "-o", "out", **keywords)


def as_csv(rows, **dialect):
    out = io.StringIO()
    csv.writer(out, **dialect).writerows(rows)
    return out.getvalue()


LAYOUTS = {
    "csv": lambda words: as_csv([["name", "password", "note"]] + [["a", w, "b\nc"] for w in words]),
    "quoted": lambda words: as_csv([[w, 1] for w in words], delimiter=";", quoting=csv.QUOTE_ALL),
    "user:password": lambda words: lines(f"user{i}:{w}" for i, w in enumerate(words)),
    "numbered": lambda words: lines(f"{i}\t{w}" for i, w in enumerate(words)),
    "counted": lambda words: lines(f"{w} {len(words) - i}" for i, w in enumerate(words)),
    "a setting": lambda words: lines(f"key = {json.dumps(w, ensure_ascii=False)}" for w in words),
    "with a remark": lambda words: lines(f"{w}  # ours" for w in words),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_password_comes_through_any_layout(layout):
    generator = random.Random(layout)
    words = ["x" + "".join(generator.choices(PRINTABLE, k=11)) + "y" for _ in range(300)]
    assert {word.lower() for word in words} - entries(LAYOUTS[layout](words)) == set()


def test_every_word_of_any_line_comes_through():
    generator = random.Random(27)
    between = [
        " ",
        ", ",
        " - ",
        " # ",
        " // ",
        ": ",
        " (",
        ") ",
        "\t",
        " and ",
        "/",
        '"',
        " 0 ",
        "|",
    ]
    words = ["".join(generator.choices(string.ascii_lowercase, k=7)) for _ in range(3000)]
    text = "".join(word + generator.choice(between + ["\n"] * 2) for word in words)
    assert set(words) - entries(text) == set()


def test_a_long_staff_list_is_read_as_typed():
    write(
        "lists/staff.csv",
        lines(f"Anna Vrelq{n},room {n},anna{n}@example.test" for n in range(50000)),
    )
    assert "warning" not in update().err
    assert count_found("out/lists-words.bloom", "vrelq49999\nannavrelq7\n") == 2


def test_a_line_of_many_fields():
    assert "vrelqizt" in entries("a - " * 15000 + "Vrelqizt\n")


HASHES = [sha1(word) for word in ("Quince", "Pergola")]


@pytest.mark.parametrize(
    "content, options",
    [
        (f"Hash,Count\n{HASHES[0]},5\n{HASHES[1]},7\n", None),
        (f'"sha1"\n"{HASHES[0]}"\n"{HASHES[1]}"\n', None),
        (f"# ours\n# of May\n# sorted\n{HASHES[0]}\n{HASHES[1]}\n", None),
        (f"user,password\nann,{HASHES[0]}\nbob,{HASHES[1]}\n", None),
        (f"user;hash\nann;{HASHES[0]}\nbob;{HASHES[1]}\n", "--column hash"),
        (f"ann:{HASHES[0]}\nbob:{HASHES[1]}\n", "--column 2"),
    ],
)
def test_hashes_are_read_as_hashes(content, options):
    write("lists/a", content)
    if options:
        write("lists/a.options", options)
    update()
    (made,) = Path("out").glob("*.bloom")
    assert count_found(made, "Quince\nPergola\n") == 2


def test_hashes_of_an_unknown_kind_are_not_stored_as_words():
    table = write("a.csv", f"user,hash\nann,{hashlib.md5(b'Quince').hexdigest()}\n")
    assert "looks hashed" in tool("build", "-o", "f", table, status=2).err
    assert "--format ntlm" in tool("build", "-o", "f", "--column", "hash", table, status=2).err
    assert (
        "ntlm keys" in tool("build", "-o", "f", "--column", "hash", "--format", "ntlm", table).err
    )


def test_a_7z_member_that_was_packed_from_a_pipe():
    run("7z", "a", "-siwords.txt", "list.7z", stdin="sunflower\n")
    tool("build", "-o", "f", "list.7z")
    assert count_found("f", "sunflower\n") == 1


def test_bzip2_that_is_cut_anywhere_in_a_later_stream():
    first, second = bz2.compress(b"sunflower\n"), bz2.compress(b"marmalade\n")
    for size in range(1, len(second)):
        tool("build", "-o", "f", write("list.bz2", first + second[:size]), status=2)
    tool("build", "-o", "f", write("list.bz2", first + second + bytes(100)))
    assert count_found("f", "sunflower\nmarmalade\n") == 2


def test_a_members_name_is_known_in_any_locale():
    Path("lists").mkdir()
    with zipfile.ZipFile("lists/a.zip", "w") as packed:
        packed.writestr("Wörter.txt", "sunflower\n")
        packed.writestr("__MACOSX/._Wörter.txt", "marmalade\n")
    assert "Wörter.txt" in update(env={"LC_ALL": "C"}).err
    assert count_found("out/lists-words.bloom", "sunflower\nmarmalade\n") == 1


def test_short_entries_that_differ_in_one_letter_are_all_kept():
    words = ["".join(letters) for letters in itertools.product(string.ascii_uppercase, repeat=3)]
    assert entries(lines(words)) >= set(map(str.lower, words))
