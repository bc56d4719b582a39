/* SPDX-License-Identifier: BSD-3-Clause */
/* The words in an audit's JSON and CSV. Users keep those, so no word ever changes. */
#ifndef BLOOMPW_AUDIT_OUTPUT_WORDS_H
#define BLOOMPW_AUDIT_OUTPUT_WORDS_H

#include "audit/accounts/accounts.h"

/* The table's columns. A table from release 1.4.0 ends before COLUMN_DN. */
enum result_column {
    COLUMN_NAME,
    COLUMN_RESULT,
    COLUMN_FOUND_BY,
    COLUMN_SHARED_GROUP,
    COLUMN_STORED_IN_CLEAR,
    COLUMN_LM_HASH,
    COLUMN_DN,
    COLUMN_KIND,
    COLUMN_PRIVILEGED,
    COLUMN_PASSWORD_SET,
    COLUMN_NEVER_EXPIRES,
    COLUMN_SCHEME,
    RESULT_COLUMNS,
};

enum { ANSWERS = ANSWER_YES + 1, KINDS = KIND_SERVICE + 1, FINDERS = FOUND_BY_VERDICT + 1 };

/* What is not known has the empty word. */
extern const char *const column_words[RESULT_COLUMNS],
    *const result_words[RESULTS_OF_AUDIT],
        *const finder_words[FINDERS], *const kind_words[KINDS], *const answer_words[ANSWERS];

/* Before a field that begins with one of these, or with blanks and one, stands an apostrophe. */
#define FORMULA_MARKS "=+-@"

enum { DATE_BYTES = sizeof "2026-03-04" };

/* For the days since 1970. Day 0 is not known. */
const char *format_day(int32_t day, char text[DATE_BYTES]);

#endif
