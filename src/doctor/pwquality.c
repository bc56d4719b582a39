/* SPDX-License-Identifier: BSD-3-Clause */
/* What a host has lost since pam_pwquality left its stack. */
#include "pamstack/pwquality.h"

#include "doctor/checks.h"
#include "util/string_lists.h"

#include <stdlib.h>
#include <string.h>

static bool bans_its_words(const struct settings *ours, const struct pwquality *theirs)
{
    struct string_list banned AUTO(list_clear) = {.count = 0},
                              ignored AUTO(list_clear) = {.count = 0};
    const struct settings only_bans = {.deny_containing = ours->deny_containing,
                                       .denied_lines = ours->denied_lines,
                                       .match = MATCH_EXACT};
    struct verdict verdict = {.reason = REASON_CONTAINS};

    pwquality_words(theirs, &banned, &ignored);
    for (size_t i = 0; i < banned.count && verdict.reason == REASON_CONTAINS; i++)
        judge(&only_bans, &(struct filterset){.first = NULL},
              &(struct question){.password = banned.items[i], .size = strlen(banned.items[i])},
              &verdict);
    return verdict.reason == REASON_CONTAINS;
}

/* For a setting of which we have an equivalent. */
static bool is_stricter(const struct pwquality *theirs, const struct settings *ours,
                        enum pwquality_name name)
{
    int number = theirs->of[name].number;

    switch (name) {
    case PWQ_MINLEN:
        return number > ours->minlen;
    case PWQ_BADWORDS:
        return !bans_its_words(ours, theirs);
    case PWQ_USERCHECK:
        return number && ours->usercheck != NAMES_ANYWHERE;
    case PWQ_GECOSCHECK:
        return number && ours->gecoscheck != NAMES_ANYWHERE;
    case PWQ_ENFORCING:
        return number && !ours->enforcing;
    case PWQ_ENFORCE_FOR_ROOT:
        return number && !ours->enforce_for_root;
    default:
        return false;
    }
}

void check_what_pwquality_left(const struct host *host, const struct stack *password_stack)
{
    const struct rule *rule = find_role(password_stack, ROLE_OURS);
    struct pwquality theirs AUTO(pwquality_free) = {.stopped_at = NULL};
    struct settings ours AUTO(settings_free) = {0};
    char *lost AUTO_FREE = format_string("%s", "");
    bool can_keep_more = false;

    if (!rule || find_module(password_stack, PWQUALITY_MODULE))
        return;
    pwquality_read(&theirs, PWQUALITY_CONF, NULL, &(struct error){.text = ""});
    settings_load(&ours, &(struct settings_source){
                             .argc = rule->argc, .argv = rule->argv, .trust.owner = host->owner});
    for (enum pwquality_name name = PWQ_MINLEN; name < PWQ_NAMES; name++) {
        char *before = lost;

        can_keep_more |= is_stricter(&theirs, &ours, name);
        if (!theirs.of[name].text ||
            !(is_stricter(&theirs, &ours, name) || pwquality_has_own_rule(&theirs, name)))
            continue;
        lost = format_string("%s%s%s", before, before[0] ? ", " : "", pwquality_names[name]);
        free(before);
    }
    if (!lost[0] || ours.fault.kind != FAULT_NONE)
        return;
    if (can_keep_more)
        warning(host->findings, "pwquality-left", PWQUALITY_CONF,
                PWQUALITY_MODULE
                " is not in the stack, and its settings ask for more than ours: %s; "
                "\"bloompw config --from-pwquality\" prints a drop-in that keeps what it can",
                lost);
    else
        hint(host->findings, "pwquality-left", PWQUALITY_CONF,
             PWQUALITY_MODULE " is not in the stack, and we have no equivalent of its %s", lost);
}
