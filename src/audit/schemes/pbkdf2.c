/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * PBKDF2 as OpenLDAP, 389 and Dovecot store it. The hash keeps the first block of the derived key
 * and the salt: a guess that gives the first block gives the others too.
 */
#include "audit/schemes/schemes.h"

#include "util/memory.h"

#include <endian.h>
#include <nettle/hmac.h>
#include <nettle/pbkdf2.h>
#include <stdlib.h>
#include <string.h>

/* 389's {PBKDF2_SHA256} is one value in base64: the rounds, the salt and the key. */
enum { PACKED_ROUNDS = 4, PACKED_SALT = 64, PACKED_KEY = 256 };

static enum trial try(const struct hash *hash, const char *guess, size_t size,
                      struct workspace *workspace)
{
    const uint8_t *password = (const uint8_t *)guess;
    size_t block = hash->scheme->digest->digest_size, salt_size = hash->size - block;
    const uint8_t *salt = (const uint8_t *)hash->bytes + block;
    struct hmac_sha512_ctx hmac;

    if (block == SHA1_DIGEST_SIZE) {
        pbkdf2_hmac_sha1(size, password, hash->rounds, salt_size, salt, block, workspace->digest);
    } else if (block == SHA256_DIGEST_SIZE) {
        pbkdf2_hmac_sha256(size, password, hash->rounds, salt_size, salt, block, workspace->digest);
    } else { /* which has no function of its own before Nettle 3.7 */
        hmac_sha512_set_key(&hmac, size, password);
        PBKDF2(&hmac, hmac_sha512_update, hmac_sha512_digest, SHA512_DIGEST_SIZE, hash->rounds,
               salt_size, salt, block, workspace->digest);
        explicit_bzero(&hmac, sizeof hmac);
    }
    return trial_of(memcmp(workspace->digest, hash->bytes, block) == 0);
}

static const struct scheme with_sha1 = {"pbkdf2-sha1", SPEED_ITERATED, &nettle_sha1, KEY_UNKNOWN,
                                        try};
static const struct scheme with_sha256 = {"pbkdf2-sha256", SPEED_ITERATED, &nettle_sha256,
                                          KEY_UNKNOWN, try};
static const struct scheme with_sha512 = {"pbkdf2-sha512", SPEED_ITERATED, &nettle_sha512,
                                          KEY_UNKNOWN, try};

static struct hash *with_rounds(const struct scheme *scheme, unsigned long long rounds,
                                const uint8_t *key_and_salt, size_t size)
{
    if (rounds == 0)
        return NULL;
    if (rounds > ROUNDS_MAX)
        return hash_too_costly(scheme);

    struct hash *hash = hash_new(scheme, key_and_salt, size);
    hash->rounds = (uint32_t)rounds;
    hash->work = (double)rounds;
    return hash;
}

/* "ROUNDS$SALT$KEY". `room` is as long as the value. */
static struct hash *from_fields(const struct scheme *scheme, const char *value, uint8_t *room)
{
    const char *salt = value + strspn(value, "0123456789");
    const char *key = *salt == '$' ? strchr(++salt, '$') : NULL;
    long block = (long)scheme->digest->digest_size;

    if (!key || bytes_from_base64(key + 1, strlen(key + 1), room) < block)
        return NULL;

    long salt_size = bytes_from_base64(salt, (size_t)(key - salt), room + block);
    if (salt_size < 0)
        return NULL;
    return with_rounds(scheme, strtoull(value, NULL, 10), room, (size_t)(block + salt_size));
}

static struct hash *from_packed(const char *value, uint8_t *room)
{
    uint8_t *salt = room + PACKED_ROUNDS, *key = salt + PACKED_SALT;
    uint32_t rounds;

    if (bytes_from_base64(value, strlen(value), room) != PACKED_ROUNDS + PACKED_SALT + PACKED_KEY)
        return NULL;
    memcpy(&rounds, room, sizeof rounds);
    memcpy(key + SHA256_DIGEST_SIZE, salt, PACKED_SALT);
    return with_rounds(&with_sha256, be32toh(rounds), key, SHA256_DIGEST_SIZE + PACKED_SALT);
}

/* Dovecot's is "$1$SALT$ROUNDS$KEY", with the salt as it stands and the key in hexadecimal. */
static struct hash *from_dovecot(const char *value, uint8_t *room)
{
    const char *salt = value + strlen("$1$"), *rounds = strchr(salt, '$');
    const char *key = rounds ? strchr(rounds + 1, '$') : NULL;

    if (!key || strlen(key + 1) != 2 * (size_t)SHA1_DIGEST_SIZE ||
        !bytes_from_hex(key + 1, room, SHA1_DIGEST_SIZE))
        return NULL;
    memcpy(room + SHA1_DIGEST_SIZE, salt, (size_t)(rounds - salt));
    return with_rounds(&with_sha1, strtoull(rounds + 1, NULL, 10), room,
                       SHA1_DIGEST_SIZE + (size_t)(rounds - salt));
}

struct hash *parse_pbkdf2(const char *prefix, const char *value)
{
    size_t size = strlen(value) + 1;
    uint8_t *room AUTO_FREE = allocate(size, 1);
    struct hash *hash = NULL;

    if (strcmp(prefix, "pbkdf2") == 0 && strncmp(value, "$1$", 3) == 0)
        hash = from_dovecot(value, room);
    else if (strcmp(prefix, "pbkdf2") == 0 || strcmp(prefix, with_sha1.name) == 0)
        hash = from_fields(&with_sha1, value, room);
    else if (strcmp(prefix, with_sha256.name) == 0)
        hash = from_fields(&with_sha256, value, room);
    else if (strcmp(prefix, with_sha512.name) == 0)
        hash = from_fields(&with_sha512, value, room);
    else if (strcmp(prefix, "pbkdf2_sha256") == 0)
        hash = from_packed(value, room);
    explicit_bzero(room, size);
    return hash;
}
