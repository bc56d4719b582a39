/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * Verdicts. The first byte chooses the data. The lines after it are the password, the old one, the
 * account's name and its GECOS, which is also tried as banned terms.
 */
#include "policy/verdict.h"
#include "ban_reference.h"
#include "filter/bytes.h"
#include "fuzz.h"
#include "guess/split.h"
#include "util/memory.h"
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

/* tests/fuzz/run puts these here. Each is tried with the model and without. */
static const char *const filters[] = {"starter.bloom", "folded.bloom", "compact.bloom",
                                      "sha1.bloom",    "ntlm.bloom",   "textbook.bloom"};

struct setup {
    struct settings settings;
    struct filterset set;
};

static const struct setup *setup_for(uint8_t choice)
{
    static struct setup setups[2 * COUNT_OF(filters)];
    struct setup *setup = &setups[choice % COUNT_OF(setups)];
    bool has_model = choice % 2 == 0;
    char path[PATH_MAX];

    if (setup->set.first)
        return setup;
    setup->settings = (struct settings){.minbits = choice % COUNT_OF(setups) < 2 ? 48 : 32,
                                        .usercheck = 1,
                                        .gecoscheck = 1,
                                        .trust.owner = geteuid()};
    require(realpath(filters[choice % COUNT_OF(setups) / 2], path) &&
            list_add(&setup->settings.filters, path));
    require(realpath("starter.model", path) &&
            list_add(&setup->settings.model, has_model ? path : "none"));
    require(list_add(&setup->settings.deny_containing, "acme"));
    filterset_open(&setup->set, &setup->settings);
    require(setup->set.fault.kind == FAULT_NONE &&
            has_model == (setup->set.model_image.bytes != NULL));
    return setup;
}

/* The search for bans, with its shortcut, must agree with the reference. */
static void check_bans(const struct setup *setup, const char *password, char *lines)
{
    struct settings settings = {.match = MATCH_EXACT,
                                .denied_lines = {.items = &lines, .count = 1}};
    struct verdict verdict;

    judge(&settings, &setup->set,
          &(struct question){.password = password, .size = strlen(password)}, &verdict);
    if (verdict.reason == REASON_NONE || verdict.reason == REASON_CONTAINS)
        require((verdict.reason == REASON_CONTAINS) == reference_lines_ban(lines, password));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;

    const struct setup *setup = setup_for(data[0]);
    char *input = format_string("%.*s", (int)size - 1, (const char *)data + 1), *rest = input;
    char stretched[PASSWORD_MAX + 2] = "";
    struct question question = {.password = strsep(&rest, "\n")};
    struct verdict listed, verdict;

    /* A few inputs are repeated to the greatest length, and a few are explained. */
    uint64_t chance = key_sha1((const char *)data, size).low;
    if (chance % 2048 == 0 && question.password[0]) {
        for (size_t i = 0; i < PASSWORD_MAX + size % 2; i++)
            stretched[i] = question.password[i % strlen(question.password)];
        question.password = stretched;
    }
    question.explain = chance % 32 == 1 ? check_split : NULL;
    question.size = strlen(question.password);
    question.account.old_password = strsep(&rest, "\n");
    question.account.user = strsep(&rest, "\n");
    question.account.gecos = rest;
    judge(&setup->settings, &setup->set, &question, &verdict);
    judge_listed(&setup->set, question.password, question.size, &listed);
    require(verdict.fault.kind == FAULT_NONE);
    require(listed.reason == REASON_NONE || verdict.reason == REASON_LISTED);
    if (rest)
        check_bans(setup, question.password, rest);
    free(input);
    return 0;
}
