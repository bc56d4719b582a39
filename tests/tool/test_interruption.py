# SPDX-License-Identifier: BSD-3-Clause
"""However a build or an add ends, the old filter or the new one is whole, and no litter piles up."""

import os
import random
import shutil
import signal
import subprocess
import time

import pytest
from harness import TOOL, built, digest, generate, injecting, run, tool


@pytest.fixture(params=["build -o", "add -f"])
def job(request):
    """The arguments of a run that spills, and the filter's digest before and after it."""
    arguments = [
        *request.param.split(),
        "state/f",
        "--memory",
        "24M",
        generate("list", "plain", 6e5),
    ]
    old = built("--capacity", 7e5, "-", stdin="sunflower")
    os.mkdir("state")
    shutil.copy("out.bloom", "state/f")
    tool(*arguments)
    new = digest("state/f")
    shutil.copy("out.bloom", "state/f")
    return arguments, old, new


def finish(arguments, new):
    tool(*arguments)
    assert digest("state/f") == new and os.listdir("state") == ["f"]


def test_killed_at_random_moments(job):
    arguments, old, new = job
    started = time.monotonic()
    finish(arguments, new)
    duration, moments, killed = time.monotonic() - started, random.Random(1), 0
    for _ in range(20):
        shutil.copy("out.bloom", "state/f")
        with subprocess.Popen([TOOL, *arguments], stderr=subprocess.DEVNULL) as process:
            time.sleep(moments.random() * duration)
            process.kill()
        killed += process.returncode == -signal.SIGKILL
        assert digest("state/f") in (old, new)
        assert set(os.listdir("state")) <= {"f", ".f.lock", ".f.new"}
    assert killed > 0
    finish(arguments, new)


RENAME = "rename,renameat,renameat2"


def test_killed_at_each_last_step(job):
    arguments, old, new = job
    for call in "fallocate", "fchmod", "fsync", "linkat", RENAME, RENAME:
        injecting(f"{call}:signal=KILL:error=EIO", *arguments, status=-signal.SIGKILL)
        assert digest("state/f") == old
        assert set(os.listdir("state")) <= {"f", ".f.lock", ".f.new"}
    finish(arguments, new)


def test_failing_system_calls(job):
    arguments, old, new = job
    faults = [f"pwrite64:error=ENOSPC:when={n}+" for n in (1, 2, 25)]
    faults += [
        f"{call}:error=ENOSPC"
        for call in ("fallocate", "fdatasync", "fchmod", "fsync", "linkat", RENAME)
    ]
    for fault in faults:
        assert "No space left on device" in injecting(fault, *arguments).err, fault
        assert digest("state/f") == old and os.listdir("state") == ["f"], fault
    finish(arguments, new)


@pytest.mark.parametrize("room", ["3m", "8m"])
def test_a_full_disk(job, room):
    if run("unshare", "--mount", "true", status=None).returncode:
        pytest.skip("mounting a small file system needs root")
    script = f"""mount -t tmpfs -o size={room} tmpfs state && cp out.bloom state/f &&
        {{ "$@"; test $? = 2; }} && cmp out.bloom state/f && ls -A state"""
    result = run("unshare", "--mount", "sh", "-c", script, "sh", TOOL, *job[0])
    assert result.out == "f\n" and "space" in result.err
