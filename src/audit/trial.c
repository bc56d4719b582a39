#include "audit/trial.h"

#include "lists/reader.h"
#include "util/units.h"
#include "util/workers.h"

#include <crypt.h>
#include <stdlib.h>

static void keep_password(void *context, struct span password)
{
    struct candidates *candidates = context;

    /* crypt(3) takes nothing longer, so no account can have it. */
    if (candidates->count == candidates->limit || password.size >= CRYPT_MAX_PASSPHRASE_SIZE)
        return;
    candidates->passwords =
        reallocate(candidates->passwords, candidates->count + 1, sizeof(char *));
    candidates->passwords[candidates->count++] =
        format_string("%.*s", (int)password.size, password.bytes);
}

static enum read_status stop_at_limit(void *context, const struct batch *batch, struct error *error)
{
    const struct candidates *candidates = context;

    if (is_hashed(batch->chunk->form.format)) {
        error_set(error, "%s: holds hashes, and an audit needs the passwords", batch->chunk->name);
        return READ_FAILED;
    }
    return candidates->count == candidates->limit ? READ_PAUSED : READ_GOES_ON;
}

bool candidates_read(struct candidates *candidates, char *path, struct list_options options,
                     uint64_t top, struct error *error)
{
    char *paths[] = {path, NULL};
    size_t before = candidates->count;

    candidates->limit = before + (size_t)top;
    options.portable = options.case_sensitive = true;
    options.on_password = keep_password;
    options.context = candidates;

    struct reader *reader =
        reader_open(&(struct reader_setup){paths, &options, 1, CHUNK_BYTES_MIN, false});
    enum read_status status =
        reader_run(reader, &(struct consumer){candidates, .in_order = stop_at_limit}, error);
    reader_close(reader);
    return status != READ_FAILED &&
           (candidates->count > before || fail(error, "%s: holds no passwords", path));
}

void candidates_free(struct candidates *candidates)
{
    for (size_t i = 0; i < candidates->count; i++)
        free(candidates->passwords[i]);
    free(candidates->passwords);
}

struct trial {
    struct shadow_account **accounts;
    size_t count;
    char *const *passwords;
    struct crypt_data *scratch; /* one for each thread */
};

static bool try_one(void *context, unsigned worker, uint64_t job, struct error *error)
{
    const struct trial *trial = context;
    struct shadow_account *account = trial->accounts[job % trial->count];
    struct crypt_data *scratch = &trial->scratch[worker];

    (void)error;
    if (account->standing != STANDING_HASHED)
        return true;

    const char *hash =
        crypt_rn(trial->passwords[job / trial->count], account->hash, scratch, sizeof *scratch);
    if (!hash || strlen(hash) != strlen(account->hash))
        account->standing = STANDING_UNKNOWN_SCHEME;
    else if (strcmp(hash, account->hash) == 0)
        account->standing = STANDING_COMMON;
    explicit_bzero(scratch->output, sizeof scratch->output);
    return true;
}

static void try_range(struct trial *trial, char *const *passwords, size_t count, unsigned threads)
{
    uint64_t hashes = (uint64_t)count * trial->count;
    struct error unused = {""};

    trial->passwords = passwords;
    run_jobs(&(struct jobs){hashes, try_one, trial, "auditing", "hashes", hashes}, threads,
             &unused);
}

void try_candidates(struct shadow *shadow, const struct candidates *candidates, unsigned threads)
{
    struct trial trial = {allocate(shadow->count, sizeof(struct shadow_account *)), 0, NULL,
                          allocate(threads, sizeof(struct crypt_data))};
    /* The first few candidates show how fast these accounts' schemes are. */
    size_t timed = (size_t)least_of(threads, candidates->count);
    double started = seconds_now();

    for (size_t i = 0; i < shadow->count; i++)
        if (shadow->accounts[i].standing == STANDING_HASHED)
            trial.accounts[trial.count++] = &shadow->accounts[i];
    try_range(&trial, candidates->passwords, timed, threads);
    note("trying %s passwords on %s accounts with %u threads: about %s",
         WITH_COMMAS(candidates->count), WITH_COMMAS(trial.count), threads,
         DURATION((seconds_now() - started) * (double)candidates->count / (double)timed));
    try_range(&trial, candidates->passwords + timed, candidates->count - timed, threads);
    explicit_bzero(trial.scratch, threads * sizeof *trial.scratch);
    free(trial.scratch);
    free(trial.accounts);
}
