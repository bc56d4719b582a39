/* SPDX-License-Identifier: BSD-3-Clause */
/* Reading LDIF (RFC 2849), a line at a time. */
#ifndef BLOOMPW_UTIL_LDIF_H
#define BLOOMPW_UTIL_LDIF_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { LDIF_LINE_MAX = 64 << 10 };

enum ldif_kind { LDIF_BLANK, LDIF_COMMENT, LDIF_ATTRIBUTE, LDIF_JUNK };

/* One line, unfolded. */
struct ldif_line {
    enum ldif_kind kind;
    uint64_t number, count; /* of its first line, and how many it has */
    const char *name;       /* with its options, in lower case */
    char *value;            /* decoded, with a zero byte after it; or all of a comment */
    size_t size;
    bool is_encoded, is_cut;
    bool is_spaced;   /* a blank or a second colon follows the colon, as programs write it */
    const char *flaw; /* why it is junk, or why its value is of no use; or NULL */
};

/* Zero it, set the first two members, and wipe it afterwards if the text was secret. */
struct ldif_reader {
    void (*take)(void *context, const struct ldif_line *line);
    void *context;

    struct ldif_line line;
    size_t size;
    char text[LDIF_LINE_MAX + 1];
};

/* Takes the next line of the text, without its end. `is_cut` says that it was longer. */
void ldif_feed(struct ldif_reader *reader, const char *text, size_t size, uint64_t number,
               bool is_cut);

void ldif_end(struct ldif_reader *reader);

#endif
