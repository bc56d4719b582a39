# SPDX-License-Identifier: BSD-3-Clause
import fnmatch
import os
import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parent / "support"))

from harness import BUILD, PROJECT, run
from sandbox import Sandbox


def pytest_configure():
    os.umask(0o022)
    os.environ["LC_ALL"] = "C.UTF-8"
    os.environ["PATH"] += ":/usr/sbin:/sbin"
    for name in list(os.environ):
        if name.lower().endswith("_proxy") or name in ("LANGUAGE", "MAKEFLAGS", "MAKELEVEL"):
            del os.environ[name]


def may_skip(name, reason):
    rows = (Path(__file__).parent / "may-skip").read_text().splitlines()
    allowed = [row.split("\t") for row in rows if not row.startswith("#")]
    return any(fnmatch.fnmatch(name, pattern) and why in reason for pattern, why in allowed)


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item):
    report = (yield).get_result()
    if report.skipped and os.environ.get("BLOOMPW_NO_SKIPS"):
        reason = str(report.longrepr)
        if not may_skip(item.name, reason):
            report.outcome, report.longrepr = "failed", f"not in tests/may-skip: {reason}"


@pytest.fixture(autouse=True)
def in_empty_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    yield
    # pytest keeps the directories of past runs, and some files here are large.
    for path in tmp_path.rglob("*"):
        if path.is_file() and path.stat().st_size > 1 << 20:
            path.unlink()


@pytest.fixture(scope="session")
def can_sandbox():
    if PROJECT not in BUILD.parents:
        pytest.skip("a sandbox sees only a build inside the source tree")
    if run(PROJECT / "scripts/sandbox", "true", status=None).returncode != 0:
        pytest.skip("a sandbox needs root, mount namespaces and overlayfs")


@pytest.fixture
def bare(can_sandbox):
    """A private copy of this system, with the account "alice"."""
    with Sandbox() as sandbox:
        yield sandbox


@pytest.fixture
def system(bare):
    """The same after "make install", with protection not yet turned on."""
    bare.sh(f"make -s -C /run/project B={BUILD.relative_to(PROJECT)} -o all install")
    return bare
