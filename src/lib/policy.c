/* SPDX-License-Identifier: BSD-3-Clause */
/* A policy, and the calls that use one. */
#include "guess/rule.h"
#include "lib/public.h"
#include "lib/shared.h"
#include "paths.h"
#include "suggest/suggest.h"

#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

_Static_assert(BLOOMPW_SUGGESTION_SIZE == PASSWORD_MAX + 1, "any suggestion fits");

struct bloompw_policy {
    struct shelf shelf;
};

/* What one call works with. */
struct use {
    const struct settings *settings;
    struct filterset set; /* borrowed, but for its fault and its large filters */
    const char *warning;
    struct shared *shared;
    struct settings own; /* where there are sections, and so settings for each user */
    char own_warning[MESSAGE_MAX];
    int cancel_state;
};

const char *bloompw_version(void)
{
    return VERSION;
}

static void keep_mistake(void *context, const struct setting *setting)
{
    if (!setting->file && *(char *)context == '\0')
        ignored_text(setting, context);
}

bloompw_policy *bloompw_open_explained(const char *conf, const char *const *overrides, char *why,
                                       size_t size)
{
    bloompw_policy *policy = calloc(1, sizeof *policy);
    char option[sizeof "conf=" + PATH_MAX], mistake[MESSAGE_MAX] = "";
    bool copied = policy != NULL;

    if (policy) {
        struct string_list *options = &policy->shelf.options;
        struct settings settings;

        if (conf && snprintf(option, sizeof option, "conf=%s", conf) >= (int)sizeof option)
            snprintf(mistake, sizeof mistake, "the configuration file's path is too long");
        else if (conf)
            copied = list_add(options, option);
        for (; overrides && *overrides && copied; overrides++)
            copied = list_add(options, *overrides);
        settings_load(&settings,
                      &(struct settings_source){.argc = (int)options->count,
                                                .argv = (const char *const *)options->items,
                                                .trust.owner = geteuid(),
                                                .ignored = keep_mistake,
                                                .context = mistake});
        settings_free(&settings);
    }
    if (why && size > 0)
        snprintf(why, size, "%s", copied ? mistake : "out of memory");
    if (copied && !mistake[0])
        return policy;
    bloompw_close(policy);
    errno = copied ? EINVAL : ENOMEM;
    return NULL;
}

bloompw_policy *bloompw_open(const char *conf, const char *const *overrides)
{
    return bloompw_open_explained(conf, overrides, NULL, 0);
}

void bloompw_close(bloompw_policy *policy)
{
    if (policy)
        shelf_clear(&policy->shelf);
    free(policy);
}

static void end(struct use *use)
{
    while (use->shared && use->set.first != use->shared->set.first)
        filterset_remove(&use->set.first);
    shared_release(use->shared);
    if (use->settings == &use->own)
        settings_free(&use->own);
    pthread_setcancelstate(use->cancel_state, &use->cancel_state);
}

/* False without memory. Otherwise call end() afterwards. */
static bool take_data(struct use *use, bloompw_policy *policy, const char *user)
{
    /* A thread that was cancelled in a read would leave the password unwiped. */
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &use->cancel_state);
    use->shared = shelf_take(&policy->shelf, NULL);
    use->settings = use->shared ? &use->shared->settings : NULL;
    use->warning = use->shared ? use->shared->warning : NULL;
    if (use->shared && use->settings->has_sections && user && *user) {
        use->settings = &use->own;
        use->warning = use->own_warning;
        shelf_load_settings(&policy->shelf, user, (struct trust){.owner = geteuid()}, &use->own,
                            use->own_warning);
        if (!name_same_data(&use->own, &use->shared->settings)) {
            shared_release(use->shared);
            use->shared = shelf_take(&policy->shelf, &use->own);
        }
    }
    if (!use->shared) {
        end(use);
        return false;
    }
    use->set = use->shared->set;
    fault_keep(&use->set.fault, &use->settings->fault);
    for (size_t i = 0; i < use->shared->large.count; i++)
        filterset_add(&use->set, use->shared->large.items[i], &(struct trust){.owner = geteuid()},
                      false);
    return true;
}

/* With a newer large filter beside older small ones, an entry could be in neither. */
static bool has_same_large_filters(const struct use *use)
{
    uint64_t seals = 0;

    for (const struct trusted_filter *large = use->set.first; large != use->shared->set.first;
         large = large->next)
        seals += large->filter.seal;
    return seals == use->shared->large_seals;
}

/* As take_data(), with filters that were all in force at one moment, or else with a fault. */
static bool begin(struct use *use, bloompw_policy *policy, const char *user)
{
    for (int tries = 1; take_data(use, policy, user); tries++) {
        if (has_same_large_filters(use))
            return true;
        if (!wait_for_filters(tries)) {
            fault_set(&use->set.fault, FAULT_CHANGING, list_last(&use->shared->large, ""));
            return true;
        }
        end(use);
    }
    return false;
}

int bloompw_minlen(bloompw_policy *policy, const char *user)
{
    struct use use;

    if (!policy || !begin(&use, policy, user))
        return -1;

    int minlen = use.settings->fault.kind == FAULT_NONE ? use.settings->minlen : -1;
    end(&use);
    return minlen;
}

static void keep_estimate(void *cost, const struct glyphs *password, const struct split *split)
{
    (void)password;
    *(int *)cost = estimate(split);
}

bloompw_verdict *bloompw_judge(bloompw_policy *policy, const char *password, const char *user,
                               const char *full_name, const char *old_password)
{
    struct use use;
    struct verdict verdict;
    int cost = 0;

    if (!policy || !password || !begin(&use, policy, user))
        return NULL;
    judge_here(use.settings, &use.set,
               (struct question){.password = password,
                                 .size = strnlen(password, PASSWORD_MAX + 1),
                                 .account = {.user = user && *user ? user : NULL,
                                             .gecos = full_name,
                                             .old_password = old_password},
                                 .explain = keep_estimate,
                                 .context = &cost},
               &verdict);

    bloompw_verdict *result =
        public_verdict(use.settings, &verdict, (double)cost / BIT, use.warning);
    explicit_bzero(&cost, sizeof cost);
    end(&use);
    return result;
}

bloompw_verdict *bloompw_suggest(bloompw_policy *policy, const char *user, unsigned words,
                                 char *out, size_t size)
{
    struct use use;
    struct suggestion suggestion;

    if (out && size > 0)
        out[0] = '\0';
    if (!policy || !out || words > SUGGEST_WORDS_MAX || !begin(&use, policy, user))
        return NULL;

    /* The list of words is read for this call alone, so it gets no stamp. */
    struct settings settings = *use.settings;
    settings.trust.saw = NULL;
    if (suggest(&settings, &use.set, user, (int)words, NULL, &suggestion) &&
        strlen(suggestion.text) >= size) {
        errno = ERANGE;
        fault_set(&suggestion.fault, FAULT_SYSTEM, "the room for the passphrase");
    }

    /* Without a passphrase there is nothing to permit. */
    bloompw_verdict *result =
        public_verdict(&(struct settings){.enforcing = 1},
                       &(struct verdict){.fault = suggestion.fault}, suggestion.bits, use.warning);
    if (bloompw_verdict_permits(result))
        memcpy(out, suggestion.text, strlen(suggestion.text) + 1);
    explicit_bzero(&suggestion, sizeof suggestion);
    end(&use);
    return result;
}
