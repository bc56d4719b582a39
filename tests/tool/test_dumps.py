# SPDX-License-Identifier: BSD-3-Clause
"""Pwned Passwords in its various shapes."""

import bz2
import itertools
import random
from pathlib import Path

import pytest
from harness import (
    BUILD,
    TOOL,
    built,
    count_found,
    digest,
    generate,
    info,
    lines,
    run,
    sha1,
    tool,
    write,
)

WORDS = [f"word{i}" for i in range(3000)] + ["café"]


def tree(name, dump, path_of, encode=str.encode):
    for prefix, group in itertools.groupby(dump, lambda line: line[:5]):
        write(f"{name}/{path_of(prefix)}", encode("\r\n".join(line[5:] for line in group)))
    return name


def test_sha1_hashes_give_the_filter_of_their_passwords():
    expected = built("--case-sensitive", "-", stdin=lines(WORDS))
    assert built("-", stdin=lines(f"{sha1(word)}:3" for word in WORDS)) == expected
    assert built("-", stdin=lines(sha1(word).lower() for word in WORDS)) == expected
    assert (
        built(
            "--case-sensitive",
            "-",
            write("more", lines(WORDS[9:])),
            stdin=lines(map(sha1, WORDS[:9])),
        )
        == expected
    )


def test_ntlm_hashes_answer_for_passwords():
    built("-", stdin="8846F7EAEE8FB117AD06BDD830B7586C:9\n")
    assert info("out.bloom")["key_kind"] == "ntlm"
    assert tool("query", "-f", "out.bloom", stdin="Password\npassword\n").out == "password\n"
    assert count_found("out.bloom", "8846f7eaee8fb117ad06bdd830b7586c", "--hashed") == 1


@pytest.mark.threads
@pytest.mark.parametrize("kind", ["sha1", "ntlm"])
def test_trees_and_files_agree(kind):
    dump = generate("dump", kind, 1e9, 50000).read_text().split()
    expected = built("dump")
    assert built("-", stdin=lines(random.Random(1).sample(dump, len(dump))).lower()) == expected
    assert built(tree("bare", dump, str)) == expected
    assert built(tree("text", dump, lambda prefix: f"{prefix.lower()}.txt")) == expected
    tree(
        "deep", dump, lambda p: f"{p[0]}/{p[1]}/{p[2]}/{p}.bz2", lambda t: bz2.compress(t.encode())
    )
    for stray in f"{kind}.index", "0/README.md", "download.log":
        write(f"deep/{stray}", "00000\tW/0x8DB\n")
    report = tool("build", "-o", "out.bloom", "deep").err
    assert digest("out.bloom") == expected
    assert report.count(": skipped, ") == 3 and f"deep/{kind}.index: skipped" in report
    assert "partial dump: it covers only 21 of the 1,048,576" in report
    run("bsdtar", "-caf", "deep.zip", "deep")
    assert built("deep.zip") == expected


def test_padding_and_min_count():
    dump = write("dump", lines(f"{sha1(word)}:{i % 4}" for i, word in enumerate(WORDS[:400])))
    assert "300 kept, 100 skipped: 100 of padding" in tool("build", "-o", "f", dump).err
    assert "100 kept" in tool("build", "-o", "f", "--min-count", 3, dump).err
    assert tool("query", "-f", "f", stdin=lines(WORDS[:8])).out == "word3\nword7\n"


@pytest.mark.parametrize("stride", [1, 70000])
def test_a_partial_dump_keeps_its_rate(stride):
    whole = generate("whole", "sha1", 3e6 if stride == 1 else 4e9, stride).read_text().split()
    dump = whole[:60000]
    assert "partial dump" in tool("build", "--fp-rate", 0.01, "-o", "f", "-", stdin=lines(dump)).err
    assert count_found("f", lines(dump), "--hashed") == len(dump)
    # Strangers under the same prefixes, where the dump would have crowded.
    strangers = lines(line[:5] + sha1(line)[5:] for line in dump)
    assert 0.007 < count_found("f", strangers, "--hashed") / len(dump) < 0.012


@pytest.mark.parametrize(
    "line",
    [
        "A" * 39 + ":1",
        "A" * 41,
        "A" * 39 + "G:1",
        "A" * 40 + ":",
        "A" * 40 + ":1x",
        "A" * 32 + ":1",
        "<html>",
    ],
)
@pytest.mark.parametrize("options", [[], ["--portable"]])
def test_a_malformed_line_is_named(line, options):
    dump = write(
        "dump", lines([f"{sha1(word)}:1" for word in WORDS] * 3 + [line, "B" * 40], "\r\n")
    )
    error = tool("build", "-o", "f", *options, dump, status=2).err
    assert f"dump:{3 * len(WORDS) + 1}: malformed hash" in error


@pytest.mark.parametrize("prefix", ["00000", "FFFFF"])
def test_a_web_page_saved_as_a_range_is_an_error(prefix):
    tree("tree", generate("dump", "sha1", 1e8, 300000).read_text().split(), str)
    write(f"tree/{prefix}", "<html>\nToo many requests\n</html>")
    assert f"tree/{prefix}" in tool("build", "-o", "f", "tree", status=2).err


def test_kinds_of_key_do_not_mix():
    inputs = write("a", "A" * 40 + ":1"), write("b", "A" * 32 + ":1")
    assert "b: needs ntlm keys" in tool("build", "-o", "f", *inputs, status=2).err


def build_part(dump, share, *options, status=0):
    part = lines(dump[: int(len(dump) * share)])
    return tool("build", "-o", "f", *options, "-", stdin=part, status=status).err


@pytest.mark.parametrize("options", [[], ["--compact"], ["--no-streaming"]])
@pytest.mark.parametrize("count", [2000, 100000])
def test_a_partial_dump_never_replaces_a_filter_that_covers_more(count, options):
    dump = sorted(sha1(str(number)) for number in range(count))
    for share in 1 / 3, 1 / 3, 2 / 3, 1:
        assert ("partial dump" in build_part(dump, share, *options)) == (share < 1)
        before = digest("f")
        for less in share / 2, share - 100 / count:
            assert "covers more" in build_part(dump, less, *options, status=2)
        assert digest("f") == before
    assert "partial" not in build_part(dump[::10], 1, *options)


def test_a_partial_dump_replaces_a_few_hashes_or_words():
    dump = sorted(sha1(str(number)) for number in range(3000))
    for old in sha1("sunflower"), lines(WORDS):
        tool("build", "-o", "f", "-", stdin=old)
        assert "partial dump" in build_part(dump, 1 / 3)
        Path("f").unlink()


@pytest.mark.long
def test_a_streamed_pipe_that_breaks_off():
    build = f"{BUILD}/tests/generate sha1 6e7 | head -n $0 | {TOOL} build -o f -"
    run("sh", "-c", build, 45000000)
    before = digest("f")
    said = run("sh", "-c", build, 40000000, status=2).err
    assert "streaming" in said and "covers more" in said and digest("f") == before


def test_counts_with_commas():
    rows = lines(
        f"{sha1(word)[5:]}:{count}" for word, count in [("a", "2,203"), ("b", "1,000,000")]
    )
    write("ranges/00000.txt", rows)
    for least, entries in (2203, 2), (2204, 1):
        built("--min-count", least, "ranges")
        assert info("out.bloom")["entries"] == entries
    for count in "2,20", "2203,000", ",203", "2,,203":
        write("ranges/00000.txt", f"{rows}{sha1('c')[5:]}:{count}\n")
        assert "00000.txt:3: malformed" in tool("build", "-o", "f", "ranges", status=2).err
