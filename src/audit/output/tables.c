/* SPDX-License-Identifier: BSD-3-Clause */
/* The forms of the results that programs read. */
#include "audit/accounts/read.h"
#include "audit/output/output.h"
#include "audit/output/words.h"
#include "util/json.h"
#include "util/memory.h"

#include <string.h>

void print_weak_names(const struct audit_outcome *outcome)
{
    const struct accounts *accounts = outcome->accounts;

    for (size_t i = 0; i < accounts->count; i++) {
        if (!is_weak(result_of(&accounts->items[i])))
            continue;
        print_escaped(name_of(&accounts->items[i]), FOR_PEOPLE, stdout);
        putchar('\n');
    }
}

static enum finder finder_of(const struct audited *account)
{
    return result_of(account) == RESULT_COMMON ? deciding_hash(account)->finder : FOUND_BY_NOTHING;
}

static void print_json_word(struct json *json, enum result_column column, const char *word)
{
    json_string(json, column_words[column], word && word[0] ? word : NULL);
}

static void print_json_answer(struct json *json, enum result_column column, enum answer answer)
{
    if (answer == UNTOLD)
        json_string(json, column_words[column], NULL);
    else
        json_bool(json, column_words[column], answer == ANSWER_YES);
}

static void print_json_account(struct json *json, const struct audited *account)
{
    json_open(json, NULL, '{');
    json_string(json, "name", name_of(account));
    json_string(json, "result", result_words[result_of(account)]);
    if (finder_of(account) != FOUND_BY_NOTHING)
        json_string(json, "found_by", finder_words[finder_of(account)]);
    if (account->is_in_clear || account->has_lm_hash) {
        json_open(json, "warnings", '[');
        if (account->is_in_clear)
            json_string(json, NULL, "stored-in-clear");
        if (account->has_lm_hash)
            json_string(json, NULL, "lm-hash");
        json_close(json, ']');
    }
    print_json_word(json, COLUMN_DN, account->dn);
    print_json_word(json, COLUMN_KIND, kind_words[account->kind]);
    print_json_answer(json, COLUMN_PRIVILEGED, account->privileged);
    print_json_word(json, COLUMN_PASSWORD_SET,
                    format_day(account->password_day, (char[DATE_BYTES]){0}));
    print_json_answer(json, COLUMN_NEVER_EXPIRES, account->never_expires);
    print_json_word(json, COLUMN_SCHEME, weakest_scheme(account));
    json_close(json, '}');
}

static void print_json_counts(struct json *json, const struct audit_outcome *outcome)
{
    static const char *const speeds[SPEEDS] = {[SPEED_NT] = "nt",
                                               [SPEED_UNSALTED] = "unsalted",
                                               [SPEED_SALTED] = "salted",
                                               [SPEED_ITERATED] = "iterated"};
    const struct line_counts *lines = &outcome->accounts->lines;

    json_count(json, "account_lines", lines->of_accounts);
    json_count(json, "other_lines", lines->other);
    json_count(json, "unreadable_lines", lines->unreadable);
    json_open(json, "guesses", '{');
    for (enum speed speed = SPEED_NT; speed < SPEEDS; speed++) {
        /* NT is an unsalted scheme too. */
        enum speed shown = speed == SPEED_UNSALTED && !outcome->has_speed[speed] ? SPEED_NT : speed;

        if (outcome->has_speed[shown])
            json_count(json, speeds[speed], outcome->plan->guesses[shown].count);
    }
    json_close(json, '}');
}

void print_audit_json(const struct audit_outcome *outcome)
{
    const struct accounts *accounts = outcome->accounts;
    const struct sharing *sharing = &outcome->sharing;
    struct json json = {.depth = 0};

    json_open(&json, NULL, '{');
    json_bool(&json, "thin_data", outcome->plan->has_thin_data);
    json_string(&json, "form", form_name(accounts->form));
    json_bool(&json, "partial", outcome->is_partial || accounts->may_be_cut_short);
    print_json_counts(&json, outcome);

    json_open(&json, "accounts", '[');
    for (size_t i = 0; i < accounts->count; i++)
        print_json_account(&json, &accounts->items[i]);
    json_close(&json, ']');

    json_open(&json, "shared", '[');
    for (size_t first = 0, end; first < sharing->sharers; first = end) {
        end = end_of_group(sharing, first);
        json_open(&json, NULL, '[');
        for (size_t i = first; i < end; i++)
            json_string(&json, NULL, name_of(sharing->members[i]));
        json_close(&json, ']');
    }
    json_close(&json, ']');
    json_count(&json, "hidden_by_salt", sharing->hidden);
    json_close(&json, '}');
}

/* A spreadsheet would run a field that begins as a formula does, but for the apostrophe. */
static void print_csv_text(const char *text)
{
    char *copy AUTO_FREE = format_string("%s", text);
    char first = text[strspn(text, " ")];

    fputs(first && strchr(FORMULA_MARKS, first) ? "\"'" : "\"", stdout);
    for (char *rest = copy, *part; (part = strsep(&rest, "\""));) {
        print_escaped(part, FOR_PEOPLE, stdout);
        fputs(rest ? "\"\"" : "\"", stdout);
    }
}

static void print_csv_account(const struct audited *account)
{
    const char *scheme = weakest_scheme(account);

    print_csv_text(name_of(account));
    printf(",%s,%s,", result_words[result_of(account)], finder_words[finder_of(account)]);
    if (account->group > 0)
        printf("%" PRIu32, account->group);
    printf(",%s,%s,", account->is_in_clear ? "yes" : "no", account->has_lm_hash ? "yes" : "no");
    if (account->dn)
        print_csv_text(account->dn);
    printf(",%s,%s,%s,%s,%s\n", kind_words[account->kind], answer_words[account->privileged],
           format_day(account->password_day, (char[DATE_BYTES]){0}),
           answer_words[account->never_expires], scheme ? scheme : "");
}

void print_audit_csv(const struct audit_outcome *outcome)
{
    for (enum result_column column = COLUMN_NAME; column < RESULT_COLUMNS; column++)
        printf("%s%c", column_words[column], column + 1 < RESULT_COLUMNS ? ',' : '\n');
    for (size_t i = 0; i < outcome->accounts->count; i++)
        print_csv_account(&outcome->accounts->items[i]);
}
