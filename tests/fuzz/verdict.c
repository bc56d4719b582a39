/* SPDX-License-Identifier: BSD-3-Clause */
/* Verdicts. The input's lines are the password, the old one, the account's name and its GECOS. */
#include "policy/verdict.h"
#include "fuzz.h"
#include "guess/split.h"
#include "util/report.h"

#include <string.h>
#include <unistd.h>

static void check_split(void *context, const struct glyphs *password, const struct split *split)
{
    int at = 0, cost = 0;

    (void)context;
    for (int i = 0; i < split->count; i++) {
        require(split->pieces[i].start == at && split->pieces[i].cost >= 0);
        at = split->pieces[i].end;
        cost += split->pieces[i].cost;
    }
    require(at == password->count && cost == split->cost);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct settings settings = {.minbits = 48, .usercheck = 1, .gecoscheck = 1};
    static struct filterset set;
    char *input = format_string("%.*s", (int)size, (const char *)data), *rest = input;
    struct question question = {.password = strsep(&rest, "\n"), .explain = check_split};
    struct verdict listed, verdict;

    if (!set.first) { /* tests/fuzz/run puts a filter of each kind here */
        static char here[PATH_MAX], *paths[] = {here};
        require(getcwd(here, sizeof here) != NULL);
        settings.filters = (struct string_list){.items = paths, .count = 1, .inherited = false};
        settings.trust.owner = geteuid();
        filterset_open(&set, &settings);
    }
    question.size = strlen(question.password);
    question.account.old_password = strsep(&rest, "\n");
    question.account.user = strsep(&rest, "\n");
    question.account.gecos = rest;
    judge(&settings, &set, &question, &verdict);
    judge_listed(&set, question.password, question.size, &listed);
    require(verdict.fault.kind == FAULT_NONE);
    require(listed.reason == REASON_NONE || verdict.reason == REASON_LISTED);
    free(input);
    return 0;
}
