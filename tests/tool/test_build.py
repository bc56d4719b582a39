# SPDX-License-Identifier: BSD-3-Clause
"""Sizing, memory, streaming, replacement and `add`."""

import os
import subprocess
from pathlib import Path

import pexpect
import pytest
from harness import (
    TOOL,
    built,
    count_found,
    digest,
    generate,
    info,
    lines,
    needs_plain_build,
    peak_mebibytes,
    run,
    sha1,
    tool,
    write,
)


def test_the_textbook_filter():
    built("--case-sensitive", "--tables", 5, "--table-bits", 160000, generate("list", "plain", 1e5))
    facts = info("out.bloom")
    assert (facts["entries"], facts["table_bytes"], facts["blocks"]) == (100000, 100000, 1)
    assert count_found("out.bloom", Path("list")) == 100000
    assert count_found("out.bloom", generate("others", "plain", 1e6, 2)) / 1e6 == pytest.approx(
        0.0217, abs=7e-4
    )
    assert facts["observed_fill"] == pytest.approx(facts["expected_fill"], abs=2e-3)
    assert "a false hit for 1 in 46" in tool("info", "out.bloom").out


@pytest.mark.parametrize(
    "options", [[], ["--size", "64K"], ["--fp-rate", "0.1%"], ["--capacity", "50k"]]
)
def test_plan_foretells_build(options):
    built(*options, generate("list", "plain", 20000))
    assert tool("plan", "--entries", "20,000", *options).out in tool("info", "out.bloom").out


def test_plan_speaks_plainly():
    assert "a false hit for 1 in 1,000,000" in tool("plan", "--entries", "2e9").out
    assert "65,536 bytes" in tool("plan", "--entries", 5, "--size", "64K").out


@pytest.mark.threads
@pytest.mark.parametrize("kind", ["plain", "ntlm"])
@pytest.mark.parametrize("rate", [1e-3, 1e-9])
def test_the_bytes_depend_on_no_resource(kind, rate):
    entries = generate("list", kind, 1.2e6)
    choices = [
        [],
        ["--portable", "--threads", 1],
        ["--threads", 5],
        ["--memory", "24M"],
        ["--memory", "36M", "--threads", 3, entries],
    ]
    assert len({built("--fp-rate", rate, *options, entries) for options in choices}) == 1
    assert " 0 of " in tool("verify", "--threads", 3, "out.bloom", entries).out
    assert sorted(os.listdir()) == ["list", "out.bloom"]


@needs_plain_build
@pytest.mark.parametrize("mebibytes", [24, 64])
@pytest.mark.parametrize("shape", ["plain", "one word", "crowded", "short lines"])
def test_memory_stays_within_the_cap(shape, mebibytes):
    if shape == "plain":
        generate("list", "plain", 6e6)
    elif shape == "crowded":
        write(
            "list",
            lines(f"00000000{i * 0x9E3779B97F4A7C15 % 16**24:024X}:1" for i in range(2000000)),
        )
    else:
        write("list", "password\n" * 6000000 if shape == "one word" else "a\nb\n" * 3000000)
    options = ["--memory", f"{mebibytes}M", "--threads", 8]
    assert peak_mebibytes("build", "-o", "f", "--fp-rate", 1e-12, *options, "list") <= mebibytes
    assert peak_mebibytes("add", "-f", "f", *options, "-", stdin=Path("list")) <= mebibytes
    tool("verify", "f", "list")


@pytest.fixture(scope="module")
def large_dump(tmp_path_factory):
    """Just large enough to be streamed, and the digest of its filter when it is not."""
    directory = tmp_path_factory.mktemp("dump")
    dump = generate(directory / "dump", "ntlm", 19e6)
    assert "streaming" not in tool("build", "--no-streaming", "-o", directory / "f", dump).err
    yield dump, digest(directory / "f")
    dump.unlink()
    (directory / "f").unlink()


def from_pipe(command, *arguments, **options):
    return run("sh", "-c", f'{command} | "$0" "$@" -', TOOL, *arguments, **options)


SMALL = ["build", "--memory", "48M", "-o", "f"]


@pytest.mark.threads
def test_a_sorted_dump_is_streamed_to_the_same_bytes(large_dump):
    dump, expected = large_dump
    assert "streaming about" in from_pipe(f"cat {dump}", *SMALL).err
    assert digest("f") == expected


def test_a_dump_that_loses_its_order(large_dump):
    dump, expected = large_dump
    command = f"(cat {dump}; head -n 1 {dump})"
    assert "repeat with --no-streaming" in from_pipe(command, *SMALL, status=2).err
    assert os.listdir() == []
    run("sh", "-c", f"{command} >list")
    assert "starting again" in tool(*SMALL, "list").err
    assert digest("f") == expected


def test_a_pipe_that_ends_early_is_called_partial(large_dump):
    command = f"head -n 18000000 {large_dump[0]}"
    assert "partial dump" in from_pipe(command, *SMALL).err
    assert " 0 of 18,000,000" in from_pipe(command, "verify", "f").out
    assert info("f")["observed_rate"] <= 1.05e-6


def test_the_old_mode_and_links_are_kept():
    tool("build", "-o", "f", "-", stdin="one", umask=0o077)
    assert Path("f").stat().st_mode & 0o777 == 0o644
    os.chmod("f", 0o640)
    os.symlink("f", "link")
    tool("build", "-o", "link", "-", stdin="two")
    assert Path("f").stat().st_mode & 0o777 == 0o640 and Path("link").is_symlink()
    assert tool("query", "-f", "f", stdin="one\ntwo").out == "two\n"


@pytest.mark.parametrize(
    "source, cause",
    [
        ("-", "holds no entries"),
        ("absent", "absent: cannot open"),
        ("out.bloom", "is an input too"),
    ],
)
def test_a_failed_build_leaves_the_old_filter(source, cause):
    old = built("-", stdin="one")
    assert cause in tool("build", "-o", "out.bloom", source, stdin="\n#!comment:\n", status=2).err
    assert digest("out.bloom") == old and os.listdir() == ["out.bloom"]


def test_space_is_checked_before_reading():
    os.mkfifo("never-written")
    assert (
        "not enough space"
        in tool("build", "-o", "f", "--capacity", "1e15", "never-written", status=2).err
    )


def test_progress_shows_on_a_terminal_only():
    entries = generate("list", "plain", 3e6)
    arguments = ["build", "--portable", "--threads", "1", "-o", "f", str(entries)]
    assert "\r" not in tool(*arguments).err
    terminal = pexpect.spawn(str(TOOL), arguments, timeout=300)
    terminal.expect(r"reading \[[# ]+\] +\d+%, [\d,]+ entries/s, \d+ (s|min \d+ s) left")
    terminal.expect("distinct entries")


@pytest.mark.threads
def test_adding_gives_what_building_gives():
    first, second = generate("first", "plain", 50000), generate("second", "plain", 50000, 2)
    options = ["--capacity", 100000, "--fp-rate", 1e-9]
    together = built(*options, first, second)
    built(*options, first)
    assert "50,000 of the entries are new" in tool("add", "-f", "out.bloom", second, first).err
    assert digest("out.bloom") == together


def test_add_refuses_to_overfill():
    old = built(generate("first", "plain", 50000))
    assert (
        "--capacity"
        in tool("add", "-f", "out.bloom", generate("more", "plain", 10000, 2), status=2).err
    )
    assert digest("out.bloom") == old


def test_add_refuses_hashes_that_crowd():
    old = built("--capacity", 1e6, "-", stdin=sha1("one"))
    error = tool("add", "-f", "out.bloom", generate("dump", "sha1", 8e9, 1 << 20), status=2).err
    assert "crowd" in error and digest("out.bloom") == old


def test_add_uses_the_filters_kind_of_key():
    built("-", stdin="A" * 32 + ":1")
    tool("add", "-f", "out.bloom", "-", stdin="password")
    assert count_found("out.bloom", "8846F7EAEE8FB117AD06BDD830B7586C", "--hashed") == 1
    assert (
        "the filter has ntlm" in tool("add", "-f", "out.bloom", "-", stdin=sha1("x"), status=2).err
    )


def test_writers_at_once_lose_nothing():
    built("--capacity", 100, "-", stdin="first")
    words = [f"writer{i}" for i in range(12)]
    writers = [
        subprocess.Popen([TOOL, "add", "-f", "out.bloom", write(f"in/{word}", word)])
        for word in words
    ]
    assert [writer.wait() for writer in writers] == [0] * len(words)
    assert count_found("out.bloom", lines(words + ["first"])) == len(words) + 1
    assert sorted(os.listdir()) == ["in", "out.bloom"]
