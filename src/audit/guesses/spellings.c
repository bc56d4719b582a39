/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/guesses/spellings.h"

#include <stdio.h>
#include <stdlib.h>
#include <utf8proc.h>

static bool parse_step(const char *step, struct word_spelling *spelling)
{
    if (strcmp(step, "lower") == 0)
        spelling->letter_case = CASE_LOWER;
    else if (strcmp(step, "capital") == 0)
        spelling->letter_case = CASE_CAPITAL;
    else if (strcmp(step, "upper") == 0)
        spelling->letter_case = CASE_UPPER;
    else if (strcmp(step, "twice") == 0)
        spelling->is_twice = true;
    else if (strcmp(step, "backwards") == 0)
        spelling->is_backwards = true;
    else if (strcmp(step, "clipped") == 0)
        spelling->is_clipped = true;
    else if (strncmp(step, "first", strlen("first")) == 0)
        spelling->most_bytes = strtoul(step + strlen("first"), NULL, 10);
    else if (step[0] == '=' && strlen(step) % 2 == 1 && strlen(step) < sizeof spelling->look_alikes)
        snprintf(spelling->look_alikes, sizeof spelling->look_alikes, "%s", step + 1);
    else
        return strcmp(step, "as-is") == 0;
    return true;
}

bool parse_spelling(char *name, struct word_spelling *spelling)
{
    *spelling = (struct word_spelling){.letter_case = CASE_KEPT};
    for (const char *step; (step = strsep(&name, ","));)
        if (!parse_step(step, spelling))
            return false;
    return true;
}

/* Changes the first few characters, where the other case has the same size, as nearly all have. */
static void change_case(char *text, size_t size, size_t characters, bool is_upper)
{
    for (size_t at = 0; at < size && characters > 0; characters--) {
        size_t start = at;
        char other[4];

        if ((uint8_t)text[at] < 0x80) {
            char lower = ascii_lower(text[at]);

            text[at++] =
                (char)(is_upper && lower >= 'a' && lower <= 'z' ? lower - 'a' + 'A' : lower);
            continue;
        }

        int32_t point = text_next(text, size, &at);

        if (point >= 0 && text_put(is_upper ? utf8proc_toupper(point) : utf8proc_tolower(point),
                                   other) == at - start)
            memcpy(text + start, other, at - start);
    }
}

size_t spell_word(const struct word_spelling *spelling, struct span word, char *out)
{
    size_t size = word.size;

    memcpy(out, word.bytes, size);
    if ((spelling->is_backwards || spelling->is_clipped || spelling->most_bytes) &&
        text_is_ascii(word.bytes, size)) {
        for (size_t i = 0; spelling->is_backwards && i < size; i++)
            out[i] = word.bytes[size - 1 - i];
        if (spelling->is_clipped && size > 1)
            size--;
        if (spelling->most_bytes && size > spelling->most_bytes)
            size = spelling->most_bytes;
    }
    if (spelling->letter_case != CASE_KEPT)
        change_case(out, size, spelling->letter_case == CASE_CAPITAL ? 1 : size,
                    spelling->letter_case != CASE_LOWER);
    for (const char *pair = spelling->look_alikes; *pair; pair += 2)
        for (size_t i = 0; i < size; i++)
            out[i] = (char)(out[i] == pair[0] ? pair[1] : out[i]);
    if (!spelling->is_twice)
        return size;
    memcpy(out + size, out, size);
    return 2 * size;
}
