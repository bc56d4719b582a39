/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/output/words.h"

const char *const column_words[RESULT_COLUMNS] = {
    [COLUMN_NAME] = "name",
    [COLUMN_RESULT] = "result",
    [COLUMN_FOUND_BY] = "found_by",
    [COLUMN_SHARED_GROUP] = "shared_group",
    [COLUMN_STORED_IN_CLEAR] = "stored_in_clear",
    [COLUMN_LM_HASH] = "lm_hash",
    [COLUMN_DN] = "dn",
    [COLUMN_KIND] = "kind",
    [COLUMN_PRIVILEGED] = "privileged",
    [COLUMN_PASSWORD_SET] = "password_set",
    [COLUMN_NEVER_EXPIRES] = "never_expires",
    [COLUMN_SCHEME] = "scheme",
};

const char *const result_words[RESULTS_OF_AUDIT] = {
    [RESULT_NO_PASSWORD] = "no-password", [RESULT_LOCKED] = "locked",
    [RESULT_NOT_FOUND] = "not-found",     [RESULT_UNKNOWN_SCHEME] = "unknown-scheme",
    [RESULT_TOO_COSTLY] = "too-costly",   [RESULT_TOO_LONG] = "too-long",
    [RESULT_UNFINISHED] = "unfinished",   [RESULT_EMPTY] = "empty",
    [RESULT_COMMON] = "common",
};

const char *const finder_words[FINDERS] = {
    [FOUND_BY_NOTHING] = "",
    [FOUND_BY_GUESS] = "guess",
    [FOUND_BY_FILTER] = "filter",
    [FOUND_BY_VERDICT] = "verdict",
};

const char *const kind_words[KINDS] = {
    [KIND_UNTOLD] = "",
    [KIND_PERSON] = "person",
    [KIND_COMPUTER] = "computer",
    [KIND_SERVICE] = "service",
};

const char *const answer_words[ANSWERS] = {[UNTOLD] = "", [ANSWER_NO] = "no", [ANSWER_YES] = "yes"};

const char *format_day(int32_t day, char text[DATE_BYTES])
{
    struct tm date;

    if (day == 0 || !gmtime_r(&(time_t){(time_t)day * DAY_SECONDS}, &date) ||
        strftime(text, DATE_BYTES, "%Y-%m-%d", &date) == 0)
        text[0] = '\0';
    return text;
}
