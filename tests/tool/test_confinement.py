# SPDX-License-Identifier: BSD-3-Clause
"""Every command reads its lists without privilege. unit/confined.c has what the child cannot do."""

import gzip
import os
import re
from pathlib import Path

import pytest
from harness import TOOL, built, count_found, digest, generate, lines, run, tool, write

needs_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root has something to give up")
QUIET_LEAKS = {**os.environ, "ASAN_OPTIONS": "detect_leaks=0"}
UPDATE = "update --lists lists -o out"


@pytest.fixture(autouse=True)
def lists():
    write("lists/a.txt.gz", gzip.compress("пароль\nпривет\n".encode("koi8-r"))).chmod(0o600)
    write("lists/more/b.dic", "1\nsunflower/AB\n").chmod(0o600)
    write("lists/more/b.aff", "SET ISO8859-2\n").chmod(0o600)
    Path("lists/more").chmod(0o700)
    Path("out").mkdir(mode=0o700)


@needs_root
@pytest.mark.parametrize(
    "command",
    [
        UPDATE,
        f"{UPDATE} --dry-run",
        f"{UPDATE} --explain a.txt.gz",
        "build -o out/f lists",
        "add -f out.bloom lists",
        "verify out.bloom lists",
        "audit --guesses 1000 --accounts accounts lists",
    ],
)
def test_only_a_process_without_privilege_reads_a_list(command):
    built("--capacity", 100, "-", stdin="marmalade")
    write("accounts", "ann:1000:" + "0" * 32 + ":" + "1" * 32 + ":::\n")
    trace = "strace", "-ff", "-o", "trace", "-y", "--trace=read,pread64,mmap,setresuid"
    assert run(*trace, TOOL, *command.split(), status=None, env=QUIET_LEAKS).returncode < 2
    logs = [path.read_text() for path in Path().glob("trace.*")]
    (parent,) = [log for log in logs if "libarchive" in log]
    assert "/lists/" not in parent
    assert any("a.txt.gz>" in log for log in logs)
    assert any(re.search(r"setresuid\(65534, 65534, 65534\) += 0", log) for log in logs)


@needs_root
@pytest.mark.parametrize(
    "container",
    [
        "unshare --user --map-root-user",
        "setpriv --bounding-set -setuid,-setgid",
        "prlimit --nofile=24",
        "env --ignore-signal=CHLD",
    ],
)
def test_it_does_what_it_can_anywhere(container):
    for number in range(200):
        write(f"lists/many/{number}", f"word{number}\n")
    expected = built("lists")
    run(*container.split(), TOOL, "build", "-o", "out/f", "lists", env=QUIET_LEAKS)
    assert digest("out/f") == expected


@needs_root
def test_spilling_into_a_private_directory():
    generate("long", "plain", 6e5).chmod(0o600)
    assert built("--memory", "24M", "--temp-dir", "out", "long") == built("-", stdin=Path("long"))


def tampered(call, injection, *arguments):
    only = ["-P", Path(arguments[-1]).resolve()] if call == "read" else []
    strace = "strace", "-f", "-o", "/dev/null", *only, f"--inject={call}:{injection}"
    return run(*strace, TOOL, *arguments[: -1 if only else None], status=2, env=QUIET_LEAKS).err


def test_a_child_that_dies_is_one_list_that_could_not_be_read():
    write("lists/c.txt", lines(f"old{number}" for number in range(50000)))
    tool(*UPDATE.split())
    write("lists/a.txt", "marmalade\n")
    write("lists/c.txt", lines(f"new{number}" for number in range(50000)))
    write("lists/d.txt", "pergola\n")
    said = tampered("read", "signal=KILL:when=3", *UPDATE.split(), "lists/c.txt")
    assert "lists/c.txt: cannot be read: the process" in said and "1 file could not" in said
    for word in "old7", "marmalade", "pergola", "sunflower":
        assert any(count_found(path, word) for path in Path("out").glob("*.bloom"))


def test_a_broken_connection_is_an_error():
    said = tampered("recvfrom", "error=ENOMEM", "build", "-o", "out.bloom", "lists")
    assert "the connection to it broke" in said and not Path("out.bloom").exists()


@pytest.mark.parametrize("command", ["build -o", "add -f"])
def test_the_parent_checks_the_filter(command):
    old = built("--capacity", 100, "-", stdin="marmalade")
    said = tampered("pwrite64", "retval=4096", *command.split(), "out.bloom", "lists")
    assert "came out wrong" in said and digest("out.bloom") == old
