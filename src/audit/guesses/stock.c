/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/guesses/stock.h"

#include "audit/guesses/model_words.h"
#include "filter/bytes.h"
#include "filter/text.h"

#include <stdio.h>
#include <string.h>

/* Fewer people type another script in a password than read it. */
enum { SHORT_WORD_MAX = 3, OTHER_SCRIPT_BITS = 2 };
/* The model makes rare words dear so that they explain no random string. People choose them more
 * often. */
enum { WORD_BITS_MAX = 18 };

static void add(struct stock *stock, enum part part, unsigned bits, const char *text, size_t size)
{
    if (bits < STOCK_COSTS && size < PART_BYTES_MAX)
        texts_add(&stock->classes[part][bits], text, size);
}

void stock_add_word(struct stock *stock, const char *word, size_t size, unsigned bits)
{
    char joined[PART_BYTES_MAX] = "";
    enum part part = PART_WORD;
    size_t kept = 0;

    if (size >= sizeof joined)
        return;
    for (size_t i = 0; i < size; i++) {
        if (word[i] != ' ')
            joined[kept++] = word[i];
        if (word[i] != ' ' && (word[i] & 0x80) == 0 && (word[i] < 'a' || word[i] > 'z'))
            part = PART_OTHER;
    }
    if (part == PART_WORD && kept <= SHORT_WORD_MAX)
        part = PART_SHORT;
    if (bits > WORD_BITS_MAX)
        bits = WORD_BITS_MAX;
    if (!text_is_ascii(joined, kept))
        bits += OTHER_SCRIPT_BITS;
    if (kept > 0)
        add(stock, part, bits, joined, kept);
}

static void take_model_word(void *stock, const char *word, size_t size, unsigned bits)
{
    stock_add_word(stock, word, size, bits);
}

void stock_add_model(struct stock *stock, const struct model *model)
{
    list_model_words(model, take_model_word, stock);
}

/* With spaces between them. */
struct affixes {
    enum part part;
    unsigned bits;
    const char *texts;
};

static const struct affixes usual[] = {
    {PART_ENDING, 2, "1"},
    {PART_ENDING, 3, "123"},
    {PART_ENDING, 4, "2 12"},
    {PART_ENDING, 5, "! 3 7 01 11 13 1234"},
    {PART_ENDING, 6, "4 5 6 8 9 10 21 22 23 69 99 12345 123456 1! s"},
    {PART_ENDING, 7, "0 00 02 03 04 05 06 07 08 09 14 15 16 17 18 19 20 24 25 77 88 . @123 123!"},
    {PART_ENDING, 7, "girl boy baby man dog star love teamo ita ito 4ever 4eva 1004"},
    {PART_ENDING, 8, "007 101 111 321 666 777 * a y"},
    {PART_ENDING, 9,
     "000 100 143 420 456 520 555 786 789 999 1111 123456789 !! @ # $ ? _ _1 @1 #1 _123 .123 #123 "
     "12! 01! 1234! @1234 e i o x z"},
    {PART_ENDING, 11, "b c d f g h j k l m n p q r t u v w 4me 4life 4u"},
    {PART_BEGINNING, 6, "1 ilove teamo iluv"},
    {PART_BEGINNING, 7, "123 baby sexy love lil sweet big pink super la mi"},
    {PART_BEGINNING, 9, "2 12 1234 123456 a i my the"},
    {PART_BEGINNING, 11, "0 3 4 5 6 7 8 9 11 12345 ! @ # * im"},
};

static bool is_cheaper_ending(const struct stock *stock, unsigned bits, const char *text,
                              size_t size)
{
    for (unsigned cheaper = 0; cheaper < bits; cheaper++) {
        const struct texts *class = &stock->classes[PART_ENDING][cheaper];

        for (size_t i = 0, other; i < class->count; i++) {
            const char *bytes = texts_at(class, i, &other);

            if (other == size && memcmp(bytes, text, size) == 0)
                return true;
        }
    }
    return false;
}

/* Each number that no cheaper class has already. */
static void add_endings(struct stock *stock, unsigned bits, const char *before, int digits,
                        int first, int last, const char *after)
{
    for (int number = first; number <= last; number++) {
        char text[32];
        size_t size =
            (size_t)snprintf(text, sizeof text, "%s%0*d%s", before, digits, number, after);

        if (!is_cheaper_ending(stock, bits, text, size))
            add(stock, PART_ENDING, bits, text, size);
    }
}

void stock_add_affixes(struct stock *stock, int year)
{
    add(stock, PART_NOTHING, 0, "", 0);
    for (size_t i = 0; i < COUNT_OF(usual); i++) {
        for (const char *text = usual[i].texts; *text; text += strspn(text, " ")) {
            size_t size = strcspn(text, " ");

            add(stock, usual[i].part, usual[i].bits, text, size);
            text += size;
        }
    }
    add_endings(stock, 6, "", 4, year - 1, year, "");
    add_endings(stock, 7, "", 4, year - 1, year, "!");
    add_endings(stock, 7, "", 2, year % 100, year % 100, "");
    add_endings(stock, 8, "", 2, 0, 99, "");
    add_endings(stock, 8, "@", 4, year - 1, year, "");
    add_endings(stock, 9, "", 4, 1975, year + 1, "");
    add_endings(stock, 9, "", 4, year - 3, year + 1, "!");
    add_endings(stock, 9, "", 2, year % 100, year % 100, "!");
    add_endings(stock, 11, "", 4, 1950, 1974, "");
    add_endings(stock, 11, "", 1, 2, 9, "!");
    add_endings(stock, 12, "@", 4, year - 10, year + 1, "");
    add_endings(stock, 12, "", 4, year - 10, year - 4, "!");
    add_endings(stock, 13, "", 3, 0, 999, "");
    add_endings(stock, 13, "", 2, 0, 99, "!");
    add_endings(stock, 14, "_", 2, 0, 99, "");
    add_endings(stock, 17, "", 4, 0, 9999, "");
}

void stock_free(struct stock *stock)
{
    for (size_t part = 0; part < PARTS; part++)
        for (size_t bits = 0; bits < STOCK_COSTS; bits++)
            texts_free(&stock->classes[part][bits]);
}
