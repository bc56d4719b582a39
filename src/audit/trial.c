/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/trial.h"

#include <pthread.h>
#include <sys/mman.h>

/* What a library needs beside the memory that the hash's setting names. */
enum { SPARE_BYTES = 16 << 20 };

/* Each trial that needs memory shares `memory`. Whoever waits to have it alone holds `gate`. */
static pthread_rwlock_t memory = PTHREAD_RWLOCK_INITIALIZER;
static pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;

static enum trial try_beside_others(const struct hash *hash, struct span guess,
                                    struct workspace *workspace)
{
    pthread_mutex_lock(&gate);
    pthread_rwlock_rdlock(&memory);
    pthread_mutex_unlock(&gate);

    enum trial trial = hash->scheme->try(hash, guess.bytes, guess.size, workspace);

    pthread_rwlock_unlock(&memory);
    return trial;
}

static bool is_there_room_for(const struct hash *hash)
{
    size_t size = (size_t)hash->memory + SPARE_BYTES;
    void *room = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

    return room != MAP_FAILED && munmap(room, size) == 0;
}

/* The libraries do not say why they failed, and other threads may have had the memory. */
static enum trial try_alone(struct hash *hash, struct span guess, struct workspace *workspace)
{
    pthread_mutex_lock(&gate);
    pthread_rwlock_wrlock(&memory);

    enum trial trial = hash->scheme->try(hash, guess.bytes, guess.size, workspace);

    if (trial == TRIAL_IMPOSSIBLE && !is_there_room_for(hash))
        hash->lacks_memory = true;
    pthread_rwlock_unlock(&memory);
    pthread_mutex_unlock(&gate);
    return trial;
}

void try_guess(struct hash *hash, struct span guess, struct workspace *workspace)
{
    if (!is_open(hash))
        return;

    enum trial trial = hash->memory > 0
                           ? try_beside_others(hash, guess, workspace)
                           : hash->scheme->try(hash, guess.bytes, guess.size, workspace);

    if (trial == TRIAL_IMPOSSIBLE && hash->memory > 0)
        trial = try_alone(hash, guess, workspace);
    if (trial == TRIAL_MATCHES)
        mark_guessed(hash, guess.size);
    else if (trial == TRIAL_IMPOSSIBLE && is_open(hash))
        hash->result = RESULT_UNKNOWN_SCHEME;
}
