/* SPDX-License-Identifier: BSD-3-Clause */
/* The lines of an export. Unlike those of a list, they are secret, so every buffer is wiped. */
#ifndef BLOOMPW_AUDIT_ACCOUNTS_EXPORT_LINES_H
#define BLOOMPW_AUDIT_ACCOUNTS_EXPORT_LINES_H

#include "audit/accounts/accounts.h"

enum { LOOK_AHEAD_BYTES = 1 << 20 };

/* It reads UTF-8, or UTF-16 with a mark, and any line ends. Zero it, and set `fd`. */
struct export_lines {
    int fd;
    char text[EXPORT_LINE_MAX + 1]; /* the line, with a zero byte after it */
    size_t size;
    uint64_t number;
    bool is_cut;      /* the line is longer, and this is its beginning */
    int error_number; /* of a read that failed */

    uint8_t buffer[LOOK_AHEAD_BYTES];
    size_t next, filled;
    enum { NOT_STARTED, AS_BYTES, AS_UTF16_LE, AS_UTF16_BE } decoding;
    bool after_cr, has_ended;
    bool is_looking_ahead;
};

/* False at the end of the input, or of the look ahead. */
bool export_next_line(struct export_lines *lines);

/* Between these two, the lines of the input's beginning can be read without being used up. */
void export_look_ahead(struct export_lines *lines);
void export_rewind(struct export_lines *lines);

#endif
