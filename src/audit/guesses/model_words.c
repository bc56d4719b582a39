/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/guesses/model_words.h"

#include "filter/bytes.h"

/* The shipped model needs far fewer steps. A graph with a loop would need them all. */
enum { WORD_BYTES_MAX = 96, STEPS_MAX = 1 << 26 };

void list_model_words(const struct model *model,
                      void (*take)(void *context, const char *word, size_t size, unsigned bits),
                      void *context)
{
    uint32_t next[WORD_BYTES_MAX + 1] = {model->root}; /* at each depth, the edge to take next */
    char word[WORD_BYTES_MAX];
    int depth = 0;

    for (unsigned steps = 0; depth >= 0 && steps < STEPS_MAX; steps++) {
        if (next[depth] >= model->edges) {
            depth--;
            continue;
        }
        uint32_t edge = load_le32(model->edge_bytes + 4 * (size_t)next[depth]);

        next[depth] = edge & EDGE_IS_LAST ? model->edges : next[depth] + 1;
        if ((uint8_t)edge == 0) {
            take(context, word, (size_t)depth, edge >> EDGE_TARGET_SHIFT & 0xFF);
        } else if (depth < WORD_BYTES_MAX) {
            word[depth++] = (char)edge;
            next[depth] = edge >> EDGE_TARGET_SHIFT;
        }
    }
}
