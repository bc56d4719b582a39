/* SPDX-License-Identifier: BSD-3-Clause */
/* Argon2 in its usual text form, if the build has libargon2. */
#include "audit/schemes/schemes.h"

#include "filter/bytes.h"
#include "paths.h"

#include <stdlib.h>
#include <string.h>

#if HAVE_ARGON2
#include <argon2.h>

/* The library starts a thread for each lane. */
enum { LANES_MAX = 64 };

static const struct {
    const char *prefix;
    argon2_type type;
} variants[] = {{"$argon2i$", Argon2_i}, {"$argon2d$", Argon2_d}, {"$argon2id$", Argon2_id}};

/* Its place in the table, or the table's length. */
static size_t variant_of(const char *value)
{
    size_t i = 0;

    while (i < COUNT_OF(variants) &&
           strncmp(value, variants[i].prefix, strlen(variants[i].prefix)) != 0)
        i++;
    return i;
}

static enum trial try(const struct hash *hash, const char *guess, size_t size,
                      struct workspace *workspace)
{
    int result = argon2_verify(hash->bytes, guess, size, variants[variant_of(hash->bytes)].type);

    (void)workspace;
    if (result != ARGON2_OK && result != ARGON2_VERIFY_MISMATCH)
        return TRIAL_IMPOSSIBLE;
    return trial_of(result == ARGON2_OK);
}

static double parameter(const char *value, const char *name)
{
    const char *found = strstr(value, name);

    return found ? (double)strtoull(found + strlen(name), NULL, 10) : 0;
}

struct hash *parse_argon2(const char *value)
{
    static const struct scheme argon2 = {.name = "argon2", .speed = SPEED_ITERATED, .try = try};
    double memory = 1024 * parameter(value, "$m="), passes = parameter(value, ",t=");

    if (variant_of(value) == COUNT_OF(variants) || memory * passes <= 0)
        return NULL;
    if (memory > HASH_MEMORY_MAX || memory * passes > HASH_TRAFFIC_MAX ||
        parameter(value, ",p=") > LANES_MAX)
        return hash_too_costly(&argon2);

    struct hash *hash = hash_new(&argon2, value, strlen(value));
    hash->memory = memory;
    hash->work = memory * passes;
    return hash;
}
#else
struct hash *parse_argon2(const char *value)
{
    (void)value;
    return NULL;
}
#endif
