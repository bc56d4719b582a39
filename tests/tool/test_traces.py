# SPDX-License-Identifier: BSD-3-Clause
"""What a verdict leaves in the page cache does not depend on the password."""

import ctypes
import mmap
import os
import shutil
import tempfile
from pathlib import Path

import pexpect
import pytest
from harness import BUILD, MODULE, lines, needs_plain_build, run, tool, write

pytestmark = needs_plain_build
PASSWORDS = ["kV8#qzXr2mT-", "Sunfl0wer-2026!", "gravel tulip orbit mandolin"]


@pytest.fixture(params=[1000, 5000000], ids=["small", "large"])
def cold(request):
    """A filter on a disk, since /tmp may be in memory."""
    with tempfile.TemporaryDirectory(dir="/var/tmp") as directory:
        path = Path(directory, "f.bloom")
        tool("build", "-o", path, "--capacity", request.param, "-", stdin="sunflower")
        if pages_after(path, lambda: None):
            pytest.skip("/var/tmp cannot drop a file from the page cache")
        yield path


def pages_after(path, action):
    with path.open("rb") as file:
        os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
        action()
        with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_COPY) as view:
            resident = ctypes.create_string_buffer(len(view) // mmap.PAGESIZE + 1)
            address = ctypes.c_void_p(ctypes.addressof(ctypes.c_char.from_buffer(view)))
            assert ctypes.CDLL(None).mincore(address, ctypes.c_size_t(len(view)), resident) == 0
    return tuple(page for page, flags in enumerate(resident.raw) if flags & 1)


def test_the_module_and_check(cold):
    options = f"filter={cold} conf={write('conf', '').resolve()}"
    write("test", f"password required {shutil.copy(MODULE, os.getcwd())} {options}\n")
    for command in (
        [BUILD / "tests/pam-driver", os.getcwd(), "test", "nobody"],
        [BUILD / "bloompw", "check", "-f", cold, "--set", "conf=conf"],
    ):
        said = []
        traces = {
            pages_after(
                cold,
                lambda: said.append(run(*command, stdin=lines([password] * 2), status=None).out),
            )
            for password in PASSWORDS
        }
        assert len(traces) == 1 and "predictable" in said[1]


@pytest.mark.parametrize("cold", [5000000], indirect=True)
def test_the_measure_tells_passwords_apart_where_there_is_a_trace(cold):
    assert len(traces_of_query(cold, repeats=9)) > 1


def traces_of_query(cold, repeats):
    return {
        pages_after(cold, lambda: tool("query", "-f", cold, stdin=f"{typed}\n" * repeats, status=1))
        for typed in PASSWORDS
    }


def test_the_first_lines_of_a_pipe_to_query(cold):
    assert len(traces_of_query(cold, repeats=8)) == 1
    assert tool("query", "-n", "-f", cold, stdin="a\nsunflower\n" * 6).out.split() == [
        f"{number}:sunflower" for number in range(2, 13, 2)
    ]


@pytest.mark.parametrize("command", ["check", "query"])
def test_typed_passwords_leave_no_trace_however_many(cold, command):
    def type_many(password):
        arguments = [command, "-f", str(cold)]
        arguments += ["--set", f"conf={write('conf', '')}"] * (command == "check")
        terminal = pexpect.spawn(str(BUILD / "bloompw"), arguments, timeout=60)
        terminal.delaybeforesend = None
        for line in [password] * 12 + [""] if command == "check" else [password]:
            terminal.expect("Password: ")
            terminal.sendline(line)
        assert terminal.wait() in (0, 1)

    assert len({pages_after(cold, lambda: type_many(password)) for password in PASSWORDS}) == 1
