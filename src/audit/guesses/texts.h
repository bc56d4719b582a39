/* SPDX-License-Identifier: BSD-3-Clause */
/* Many short strings in little memory. Zero it to start. */
#ifndef BLOOMPW_AUDIT_GUESSES_TEXTS_H
#define BLOOMPW_AUDIT_GUESSES_TEXTS_H

#include <stddef.h>
#include <stdint.h>

struct texts {
    char *bytes;
    uint32_t *ends;
    size_t count, used, room;
};

void texts_add(struct texts *texts, const char *bytes, size_t size);
void texts_free(struct texts *texts);

/* Makes the first letters capitals, where those have the same length, as nearly all have. */
void make_upper(char *text, size_t size, size_t letters);

/* No zero byte follows it. */
static inline const char *texts_at(const struct texts *texts, size_t index, size_t *size)
{
    size_t start = index > 0 ? texts->ends[index - 1] : 0;

    *size = texts->ends[index] - start;
    return texts->bytes + start;
}

#endif
