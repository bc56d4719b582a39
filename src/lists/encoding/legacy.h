/* SPDX-License-Identifier: BSD-3-Clause */
/* Lines in an encoding that extends ASCII and is not UTF-8: which one it is, and converting them.
 */
#ifndef BLOOMPW_LISTS_ENCODING_LEGACY_H
#define BLOOMPW_LISTS_ENCODING_LEGACY_H

#include "lists/lines.h"

#include <iconv.h>

enum { ENCODING_NAME_BYTES = 64, LEGACY_SAMPLE_BYTES = 8192 };

struct legacy {
    enum {
        LEGACY_NONE,     /* no line needs one, so far */
        LEGACY_JUDGED,   /* by uchardet; the name is "" if that cannot tell */
        LEGACY_NAMED,    /* by an option, which may be for other files too */
        LEGACY_DECLARED, /* for this very file */
    } source;
    char name[ENCODING_NAME_BYTES];
};

/* A file's words that are not UTF-8. Zero its sizes for each file. */
struct legacy_sample {
    size_t size, judged_size;
    size_t seen_ahead; /* bytes of the stream that are in the sample already */
    char words[LEGACY_SAMPLE_BYTES];
};

/*
 * Unless the encoding was given, has it judged when `text` has lines that are not UTF-8. `text` was
 * just read from the stream. Since a few words tell little, this also looks at
 * what comes next, and judges again as the sample grows.
 */
void legacy_judge(struct legacy *legacy, struct legacy_sample *sample, struct span text,
                  struct stream *stream);

/* The same for a text that is all there is. */
struct legacy legacy_of(struct span text);

/* One for each thread. Zero it to start. */
struct line_converter {
    char encoding[ENCODING_NAME_BYTES];
    iconv_t iconv;
    char *room;
    size_t used; /* the most so far, for wiping */
};

/*
 * Puts the line into UTF-8. The result lasts until the next call, and has padding. False if the
 * line is not valid in the encoding.
 */
bool legacy_convert(struct line_converter *converter, const struct legacy *legacy,
                    struct span *line);

void line_converter_close(struct line_converter *converter);

/* The text with those lines converted that are not UTF-8. The caller frees `*copy`. */
struct span legacy_convert_text(const struct legacy *legacy, struct span text, char **copy);

#endif
