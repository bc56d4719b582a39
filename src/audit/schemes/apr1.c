/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * md5crypt in the forms that libcrypt cannot compute: Apache's $apr1$, whose prefix is hashed too,
 * and OpenLDAP's {APR1} and {BSDMD5}, whose salts are any bytes. A hash is its digest and its salt.
 */
#include "audit/schemes/schemes.h"

#include <string.h>

#define PREFIX "$apr1$"
enum { SALT_MAX = 8, ENCODED_SIZE = 22, ROUNDS = 1000 };

struct part {
    const void *bytes;
    size_t size;
};

static void feed(struct md5_ctx *context, struct part part)
{
    md5_update(context, part.size, part.bytes);
}

static void first_digest(struct part password, const char *prefix, struct part salt,
                         struct md5_ctx *context, uint8_t *digest)
{
    md5_init(context);
    feed(context, password);
    feed(context, salt);
    feed(context, password);
    finish_digest(&nettle_md5, context, digest);

    feed(context, password);
    feed(context, (struct part){prefix, strlen(prefix)});
    feed(context, salt);
    for (size_t i = 0; i < password.size; i++)
        feed(context, (struct part){digest + i % MD5_DIGEST_SIZE, 1});
    for (size_t bits = password.size; bits > 0; bits /= 2)
        feed(context, (struct part){bits % 2 ? "" : password.bytes, 1});
    finish_digest(&nettle_md5, context, digest);
}

static void stretch(struct part password, struct part salt, struct md5_ctx *context,
                    uint8_t *digest)
{
    const struct part ends[] = {{digest, MD5_DIGEST_SIZE}, password};

    for (int round = 0; round < ROUNDS; round++) {
        feed(context, ends[round % 2]);
        if (round % 3 != 0)
            feed(context, salt);
        if (round % 7 != 0)
            feed(context, password);
        feed(context, ends[1 - round % 2]);
        finish_digest(&nettle_md5, context, digest);
    }
}

static enum trial try(const struct hash *hash, const char *guess, size_t size,
                      struct workspace *workspace)
{
    const struct part password = {guess, size},
                      salt = {hash->bytes + MD5_DIGEST_SIZE, hash->size - MD5_DIGEST_SIZE};
    const char *prefix = strcmp(hash->scheme->name, "apr1") == 0 ? PREFIX : "$1$";

    first_digest(password, prefix, salt, &workspace->context.md5, workspace->digest);
    stretch(password, salt, &workspace->context.md5, workspace->digest);
    return trial_of(memcmp(workspace->digest, hash->bytes, MD5_DIGEST_SIZE) == 0);
}

static const struct scheme apr1 = {.name = "apr1", .speed = SPEED_ITERATED, .try = try};
static const struct scheme bsdmd5 = {.name = "bsdmd5", .speed = SPEED_ITERATED, .try = try};

/* The digest's bytes are shuffled, and written six bits at a time from the low end. */
static void decode(const char *text, uint8_t *digest)
{
    static const uint8_t order[] = {12, 6, 0, 13, 7, 1, 14, 8, 2, 15, 9, 3, 5, 10, 4, 11};
    unsigned bits = 0, count = 0;

    for (size_t i = 0; i < sizeof order; i++, bits >>= 8, count -= 8) {
        for (; count < 8; count += 6)
            bits |= (unsigned)crypt_digit(text++) << count;
        digest[order[i]] = (uint8_t)bits;
    }
}

struct hash *parse_apr1(const char *value)
{
    uint8_t bytes[MD5_DIGEST_SIZE + SALT_MAX];

    if (strncmp(value, PREFIX, strlen(PREFIX)) != 0)
        return NULL;

    const char *salt = value + strlen(PREFIX);
    size_t size = strcspn(salt, "$");

    if (!salt[size] || size > SALT_MAX || strlen(salt + size + 1) != ENCODED_SIZE ||
        strspn(salt + size + 1, CRYPT_ALPHABET) != ENCODED_SIZE)
        return NULL;
    decode(salt + size + 1, bytes);
    memcpy(bytes + MD5_DIGEST_SIZE, salt, size);

    struct hash *hash = hash_new(&apr1, bytes, MD5_DIGEST_SIZE + size);

    explicit_bzero(bytes, sizeof bytes);
    return hash;
}

struct hash *parse_ldap_md5crypt(const char *prefix, const uint8_t *bytes, size_t size)
{
    const struct scheme *scheme = strcmp(prefix, apr1.name) == 0 ? &apr1 : &bsdmd5;

    if (size <= MD5_DIGEST_SIZE || strcmp(prefix, scheme->name) != 0)
        return NULL;
    return hash_new(scheme, bytes, size);
}
