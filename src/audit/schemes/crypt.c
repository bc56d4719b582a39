/* SPDX-License-Identifier: BSD-3-Clause */
/* The schemes of crypt(5). libcrypt computes them; here is only what each setting costs. */
#include "audit/schemes/schemes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DES_SIZE = 13, BIGCRYPT_STEP = 11, SHA_CRYPT_ROUNDS = 5000, SUN_MD5_ROUNDS = 4096 };
enum { YESCRYPT_BOXES_BYTES = 12 << 10 }; /* for each lane */

struct cost {
    double work, most; /* in the scheme's own unit */
    double memory;
};

int crypt_digit(const char *text)
{
    const char *found = *text ? strchr(CRYPT_ALPHABET, *text) : NULL;

    return found ? (int)(strlen(CRYPT_ALPHABET) - strlen(found)) : -1;
}

/* A number of so many digits, of which the first is the lowest. */
static double fixed_number(const char *text, size_t digits)
{
    double number = 0;

    for (size_t i = 0; i < digits && crypt_digit(text + i) >= 0; i++)
        number += ldexp(crypt_digit(text + i), 6 * (int)i);
    return number;
}

/* One of yescrypt's numbers. The higher its first digit, the more digits follow. */
static double next_yescrypt_number(const char **text, double least)
{
    int first = crypt_digit(*text), start = 0, width = 48, more = 0;
    double number = least, rest = 0;

    if (first < 0)
        return least;
    for (; first >= start + width; more++) {
        number += ldexp(width, 6 * more);
        start += width;
        width = (65 - start) / 2;
    }
    ++*text;
    for (int i = 0; i < more && crypt_digit(*text) >= 0; i++)
        rest = 64 * rest + crypt_digit((*text)++);
    return number + ldexp(first - start, 6 * more) + rest;
}

static struct cost memory_cost(double log_blocks, double block_size, double passes)
{
    double memory = 128 * exp2(log_blocks) * block_size;

    return (struct cost){.work = memory * passes, .most = HASH_TRAFFIC_MAX, .memory = memory};
}

/* Each of these takes what follows its prefix. */
static struct cost yescrypt_cost(const char *setting)
{
    next_yescrypt_number(&setting, 0); /* the flavour */

    double log_blocks = next_yescrypt_number(&setting, 1);
    double block_size = next_yescrypt_number(&setting, 1), lanes = 1, time = 0;
    unsigned has = crypt_digit(setting) < 0 ? 0 : (unsigned)next_yescrypt_number(&setting, 1);

    if (has & 1)
        lanes = next_yescrypt_number(&setting, 2);
    if (has & 2)
        time = next_yescrypt_number(&setting, 1);

    struct cost cost = memory_cost(log_blocks, block_size, lanes * (time + 1));
    cost.memory = fmax(cost.memory, lanes * (128 * block_size + YESCRYPT_BOXES_BYTES));
    return cost;
}

static struct cost scrypt_cost(const char *setting)
{
    if (strlen(setting) < 11)
        return (struct cost){.most = 1};

    double block_size = fixed_number(setting + 1, 5), lanes = fixed_number(setting + 6, 5);
    struct cost cost = memory_cost(crypt_digit(setting), block_size, lanes);

    cost.memory = fmax(cost.memory, 128 * block_size * lanes);
    return cost;
}

static struct cost bcrypt_cost(const char *setting)
{
    const char *digits = strchr(setting, '$');

    return (struct cost){.work = exp2(digits ? (double)strtoull(digits + 1, NULL, 10) : 0),
                         .most = exp2(BCRYPT_COST_MAX)};
}

static struct cost rounds_cost(double rounds)
{
    return (struct cost){.work = rounds, .most = ROUNDS_MAX};
}

static double named_rounds(const char *setting, double otherwise)
{
    if (strncmp(setting, "rounds=", strlen("rounds=")) != 0)
        return otherwise;
    return (double)strtoull(setting + strlen("rounds="), NULL, 10);
}

static struct cost sha_crypt_cost(const char *setting)
{
    return rounds_cost(named_rounds(setting, SHA_CRYPT_ROUNDS));
}

static struct cost sun_md5_cost(const char *setting)
{
    return rounds_cost(SUN_MD5_ROUNDS + (setting[0] ? named_rounds(setting + 1, 0) : 0));
}

static struct cost sha1_crypt_cost(const char *setting)
{
    return rounds_cost((double)strtoull(setting, NULL, 10));
}

static struct cost extended_des_cost(const char *setting)
{
    return rounds_cost(fixed_number(setting, 4));
}

static struct cost fixed_cost(const char *setting)
{
    (void)setting;
    return rounds_cost(1);
}

/* Only bigcrypt's hashes vary in length: they grow by 11 characters for every 8 of the password. */
static bool is_same_scheme(const char *computed, const struct hash *stored)
{
    return strlen(computed) == stored->size ||
           (!strchr("$_", stored->bytes[0]) && stored->size > DES_SIZE &&
            stored->size % BIGCRYPT_STEP == 2);
}

static enum trial try(const struct hash *hash, const char *guess, size_t size,
                      struct workspace *workspace)
{
    const char *computed = crypt_rn(guess, hash->bytes, &workspace->crypt, sizeof workspace->crypt);

    (void)size;
    if (!computed || !is_same_scheme(computed, hash))
        return TRIAL_IMPOSSIBLE;
    return trial_of(strcmp(computed, hash->bytes) == 0);
}

#define ITERATED(text)                                                                             \
    {                                                                                              \
        .name = (text), .speed = SPEED_ITERATED, .try = try                                        \
    }

/* The first whose prefix fits counts. */
static const struct method {
    const char *prefix;
    struct cost (*cost)(const char *setting);
    size_t last_size; /* of what follows the prefix and the last dollar sign, or 0 for any */
    struct scheme scheme;
} methods[] = {
    {"$y$", yescrypt_cost, 43, ITERATED("yescrypt")},
    {"$gy$", yescrypt_cost, 43, ITERATED("gost-yescrypt")},
    {"$sm3y$", yescrypt_cost, 43, ITERATED("sm3-yescrypt")},
    {"$7$", scrypt_cost, 43, ITERATED("scrypt")},
    {"$2", bcrypt_cost, 53, ITERATED("bcrypt")},
    {"$6$", sha_crypt_cost, 86, ITERATED("sha512crypt")},
    {"$5$", sha_crypt_cost, 43, ITERATED("sha256crypt")},
    {"$sm3$", sha_crypt_cost, 43, ITERATED("sm3crypt")},
    {"$sha1$", sha1_crypt_cost, 28, ITERATED("sha1crypt")},
    {"$md5", sun_md5_cost, 22, ITERATED("sunmd5")},
    {"$1$", fixed_cost, 22, ITERATED("md5crypt")},
    {"$", fixed_cost, 0, ITERATED("crypt")}, /* whatever a later libcrypt knows */
    {"_", extended_des_cost, 19, ITERATED("bsdicrypt")},
    {"", fixed_cost, 0, {.name = "descrypt", .speed = SPEED_SALTED, .try = try}},
};

bool looks_like_des(const char *value)
{
    /* Its last digit holds only four bits. */
    return strlen(value) == DES_SIZE && strspn(value, CRYPT_ALPHABET) == DES_SIZE &&
           crypt_digit(value + DES_SIZE - 1) % 4 == 0;
}

static bool is_whole(const struct method *method, const char *value)
{
    const char *dollar = strrchr(value, '$'),
               *last = dollar ? dollar + 1 : value + strlen(method->prefix);
    size_t size = strlen(last);

    if (method->prefix[0] && method->last_size == 0)
        return crypt_checksalt(value) != CRYPT_SALT_INVALID;
    if (strspn(last, CRYPT_ALPHABET) != size)
        return false;
    if (method->prefix[0])
        return size == method->last_size;
    return !dollar && size >= DES_SIZE && size % BIGCRYPT_STEP == 2;
}

struct hash *parse_crypt(const char *value)
{
    const struct method *method = methods;

    while (strncmp(value, method->prefix, strlen(method->prefix)) != 0)
        method++;

    struct cost cost = method->cost(value + strlen(method->prefix));
    if (cost.work > cost.most || cost.memory > HASH_MEMORY_MAX)
        return hash_too_costly(&method->scheme);
    if (!is_whole(method, value))
        return NULL;

    struct hash *hash = hash_new(&method->scheme, value, strlen(value));
    hash->work = fmax(cost.work, 1);
    hash->memory = cost.memory;
    return hash;
}
