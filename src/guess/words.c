/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/words.h"

#include <stdlib.h>
#include <string.h>

enum { WORD_MIN = 3, WORD_COST = 1 * BIT };

static void add_word(struct word_collector *collector, enum piece_kind kind, int start, int end)
{
    if (end - start < (kind == PIECE_DENIED ? 1 : WORD_MIN))
        return;
    struct word *word = malloc(sizeof *word + (size_t)(end - start) * sizeof *word->at);
    if (!word) {
        collector->out_of_memory = true;
        return;
    }
    *word = (struct word){.next = collector->words, .kind = kind, .length = end - start};
    memcpy(word->at, &collector->scratch->at[start], (size_t)word->length * sizeof *word->at);
    collector->words = word;
}

static void add_name(struct word_collector *collector, enum piece_kind kind, const char *name,
                     size_t size)
{
    const struct glyphs *glyphs = collector->scratch;

    glyphs_read(collector->scratch, name, size < PASSWORD_MAX ? size : PASSWORD_MAX,
                collector->room);
    add_word(collector, kind, 0, glyphs->count);
    for (int start = 0, end = 1; kind != PIECE_DENIED && end <= glyphs->count; end++) {
        if (end < glyphs->count && glyphs->at[end].class == glyphs->at[start].class)
            continue;
        if (end - start < glyphs->count && glyphs->at[start].class != CLASS_SYMBOL)
            add_word(collector, kind, start, end);
        start = end;
    }
}

void collect_words(struct word_collector *collector, enum piece_kind kind, const char *names,
                   const char *separators)
{
    while (names && *names) {
        size_t size = strcspn(names, separators);
        add_name(collector, kind, names, size);
        names += size + strspn(names + size, separators);
    }
}

void words_free(struct word *words)
{
    while (words) {
        struct word *next = words->next;
        free(words);
        words = next;
    }
}

/* How many look-alikes it takes to read `word` at `first`, or -1 if it is not there. */
static int substitutions(const struct word *word, const struct glyph *first, bool reversed)
{
    int count = 0;

    for (int i = 0; i < word->length; i++) {
        const struct glyph *wanted = &word->at[reversed ? word->length - 1 - i : i];
        /* A word that has an accent may be typed without. */
        int32_t point = wanted->class == CLASS_LETTER && wanted->looks_like[0]
                            ? wanted->looks_like[0]
                            : wanted->folded;

        if (first[i].folded == wanted->folded)
            continue;
        if (first[i].folded != point && first[i].looks_like[0] != point &&
            first[i].looks_like[1] != point)
            return -1;
        count++;
    }
    return count;
}

void find_words(const struct word *words, const struct glyphs *glyphs, int start,
                const struct piece_sink *sink)
{
    for (const struct word *word = words; word; word = word->next) {
        int end = start + word->length;
        for (int reversed = 0; reversed <= 1 && end <= glyphs->count; reversed++) {
            int count = substitutions(word, &glyphs->at[start], reversed);
            if (count >= 0)
                offer(sink, word->kind, start, end,
                      WORD_COST + count * SUBSTITUTION_COST + reversed * REVERSAL_COST +
                          glyphs_case_cost(glyphs, start, end));
        }
    }
}

enum piece_kind forbidden_word(const struct word *words, const struct glyphs *glyphs)
{
    for (const struct word *word = words; word; word = word->next) {
        for (int start = 0; word->kind == PIECE_DENIED && start + word->length <= glyphs->count;
             start++)
            if (substitutions(word, &glyphs->at[start], false) >= 0 ||
                substitutions(word, &glyphs->at[start], true) >= 0)
                return word->kind;
        if (word->length == glyphs->count && substitutions(word, glyphs->at, false) == 0)
            return word->kind;
    }
    return PIECE_CHARACTER;
}
