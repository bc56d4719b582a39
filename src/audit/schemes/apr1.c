/* SPDX-License-Identifier: BSD-3-Clause */
/* Apache's $apr1$. It is md5crypt, but its prefix is hashed too, so libcrypt cannot compute it. */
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

static void first_digest(struct part password, struct part salt, struct md5_ctx *context,
                         uint8_t *digest)
{
    md5_init(context);
    feed(context, password);
    feed(context, salt);
    feed(context, password);
    finish_digest(&nettle_md5, context, digest);

    feed(context, password);
    feed(context, (struct part){PREFIX, strlen(PREFIX)});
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

/* The digest's bytes are shuffled, and written six bits at a time from the low end. */
static bool is_encoded_as(const uint8_t *digest, const char *text)
{
    static const uint8_t order[] = {12, 6, 0, 13, 7, 1, 14, 8, 2, 15, 9, 3, 5, 10, 4, 11};
    unsigned bits = 0, count = 0;

    for (size_t i = 0; i < sizeof order; i++) {
        bits |= (unsigned)digest[order[i]] << count;
        for (count += 8; count >= 6; count -= 6, bits >>= 6)
            if (*text++ != CRYPT_ALPHABET[bits & 63])
                return false;
    }
    return *text == CRYPT_ALPHABET[bits];
}

static enum trial try(const struct hash *hash, const char *guess, size_t size,
                      struct workspace *workspace)
{
    const char *start = hash->bytes + strlen(PREFIX);
    const struct part password = {guess, size}, salt = {start, strcspn(start, "$")};

    first_digest(password, salt, &workspace->context.md5, workspace->digest);
    stretch(password, salt, &workspace->context.md5, workspace->digest);
    return trial_of(is_encoded_as(workspace->digest, start + salt.size + 1));
}

struct hash *parse_apr1(const char *value)
{
    static const struct scheme apr1 = {.name = "apr1", .speed = SPEED_ITERATED, .try = try};

    if (strncmp(value, PREFIX, strlen(PREFIX)) != 0)
        return NULL;

    const char *salt = value + strlen(PREFIX), *end = strchr(salt, '$');
    if (!end || end - salt > SALT_MAX || strlen(end + 1) != ENCODED_SIZE)
        return NULL;
    return hash_new(&apr1, value, strlen(value));
}
