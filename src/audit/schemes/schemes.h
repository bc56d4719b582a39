/* SPDX-License-Identifier: BSD-3-Clause */
/* Between the parser of stored values and the schemes. */
#ifndef BLOOMPW_AUDIT_SCHEMES_SCHEMES_H
#define BLOOMPW_AUDIT_SCHEMES_SCHEMES_H

#include "audit/schemes/hash.h"

#include <crypt.h>
#include <nettle/md4.h>
#include <nettle/md5.h>
#include <nettle/nettle-meta.h>
#include <nettle/sha1.h>
#include <nettle/sha2.h>

struct workspace {
    union {
        struct md4_ctx md4;
        struct md5_ctx md5;
        struct sha1_ctx sha1;
        struct sha256_ctx sha256;
        struct sha512_ctx sha512;
    } context;
    uint8_t digest[DIGEST_MAX];
    struct text room;
    struct crypt_data crypt;
};

/* A hash that waits to be tried. */
struct hash *hash_new(const struct scheme *scheme, const void *bytes, size_t size);

/* One of a known scheme that is past the limits. */
struct hash *hash_too_costly(const struct scheme *scheme);

/*
 * Each takes what follows a prefix such as {SSHA}, or the whole of a value such as $apr1$...
 * It returns NULL if the prefix is not one of its own, or the value is malformed. The first two
 * take the value's bytes, and the third a digest that has no prefix.
 */
struct hash *parse_digest(const char *prefix, const uint8_t *bytes, size_t size);
struct hash *parse_ldap_md5crypt(const char *prefix, const uint8_t *bytes, size_t size);
struct hash *parse_bare_digest(const uint8_t *bytes, size_t size);
struct hash *parse_pbkdf2(const char *prefix, const char *value);
struct hash *parse_nt(const char *value);
struct hash *parse_apr1(const char *value);
struct hash *parse_argon2(const char *value);
struct hash *parse_crypt(const char *value);

/* Has it the length and the characters of a traditional DES hash? */
bool looks_like_des(const char *value);

/* The value of a digit of crypt's base 64, or -1. */
int crypt_digit(const char *text);

#define CRYPT_ALPHABET "./0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"

/* Nettle 4 dropped the length argument here too. */
static inline void finish_digest(const struct nettle_hash *algorithm, void *context,
                                 uint8_t *digest)
{
#if NETTLE_VERSION_MAJOR >= 4
    algorithm->digest(context, digest);
#else
    algorithm->digest(context, algorithm->digest_size, digest);
#endif
}

static inline enum trial trial_of(bool matches)
{
    return matches ? TRIAL_MATCHES : TRIAL_DIFFERS;
}

#endif
