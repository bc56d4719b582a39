import fnmatch
import os
import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parent / "support"))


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
