/* SPDX-License-Identifier: BSD-3-Clause */
/* A policy remembers only where its settings come from, so that a new file counts at once. */
#include "guess/piece.h"
#include "lib/public.h"
#include "suggest/suggest.h"

#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

_Static_assert(BLOOMPW_SUGGESTION_SIZE == PASSWORD_MAX + 1, "any suggestion fits");

enum { SPARES_MAX = 4 };

struct bloompw_policy {
    struct string_list options;
    pthread_mutex_t lock;
    struct model_file spares[SPARES_MAX]; /* from earlier verdicts; used again if still current */
    int spare_count;
};

/* What one call works with. */
struct use {
    struct settings settings;
    struct filterset set;
    int cancel_state;
};

static void note_mistake(void *context, const struct setting *setting)
{
    if (!setting->file)
        *(bool *)context = false;
}

static void load(struct settings *settings, const bloompw_policy *policy, const char *user,
                 bool *valid)
{
    settings_load(settings,
                  &(struct settings_source){.argc = (int)policy->options.count,
                                            .argv = (const char *const *)policy->options.items,
                                            .owner = geteuid(),
                                            .user = user,
                                            .ignored = valid ? note_mistake : NULL,
                                            .context = valid});
}

bloompw_policy *bloompw_open(const char *conf, const char *const *overrides)
{
    bloompw_policy *policy = malloc(sizeof *policy);
    char option[sizeof "conf=" + PATH_MAX];
    bool copied = true, valid = true;
    struct settings settings;

    if (!policy)
        return NULL;
    *policy = (bloompw_policy){.lock = PTHREAD_MUTEX_INITIALIZER};
    if (conf) {
        valid = snprintf(option, sizeof option, "conf=%s", conf) < (int)sizeof option;
        copied = list_add(&policy->options, option);
    }
    for (; overrides && *overrides && copied; overrides++)
        copied = list_add(&policy->options, *overrides);
    load(&settings, policy, NULL, &valid);
    settings_free(&settings);
    if (copied && valid)
        return policy;
    bloompw_close(policy);
    errno = copied ? EINVAL : ENOMEM;
    return NULL;
}

void bloompw_close(bloompw_policy *policy)
{
    if (!policy)
        return;
    while (policy->spare_count > 0)
        model_free(&policy->spares[--policy->spare_count]);
    list_clear(&policy->options);
    pthread_mutex_destroy(&policy->lock);
    free(policy);
}

static void begin(struct use *use, bloompw_policy *policy, const char *user)
{
    struct model_file model = {.bytes = NULL};

    /* A thread that was cancelled in a read would leave the password unwiped. */
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &use->cancel_state);
    pthread_mutex_lock(&policy->lock);
    if (policy->spare_count > 0)
        model = policy->spares[--policy->spare_count];
    pthread_mutex_unlock(&policy->lock);
    load(&use->settings, policy, user, NULL);
    filterset_reopen(&use->set, &use->settings, model);
}

static void end(struct use *use, bloompw_policy *policy)
{
    pthread_mutex_lock(&policy->lock);
    if (use->set.model.bytes && policy->spare_count < SPARES_MAX) {
        policy->spares[policy->spare_count++] = use->set.model;
        use->set.model.bytes = NULL;
    }
    pthread_mutex_unlock(&policy->lock);
    filterset_close(&use->set);
    settings_free(&use->settings);
    pthread_setcancelstate(use->cancel_state, &use->cancel_state);
}

bloompw_verdict *bloompw_judge(bloompw_policy *policy, const char *password, const char *user,
                               const char *full_name, const char *old_password)
{
    struct use use;
    struct verdict verdict;
    int cost = 0;

    if (!policy || !password)
        return NULL;
    if (user && !*user)
        user = NULL;
    begin(&use, policy, user);
    judge_here(&use.settings, &use.set,
               (struct question){
                   .password = password,
                   .size = strnlen(password, PASSWORD_MAX + 1),
                   .account = {.user = user, .gecos = full_name, .old_password = old_password},
                   .cost = &cost},
               &verdict);

    bloompw_verdict *result = public_verdict(&use.settings, &verdict, (double)cost / BIT);
    explicit_bzero(&cost, sizeof cost);
    end(&use, policy);
    return result;
}

bloompw_verdict *bloompw_suggest(bloompw_policy *policy, const char *user, unsigned words,
                                 char *out, size_t size)
{
    struct use use;
    struct suggestion suggestion;

    if (out && size > 0)
        out[0] = '\0';
    if (!policy || !out || words > SUGGEST_WORDS_MAX)
        return NULL;
    begin(&use, policy, user);
    if (suggest(&use.settings, &use.set, user, (int)words, &suggestion) &&
        strlen(suggestion.text) >= size) {
        errno = ERANGE;
        fault_set(&suggestion.fault, FAULT_SYSTEM, "the room for the passphrase");
    }

    /* Without a passphrase there is nothing to permit. */
    bloompw_verdict *result =
        public_verdict(&(struct settings){.enforcing = 1},
                       &(struct verdict){.fault = suggestion.fault}, suggestion.bits);
    if (bloompw_verdict_permits(result))
        memcpy(out, suggestion.text, strlen(suggestion.text) + 1);
    explicit_bzero(&suggestion, sizeof suggestion);
    end(&use, policy);
    return result;
}
