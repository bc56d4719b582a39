# SPDX-License-Identifier: BSD-3-Clause
"""Running the programs under test."""

import contextlib
import hashlib
import json
import os
import subprocess
import textwrap
from pathlib import Path

import pytest

PROJECT = Path(__file__).resolve().parents[2]
BUILD = PROJECT / os.environ.get("BLOOMPW_BUILD", "build")
TOOL = BUILD / "bloompw"
MODULE = BUILD / "pam_bloompw.so"
SANITIZED = "-fsanitize" in (BUILD / "paths.h").read_text()
STRONG = "gravel tulip orbit mandolin"

needs_plain_build = pytest.mark.skipif(SANITIZED, reason="a sanitizer changes what this measures")


def run(*command, stdin=b"", status=0, **options):
    """Returns the result with .out and .err as text. A status of None allows any."""
    if isinstance(stdin, Path):
        options["stdin"] = stdin.open("rb")
    else:
        options["input"] = stdin.encode() if isinstance(stdin, str) else stdin
    result = subprocess.run(list(map(str, command)), capture_output=True, timeout=1500, **options)
    result.out = result.stdout.decode(errors="replace")
    result.err = result.stderr.decode(errors="replace")
    assert status in (
        None,
        result.returncode,
    ), f"{command}:\n{result.out[-3000:]}{result.err[-3000:]}"
    return result


def tool(*arguments, **options):
    return run(TOOL, *arguments, **options)


def write(name, content):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def lines(items, end="\n"):
    return "".join(f"{item}{end}" for item in items)


def sha1(password):
    return hashlib.sha1(password.encode()).hexdigest().upper()


def generate(name, *arguments):
    with open(name, "wb") as file:
        subprocess.run([BUILD / "tests/generate", *map(str, arguments)], stdout=file, check=True)
    return Path(name)


def digest(path):
    return hashlib.sha256(Path(path).read_bytes()).hexdigest()


def built(*arguments, **options):
    """Builds out.bloom and returns its digest."""
    tool("build", "-o", "out.bloom", *arguments, **options)
    return digest("out.bloom")


def info(path):
    return json.loads(tool("info", "--json", path).out)


def count_found(path, stdin, *options):
    result = tool("query", "-c", "-f", path, *options, stdin=stdin, status=None)
    assert result.returncode == (int(result.out) == 0), result.err
    return int(result.out)


def peak_mebibytes(*arguments, **options):
    run("time", "-o", "peak", "-f", "%M", TOOL, *arguments, **options)
    return int(Path("peak").read_text()) / 1024


def injecting(fault, *arguments, status=2):
    """Runs the tool while strace tampers with a system call, as in "fsync:error=EIO:when=2"."""
    quick = [] if "signal=" in fault else ["--seccomp-bpf"]  # under which no signal is sent
    return run(
        "strace",
        "-f",
        "-o",
        "/dev/null",
        *quick,
        f"--trace={fault.split(':')[0]}",
        f"--inject={fault}",
        TOOL,
        *arguments,
        status=status,
        env={**os.environ, "ASAN_OPTIONS": "detect_leaks=0"},  # the leak check needs ptrace too
    )


@contextlib.contextmanager
def range_server(count, *faults):
    """Yields the server with its .url. Its .log is there after the block."""
    command = [BUILD / "tests/range-server", str(count), *faults]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as server:
        server.url = f"http://127.0.0.1:{server.stdout.readline().strip()}"
        yield server
        server.log = server.communicate()[0]


def recipe(first_line, page="docs/deployment.md"):
    """The indented block of the page that begins with this text."""
    blocks = (PROJECT / page).read_text().split("\n\n")
    return textwrap.dedent(next(block for block in blocks if block.startswith(f"    {first_line}")))


def manual_example(page, heading, number=0):
    """An example of a manual page, counted from that heading, as a reader sees it."""
    section = (BUILD / "man" / page).read_text().split(f" {heading}\n")[1]
    example = section.split(".EX\n")[number + 1].split(".EE\n")[0]
    return example.replace("\\-", "-").replace("\\(aq", "'").replace("\\e", "\\")
