/* SPDX-License-Identifier: BSD-3-Clause */
/* A key is the first 128 bits of an entry's digest. */
#ifndef BLOOMPW_FILTER_KEY_H
#define BLOOMPW_FILTER_KEY_H

#include "filter/text.h"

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

static inline bool key_equal(struct key a, struct key b)
{
    return a.high == b.high && a.low == b.low;
}

static inline bool key_less(struct key a, struct key b)
{
    return a.high < b.high || (a.high == b.high && a.low < b.low);
}

#endif
