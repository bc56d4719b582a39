/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/audit_report.h"

#include "util/json.h"
#include "util/memory.h"
#include "util/units.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name, *remark;
} results[RESULTS_OF_AUDIT] = {
    [RESULT_NO_PASSWORD] = {"no-password", NULL},
    [RESULT_LOCKED] = {"locked", "is locked, and was not checked"},
    [RESULT_NOT_FOUND] = {"not-found", NULL},
    [RESULT_UNKNOWN_SCHEME] = {"unknown-scheme", "has a hash scheme that cannot be checked here"},
    [RESULT_TOO_COSTLY] =
        {"too-costly",
         "has a hash that would take too long or too much memory, and was not checked"},
    [RESULT_TOO_LONG] = {"too-long", "has a line that is too long, and was not checked"},
    [RESULT_UNFINISHED] = {"unfinished", NULL},
    [RESULT_EMPTY] = {"empty", "has an empty password"},
    [RESULT_COMMON] = {"common", NULL},
};

static const char *const speeds[SPEEDS] = {"unsalted", "salted", "iterated"};

/* NULL unless the account's password is common. */
static const char *finder_name(const struct audited *account)
{
    static const char *const names[] = {
        [FOUND_BY_GUESS] = "guess", [FOUND_BY_FILTER] = "filter", [FOUND_BY_VERDICT] = "verdict"};

    return result_of(account) == RESULT_COMMON ? names[deciding_hash(account)->finder] : NULL;
}

/* The accounts that share a password, group by group. */
struct groups {
    const struct audited **members;
    size_t count;
};

static int compare_members(const void *a, const void *b)
{
    const struct audited *first = *(const struct audited *const *)a,
                         *second = *(const struct audited *const *)b;

    if (first->group != second->group)
        return first->group < second->group ? -1 : 1;
    return (first > second) - (first < second);
}

static struct groups list_groups(const struct accounts *accounts)
{
    struct groups groups = {.members = allocate(accounts->count + 1, sizeof(struct audited *))};

    for (size_t i = 0; i < accounts->count; i++)
        if (accounts->items[i].group > 0)
            groups.members[groups.count++] = &accounts->items[i];
    qsort(groups.members, groups.count, sizeof(struct audited *), compare_members);
    return groups;
}

static bool begins_group(const struct groups *groups, size_t index)
{
    return index == 0 || index == groups->count ||
           groups->members[index]->group != groups->members[index - 1]->group;
}

static void print_json_account(struct json *json, const struct audited *account)
{
    json_open(json, NULL, '{');
    json_string(json, "name", account->name);
    json_string(json, "result", results[result_of(account)].name);
    if (finder_name(account))
        json_string(json, "found_by", finder_name(account));
    if (account->is_in_clear || account->has_lm_hash) {
        json_open(json, "warnings", '[');
        if (account->is_in_clear)
            json_string(json, NULL, "stored-in-clear");
        if (account->has_lm_hash)
            json_string(json, NULL, "lm-hash");
        json_close(json, ']');
    }
    json_close(json, '}');
}

static void print_json(const struct audit_report *report, const struct groups *groups)
{
    struct json json = {.depth = 0};

    json_open(&json, NULL, '{');
    json_bool(&json, "thin_data", report->plan->has_thin_data);
    json_string(&json, "form", form_name(report->accounts->form));
    json_bool(&json, "partial", report->is_partial);
    json_count(&json, "unreadable_lines", report->accounts->unreadable_lines);
    json_open(&json, "guesses", '{');
    for (int speed = 0; speed < SPEEDS; speed++)
        if (report->has_speed[speed])
            json_count(&json, speeds[speed], report->plan->counts[speed]);
    json_close(&json, '}');

    json_open(&json, "accounts", '[');
    for (size_t i = 0; i < report->accounts->count; i++)
        print_json_account(&json, &report->accounts->items[i]);
    json_close(&json, ']');

    json_open(&json, "shared", '[');
    for (size_t i = 0; i < groups->count; i++) {
        if (begins_group(groups, i))
            json_open(&json, NULL, '[');
        json_string(&json, NULL, groups->members[i]->name);
        if (begins_group(groups, i + 1))
            json_close(&json, ']');
    }
    json_close(&json, ']');
    json_count(&json, "hidden_by_salt", report->sharing.hidden);
    json_close(&json, '}');
}

/* A spreadsheet would run a field that begins as a formula does, unless an apostrophe comes first.
 */
static void print_csv_name(const char *name)
{
    char *copy AUTO_FREE = format_string("%s", name);
    char first = name[strspn(name, " ")];

    fputs(first && strchr("=+-@", first) ? "\"'" : "\"", stdout);
    for (char *rest = copy, *part; (part = strsep(&rest, "\""));) {
        print_escaped(part, FOR_PEOPLE, stdout);
        fputs(rest ? "\"\"" : "\"", stdout);
    }
}

static void print_csv(const struct accounts *accounts)
{
    puts("name,result,found_by,shared_group,stored_in_clear,lm_hash");
    for (const struct audited *account = accounts->items;
         account < accounts->items + accounts->count; account++) {
        print_csv_name(account->name);
        printf(",%s,%s,", results[result_of(account)].name,
               finder_name(account) ? finder_name(account) : "");
        if (account->group > 0)
            printf("%zu", account->group);
        printf(",%s,%s\n", account->is_in_clear ? "yes" : "no",
               account->has_lm_hash ? "yes" : "no");
    }
}

static void note_account(const struct audited *account)
{
    if (results[result_of(account)].remark)
        note("%s %s", account->name, results[result_of(account)].remark);
    if (account->is_in_clear)
        note("warning: %s has a password that is stored in clear", account->name);
    if (account->has_lm_hash)
        note("warning: %s has an LM hash stored, from which any password is soon recovered",
             account->name);
}

/* Not by note(), since a group may have any size. */
static void note_groups(const struct groups *groups)
{
    for (size_t i = 0; i < groups->count; i++) {
        fputs(begins_group(groups, i) ? "bloompw: these share a password: " : ", ", stderr);
        print_escaped(groups->members[i]->name, FOR_PEOPLE, stderr);
        if (begins_group(groups, i + 1))
            putc('\n', stderr);
    }
}

char *guesses_text(const struct audit_report *report)
{
    char *text = format_string("%s", "");

    for (int speed = 0; speed < SPEEDS; speed++) {
        char *start = text;

        if (!report->has_speed[speed])
            continue;
        text = format_string("%s%s%s%s on %s hashes", start, start[0] ? ", and " : "",
                             WITH_COMMAS(report->plan->counts[speed]), start[0] ? "" : " guesses",
                             speeds[speed]);
        free(start);
    }
    return text;
}

static void note_summary(const struct audit_report *report)
{
    const struct accounts *accounts = report->accounts;
    const struct sharing *sharing = &report->sharing;
    char *guesses AUTO_FREE = guesses_text(report);
    uint64_t with[RESULTS_OF_AUDIT] = {0}, in_clear = 0, with_lm = 0;

    for (size_t i = 0; i < accounts->count; i++) {
        with[result_of(&accounts->items[i])]++;
        in_clear += accounts->items[i].is_in_clear;
        with_lm += accounts->items[i].has_lm_hash;
    }
    uint64_t weak = with[RESULT_COMMON] + with[RESULT_EMPTY],
             checked = weak + with[RESULT_NOT_FOUND];
    uint64_t unchecked = with[RESULT_UNKNOWN_SCHEME] + with[RESULT_TOO_COSTLY] +
                         with[RESULT_TOO_LONG] + with[RESULT_UNFINISHED];

    note("%s: %s common, %s empty, %s not found, %s not checked, %s locked, %s with no password",
         COUNTED(accounts->count, "account"), WITH_COMMAS(with[RESULT_COMMON]),
         WITH_COMMAS(with[RESULT_EMPTY]), WITH_COMMAS(with[RESULT_NOT_FOUND]),
         WITH_COMMAS(unchecked), WITH_COMMAS(with[RESULT_LOCKED]),
         WITH_COMMAS(with[RESULT_NO_PASSWORD]));
    if (checked > 0 && !report->is_partial)
        note("weak: %s of the %s that were checked (%.1f%%); \"not found\" does not mean strong",
             WITH_COMMAS(weak), WITH_COMMAS(checked), 100.0 * (double)weak / (double)checked);
    note("shared passwords: %s in %s; a salt hides it for %s", COUNTED(sharing->sharers, "account"),
         COUNTED(sharing->groups, "group"), COUNTED(sharing->hidden, "account"));
    if (in_clear + with_lm > 0)
        note("stored in clear: %s; with an LM hash: %s", WITH_COMMAS(in_clear),
             WITH_COMMAS(with_lm));
    if (report->is_partial)
        note("interrupted, so this result is partial: %s did not get all guesses",
             COUNTED(with[RESULT_UNFINISHED], "account"));
    else if (guesses[0])
        note("tried %s%s", guesses,
             report->plan->tries_names ? ", and each account's own names" : "");
}

void print_audit(const struct audit_report *report, enum report_form form)
{
    const struct accounts *accounts = report->accounts;
    struct groups groups = list_groups(accounts);

    if (form == REPORT_JSON)
        print_json(report, &groups);
    if (form == REPORT_CSV)
        print_csv(accounts);
    for (size_t i = 0; i < accounts->count; i++) {
        note_account(&accounts->items[i]);
        if (form == REPORT_NAMES && is_weak(result_of(&accounts->items[i])))
            print_line("%s", accounts->items[i].name);
    }
    note_groups(&groups);
    note_summary(report);
    free(groups.members);
}
