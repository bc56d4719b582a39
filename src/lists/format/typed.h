/* SPDX-License-Identifier: BSD-3-Clause */
/* What a line of a list that was typed by hand may mean. */
#ifndef BLOOMPW_LISTS_FORMAT_TYPED_H
#define BLOOMPW_LISTS_FORMAT_TYPED_H

#include "lists/lines.h"

typedef void reading_taker(void *context, struct span reading);

/* Zero it to start. */
struct typed_reader {
    reading_taker *take;
    void *context;
    uint64_t lines;
    uint64_t recent[1 << 10]; /* checksums of this line's readings, most of which come many times */
};

/*
 * Shows `take` the whole line, each field without its quotes, what stands before and after each
 * separator, and each run of up to three words. Names also come with plain punctuation, joined,
 * and without accents. A line with the escapes of JSON is also read without them. `line` is UTF-8.
 */
void read_typed_line(struct typed_reader *reader, struct span line, reading_taker *take,
                     void *context);

/* A line of ASCII's letters and digits has no other reading. Most lines of a leak are such. */
static inline bool is_one_word(struct span line)
{
    for (size_t i = 0; i < line.size; i++)
        if (!ascii_is_digit(line.bytes[i]) && (uint8_t)((line.bytes[i] | 0x20) - 'a') > 'z' - 'a')
            return false;
    return true;
}

#endif
