/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/guesses/texts.h"

#include "util/memory.h"
#include "util/units.h"

#include <stdlib.h>

enum { BYTES_MIN = 64, SLOTS_MIN = 1 << 10 };

void texts_add(struct texts *texts, struct span text)
{
    if (!texts->starts)
        texts->starts = allocate(2, sizeof *texts->starts);

    size_t used = texts->starts[texts->count];

    if (used + text.size >= texts->room) {
        texts->room = (used + text.size) / 2 * 3 + BYTES_MIN;
        texts->bytes = reallocate(texts->bytes, texts->room, 1);
    }
    memcpy(texts->bytes + used, text.bytes, text.size);
    texts->starts = grow_array(texts->starts, ++texts->count, sizeof *texts->starts);
    texts->starts[texts->count] = (uint32_t)(used + text.size);
}

void texts_free(struct texts *texts)
{
    if (texts->bytes)
        explicit_bzero(texts->bytes, texts->starts[texts->count]);
    free(texts->bytes);
    free(texts->starts);
    *texts = (struct texts){.count = 0};
}

/* The slot that has the sum, or the empty one where it belongs. */
static uint64_t *slot_for(const struct seen *seen, uint64_t sum)
{
    size_t at = (size_t)(sum >> 1) & (seen->size - 1);

    while (seen->slots[at] && seen->slots[at] != sum)
        at = (at + 1) & (seen->size - 1);
    return &seen->slots[at];
}

static void make_room(struct seen *seen)
{
    struct seen old = *seen;

    seen->size = (size_t)most_of(2 * old.size, SLOTS_MIN);
    seen->slots = allocate(seen->size, sizeof *seen->slots);
    for (size_t i = 0; i < old.size; i++)
        if (old.slots[i])
            *slot_for(seen, old.slots[i]) = old.slots[i];
    seen_free(&old);
}

bool is_new(struct seen *seen, uint64_t kind, struct span text)
{
    uint64_t sum = span_sum(kind, text) | 1;

    if (4 * seen->count >= 3 * seen->size)
        make_room(seen);

    uint64_t *slot = slot_for(seen, sum);

    if (*slot)
        return false;
    *slot = sum;
    seen->count++;
    return true;
}

void seen_free(struct seen *seen)
{
    if (seen->slots)
        explicit_bzero(seen->slots, seen->size * sizeof *seen->slots);
    free(seen->slots);
    *seen = (struct seen){.count = 0};
}
