# SPDX-License-Identifier: BSD-3-Clause
"""query, check, verify and the command line itself."""

import json
import os
import re
import shutil
from pathlib import Path

import pexpect
import pytest
from harness import BUILD, PROJECT, STRONG, TOOL, built, lines, run, sha1, tool, write

COMMANDS = "update suggest config build add query check info verify plan fetch doctor audit report guesses".split()


@pytest.fixture(autouse=True)
def small_filter(in_empty_directory):
    tool("build", "-o", "f", write("list", "sunflower\nmarmalade\n#hash\n"))


def check(*options, **keywords):
    return tool("check", "-f", "f", "--set", f"conf={write('conf', '')}", *options, **keywords)


@pytest.mark.parametrize(
    "options, output",
    [
        ([], "SUNFLOWER\n#hash\n"),
        (["-c"], "2\n"),
        (["-n"], "2:SUNFLOWER\n4:#hash\n"),
        (["-v"], "other\n\n"),
        (["-vn"], "1:other\n3:\n"),
        (["-vc"], "2\n"),
    ],
)
def test_query_is_like_grep(options, output):
    assert tool("query", "-f", "f", *options, stdin="other\r\nSUNFLOWER\r\n\r\n#hash").out == output


def test_query_exit_codes():
    assert tool("query", "-f", "f", stdin="other", status=1).out == ""
    assert "folded keys" in tool("query", "-f", "f", "--hashed", stdin=sha1("x"), status=2).err
    assert "not a bloompw filter" in tool("query", "-f", "list", status=2).err
    built("--case-sensitive", "list")
    hashes = lines([sha1("marmalade") + ":0", sha1("other"), sha1("sunflower").lower()])
    assert tool("query", "-cf", "out.bloom", "--hashed", stdin=hashes).out == "2\n"


def test_check_answers_line_for_line():
    result = check(stdin=f"\ufeffsunflower\r\n{STRONG}\n\n{'x' * 9000}\nMarmalade2026!", status=1)
    assert result.out.splitlines() == [
        "refused\tit is too common",
        "ok",
        "refused\tit is shorter than 8 characters",
        "refused\tit is longer than 512 bytes",
        "refused\tit is a common choice with predictable changes",
    ]
    assert check(stdin=STRONG).out == "ok\n"
    assert "no password" in check(status=2).err


def test_check_takes_the_modules_options():
    assert check("--set", "match=exact", stdin="Marmalade2026!").out == "ok\n"
    assert "account name" in check("--user", "jkowalski", stdin="JKowalski1", status=1).out
    assert 'unknown option "minlenn"' in check("--set", "minlenn=3", stdin=STRONG, status=2).err


def test_explain():
    pieces = re.findall(
        r'([\d.]+) bits +(.*?) +"(.*)"', check("--explain", stdin="M@rmalade1987!", status=1).out
    )
    assert [piece[1:] for piece in pieces] == [
        ("list entry", "M@rmalade"),
        ("date", "1987"),
        ("unexplained", "!"),
    ]
    for password in "marmalade", "M@rmalade1987!":
        assert f", in {Path('f').resolve()}" in check("--explain", stdin=password, status=1).out


@pytest.mark.parametrize("command, answer", [("check", "refused"), ("query", "listed")])
def test_a_terminal_shows_no_password(command, answer):
    terminal = pexpect.spawn(str(TOOL), [command, "-f", "f"], encoding="utf-8", timeout=60)
    terminal.expect("Password: ")
    terminal.sendline("sunflower")
    terminal.expect(r"\w+")
    assert terminal.after == answer


def test_check_as_json():
    stdin = f"sunflower\n{STRONG}\n"
    said = tool("check", "--json", "-f", "f", stdin=stdin, status=1).out
    refused, passed = map(json.loads, said.splitlines())
    assert (
        refused.pop("bits") < 48 <= passed.pop("bits")
        and "sunfl" not in said
        and "gravel" not in said
    )
    assert refused == {"result": "refused", "reason": "listed", "message": "it is too common"}
    assert passed == {"result": "ok", "reason": "none", "message": ""}
    explained = json.loads(
        tool("check", "--json", "--explain", "-f", "f", stdin='Sunflower"1', status=1).out
    )
    assert "".join(piece["text"] for piece in explained["pieces"]) == 'Sunflower"1'


@pytest.mark.parametrize("command", ["check", "query"])
def test_a_password_as_an_argument_is_refused_and_not_repeated(command):
    error = tool(command, "-f", "f", "sunflower", status=2).err
    assert "never as arguments" in error and "sunflower" not in error


def test_damage_is_an_error_for_every_command():
    damaged = bytearray(Path("f").read_bytes())
    damaged[5000] ^= 1
    write("f", bytes(damaged))
    for arguments in (
        ["info", "f"],
        ["verify", "f"],
        ["query", "-f", "f"],
        ["check", "-f", "f"],
        ["add", "-f", "f", "-"],
    ):
        result = tool(*arguments, stdin="sunflower", status=2)
        assert "fails its checksum" in result.err and result.out == ""


def test_verify_names_what_is_missing():
    assert "whole" in tool("verify", "f", "list").out
    result = tool("verify", "f", write("more", "sunflower\n\nother\n"), status=1)
    assert "more:3: not in the filter" in result.err and "1 of 2" in result.out


def test_a_lookup_reads_the_header_and_one_block():
    built("--size", "64M", "list")
    run(
        "strace",
        "-o",
        "trace",
        "-P",
        "out.bloom",
        "-e",
        "trace=read,pread64,mmap",
        TOOL,
        "check",
        "-f",
        "out.bloom",
        "--set",
        "match=exact",
        stdin=STRONG,
        env={"ASAN_OPTIONS": "detect_leaks=0"},
        executable=shutil.which("strace"),
    )
    assert (
        re.findall(r"^(\w+)\(.* = (\w+)$", Path("trace").read_text(), re.M)
        == [("pread64", "4096")] * 2
    )


def test_a_failed_write_of_results_is_an_error():
    assert "cannot write" in run("sh", "-c", '"$0" info f >/dev/full', TOOL, status=2).err


@pytest.mark.parametrize(
    "arguments",
    [
        "",
        "frobnicate",
        "build",
        "build --fp-rate 2 x",
        "build --fp-rate 1e-6 --size 1M x",
        "build --tables 5 x",
        "build --memory lots x",
        "build --encoding klingon x",
        "build --format csv x",
        "build --bogus x",
        "plan",
        "plan --entries 1,5",
        "plan --entries -3",
        "info a b",
        "add x",
        "fetch --url file:///x -o g",
    ],
)
def test_mistakes_on_the_command_line(arguments):
    result = tool(*arguments.split(), status=2)
    assert result.out == "" and "--help" in result.err


@pytest.mark.parametrize("command", COMMANDS)
def test_help_manual_and_completion_agree(command):
    text = tool(command, "--help").out
    option_lines = [line for line in text.splitlines() if line.startswith("  -")]
    options = set(re.findall(r"--[a-z][a-z0-9-]+", " ".join(option_lines)))
    manual = (BUILD / f"man/bloompw-{command}.8").read_text().replace("\\-", "-")
    offered = run(
        "bash",
        "-c",
        f"""source {PROJECT}/completion/bloompw.bash
        COMP_WORDS=(bloompw {command} --) COMP_CWORD=2; _bloompw {TOOL} -- {command}
        echo "${{COMPREPLY[@]}}" """,
        env={**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}"},
    ).out
    assert re.search(rf"Example:\n.*bloompw {command}", text)
    assert (
        f"bloompw-{command}(8)" in text
        and f"bloompw\\-{command}" in (BUILD / "man/bloompw.8").read_text()
    )
    assert re.findall(r"(?m)^\.SH (.*)", manual)[-2:] == ["EXAMPLES", "SEE ALSO"]
    assert options - set(re.findall(r"--[a-z][a-z0-9-]+", manual)) == set()
    assert max(map(len, text.splitlines())) <= 80 and tool("help", command).out == text
    assert set(offered.split()) - {"--help"} == options


@pytest.mark.parametrize(
    "words, expected",
    [("su", "suggest"), ("check --set minb", "minbits="), ("doctor --service passw", "passwd")],
)
def test_completion(words, expected):
    *before, current = ["bloompw", *words.split()]
    script = f"""source {PROJECT}/completion/bloompw.bash
        COMP_WORDS=(bloompw {words}) COMP_CWORD={len(before)}; _bloompw {TOOL} {current} {before[-1]}
        echo "${{COMPREPLY[@]}}" """
    assert expected in run("bash", "-c", script).out.split()


def test_each_note_is_one_write():
    """Or the notes of two runs would be mixed within a line of their log."""
    environment = {**os.environ, "ASAN_OPTIONS": "detect_leaks=0"}  # which needs ptrace too
    tracing = "strace", "-f", "-o", "trace", "--trace=write"
    notes = run(*tracing, TOOL, "build", "-o", "g", "list", env=environment).err.splitlines()
    assert Path("trace").read_text().count("write(2,") == len(notes) > 0
