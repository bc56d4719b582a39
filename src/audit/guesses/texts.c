/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/guesses/texts.h"

#include "filter/text.h"
#include "util/memory.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

void texts_add(struct texts *texts, const char *bytes, size_t size)
{
    size_t count = texts->count++;

    texts->ends = grow_array(texts->ends, count, sizeof *texts->ends);
    if (texts->used + size >= texts->room) {
        texts->room = 2 * (texts->used + size) + 1;
        texts->bytes = reallocate(texts->bytes, texts->room, 1);
    }
    memcpy(texts->bytes + texts->used, bytes, size);
    texts->used += size;
    texts->ends[count] = (uint32_t)texts->used;
}

void texts_free(struct texts *texts)
{
    free(texts->bytes);
    free(texts->ends);
    *texts = (struct texts){.count = 0};
}

void make_upper(char *text, size_t size, size_t letters)
{
    for (size_t at = 0; at < size && letters > 0; letters--) {
        size_t start = at;
        int32_t point = text_next(text, size, &at);
        char upper[4];

        if (point >= 'a' && point <= 'z')
            text[start] = (char)(point - 'a' + 'A');
        else if (point >= 0x80 && text_put(utf8proc_toupper(point), upper) == at - start)
            memcpy(text + start, upper, at - start);
    }
}
