# SPDX-License-Identifier: BSD-3-Clause
"""Usage: mutants.py BUILD_DIR [PREFIX]. Breaks a copy of the privileged code, one place at a time.

With a PREFIX, only the files under src that begin so are broken. A break in guess/ must be noticed
by the Check suites. For the others, the slower tests with real programs are asked after those.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

COPIES = 2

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
    ("policy/verdict.c", "    explicit_bzero(judging, sizeof *judging);", ";"),
    ("policy/verdict.c", "    fault_keep(&verdict->fault, &fault);", ";"),
    ("policy/verdict.c", "if (form->size == 0)", "if (false)"),
    ("policy/filterset.c", "paths->items[i], trust, false", "paths->items[i], trust, true"),
    ("policy/filterset.c", "i < settings->more_filters.count", "i < 0"),
    (
        "policy/settings.c",
        "        fault_keep(&settings->fault, &fault);\n    list_clear",
        "        ;\n    list_clear",
    ),
    ("policy/filterset.c", "!ends_in_its_checksum(image) ||", ""),
    ("policy/options.c", "if (setting->in_doubt && would", "if (false && would"),
    ("policy/options.c", "(setting->group || setting->in_doubt)", "setting->group"),
    ("policy/settings.c", "    at->in_doubt = true;\n", ""),
    ("policy/settings.c", "} else if (member == ANSWER_NO)", "} else if (member != ANSWER_YES)"),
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
    ("pam/demand.c", "note.demands >= DEMANDS_MAX", "false"),
    ("pam/demand.c", "time(NULL) - note.written < DAY", "false"),
    ("pam/demand.c", "if (fd < 0)\n        return UNNOTED;", "if (fd < 0)\n        return NULL;"),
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

# Each of these conditions is a rule of the estimate or of a ban, and is made false.
RULES = {
    "bans.c": [
        "term->length >= PADDED_MIN",
        "manner.is_padded &&",
        "contains(search, term, true)",
        "is_whole(search, term, true)",
        "in_disguise && point >= 'a'",
        "overflows;",
        "password->at[search->start].folded <= ' '",
    ],
    "copies.c": [
        "a->looks_like[0] == b->folded",
        "again >= COPY_MIN",
        "length >= start - 1",
        "again > 0",
        "end - start > 1",
        "start + length == glyphs->count",
        "length > forwards",
    ],
    "entries.c": [
        "backwards)\n        doubts",
        "case_cost > 0",
        "core.end - core.start >= ENTRY_MIN",
    ],
    "enumerate.c": [
        "from->choices >= FREE_CHOICES",
        "continues_number(from, glyph)",
        "glyph->hides_vowel",
        "may_take_latin_key(&from->reading, glyph)",
        "glyph->is_habit",
        "branch.reading.traits & HAS_DISGUISE",
        "(from->reading.traits & HAS_LITERAL)",
    ],
    "layouts.c": ["glyph->typed == FINAL_SIGMA", "glyph->folded == ALEF"],
    "glyph_costs.c": [
        "glyph->folded >= MORE_LATIN)\n        return TONE",
        "glyph->folded == history->separator",
        "glyph->letters_before > 0)\n        return BACK",
        "!history->began_upper",
        "end - at == glyphs->count",
        "end - at > 1",
        "glyphs->at[at].class != CLASS_LETTER;",
        "by_letter ||",
        "by_place);",
        "at >= 3",
        "is_hex && has[DIGITS]",
        "capitals == letters",
    ],
    "keyboard.c": [
        "takes_two_rows_in_turns(key, moves)",
        "begins_a_new_stroke(key, moves)",
        "moves > 1 && key->shifted",
    ],
    "matcher.c": [
        "is_echo(from, glyph)",
        "glyph->hides_vowel",
        "may_take_latin_key(from, glyph)",
        "search->has_bare_letters",
        "!search->backwards",
    ],
    "model.c": ["reading_is_chance(reading, glyphs, word)", "glyphs_cut_a_run(glyphs, start)"],
    "patterns.c": ["abs(step) > 2", "abs(moved - step) == 10", "start == 0", "digits == 2 &&"],
    "reading.h": ["glyph->folded == ' '"],
    "reading.c": [
        "(reading->traits & HAS_DISGUISE)",
        "reading->read < DISGUISED_MIN",
        "reading->read < TWICE_DISGUISED_MIN",
        "reading->digits < TELLING_DIGITS",
        "reading->traits & HAS_ODD_CAPITAL",
    ],
    "paths.c": [
        "piece->kind >= PIECE_ENTRY)\n",
        "(piece->habits & HABIT_LOOK_ALIKES)",
        "piece.end - piece.start <= DISGUISED_MIN",
    ],
    "split.c": ["at - last_cheap < REVERSED_MAX"],
    "spelling.c": ["!text_is_utf8(bytes, size)"],
    "term_tree.c": ["term->is_part)", "(reading->gap || (reading->traits & HAS_ECHO))"],
    "terms.c": ["core.end - core.start < 2", "rule->bans_words", "visible > letters"],
}


def guess_breaks():
    """The rules above, and each cost raised by three bits."""
    for name, conditions in RULES.items():
        for condition in conditions:
            yield f"guess/{name}", condition, f"false && {condition}"
    for path in sorted(Path("src/guess").glob("*.[ch]")):
        for cost in re.findall(r"\b\w+_COST = ", path.read_text()):
            old = re.search(rf"[ {{]{cost}", path.read_text())[0]
            yield f"guess/{path.name}", old, f"{old}30 + "


def make(tree, *goals):
    options = [
        "CFLAGS=-O1",
        "JOBS=2",
        "PYTEST_ARGS=-x tests/system/test_site.py tests/system/test_login.py -m 'not long'",
        "SKIP=module/doctor unit/theory",
        f"READY={Path(sys.argv[1]).resolve()}",
    ]
    done = subprocess.run(["make", "-j2", "-C", tree, *options, *goals], capture_output=True)
    return done.returncode == 0


def passes(tree, name):
    """The suites that are likeliest to notice come first."""
    for suite in "unit/estimates", "unit/bans":
        assert make(tree, f"build/tests/{suite}"), f"{name} does not compile"
        if not make(tree, "check-one", f"SUITE={suite}"):
            return False
    return make(tree, "check-unit") and (name.startswith("guess/") or make(tree, "check-tool"))


def survives(tree, name, old, new):
    path = tree / "src" / name
    original = path.read_text()
    assert old in original, f"{name} no longer has: {old}"
    path.write_text(original.replace(old, new, 1))
    passed = passes(tree, name)
    path.write_text(original)
    print("survived:" if passed else "noticed: ", name, old.strip().splitlines()[0], flush=True)
    return passed


def survivors_among(rows):
    """Breaks a copy of its own, so that several can run at once."""
    with tempfile.TemporaryDirectory() as directory:
        ignored = shutil.ignore_patterns("build", ".git")
        tree = Path(shutil.copytree(".", f"{directory}/tree", ignore=ignored))
        assert passes(tree, prefix), "the tests fail even without a break"
        return [row for row in rows if survives(tree, *row)]


prefix = "".join(sys.argv[2:])
chosen = [row for row in [*sorted(guess_breaks()), *BREAKS] if row[0].startswith(prefix)]
assert chosen, f"no break is in {prefix}"
with ThreadPoolExecutor(COPIES) as pool:
    shares = [chosen[i::COPIES] for i in range(COPIES)]
    survivors = sum(pool.map(survivors_among, shares), [])
print(f"the tests noticed {len(chosen) - len(survivors)} of {len(chosen)} breaks")
sys.exit(bool(survivors))
