/* SPDX-License-Identifier: BSD-3-Clause */
/* Tells a stored value's scheme by its prefix. */
#include "audit/schemes/schemes.h"

#include "policy/stringlist.h"

#include <string.h>

enum { PREFIX_MAX = 32 };
#define LOCKS "!*"

static struct hash *or_unknown(struct hash *hash)
{
    return hash ? hash : hash_with_result(RESULT_UNKNOWN_SCHEME);
}

/* As the second field of shadow(5). */
static struct hash *from_crypt_field(const char *value)
{
    struct hash *(*const parsers[])(const char *) = {parse_nt, parse_apr1, parse_argon2,
                                                     parse_crypt};
    size_t locks = strspn(value, LOCKS);
    struct hash *hash = NULL;

    if (value[0] == '\0')
        return hash_with_result(RESULT_EMPTY);
    if (locks > 0)
        return hash_with_result(value[locks] ? RESULT_LOCKED : RESULT_NO_PASSWORD);
    for (size_t i = 0; !hash && i < sizeof parsers / sizeof *parsers; i++)
        hash = parsers[i](value);
    return or_unknown(hash);
}

/* Copies the name in "{NAME}value" in lower case. Returns the value, or NULL if there is no name.
 */
static const char *cut_prefix(const char *text, char prefix[PREFIX_MAX])
{
    if (text[0] != '{')
        return NULL;

    size_t size = strspn(text + 1, CRYPT_ALPHABET "-_");
    if (size == 0 || size >= PREFIX_MAX || text[size + 1] != '}')
        return NULL;
    for (size_t i = 0; i < size; i++)
        prefix[i] = ascii_lower(text[i + 1]);
    prefix[size] = '\0';
    return text + size + 2;
}

static struct hash *from_prefixed(const char *prefix, const char *value, size_t size)
{
    uint8_t digest[MD4_DIGEST_SIZE];
    struct hash *hash = NULL;

    if (name_is_in(prefix, "plain clear cleartext"))
        return hash_in_clear(value, size);
    /* Such as {ARGON2} and {GOST_YESCRYPT}, whose values name their scheme themselves. */
    if (strcmp(prefix, "crypt") == 0 || value[0] == '$')
        return from_crypt_field(value);
    if (name_is_in(prefix, "nt ntlm") && bytes_from_hex(value, digest, sizeof digest))
        hash = hash_from_nt(digest);
    explicit_bzero(digest, sizeof digest);
    if (!hash)
        hash = parse_digest(prefix, value);
    if (!hash)
        hash = parse_pbkdf2(prefix, value);
    return or_unknown(hash);
}

/* Such as "$6$salt$hash". A password seldom has three dollar signs, and begins with the first. */
static bool is_modular(const char *text)
{
    const char *second = text[0] == '$' ? strchr(text + 1, '$') : NULL;

    return second && (strchr(second + 1, '$') || strncmp(text, "$NT$", 4) == 0);
}

static bool is_extended_des(const char *text)
{
    return text[0] == '_' && strlen(text) == 20 && strspn(text + 1, CRYPT_ALPHABET) == 19;
}

/* htpasswd has DES hashes and passwords in clear side by side, and locks as shadow has. */
static struct hash *from_either(const char *text, size_t size)
{
    const char *unlocked = text + strspn(text, LOCKS);
    char prefix[PREFIX_MAX];

    if (!unlocked[0] || is_modular(unlocked) || cut_prefix(unlocked, prefix))
        return from_crypt_field(text);
    if (!looks_like_des(unlocked) && !is_extended_des(unlocked))
        return hash_in_clear(text, size);

    struct hash *hash = from_crypt_field(text);
    hash->may_be_clear = hash->scheme != NULL;
    return hash;
}

struct hash *hash_from_text(const char *text, size_t size, enum bare_value bare)
{
    char prefix[PREFIX_MAX];
    const char *value = cut_prefix(text, prefix);

    if (strlen(text) != size)
        return hash_with_result(RESULT_UNKNOWN_SCHEME);
    if (value)
        return from_prefixed(prefix, value, strlen(value));
    if (bare == BARE_IS_EITHER)
        return from_either(text, size);
    if (bare == BARE_IS_CRYPT || is_modular(text))
        return from_crypt_field(text);
    return hash_in_clear(text, size);
}
