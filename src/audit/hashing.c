/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/candidates.h"

#include "lists/reader.h"
#include "util/string_lists.h"
#include "util/units.h"
#include "util/workers.h"

#include <crypt.h>
#include <stdlib.h>

struct head {
    struct string_list *candidates;
    size_t limit;
};

static void keep_password(void *context, struct span password, bool is_first_of_line)
{
    const struct head *head = context;

    (void)is_first_of_line;
    /* crypt(3) takes nothing longer, so no account can have it. */
    if (head->candidates->count < head->limit && password.size < CRYPT_MAX_PASSPHRASE_SIZE)
        list_printf(head->candidates, "%.*s", (int)password.size, password.bytes);
}

static enum read_status stop_at_limit(void *context, const struct batch *batch, struct error *error)
{
    const struct head *head = context;

    if (is_hashed(batch->chunk->plan.format) || batch->chunk->plan.table.hashes) {
        error_set(error, "%s: holds hashes, and an audit needs the passwords", batch->chunk->name);
        return READ_FAILED;
    }
    return head->candidates->count == head->limit ? READ_PAUSED : READ_GOES_ON;
}

bool candidates_read(struct string_list *candidates, char *path, struct list_options options,
                     uint64_t top, struct error *error)
{
    size_t before = candidates->count;
    struct head head = {.candidates = candidates, .limit = before + (size_t)top};

    options.case_sensitive = true;
    options.on_password = keep_password;
    options.context = &head;
    return read_one_list(path, options, stop_at_limit, error) &&
           (candidates->count > before || fail(error, "%s: holds no passwords", path));
}

struct hashing {
    struct shadow_account **accounts;
    size_t count;
    char *const *passwords;
    struct crypt_data *scratch; /* one for each thread */
};

/* Only bigcrypt's hashes vary in length: they grow by 11 characters for every 8 of the password. */
static bool is_same_scheme(const char *hash, const char *stored)
{
    size_t size = strlen(stored);

    return strlen(hash) == size || (!strchr("$_", stored[0]) && size > 13 && size % 11 == 2);
}

static void try_password(struct shadow_account *account, const char *password,
                         struct crypt_data *scratch)
{
    if (account->standing != STANDING_HASHED || strlen(password) >= CRYPT_MAX_PASSPHRASE_SIZE)
        return;

    const char *hash = crypt_rn(password, account->hash, scratch, sizeof *scratch);
    if (!hash || !is_same_scheme(hash, account->hash))
        account->standing = STANDING_UNKNOWN_SCHEME;
    else if (strcmp(hash, account->hash) == 0)
        account->standing = password[0] ? STANDING_COMMON : STANDING_EMPTY;
    explicit_bzero(scratch->output, sizeof scratch->output);
}

static bool try_listed(void *context, unsigned worker, uint64_t job, struct error *error)
{
    const struct hashing *hashing = context;

    (void)error;
    try_password(hashing->accounts[job % hashing->count], hashing->passwords[job / hashing->count],
                 &hashing->scratch[worker]);
    return true;
}

static bool try_own_names(void *context, unsigned worker, uint64_t job, struct error *error)
{
    const struct hashing *hashing = context;
    struct string_list names AUTO(list_clear) = {.count = 0};

    (void)error;
    add_own_names(&names, hashing->accounts[job]->name);
    for (size_t i = 0; i < names.count; i++)
        try_password(hashing->accounts[job], names.items[i], &hashing->scratch[worker]);
    return true;
}

static void try_all(struct jobs jobs, unsigned threads)
{
    jobs.label = "auditing";
    jobs.units = jobs.count;
    run_jobs(&jobs, threads, &(struct error){.text = ""});
}

void try_candidates(struct shadow *shadow, const struct string_list *candidates, bool own_names,
                    unsigned threads)
{
    struct hashing hashing = {.accounts = allocate(shadow->count, sizeof(struct shadow_account *)),
                              .passwords = candidates->items,
                              .scratch = allocate(threads, sizeof(struct crypt_data))};
    struct jobs listed = {.run = try_listed, .context = &hashing, .unit = "hashes"};
    /* The first few candidates show how fast these accounts' schemes are. */
    size_t timed = (size_t)least_of(threads, candidates->count);
    double started = seconds_now();

    for (size_t i = 0; i < shadow->count; i++)
        if (shadow->accounts[i].standing == STANDING_HASHED)
            hashing.accounts[hashing.count++] = &shadow->accounts[i];
    listed.count = (uint64_t)timed * hashing.count;
    try_all(listed, threads);
    note("trying %s on %s with %s: about %s", COUNTED(candidates->count, "password"),
         COUNTED(hashing.count, "account"), COUNTED(threads, "thread"),
         DURATION((seconds_now() - started) * (double)candidates->count / (double)timed));
    if (own_names)
        try_all((struct jobs){.count = hashing.count,
                              .run = try_own_names,
                              .context = &hashing,
                              .unit = "accounts"},
                threads);
    hashing.passwords += timed;
    listed.count = (uint64_t)(candidates->count - timed) * hashing.count;
    try_all(listed, threads);
    explicit_bzero(hashing.scratch, threads * sizeof *hashing.scratch);
    free(hashing.scratch);
    free(hashing.accounts);
}
