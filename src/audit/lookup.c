/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/lookup.h"

#include "filter/bytes.h"
#include "policy/verdict.h"
#include "util/memory.h"
#include "util/workers.h"

#include <string.h>

struct looking {
    const struct targets *targets;
    const struct settings *settings;
    const struct filterset *set;
    const _Atomic int *stop;
    struct fault *faults; /* one for each thread */
};

static bool may_be_clear(const struct hash *hash)
{
    return hash->scheme->speed == IN_CLEAR || hash->may_be_clear;
}

bool needs_filters(const struct targets *targets)
{
    for (size_t i = 0; i < targets->count; i++)
        if (targets->items[i].hash->scheme->key != KEY_UNKNOWN ||
            may_be_clear(targets->items[i].hash))
            return true;
    return false;
}

bool lacks_filter(const struct targets *targets, const struct filterset *set, enum key_kind kind)
{
    for (const struct trusted_filter *trusted = set->first; trusted; trusted = trusted->next)
        if (trusted->filter.header.kind == kind)
            return false;
    for (size_t i = 0; i < targets->count; i++)
        if (targets->items[i].hash->scheme->key == kind)
            return true;
    return false;
}

static void mark_common(struct hash *hash, enum finder finder)
{
    hash->finder = finder;
    hash->result = RESULT_COMMON;
}

static void ask_filters(struct hash *hash, const struct filterset *set, struct fault *fault)
{
    const uint8_t *digest = (const uint8_t *)hash->bytes;
    struct key key = {.high = load_be64(digest), .low = load_be64(digest + 8)};

    for (const struct trusted_filter *trusted = set->first; trusted; trusted = trusted->next)
        if (trusted->filter.header.kind == hash->scheme->key && hash->result == RESULT_UNFINISHED &&
            filter_lookup(&trusted->filter, key, fault) == LOOKUP_PRESENT)
            mark_common(hash, FOUND_BY_FILTER);
    explicit_bzero(&key, sizeof key);
}

/* The names are those of the export. Neither the name service nor this host's name plays a part. */
static void judge_clear(const struct looking *looking, const struct target *target,
                        struct fault *fault)
{
    struct hash *hash = target->hash;
    bool is_complete = true;

    for (size_t i = 0; i < target->use_count && hash->result == RESULT_UNFINISHED; i++) {
        const struct audited *account = target->uses[i].account;
        char *user AUTO_FREE = short_name(account);
        struct question question = {.password = hash->bytes,
                                    .size = hash->size,
                                    .account = {.user = user, .gecos = account->full_name}};
        struct verdict verdict;

        judge(looking->settings, looking->set, &question, &verdict);
        fault_keep(fault, &verdict.fault);
        is_complete &= verdict.fault.kind == FAULT_NONE;
        /* A DES hash is no password, however short the settings find it. */
        if (verdict.reason != REASON_NONE &&
            !(hash->may_be_clear && verdict.reason == REASON_SHORT))
            mark_common(hash, FOUND_BY_VERDICT);
    }
    if (hash->result == RESULT_UNFINISHED && !hash->may_be_clear && is_complete)
        hash->result = RESULT_NOT_FOUND;
}

static bool look_at_one(void *context, unsigned worker, uint64_t job, struct error *error)
{
    const struct looking *looking = context;
    const struct target *target = &looking->targets->items[job];

    (void)error;
    if (*looking->stop)
        return false;
    if (target->hash->result != RESULT_UNFINISHED)
        return true;
    if (target->hash->scheme->key != KEY_UNKNOWN)
        ask_filters(target->hash, looking->set, &looking->faults[worker]);
    else if (may_be_clear(target->hash))
        judge_clear(looking, target, &looking->faults[worker]);
    return true;
}

bool look_up(const struct targets *targets, const struct settings *settings,
             const struct filterset *set, unsigned threads, const _Atomic int *stop,
             struct error *error)
{
    struct fault *faults AUTO_FREE = allocate(threads, sizeof *faults), fault = set->fault;
    struct looking looking = {
        .targets = targets, .settings = settings, .set = set, .stop = stop, .faults = faults};

    run_jobs(&(struct jobs){.count = targets->count,
                            .run = look_at_one,
                            .context = &looking,
                            .label = "looking up",
                            .unit = "hashes",
                            .units = targets->count},
             threads, error);
    for (unsigned i = 0; i < threads; i++)
        fault_keep(&fault, &faults[i]);
    for (const struct target *target = targets->items; target < targets->items + targets->count;
         target++)
        for (size_t i = 0; i < target->use_count; i++)
            target->uses[i].account->is_in_clear |= target->hash->finder == FOUND_BY_VERDICT;
    return fault.kind == FAULT_NONE || fail_fault(error, &fault);
}
