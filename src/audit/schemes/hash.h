/* SPDX-License-Identifier: BSD-3-Clause */
/* A stored password hash of any scheme, and trying a guess against it. */
#ifndef BLOOMPW_AUDIT_SCHEMES_HASH_H
#define BLOOMPW_AUDIT_SCHEMES_HASH_H

#include "filter/key.h"
#include "util/decode.h"

#include <stdatomic.h>

/* An account has the last of its hashes' results in this order. */
enum result {
    RESULT_NO_PASSWORD,
    RESULT_LOCKED,
    RESULT_NOT_FOUND,
    RESULT_UNKNOWN_SCHEME,
    RESULT_TOO_COSTLY,
    RESULT_TOO_LONG,
    RESULT_UNFINISHED, /* not every guess has been tried yet */
    RESULT_EMPTY,
    RESULT_COMMON,
    RESULTS_OF_AUDIT,
};

enum finder { FOUND_BY_NOTHING, FOUND_BY_GUESS, FOUND_BY_FILTER, FOUND_BY_VERDICT };

/* How many guesses a scheme is worth. NT has a tuned path. The last is not hashed at all. */
enum speed { SPEED_NT, SPEED_UNSALTED, SPEED_SALTED, SPEED_ITERATED, SPEEDS, IN_CLEAR = SPEEDS };

static inline bool is_unsalted(enum speed speed)
{
    return speed <= SPEED_UNSALTED;
}

/* A guess that is dearer than this is not tried. Each limit is a second or two of one processor. */
#define ROUNDS_MAX 2000000
#define BCRYPT_COST_MAX 15
#define HASH_MEMORY_MAX (1024.0 * 1024 * 1024)
#define HASH_TRAFFIC_MAX (4 * HASH_MEMORY_MAX) /* the memory times the passes over it */

enum { DIGEST_MAX = 64 };

struct hash {
    const struct scheme *scheme; /* NULL if that is not known */
    struct hash *also;           /* what else the same value may be, until an account takes both */
    _Atomic enum result result;
    _Atomic enum finder finder;
    bool may_be_clear;        /* `bytes` may be the password itself, which only looks like a hash */
    atomic_bool lacks_memory; /* so it stays unfinished */
    uint32_t rounds;
    double work;   /* of a guess, in proportion to that for others of its scheme */
    double memory; /* that a guess needs, in bytes */
    size_t size;
    char bytes[]; /* as text, or a digest and its salt; a zero byte follows */
};

/* What one thread needs for hashing. */
struct workspace *workspace_new(void);
void workspace_free(struct workspace *workspace); /* wipes it too */

enum trial { TRIAL_DIFFERS, TRIAL_MATCHES, TRIAL_IMPOSSIBLE };

struct scheme {
    const char *name;
    enum speed speed;
    const struct nettle_hash *digest;
    enum key_kind key; /* of the filters that hold such digests, if any do */
    /* A zero byte follows the guess, which is shorter than PASSWORD_MAX. */
    enum trial (*try)(const struct hash *hash, const char *guess, size_t size,
                      struct workspace *workspace);
};

/* What a stored value is if it has the shape of no hash. */
enum bare_value {
    BARE_IS_UNKNOWN,      /* as in shadow(5) */
    BARE_IS_CLEAR,        /* as in a directory */
    BARE_IS_CLEAR_OR_LOCK /* as in htpasswd, where "!" and "*" lock as in shadow(5) */
};

/* Is there something in the text that no name and no password would have, and a hash would? */
bool holds_hash(const char *text);

/* Has a part of the text the shape of a digest in base64? A path may have that by chance. */
bool holds_encoded_digest(const char *text);

/*
 * Each returns a hash for hash_free(). Its result is RESULT_UNFINISHED if it can be tried, and
 * otherwise says why not. A zero byte follows `text`.
 */
struct hash *hash_from_text(const char *text, size_t size, enum bare_value bare);
struct hash *hash_from_nt(const uint8_t digest[16]);
struct hash *hash_in_clear(const char *password, size_t size);
struct hash *hash_with_result(enum result result);
void hash_free(struct hash *hash); /* wipes it too */

static inline bool is_open(const struct hash *hash)
{
    return hash->result == RESULT_UNFINISHED && !hash->lacks_memory;
}

static inline void mark_guessed(struct hash *hash, size_t guess_size)
{
    if (!is_open(hash))
        return;
    if (guess_size > 0)
        hash->finder = FOUND_BY_GUESS;
    hash->result = guess_size > 0 ? RESULT_COMMON : RESULT_EMPTY;
}

/* Is it an LM hash of a password of up to seven characters, or of none? */
bool is_short_lm_hash(const char *digits);

/* Orders hashes of some scheme. Two are equal only if their passwords are. */
int hash_compare(const struct hash *a, const struct hash *b);

/* For an unsalted scheme: the digest that this password would have. */
void digest_of(const struct scheme *scheme, const char *password, size_t size,
               struct workspace *workspace, uint8_t digest[DIGEST_MAX]);

#endif
