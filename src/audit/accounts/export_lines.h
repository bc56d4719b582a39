/* SPDX-License-Identifier: BSD-3-Clause */
/* The lines of an export. Unlike those of a list, they are secret, so every buffer is wiped. */
#ifndef BLOOMPW_AUDIT_ACCOUNTS_EXPORT_LINES_H
#define BLOOMPW_AUDIT_ACCOUNTS_EXPORT_LINES_H

#include "lists/input/stream.h"

enum { EXPORT_LINE_MAX = 64 << 10, LOOK_AHEAD_BYTES = 1 << 20 };

/* Lines end as those of a list do, and UTF-16 and UTF-32 become UTF-8. */
struct export_lines {
    char text[EXPORT_LINE_MAX + 1]; /* the line, with a zero byte after it */
    size_t size;
    uint64_t number;
    bool is_cut;         /* the line is longer, and this is its beginning */
    bool is_unended;     /* it is the last, and has no line end */
    const char *packing; /* such as "gzip", if the input is packed; or NULL */
    struct error error;  /* why the input ended early */

    struct stream *stream;
    uint64_t bytes_read, line_ends;
    char buffer[LOOK_AHEAD_BYTES];
    size_t next, filled;
    bool after_cr, is_looking_ahead;
};

/* The caller has zeroed `lines`, and keeps `fd`. */
void export_open(struct export_lines *lines, int fd);

void export_close(struct export_lines *lines);

/* False at the end of the input, or of the look ahead. */
bool export_next_line(struct export_lines *lines);

/* Between these two, the lines of the input's beginning can be read without being used up. */
void export_look_ahead(struct export_lines *lines);
void export_rewind(struct export_lines *lines);

#endif
