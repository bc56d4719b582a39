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

/* How many guesses a scheme is worth. The last is not hashed at all. */
enum speed { SPEED_UNSALTED, SPEED_SALTED, SPEED_ITERATED, SPEEDS, IN_CLEAR = SPEEDS };

/* A guess that is dearer than this is not tried. Each limit is a second or two of one processor. */
#define ROUNDS_MAX 2000000
#define BCRYPT_COST_MAX 15
#define HASH_MEMORY_MAX (1024.0 * 1024 * 1024)
#define HASH_TRAFFIC_MAX (4 * HASH_MEMORY_MAX) /* the memory times the passes over it */

enum { DIGEST_MAX = 64 };

struct hash {
    const struct scheme *scheme; /* NULL if it cannot be tried */
    _Atomic enum result result;
    _Atomic enum finder finder;
    bool may_be_clear; /* `bytes` may be the password itself, which only looks like a hash */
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

/* What a stored value is if it has no prefix. */
enum bare_value { BARE_IS_CRYPT, BARE_IS_CLEAR, BARE_IS_EITHER };

/*
 * Each returns a hash for hash_free(). Its result is RESULT_UNFINISHED if it can be tried, and
 * otherwise says why not. A zero byte follows `text`.
 */
struct hash *hash_from_text(const char *text, size_t size, enum bare_value bare);
struct hash *hash_from_nt(const uint8_t digest[16]);
struct hash *hash_in_clear(const char *password, size_t size);
struct hash *hash_with_result(enum result result);
void hash_free(struct hash *hash); /* wipes it too */

/* Orders hashes of some scheme. Two are equal only if their passwords are. */
int hash_compare(const struct hash *a, const struct hash *b);

/* For an unsalted scheme: the digest that this password would have. */
void digest_of(const struct scheme *scheme, const char *password, size_t size,
               struct workspace *workspace, uint8_t digest[DIGEST_MAX]);

#endif
