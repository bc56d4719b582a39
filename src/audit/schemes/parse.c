/* SPDX-License-Identifier: BSD-3-Clause */
/* Tells a stored value's scheme by its prefix, or else by its shape. */
#include "audit/schemes/schemes.h"

#include "policy/stringlist.h"
#include "util/memory.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { PREFIX_MAX = 32, HEX_DIGEST_MIN = 16, HEX_RUN_MIN = 24, ENCODED_RUN_MIN = 20 };
#define LOCKS "!*"
#define BASE64_DIGITS CRYPT_ALPHABET "+"

static struct hash *or_unknown(struct hash *hash)
{
    return hash ? hash : hash_with_result(RESULT_UNKNOWN_SCHEME);
}

static bool is_all(const char *text, const char *digits)
{
    return text[strspn(text, digits)] == '\0';
}

static size_t longest_run(const char *text, const char *digits)
{
    size_t longest = 0;

    for (size_t size; *text; text += size + strcspn(text + size, digits)) {
        size = strspn(text, digits);
        longest = size > longest ? size : longest;
    }
    return longest;
}

bool holds_hash(const char *text)
{
    const char *dollar = strchr(text, '$'), *brace = strchr(text, '{');
    const char *rest = dollar ? strchr(dollar + 1, '$') : NULL;

    if (!rest && brace)
        rest = strchr(brace, '}');
    return longest_run(text, HEX_DIGITS) >= HEX_RUN_MIN ||
           (rest && longest_run(rest, BASE64_DIGITS) >= ENCODED_RUN_MIN);
}

bool is_short_lm_hash(const char *digits)
{
    return strlen(digits) == 32 && strcasecmp(digits + 16, "aad3b435b51404ee") == 0;
}

/* A value's bytes. */
struct decoded {
    uint8_t *bytes; /* a zero byte follows them */
    size_t room;
    long size; /* -1 if it is malformed */
};

static struct decoded decode(const char *value, bool is_hex)
{
    size_t size = strlen(value);
    struct decoded decoded = {.bytes = allocate(size + 1, 1), .room = size, .size = -1};

    if (!is_hex)
        decoded.size = bytes_from_base64(value, size, decoded.bytes);
    else if (bytes_from_hex(value, decoded.bytes, size / 2))
        decoded.size = (long)size / 2;
    return decoded;
}

static void decoded_free(struct decoded *decoded)
{
    explicit_bzero(decoded->bytes, decoded->room);
    free(decoded->bytes);
}

/*
 * Does the text begin with a digest in base64? That has its padding, or is as long as a digest is
 * without it. A long word has no digit.
 */
static bool begins_with_digest(const char *text)
{
    size_t size = strspn(text, BASE64_DIGITS), padding = strspn(text + size, "=");

    if (size < ENCODED_RUN_MIN)
        return false;
    if (padding)
        return (size + padding) % 4 == 0;
    return (size == 22 || size == 27 || size == 43 || size == 64 || size == 86) &&
           strcspn(text, "0123456789+/") < size &&
           strcspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") < size;
}

static bool looks_like_base64(const char *text)
{
    return begins_with_digest(text) && is_all(text + strspn(text, BASE64_DIGITS), "=");
}

bool holds_encoded_digest(const char *text)
{
    for (; *text; text += strcspn(text, BASE64_DIGITS)) {
        if (begins_with_digest(text))
            return true;
        text += strspn(text, BASE64_DIGITS);
    }
    return false;
}

/* NULL unless it has the shape of a digest. It is then each scheme that has digests of its size. */
static struct hash *from_bare_digest(const char *text)
{
    bool is_hex = strlen(text) >= HEX_DIGEST_MIN && is_all(text, HEX_DIGITS);

    if (!is_hex && !looks_like_base64(text))
        return NULL;

    struct decoded digest AUTO(decoded_free) = decode(text, is_hex);

    if (digest.size < 0 || is_short_lm_hash(text))
        return or_unknown(NULL);
    return or_unknown(parse_bare_digest(digest.bytes, (size_t)digest.size));
}

/* As the second field of shadow(5). */
static struct hash *from_crypt_field(const char *value)
{
    struct hash *(*const parsers[])(const char *) = {parse_nt, parse_apr1, parse_argon2,
                                                     parse_crypt};
    const char *unlocked = value + strspn(value, LOCKS);
    struct hash *hash = NULL;

    if (!unlocked[0])
        return hash_with_result(value[0] ? RESULT_NO_PASSWORD : RESULT_EMPTY);
    /* MySQL begins its hashes so. */
    if (value[0] == '*' && strlen(value) == 41 && is_all(value + 1, HEX_DIGITS))
        return or_unknown(NULL);
    for (size_t i = 0; !hash && i < sizeof parsers / sizeof *parsers; i++)
        hash = parsers[i](unlocked);
    hash = or_unknown(hash);
    if (unlocked != value)
        hash->result = RESULT_LOCKED;
    return hash;
}

/* Copies the name in "{NAME}value" in lower case. Returns the value, or NULL if it has no name. */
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

/* NULL unless this prefix goes with text. */
static struct hash *from_prefixed_text(const char *prefix, const char *value)
{
    if (name_is_in(prefix, "plain clear cleartext"))
        return hash_in_clear(value, strlen(value));
    if (strncmp(prefix, "pbkdf2", strlen("pbkdf2")) == 0)
        return or_unknown(parse_pbkdf2(prefix, value));
    /* Such as {ARGON2} and {BLF-CRYPT}, whose values name their scheme themselves. */
    if (strstr(prefix, "crypt") || value[strspn(value, LOCKS)] == '$')
        return from_crypt_field(value);
    return NULL;
}

/* Dovecot may name the value's encoding, as in {SSHA.HEX}, and takes hex by its length. */
static struct hash *from_prefixed(char *prefix, const char *value)
{
    char *encoding = strchr(prefix, '.');
    size_t size = strlen(value);
    bool is_hex = is_all(value, HEX_DIGITS) && size >= 32 && size % 8 == 0;
    struct hash *hash = encoding ? NULL : from_prefixed_text(prefix, value);

    if (hash)
        return hash;
    if (encoding) {
        *encoding++ = '\0';
        is_hex = strcmp(encoding, "hex") == 0;
    }

    struct decoded decoded AUTO(decoded_free) = decode(value, is_hex);

    if (decoded.size < 0 || (encoding && !name_is_in(encoding, "hex b64 base64")))
        return or_unknown(NULL);
    size = (size_t)decoded.size;
    hash = parse_digest(prefix, decoded.bytes, size);
    if (!hash)
        hash = parse_ldap_md5crypt(prefix, decoded.bytes, size);
    if (!hash && encoding && strlen((const char *)decoded.bytes) == size)
        hash = from_prefixed_text(prefix, (const char *)decoded.bytes);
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
    return text[0] == '_' && strlen(text) == 20 && is_all(text + 1, CRYPT_ALPHABET);
}

/* Where hashes and passwords in clear stand side by side. */
static struct hash *from_hash_or_clear(const char *text, bool may_be_locked)
{
    const char *unlocked = text + strspn(text, LOCKS);
    char prefix[PREFIX_MAX];

    if (is_modular(unlocked) || cut_prefix(unlocked, prefix) || (may_be_locked && !unlocked[0]))
        return from_crypt_field(text);
    if (holds_hash(text) || holds_encoded_digest(text))
        return unlocked != text ? from_crypt_field(text) : or_unknown(NULL);
    if ((!looks_like_des(unlocked) && !is_extended_des(unlocked)) ||
        (unlocked != text && !may_be_locked))
        return hash_in_clear(text, strlen(text));

    struct hash *hash = from_crypt_field(text);

    hash->may_be_clear = is_open(hash);
    return hash;
}

struct hash *hash_from_text(const char *text, size_t size, enum bare_value bare)
{
    char prefix[PREFIX_MAX];
    const char *value = cut_prefix(text, prefix);

    if (strlen(text) != size)
        return or_unknown(NULL);
    if (value)
        return from_prefixed(prefix, value);

    struct hash *hash = from_bare_digest(text);

    if (hash)
        return hash;
    if (bare == BARE_IS_UNKNOWN)
        return from_crypt_field(text);
    return from_hash_or_clear(text, bare == BARE_IS_CLEAR_OR_LOCK);
}
