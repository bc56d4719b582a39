# SPDX-License-Identifier: BSD-3-Clause
"""Usage: mutants.py BUILD_DIR. Breaks a copy of the privileged code in one place at a time.

The Check suites are asked first, and the slower tests with real programs only if those all pass.
"""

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
    ("pam/step.c", "== ANSWER_NO", "!= ANSWER_YES"),
    ("policy/stringlist.c", "size == strlen(name) &&", ""),
    ("policy/escape.c", " || byte == '\\\\'", ""),
    ("policy/trust.c", "(S_IWGRP | S_IWOTH)", "S_IWOTH"),
    (
        "policy/trust.c",
        "S_ISDIR(status->st_mode) && (status->st_mode & S_ISVTX)",
        "status->st_mode & S_ISVTX",
    ),
    ("policy/trust.c", "name[0] != '.' && ", ""),
    ("policy/verdict.c", "< (size_t)settings->minlen", "<= (size_t)settings->minlen"),
    ("policy/verdict.c", "    explicit_bzero(judging, sizeof *judging);", ""),
    ("policy/verdict.c", "    fault_keep(&verdict->fault, &fault);", ""),
    ("policy/verdict.c", "if (form->size == 0)", "if (false)"),
    ("policy/filterset.c", "paths->items[i], trust, false", "paths->items[i], trust, true"),
    ("policy/filterset.c", "i < settings->more_filters.count", "i < 0"),
    (
        "policy/settings.c",
        "        fault_keep(&settings->fault, &fault);\n    list_clear",
        "        ;\n    list_clear",
    ),
    ("policy/filterset.c", "!ends_in_its_checksum(image) ||", ""),
    ("policy/options.c", "if (setting->in_doubt && (", "if (false && ("),
    ("policy/options.c", "(setting->group || setting->in_doubt)", "setting->group"),
    ("policy/settings.c", "applies = at.in_doubt = true;", "applies = true;"),
    ("policy/settings.c", "return member != ANSWER_NO", "return member == ANSWER_YES"),
    (
        "policy/account.c",
        "answer = ANSWER_UNSURE;\n    free(groups)",
        "answer = ANSWER_NO;\n    free(groups)",
    ),
    ("policy/guessing.c", "filter_lookup_again", "filter_lookup"),
    ("pam/password.c", 'argv[i] = "";', ";"),
    ("pam/login.c", "    login_forget(pamh);\n    if (!step.user", "    if (!step.user"),
    ("pam/login.c", " || strcmp(step.user, finding->user) != 0", ""),
    ("pam/login.c", "finding->enforcing && step->settings.enforcing", "finding->enforcing"),
    ("pam/login.c", "finding->enforcing && step->settings.enforcing", "step->settings.enforcing"),
    (
        "pam/login.c",
        'finding->doubt = "a new password could not be checked"',
        "finding->doubt = NULL",
    ),
    ("pam/login.c", "!step_service_is_in(step, QUIET_SERVICES)", "true"),
    ("pam/login.c", "note_login(step, login)", "NULL"),
    (
        "pam/demand.c",
        "if (!is_login_service(&step->settings, step_item(step->pamh, PAM_SERVICE)))",
        "if (false)",
    ),
    ("pam/demand.c", "account_is_local(step->user) != ANSWER_YES || ", ""),
    ("pam/demand.c", " || !pam_unix_accepted_it(step->pamh)", ""),
    ("pam/demand.c", "if (!has_login_shell(step))", "if (false)"),
    ("pam/demand.c", "if (is_within_minimum_age(step))", "if (false)"),
    ("pam/demand.c", "(system.f_flag & ST_RDONLY)", "false"),
    ("pam/demand.c", "!(status.st_mode & (S_IRWXG | S_IRWXO)) && ", ""),
    ("pam/demand.c", "*steps >= 2 * DEMANDS_MAX", "false"),
    ("pam/demand.c", "time(NULL) - last < DAY", "false"),
    ("pam/demand.c", "*cause = unnoted;", "*cause = NULL;"),
    (
        "filter/file.c",
        "allowance && size > 0 && size <= *allowance",
        "allowance && size > 0 && size <= SMALL_BYTES",
    ),
    ("lib/file_stamp.c", "(thorough || stamp->was_read) && !is_unchanged(stamp)", "false"),
    ("policy/filterset.c", "if (needs_starter && !has_starter)", "if (false)"),
    ("filter/format.c", "|| placement > 1", ""),
    ("filter/lookup.c", "slots == 0 || ribbon", "slots != 0 && ribbon"),
]


def survives(tree, name, old, new):
    path = tree / "src" / name
    original = path.read_text()
    assert old in original, f"{name} no longer has: {old}"
    path.write_text(original.replace(old, new, 1))
    assert make(tree, "unit-programs") == 0, f"{name} does not compile without: {old}"
    passed = make(tree, "check-unit") == 0 and make(tree, "check-tool") == 0
    path.write_text(original)
    print("survived:" if passed else "noticed: ", name, old.strip().splitlines()[0], flush=True)
    return passed


def make(tree, goal):
    options = [
        "CFLAGS=-O1",
        "JOBS=2",
        "PYTEST_ARGS=-x tests/system/test_site.py tests/system/test_login.py -m 'not long'",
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
    assert make(tree, "check") == 0, "the tests fail even without a break"
    survivors = [row for row in BREAKS if survives(tree, *row)]
print(f"the tests noticed {len(BREAKS) - len(survivors)} of {len(BREAKS)} breaks")
sys.exit(bool(survivors))
