/* SPDX-License-Identifier: BSD-3-Clause */
/* A key is the first 128 bits of an entry's digest. */
#ifndef BLOOMPW_FILTER_KEY_H
#define BLOOMPW_FILTER_KEY_H

#include "filter/text.h"

#include <nettle/version.h>

/* The values are part of the file format. */
enum key_kind { KEY_UNKNOWN = 0, KEY_FOLDED = 1, KEY_SHA1 = 2, KEY_NTLM = 3 };

/* Both halves are read big-endian, so keys sort as the digests' hex forms do. */
struct key {
    uint64_t high, low;
};

/*
 * The key of a password, within the limits of text_normalise(). `room` is left holding forms of
 * the password; the caller wipes it and the key.
 */
struct key key_of(enum key_kind kind, const char *bytes, size_t size, struct text *room);

/* The key of exactly these bytes: a `sha1` key, or a `folded` one if they are folded already. */
struct key key_sha1(const char *bytes, size_t size);

/* Nettle 4 dropped the length argument of its digest functions. */
#if NETTLE_VERSION_MAJOR >= 4
#define NETTLE_FINISH(function, context, digest) function(context, digest)
#else
#define NETTLE_FINISH(function, context, digest) function(context, sizeof(digest), digest)
#endif

#endif
