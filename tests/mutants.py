# SPDX-License-Identifier: BSD-3-Clause
"""Usage: mutants.py BUILD_DIR. Breaks a copy of the privileged code in one place at a time."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

# The file under src, the text, and what replaces it.
BREAKS = [
    ("pam/password.c", "getuid() == 0 &&", "geteuid() == 0 &&"),
    ("pam/password.c", "!step->settings.enforce_for_root &&", ""),
    ("pam/password.c", "step->settings.on_error == ON_ERROR_DENY", "false"),
    ("pam/password.c", "    else\n        pam_set_item(pamh, PAM_AUTHTOK, NULL);", ""),
    ("pam/password.c", "step_item(step->pamh, PAM_OLDAUTHTOK)", "NULL"),
    ("pam/password.c", "        login_forget(pamh);", ";"),
    ("pam/step.c", "== ACCOUNT_NOT_LOCAL", "!= ACCOUNT_LOCAL"),
    ("pam/step.c", "size == strlen(service) &&", ""),
    ("policy/escape.c", " || byte == '\\\\'", ""),
    ("policy/trust.c", "(S_IWGRP | S_IWOTH)", "S_IWOTH"),
    (
        "policy/trust.c",
        "S_ISDIR(status->st_mode) && (status->st_mode & S_ISVTX)",
        "status->st_mode & S_ISVTX",
    ),
    ("policy/trust.c", "name[0] != '.' && ", ""),
    ("policy/verdict.c", "< (size_t)settings->minlen", "<= (size_t)settings->minlen"),
    ("policy/verdict.c", "    explicit_bzero(asker, sizeof *asker);", ""),
    ("policy/verdict.c", "    fault_keep(&verdict->fault, &fault);", ""),
    ("policy/verdict.c", "if (form->size == 0)", "if (false)"),
    ("policy/guessing.c", "    explicit_bzero(guessing, sizeof *guessing);", ""),
    (
        "policy/filterset.c",
        "paths->items[i], settings->owner, false",
        "paths->items[i], settings->owner, true",
    ),
    ("policy/filterset.c", "i < settings->group_filters.count", "i < 0"),
    (
        "policy/settings.c",
        "        fault_keep(&settings->fault, &fault);\n    list_clear",
        "        ;\n    list_clear",
    ),
    ("policy/modelfile.c", " || !is_unchanged(&status, &model->status)", ""),
    ("filter/format.c", "|| placement > 1", ""),
    ("filter/ribbon.c", "slots == 0 || ribbon", "slots != 0 && ribbon"),
]


def survives(tree, name, old, new):
    path = tree / "src" / name
    original = path.read_text()
    assert old in original, f"{name} no longer has: {old}"
    path.write_text(original.replace(old, new, 1))
    assert make(tree, "unit-programs") == 0, f"{name} does not compile without: {old}"
    passed = make(tree, "check-unit") == 0
    path.write_text(original)
    return passed


def make(tree, goal):
    options = [
        "CFLAGS=-O1",
        "JOBS=2",
        "SKIP=module/doctor unit/theory",
        f"READY={Path(sys.argv[1]).resolve()}",
    ]
    return subprocess.run(
        ["make", "-j2", "-C", tree, *options, goal], capture_output=True
    ).returncode


with tempfile.TemporaryDirectory() as directory:
    tree = Path(
        shutil.copytree(".", f"{directory}/tree", ignore=shutil.ignore_patterns("build", ".git"))
    )
    assert make(tree, "check-unit") == 0, "the tests fail even without a break"
    survivors = [row for row in BREAKS if survives(tree, *row)]
for name, old, _ in survivors:
    print(f"survived: {name}: {old.strip()}")
print(f"the tests noticed {len(BREAKS) - len(survivors)} of {len(BREAKS)} breaks")
sys.exit(bool(survivors))
