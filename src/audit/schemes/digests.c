/* SPDX-License-Identifier: BSD-3-Clause */
/* One digest of the password, with or without a salt after it: NT, and those of RFC 2307. */
#include "audit/schemes/schemes.h"

#include "filter/bytes.h"
#include "policy/stringlist.h"

#include <endian.h>
#include <string.h>

/* As key_of() does it, with a short cut for ASCII. */
static void nt_digest(const char *password, size_t size, struct workspace *workspace,
                      uint8_t *digest)
{
    uint16_t *units = workspace->room.utf16;
    unsigned seen = 0;

    for (size_t i = 0; i < size; i++) {
        seen |= (uint8_t)password[i];
        units[i] = htole16((uint8_t)password[i]);
    }
    if (seen < 0x80) {
        md4_init(&workspace->context.md4);
        md4_update(&workspace->context.md4, 2 * size, (const uint8_t *)units);
        finish_digest(&nettle_md4, &workspace->context, digest);
        return;
    }
    struct key key = key_of(KEY_NTLM, password, size, &workspace->room);
    const uint64_t halves[] = {htobe64(key.high), htobe64(key.low)};

    memcpy(digest, halves, sizeof halves);
}

static void salted_digest(const struct nettle_hash *algorithm, const char *password, size_t size,
                          const char *salt, size_t salt_size, struct workspace *workspace,
                          uint8_t *digest)
{
    algorithm->init(&workspace->context);
    algorithm->update(&workspace->context, size, (const uint8_t *)password);
    if (salt_size > 0)
        algorithm->update(&workspace->context, salt_size, (const uint8_t *)salt);
    finish_digest(algorithm, &workspace->context, digest);
}

void digest_of(const struct scheme *scheme, const char *password, size_t size,
               struct workspace *workspace, uint8_t digest[DIGEST_MAX])
{
    if (scheme->key == KEY_NTLM)
        nt_digest(password, size, workspace, digest);
    else
        salted_digest(scheme->digest, password, size, "", 0, workspace, digest);
}

static enum trial try_unsalted(const struct hash *hash, const char *guess, size_t size,
                               struct workspace *workspace)
{
    digest_of(hash->scheme, guess, size, workspace, workspace->digest);
    return trial_of(memcmp(workspace->digest, hash->bytes, hash->size) == 0);
}

static enum trial try_salted(const struct hash *hash, const char *guess, size_t size,
                             struct workspace *workspace)
{
    const struct nettle_hash *algorithm = hash->scheme->digest;
    size_t salt_at = algorithm->digest_size;

    salted_digest(algorithm, guess, size, hash->bytes + salt_at, hash->size - salt_at, workspace,
                  workspace->digest);
    return trial_of(memcmp(workspace->digest, hash->bytes, salt_at) == 0);
}

static const struct scheme nt = {"nt", SPEED_NT, &nettle_md4, KEY_NTLM, try_unsalted};

/* Their names are their prefixes. */
static const struct scheme pairs[][2] = {
    {{"md5", SPEED_UNSALTED, &nettle_md5, KEY_UNKNOWN, try_unsalted},
     {"smd5", SPEED_SALTED, &nettle_md5, KEY_UNKNOWN, try_salted}},
    {{"sha", SPEED_UNSALTED, &nettle_sha1, KEY_SHA1, try_unsalted},
     {"ssha", SPEED_SALTED, &nettle_sha1, KEY_UNKNOWN, try_salted}},
    {{"sha256", SPEED_UNSALTED, &nettle_sha256, KEY_UNKNOWN, try_unsalted},
     {"ssha256", SPEED_SALTED, &nettle_sha256, KEY_UNKNOWN, try_salted}},
    {{"sha384", SPEED_UNSALTED, &nettle_sha384, KEY_UNKNOWN, try_unsalted},
     {"ssha384", SPEED_SALTED, &nettle_sha384, KEY_UNKNOWN, try_salted}},
    {{"sha512", SPEED_UNSALTED, &nettle_sha512, KEY_UNKNOWN, try_unsalted},
     {"ssha512", SPEED_SALTED, &nettle_sha512, KEY_UNKNOWN, try_salted}},
};

struct hash *hash_from_nt(const uint8_t digest[16])
{
    return hash_new(&nt, digest, MD4_DIGEST_SIZE);
}

struct hash *parse_nt(const char *value)
{
    uint8_t digest[MD4_DIGEST_SIZE];
    struct hash *hash = NULL;

    if ((strncmp(value, "$3$$", 4) == 0 || strncmp(value, "$NT$", 4) == 0) &&
        bytes_from_hex(value + 4, digest, sizeof digest))
        hash = hash_from_nt(digest);
    explicit_bzero(digest, sizeof digest);
    return hash;
}

/* Dovecot has other names for some. */
static bool is_named(const struct scheme pair[2], const char *prefix)
{
    return strcmp(prefix, pair[0].name) == 0 || strcmp(prefix, pair[1].name) == 0 ||
           (pair->digest == &nettle_md5 && name_is_in(prefix, "plain-md5 ldap-md5")) ||
           (pair->digest == &nettle_sha1 && strcmp(prefix, "sha1") == 0);
}

/* The length tells whether there is a salt. 389 takes one under either prefix. */
struct hash *parse_digest(const char *prefix, const uint8_t *bytes, size_t size)
{
    if (name_is_in(prefix, "nt ntlm") && size == MD4_DIGEST_SIZE)
        return hash_from_nt(bytes);
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        if (is_named(pairs[i], prefix) && size >= pairs[i]->digest->digest_size)
            return hash_new(&pairs[i][size > pairs[i]->digest->digest_size], bytes, size);
    return NULL;
}

struct hash *parse_bare_digest(const uint8_t *bytes, size_t size)
{
    struct hash *hash = NULL;

    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        if (size == pairs[i]->digest->digest_size)
            hash = hash_new(pairs[i], bytes, size);
    if (size != MD4_DIGEST_SIZE)
        return hash;

    struct hash *as_nt = hash_from_nt(bytes);

    as_nt->also = hash;
    return as_nt;
}
