# SPDX-License-Identifier: BSD-3-Clause
"""Lists that are not plain: read as a person would expect, or with the doubt said aloud."""

import hashlib
from pathlib import Path

import pytest
from harness import built, count_found, info, lines, sha1, tool, write

WORDS = [
    f"{a}{b}"
    for a in ("sun", "moon", "star", "rain", "snow", "wind")
    for b in ("flower", "light", "fall", "drop", "mill")
]


def assert_holds(words):
    assert count_found("out.bloom", lines(words)) == len(words) == info("out.bloom")["entries"]


@pytest.mark.parametrize("aliases", [0, 30000])
def test_a_hunspell_dictionary_with_its_encoding(aliases):
    write("pl.aff", "AF AB\n" * aliases + "SET\tISO8859-2\n")
    write("pl.dic", "4\nżółć/AB\nłąka/C\tpo:noun\nand\\/or\nkot\n".encode("iso-8859-2"))
    built("pl.dic")
    assert_holds(["żółć", "łąka", "and/or", "kot"])


@pytest.mark.parametrize("ending, kept", [("/MS", ""), ("/2day", "/2day")])
def test_a_dic_file_with_few_slashes_and_no_affix_file(ending, kept):
    bare = [f"{word}{letter}" for word in WORDS for letter in "abcdefghijklmnopqrst"]
    built(write("medical.dic", lines(["630"] + bare + [word + ending for word in WORDS])))
    assert_holds(["630"] * bool(kept) + bare + [word + kept for word in WORDS])


def test_an_ispell_list():
    built(write("words.mwl", lines(f"{word}/{'MS'[i % 2:]}" for i, word in enumerate(WORDS))))
    assert_holds(WORDS)


@pytest.mark.parametrize("extra", [["ac/dc", "12:34"], ["correct horse", "to be or not to be"]])
def test_a_few_odd_lines_stay_plain(extra):
    assert (
        "warning" not in tool("build", "-o", "out.bloom", write("list", lines(WORDS + extra))).err
    )
    assert_holds(WORDS + extra)


@pytest.mark.parametrize("name", ["list", "list.dic"])
def test_a_first_password_of_digits_is_no_count(name):
    words = ["123456", "ac/dc", "AC/DC1", "password"]
    built(write(name, lines(words)))
    assert_holds(words)


@pytest.mark.parametrize(
    "shape, options",
    [
        ("user{i} {word}", ["--column", 2]),
        ("{word} 3{i}0 n", ["--column", 1]),
        ("{i}. {word}", ["--column", 2]),
    ],
)
def test_columns_between_blanks(shape, options):
    table = write("table", lines(shape.format(i=i, word=word) for i, word in enumerate(WORDS, 1)))
    assert "--column" in tool("build", "-o", "out.bloom", table, status=None).err
    built(*options, table)
    assert_holds(WORDS)


@pytest.mark.parametrize("column, last", [("2-", "a:b"), ("last", "b")])
def test_colons_in_passwords(column, last):
    built(
        "--column",
        column,
        write("leak", lines(f"u{i}:{word}" for i, word in enumerate(WORDS + ["a:b"]))),
    )
    assert_holds(WORDS + [last])


def test_a_pot_file_of_digits_is_no_dump():
    pins = [str(123456 + 1111 * i) for i in range(30)]
    built(write("pot", lines(f"{hashlib.md5(pin.encode()).hexdigest()}:{pin}" for pin in pins)))
    assert_holds(pins)


def test_known_formats_are_named():
    built(write("list", lines(WORDS)))
    for path, name in (write("a.json", '["sunflower", "marmalade"]'), "JSON"), (
        "out.bloom",
        "filter",
    ):
        assert name in tool("build", "-o", "other.bloom", path, status=2).err


def test_a_file_without_entries_is_not_dropped_in_silence():
    said = tool("build", "-o", "out.bloom", write("a", "word\n"), write("b", "#!comment: x\n")).err
    assert "warning: b" in said


def test_nothing_is_overwritten_by_mistake():
    a, b = write("a.txt", "sunflower\n"), write("b.txt", "marmalade\n")
    for inputs in [b], [a, b]:
        tool("build", "-o", a, *inputs, status=2)
    assert Path(a).read_text() == "sunflower\n"
    built(a)
    assert "replace" in tool("build", "-o", "out.bloom", b).err


def test_a_report_with_aligned_columns_is_doubted():
    rows = [
        f"{name:<16}{'very common':<16}{place}"
        for name, place in [("sunflower", "here"), ("quince", "far away"), ("pergola", "near")] * 3
    ]
    write("report", lines(["Top passwords of the audit", "=" * 26, "", *rows, "", "That is all."]))
    assert "aligned columns" in tool("build", "-o", "f.bloom", "report").err


def test_users_and_passwords_are_not_taken_for_a_dictionary():
    write("pairs", "SCOTT/TIGER\nSYSTEM/MANAGER\nOUTLN/OUTLN\nadmin/PASSWORD\n")
    assert "USER/PASSWORD" in tool("build", "-o", "f.bloom", "pairs").err
    tool("build", "-o", "f.bloom", "--separator", "/", "--column", "2-", "pairs")
    assert count_found("f.bloom", "tiger\nmanager\n") == 2


def test_a_pot_file_with_some_salted_lines():
    plain = [f"{sha1(word)}:{word}" for word in ("sunflower", "mar:malade", "quince")]
    write("pot", lines([*plain, f"{sha1('pergolaNaCl')}:NaCl:pergola"]))
    tool("build", "-o", "f.bloom", "pot")
    assert (
        count_found("f.bloom", "mar:malade\npergola\n") == 2
        and count_found("f.bloom", "malade\n") == 0
    )
