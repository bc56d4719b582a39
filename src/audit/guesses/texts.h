/* SPDX-License-Identifier: BSD-3-Clause */
/* Many short strings in little memory. */
#ifndef BLOOMPW_AUDIT_GUESSES_TEXTS_H
#define BLOOMPW_AUDIT_GUESSES_TEXTS_H

#include "lists/span.h"

/* Zero it to start. */
struct texts {
    char *bytes;
    uint32_t *starts; /* of each, and of the next to come */
    size_t count, room;
};

void texts_add(struct texts *texts, struct span text);

static inline struct span texts_at(const struct texts *texts, size_t index)
{
    return span_of(texts->bytes + texts->starts[index],
                   texts->starts[index + 1] - texts->starts[index]);
}

/* Wipes them too. */
void texts_free(struct texts *texts);

/* Which texts have come before, by their checksums. Zero it to start. */
struct seen {
    uint64_t *slots;
    size_t count, size;
};

/* Notes the text, and returns whether it is new. Each `kind` has texts of its own. */
bool is_new(struct seen *seen, uint64_t kind, struct span text);

void seen_free(struct seen *seen);

#endif
