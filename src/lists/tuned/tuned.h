/* SPDX-License-Identifier: BSD-3-Clause */
/* Hand-tuned kernels for the tool. Each has a portable twin that gives the same keys. */
#ifndef BLOOMPW_LISTS_TUNED_H
#define BLOOMPW_LISTS_TUNED_H

#include "filter/key.h"
#include "lists/lines.h"
#include "util/tally.h"

/* Whether the process leaves the kernels alone. It is set before any thread starts. */
extern bool portable_code_only;

/* Wraps each call of a kernel, and gives 0 in its place where that may not run. */
#ifdef __x86_64__
#define TUNED(call) (portable_code_only ? 0 : (call))
#else
#define TUNED(call) (0 ? (call) : 0)
#endif

#define KERNEL(features) __attribute__((target(features)))
#define INLINE_KERNEL(features) static inline __attribute__((target(features), always_inline))

/* The longest message that fits one SHA-1 block with its padding. */
enum { TUNED_SHA1_MAX = 55 };

struct sha1_job {
    const char *bytes; /* 64 bytes from here on are readable */
    size_t size;
    struct key *key;
};

/* Hashes `count` messages, after turning A-Z into a-z if `lower`. */
typedef void sha1_kernel(const struct sha1_job *jobs, size_t count, bool lower);

/* The kernels that this processor can run, the best at rank 0, and then NULL. */
sha1_kernel *tuned_sha1(unsigned rank);

/* The functions below may be called only if this says so. */
bool tuned_lines_are_available(void);

struct hash_layout {
    size_t digits;   /* on a line */
    uint32_t prefix; /* the five digits before those, or UINT32_MAX if the line has them */
    uint64_t least;  /* count that is kept */
};

/*
 * Reads "HASH:count" lines for as long as they are in just that form, and returns how many keys it
 * wrote. Adds the lines that it passed over for a low count to `tally`.
 */
size_t tuned_hash_lines(struct line_cursor *cursor, struct hash_layout layout, struct key *keys,
                        struct tally *tally);

/*
 * Likewise makes up to `room` jobs of short lines of ASCII that need no trimming or decoding. With
 * `only_words`, they are of letters and digits alone.
 */
size_t tuned_plain_lines(struct line_cursor *cursor, bool only_words, struct key *keys,
                         struct sha1_job *jobs, size_t room);

/* Checks 32 to 48 hexadecimal digits, and makes a key of the first 32. */
bool tuned_hex(const char *digits, size_t size, struct key *key);

#endif
