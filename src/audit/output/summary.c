/* SPDX-License-Identifier: BSD-3-Clause */
/* What the person who runs an audit is told: the most urgent first, and the counts last. */
#include "audit/output/output.h"
#include "audit/schemes/strength.h"
#include "filter/bytes.h"
#include "util/memory.h"
#include "util/units.h"

#include <stdlib.h>

/* Of each kind. --csv has them all. */
enum { REMARKS_MAX = 20 };

static bool is_weak_and_privileged(const struct audited *account)
{
    return account->privileged == ANSWER_YES && is_weak(result_of(account));
}

/* Not by note(), since a group may have any size. */
static void note_group(const char *opening, const struct audited *const *members, size_t count)
{
    fprintf(stderr, "bloompw: %s", opening);
    for (size_t i = 0; i < count; i++) {
        fputs(i > 0 ? ", " : "", stderr);
        print_escaped(name_of(members[i]), FOR_PEOPLE, stderr);
    }
    putc('\n', stderr);
}

static void note_privileged(const struct audit_outcome *outcome)
{
    const struct accounts *accounts = outcome->accounts;
    const struct sharing *sharing = &outcome->sharing;

    for (size_t i = 0; i < accounts->count; i++)
        if (is_weak_and_privileged(&accounts->items[i]))
            note("warning: %s is privileged, and has %s password", name_of(&accounts->items[i]),
                 result_of(&accounts->items[i]) == RESULT_EMPTY ? "an empty" : "a common");
    for (size_t first = 0, end; first < sharing->sharers; first = end) {
        const struct audited *ordinary = NULL;

        end = end_of_group(sharing, first);
        for (size_t i = first; i < end && !ordinary; i++)
            if (sharing->members[i]->privileged != ANSWER_YES)
                ordinary = sharing->members[i];
        for (size_t i = first; i < end && ordinary; i++)
            if (sharing->members[i]->privileged == ANSWER_YES)
                note("warning: %s is privileged, and shares a password with %s",
                     name_of(sharing->members[i]), name_of(ordinary));
    }
}

static bool is_in_clear(const struct audited *account)
{
    return account->is_in_clear;
}

static bool has_lm_hash(const struct audited *account)
{
    return account->has_lm_hash;
}

static const struct remark {
    const char *text;
    bool (*test)(const struct audited *account);
    enum result result; /* unless there is a test */
    bool is_warning;
} remarks[] = {
    {"has an empty password", .result = RESULT_EMPTY},
    {"has a password that is stored in clear", .test = is_in_clear, .is_warning = true},
    {"has an LM hash stored, from which any password is soon recovered", .test = has_lm_hash,
     .is_warning = true},
    {"has a hash scheme that cannot be checked here", .result = RESULT_UNKNOWN_SCHEME},
    {"has a hash that would take too long or too much memory, and was not checked",
     .result = RESULT_TOO_COSTLY},
    {"has a hash that needs more memory than was free, and was not checked", .test = lacked_memory},
    {"has a line that is too long, and was not checked", .result = RESULT_TOO_LONG},
    {"is locked, and was not checked", .result = RESULT_LOCKED},
};

static void note_remark(const struct remark *remark, const struct accounts *accounts)
{
    size_t count = 0;

    for (const struct audited *account = accounts->items;
         account < accounts->items + accounts->count; account++)
        if ((remark->test ? remark->test(account) : result_of(account) == remark->result) &&
            ++count <= REMARKS_MAX)
            note("%s%s %s", remark->is_warning ? "warning: " : "", name_of(account), remark->text);
    if (count > REMARKS_MAX)
        note("and so on for %s more; --csv shows them all", WITH_COMMAS(count - REMARKS_MAX));
}

char *guesses_text(const struct audit_outcome *outcome)
{
    static const char *const kinds[SPEEDS] = {[SPEED_NT] = "NT",
                                              [SPEED_UNSALTED] = "unsalted",
                                              [SPEED_SALTED] = "salted",
                                              [SPEED_ITERATED] = "iterated"};
    char *text = format_string("%s", "");

    for (enum speed speed = SPEED_NT; speed < SPEEDS; speed++) {
        char *start = text;

        if (!outcome->has_speed[speed])
            continue;
        text = format_string("%s%s%s%s on %s hashes", start, start[0] ? ", and " : "",
                             WITH_COMMAS(outcome->plan->guesses[speed].count),
                             start[0] ? "" : " guesses", kinds[speed]);
        free(start);
    }
    return text;
}

static void note_guesses(const struct audit_outcome *outcome)
{
    const struct guess_plan *plan = outcome->plan;
    const bool *has_speed = outcome->has_speed;
    char *guesses AUTO_FREE = guesses_text(outcome);

    if (guesses[0])
        note("tried %s%s", guesses,
             plan->name_endings.count > 0 ? ", and each account's own names" : "");
    if (plan->entries > 0 && (has_speed[SPEED_NT] || has_speed[SPEED_UNSALTED]))
        note("hashes without a salt got every entry of %s: %s", COUNTED(plan->lists.count, "list"),
             ENTRIES(plan->entries));
    if (plan->entries > 0 && (has_speed[SPEED_SALTED] || has_speed[SPEED_ITERATED]))
        note("hashes with a salt got the first %s of each list; --top raises that",
             ENTRIES(plan->top));
}

static void note_storage(const struct accounts *accounts)
{
    uint64_t in_clear = 0, with_lm = 0, too_weak = 0;

    for (size_t i = 0; i < accounts->count; i++) {
        const char *scheme = weakest_scheme(&accounts->items[i]);

        in_clear += accounts->items[i].is_in_clear;
        with_lm += accounts->items[i].has_lm_hash;
        too_weak += scheme && is_too_weak_to_keep(scheme);
    }
    if (too_weak > 0)
        note("in schemes that are too weak to keep, such as DES and md5crypt: %s",
             COUNTED(too_weak, "account"));
    if (in_clear + with_lm > 0)
        note("stored in clear: %s; with an LM hash: %s", WITH_COMMAS(in_clear),
             WITH_COMMAS(with_lm));
}

static void note_counts(const struct audit_outcome *outcome)
{
    const struct accounts *accounts = outcome->accounts;
    const struct sharing *sharing = &outcome->sharing;
    uint64_t with[RESULTS_OF_AUDIT] = {0};

    for (size_t i = 0; i < accounts->count; i++)
        with[result_of(&accounts->items[i])]++;

    uint64_t weak = with[RESULT_COMMON] + with[RESULT_EMPTY],
             checked = weak + with[RESULT_NOT_FOUND];
    uint64_t unchecked = with[RESULT_UNKNOWN_SCHEME] + with[RESULT_TOO_COSTLY] +
                         with[RESULT_TOO_LONG] + with[RESULT_UNFINISHED];

    note("lines: %s of accounts, %s of other things that this form holds, %s unreadable",
         WITH_COMMAS(accounts->lines.of_accounts), WITH_COMMAS(accounts->lines.other),
         WITH_COMMAS(accounts->lines.unreadable));
    note("%s: %s common, %s empty, %s not found, %s not checked, %s locked, %s with no password",
         COUNTED(accounts->count, "account"), WITH_COMMAS(with[RESULT_COMMON]),
         WITH_COMMAS(with[RESULT_EMPTY]), WITH_COMMAS(with[RESULT_NOT_FOUND]),
         WITH_COMMAS(unchecked), WITH_COMMAS(with[RESULT_LOCKED]),
         WITH_COMMAS(with[RESULT_NO_PASSWORD]));
    if (checked > 0 && !outcome->is_partial)
        note("weak: %s of the %s that were checked (%.1f%%); \"not found\" does not mean strong",
             WITH_COMMAS(weak), WITH_COMMAS(checked), 100.0 * (double)weak / (double)checked);
    note("shared passwords: %s in %s; a salt hides it for %s", COUNTED(sharing->sharers, "account"),
         COUNTED(sharing->groups, "group"), COUNTED(sharing->hidden, "account"));
    note_storage(accounts);
    if (outcome->is_partial)
        note("interrupted, so this result is partial: %s did not get all guesses",
             COUNTED(with[RESULT_UNFINISHED], "account"));
    else
        note_guesses(outcome);
}

void note_summary(const struct audit_outcome *outcome)
{
    const struct sharing *sharing = &outcome->sharing;

    note_privileged(outcome);
    for (size_t i = 0; i < COUNT_OF(remarks); i++)
        note_remark(&remarks[i], outcome->accounts);
    for (size_t first = 0, end; first < sharing->sharers; first = end) {
        end = end_of_group(sharing, first);
        note_group("these share a password: ", sharing->members + first, end - first);
    }
    note_counts(outcome);
}
