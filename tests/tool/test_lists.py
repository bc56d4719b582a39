# SPDX-License-Identifier: BSD-3-Clause
"""Every form of a list gives the filter that the clean list gives, or a clear error."""

import bz2
import csv
import gzip
import io
import lzma
import os
import random
import shutil
import zipfile
from pathlib import Path

import pytest
from harness import (
    TOOL,
    built,
    count_found,
    digest,
    info,
    lines,
    needs_plain_build,
    peak_mebibytes,
    run,
    tool,
    write,
)

ODD = ["123456", "#hash", "two words", "café", "a,b;c", 'say "hi"', "€uro", "1 love", "$HEX[zz]"]
WORDS = ODD + [f"word{i}x" for i in range(20000)]  # several chunks
TEXT = lines(WORDS)
BOM = "\ufeff"


@pytest.fixture
def clean():
    """Case-sensitive, so that folding hides no mistake."""
    result = built("--case-sensitive", write("clean.txt", TEXT))
    assert info("out.bloom")["entries"] == count_found("out.bloom", TEXT) == len(WORDS)
    return result


def read(*arguments, **options):
    return built("--case-sensitive", *arguments, **options)


def table(delimiter, rows, **options):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter, **options).writerows(rows)
    return out.getvalue()


def counted(pattern):
    return lines(pattern.format(n=len(WORDS) - i, word=word) for i, word in enumerate(WORDS))


ROWS = [("rank", "Password", "count")] + [(i, word, 5) for i, word in enumerate(WORDS)]
FORMS = {
    "crlf": [lines(WORDS, "\r\n")],
    "cr": [lines(WORDS, "\r")],
    "no final line end": [TEXT[:-1]],
    "empty lines": ["\n\n" + lines(WORDS, "\n\r\n")],
    "mark": [BOM + TEXT],
    "joined files": [
        BOM + lines(WORDS[:5]) + BOM + lines(WORDS[5:9])[:-1] + BOM + lines(WORDS[9:])
    ],
    "utf-16 with a mark": [TEXT.encode("utf-16")],
    "utf-16le": [lines(WORDS, "\r\n").encode("utf-16le")],
    "utf-16be": [TEXT.encode("utf-16be")],
    "joined utf-16": [lines(WORDS[:5]).encode("utf-16") + lines(WORDS[5:]).encode("utf-16")],
    "utf-32": [TEXT.encode("utf-32")],
    "windows-1252": [TEXT.encode("cp1252")],
    "utf-32 without a mark": [TEXT.encode("utf-32be")],
    "utf-16 and a narrow line": [lines(WORDS[:-1]).encode("utf-16") + lines(WORDS[-1:]).encode()],
    "named encoding": [TEXT.encode("cp1140"), "--encoding", "IBM1140"],
    "duplicates, shuffled": [lines(random.Random(1).sample(WORDS * 3, len(WORDS) * 3))],
    "comments": ["#!comment: a, b\n" * 30 + TEXT + "#!comment:"],
    "hex": [lines(f"$HEX[{word.encode().hex()}]" for word in WORDS)],
    "uniq -c": [counted("{n:7} {word}")],
    "uniq -c, unsorted": [lines(f"{i % 7 + 1:7} {word}" for i, word in enumerate(WORDS))],
    "count and tab": [counted("{n}\t{word}")],
    "trailing count": [counted("{word} {n}")],
    "trailing count after a colon": [counted("{word}:{n}")],
    "min-count": [counted("{n:7}0 {word}") + "      9 rare\n", "--min-count", "10"],
    "csv": [table(",", ROWS), "--column", "password"],
    "csv by number": [table(",", ROWS), "--column", "2"],
    "csv without a header": [table(",", ROWS[1:]), "--column", "2"],
    "tsv in utf-16": [table("\t", ROWS).encode("utf-16"), "--column", "Password"],
    "semicolons and a title": [
        BOM + "Export of passwords;;\r\n\r\n" + table(";", ROWS, quoting=csv.QUOTE_ALL) + ";;\r\n",
        "--column",
        "password",
    ],
    "a note over two lines": [
        table(",", [("password", "note")] + [(word, "a\nb") for word in WORDS]),
        "--column",
        "password",
    ],
    "csv with min-count": [
        table(",", ROWS + [(0, "rare", 4)]),
        "--column",
        "password",
        "--min-count",
        "5",
    ],
    "gzip in two members": [
        gzip.compress(TEXT[:999].encode()) + gzip.compress(TEXT[999:].encode())
    ],
    "bzip2": [bz2.compress(TEXT.encode())],
    "xz of utf-16": [lzma.compress(TEXT.encode("utf-16"))],
}


@pytest.mark.threads
@pytest.mark.parametrize("form", FORMS)
def test_forms(clean, form):
    content, *options = FORMS[form]
    assert read(*options, write("list", content)) == clean
    assert read(*options, "--portable", "--threads", 3, "-", stdin=content) == clean


PACKED = ["zip", "7z", "tar", "tar.gz", "tar.bz2", "tar.xz", "tar.zst", "gz", "bz2", "xz", "zst"]


def pack(ending):
    write("parts/a.txt", lines(WORDS[:7000]))
    write("parts/deeper/b.gz", gzip.compress(lines(WORDS[7000:], "\r\n").encode()))
    write("parts/.hidden", "not-an-entry\n")
    packer = {"gz": "gzip", "bz2": "bzip2", "xz": "xz", "zst": "zstd"}.get(ending)
    if packer:
        return write(f"list.{ending}", run(packer, stdin=TEXT).stdout)
    run("bsdtar", "-caf", f"list.{ending}", "parts")
    return Path(f"list.{ending}")


@pytest.mark.parametrize("ending", PACKED)
def test_archives(clean, ending):
    archive = pack(ending)
    assert read(archive) == read("-", stdin=archive.read_bytes()) == clean


@pytest.mark.parametrize("ending", PACKED)
def test_a_truncated_or_damaged_archive_is_an_error(clean, ending):
    whole = pack(ending).read_bytes()
    middle = len(whole) // 2
    broken = [whole[:middle], whole[: len(whole) * 3 // 4]]
    if ending != "tar":  # which has no checksum of its members
        broken.append(whole[:middle] + bytes([whole[middle] ^ 16]) + whole[middle + 1 :])
    for content in broken:
        error = tool("build", "-o", "out.bloom", write("broken", content), status=2).err
        assert error.splitlines()[-1].startswith("bloompw: broken")
        assert digest("out.bloom") == clean


@needs_plain_build
@pytest.mark.parametrize("layers", ["zst.zst", "zst.gz", "zip"])
def test_a_bomb_is_refused_within_small_limits(layers):
    frame = run("zstd", stdin=b"sunflower\n" * 10**7).stdout
    if layers == "zip":
        with zipfile.ZipFile("bomb", "w", zipfile.ZIP_DEFLATED) as packed:
            packed.writestr("words.zst", frame * 1200)
    else:
        write("bomb", run({"zst.zst": "zstd", "zst.gz": "gzip"}[layers], stdin=frame * 1200).stdout)
    limits = "prlimit", "--cpu=20", f"--as={2**31}", f"--fsize={2**20}"
    said = run(*limits, TOOL, "build", "--threads", 2, "-o", "f", "bomb", status=2).err
    assert "unpacks to more than 1,000 times its size" in said


def test_directories_and_several_inputs(clean):
    pack("tar")
    os.mkfifo("parts/fifo")
    os.symlink("..", "parts/deeper/loop")
    shutil.copy("out.bloom", "parts/old.bloom")
    assert read("parts") == clean
    assert read("parts/deeper/b.gz", "-", write("empty", ""), stdin=lines(WORDS[:7000])) == clean


def test_the_report():
    content = b"#!comment: x\n\none\ncaf\xe9\n" + b"x" * 513 + b"\none\n" + b"y" * 512
    report = tool("build", "-o", "f", write("list.gz", gzip.compress(content))).err
    assert "list.gz (gzip, UTF-8, plain list): 7 read, 4 kept, 3 skipped" in report
    assert "1 empty, 1 of comment, 1 too long" in report
    assert "1 of those was not UTF-8 and was read as Windows-1252" in report
    assert "3 distinct entries" in report


@pytest.mark.parametrize("size", [513, 65535, 65536, 65537, 131071, 131072, 1000000])
def test_a_long_line_is_skipped_whole(clean, size):
    long = "z" * size
    assert read(write("list", f"{long}\r\n{TEXT}{long}\r{long}")) == clean


@needs_plain_build
def test_a_long_line_costs_no_memory():
    content = b"one\n" + b"z" * 200_000_000 + b"\ntwo\n"
    assert peak_mebibytes("build", "-o", "f", "-", stdin=content) < 40
    assert info("f")["entries"] == 2


MD5 = "5f4dcc3b5aa765d61d8327deb882cf9"
ERRORS = [
    ("12 apple\n40 pear\n7 plum\n", [], "list: lines begin with a number", "--format count-first"),
    ("apple 1987\npear 2001\nplum 7\n", [], "list: lines end with a number", "--format count-last"),
    ("user,password\nann,apple\nbo,pear\n", [], "list: looks like a table", "--column"),
    ("ann:apple\nbo:pear\n", [], "list: looks like a table", "--format plain"),
    (lines(MD5 + str(i) for i in range(9)), [], "list: looks hashed", "--format ntlm"),
    (lines(f"{MD5}AAA{i}:5" for i in range(9)), [], "list: looks like a Pwned Passwords", "rename"),
    (random.Random(1).randbytes(5000), [], "list: looks binary", "--encoding"),
    (TEXT + "a\0b\n", [], f"list:{len(WORDS) + 1}: a zero byte", "--format plain"),
    (TEXT + f"{MD5}0:12\n", [], f"list:{len(WORDS) + 1}: a HASH:count line", "separately"),
    (counted("{n:7} {word}") + "bare\n", [], f"list:{len(WORDS) + 1}: no count", "--format plain"),
    (b"one\ntwo\nthr\xe9e\n", ["--encoding", "UTF-8"], "list:3: not valid UTF-8", "--encoding"),
    ("one\ntwo\n".encode("utf-16")[:-1], [], "list:2: not valid UTF-16LE", "--encoding"),
    ("one\n", ["--min-count", "2"], "list: --min-count needs counts", "plain list"),
    ("a,b\n1,2\n", ["--column", "password"], 'list: no column is headed "password"', "--column"),
    ("a,b\n1,x\n2,y\n3,z,z\n", ["--column", "b"], "list:4: this row has 3 fields", "has 2"),
    (
        'a,b\n1,x\n2,"y\n3,z\n',
        ["--column", "b"],
        "list:4: the file ends inside a quote that opened on line 3",
        "--no-quotes",
    ),
]


@pytest.mark.parametrize("content, options, cause, advice", ERRORS, ids=[e[2] for e in ERRORS])
def test_nothing_is_misread_silently(content, options, cause, advice):
    error = tool("build", "-o", "f", *options, write("list", content), status=2).err
    assert cause in error and advice in error
    assert not Path("f").exists()


def test_the_flag_settles_it():
    ambiguous = write("list", "12 apple\n40 pear\n7 plum\n")
    assert built("--format", "count-first", ambiguous) == built("-", stdin="apple\npear\nplum")
    built("--format", "plain", ambiguous)
    assert count_found("out.bloom", "12 apple\napple\n") == 1


def test_a_short_last_line_in_another_script():
    assert built("-", stdin="пароль\n密码\n".encode("utf-16le")) == built("-", stdin="密码\nПАРОЛЬ")
