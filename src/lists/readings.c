/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/readings.h"

#include "guess/glyphs.h"

#include <utf8proc.h>

enum {
    RUN_WORDS_MAX = 3,
    REMARK_WORDS_MIN = 4,
    /* A shorter word counts only if it has a capital: "IBM", but not "the". */
    PLAIN_WORD_MIN = 4,
};

enum spelling { WITH_PLAIN_PUNCTUATION, WITHOUT_SPACES, LETTERS_AND_DIGITS, SPELLINGS };

struct reading {
    reading_taker *take;
    void *context;
};

static bool is_in_word(int32_t point)
{
    utf8proc_category_t category = utf8proc_category(point);

    return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_ND;
}

static bool is_blank(int32_t point)
{
    return ascii_is_space(point) || utf8proc_category(point) == UTF8PROC_CATEGORY_ZS;
}

static bool is_not_blank(int32_t point)
{
    return !is_blank(point);
}

/* The last five are the wide forms of the comma and the semicolon, the middle dot and the bullet.
 */
static bool is_in_field(int32_t point)
{
    return !(point > 0 && point < 0x80 && strchr("\t,;:|=/\"<>()[]{}", point)) && point != 0x3001 &&
           point != 0xFF0C && point != 0xFF1B && point != 0xB7 && point != 0x2022;
}

/* The next longest run of such characters, cut off the front of `rest`. Empty at the end. */
static struct span next_run(struct span *rest, bool (*belongs)(int32_t point))
{
    size_t start = 0, end = 0;

    for (size_t at = 0; at < rest->size; end = at) {
        if (belongs(text_next(rest->bytes, rest->size, &at)))
            continue;
        if (end > start)
            break;
        start = at;
    }

    struct span run = {.bytes = rest->bytes + start, .size = end - start};
    *rest = (struct span){.bytes = rest->bytes + end, .size = rest->size - end};
    return run;
}

static struct span from_to(struct span first, struct span last)
{
    return (struct span){.bytes = first.bytes,
                         .size = (size_t)(last.bytes + last.size - first.bytes)};
}

/* From its first letter or digit to its last. */
static struct span undecorated(struct span text)
{
    struct span first = next_run(&text, is_in_word), last = first;

    for (struct span run; (run = next_run(&text, is_in_word)).size > 0;)
        last = run;
    return from_to(first, last);
}

/* What a keyboard has for it; 0 for a sign that nobody types, such as a trademark's. */
static int32_t plain_form(int32_t point)
{
    if (point < 0x80 || is_in_word(point))
        return point == '`' ? '\'' : point;
    if (point == 0xB4 || (point >= 0x2018 && point <= 0x201B))
        return '\'';
    return is_blank(point) ? ' ' : utf8proc_category(point) == UTF8PROC_CATEGORY_PD ? '-' : 0;
}

/* As the verdict reads the accents of a name. */
static void take_unaccented(const struct reading *reading, struct span text)
{
    char unaccented[4 * GLYPHS_MAX];
    struct glyphs glyphs;
    struct text room;
    size_t size = 0;

    glyphs_read(&glyphs, text.bytes, text.size, &room);
    for (int i = 0; i < glyphs.count; i++) {
        const struct glyph *glyph = &glyphs.at[i];

        size += text_put(glyph->class == CLASS_LETTER && glyph->looks_like[0] ? glyph->looks_like[0]
                                                                              : glyph->folded,
                         unaccented + size);
    }
    reading->take(reading->context, (struct span){.bytes = unaccented, .size = size}, false);
}

static void take_spellings(const struct reading *reading, struct span text, bool is_main)
{
    char bytes[PASSWORD_MAX];
    size_t last_size = 0;

    if (text.size == 0 || text.size > PASSWORD_MAX)
        return;
    reading->take(reading->context, text, is_main);
    for (enum spelling spelling = WITH_PLAIN_PUNCTUATION; spelling < SPELLINGS; spelling++) {
        struct span spelt = {.bytes = bytes, .size = 0};

        for (size_t at = 0; at < text.size;) {
            int32_t point = plain_form(text_next(text.bytes, text.size, &at));

            if (point && (spelling == WITH_PLAIN_PUNCTUATION || is_in_word(point) ||
                          (spelling == WITHOUT_SPACES && point != ' ')))
                spelt.size += text_put(point, bytes + spelt.size);
        }
        if (spelling > WITH_PLAIN_PUNCTUATION && spelt.size == last_size)
            continue;
        last_size = spelt.size;
        reading->take(reading->context, spelt, false);
        if (!text_is_ascii(spelt.bytes, spelt.size))
            take_unaccented(reading, spelt);
    }
}

static bool looks_like_name(struct span word)
{
    for (size_t at = 0; at < word.size;)
        if (utf8proc_category(text_next(word.bytes, word.size, &at)) == UTF8PROC_CATEGORY_LU)
            return true;
    return false;
}

static bool is_worth_taking(struct span word, bool in_remark)
{
    return looks_like_name(word) ||
           (!in_remark && text_length(word.bytes, word.size) >= PLAIN_WORD_MIN);
}

/* `rest` is what follows the word in its field. */
static void take_word(const struct reading *reading, struct span word, struct span rest,
                      bool in_remark)
{
    struct span core = undecorated(word), parts = core;

    if (is_worth_taking(core, in_remark)) {
        reading->take(reading->context, word, false);
        take_spellings(reading, core, false);
    }
    for (struct span part; (part = next_run(&parts, is_in_word)).size > 0;)
        if (part.size < core.size && is_worth_taking(part, in_remark))
            take_spellings(reading, part, false);
    for (int words = 1; words < RUN_WORDS_MAX && core.size > 0; words++) {
        struct span last = undecorated(next_run(&rest, is_not_blank));

        if (last.size > 0 && (!in_remark || (looks_like_name(core) && looks_like_name(last))))
            take_spellings(reading, from_to(core, last), false);
    }
}

/* Prose has short words such as "the" among its own; a row of names does not. */
static bool is_prose(struct span field)
{
    int words = 0, short_words = 0;

    for (struct span word; (word = next_run(&field, is_not_blank)).size > 0; words++)
        short_words += undecorated(word).size > 0 && !is_worth_taking(undecorated(word), false);
    return words >= REMARK_WORDS_MIN && short_words > 0;
}

/* Prose after the line's first field is a remark, of which only the names count. */
static void take_field(const struct reading *reading, struct span field, bool is_first)
{
    struct span core = undecorated(field);
    bool is_remark = !is_first && is_prose(field);

    if (!is_remark) {
        reading->take(reading->context, span_trim(field), false);
        take_spellings(reading, core, true);
    }
    for (struct span word; (word = next_run(&field, is_not_blank)).size > 0;)
        take_word(reading, word, field, is_remark);
}

/* A comment begins with # or // after a blank. At the start of a line, "#name" is a name. */
static struct span without_comment(struct span line)
{
    for (size_t at = 0; at < line.size; at++) {
        struct span rest = {.bytes = line.bytes + at, .size = line.size - at};
        bool is_marked = rest.bytes[0] == '#' || span_starts_with(rest, "//");
        bool is_hashtag = at == 0 && rest.bytes[0] == '#' && !memchr(rest.bytes, ' ', rest.size);

        if (is_marked && !is_hashtag && (at == 0 || ascii_is_space(line.bytes[at - 1])))
            return (struct span){.bytes = line.bytes, .size = at};
    }
    return line;
}

/* A dash between blanks ends a field too, as in "Name - what it is". */
static struct span next_field(struct span *rest)
{
    struct span field = next_run(rest, is_in_field), words = field;

    for (struct span word; (word = next_run(&words, is_not_blank)).size > 0;) {
        size_t at = 0;

        if (plain_form(text_next(word.bytes, word.size, &at)) == '-' &&
            undecorated(word).size == 0) {
            *rest = from_to(words, *rest);
            return from_to(field, word);
        }
    }
    return field;
}

void read_generously(struct span line, reading_taker *take, void *context)
{
    const struct reading *reading = &(struct reading){.take = take, .context = context};
    struct span rest = without_comment(span_trim(line)), whole = rest;
    bool is_first = true, has_text = false;

    for (struct span field; (field = next_field(&rest)).size > 0;) {
        take_field(reading, field, is_first);
        has_text |= undecorated(field).size > 0;
        is_first &= undecorated(field).size < PLAIN_WORD_MIN; /* it may be a number or a bullet */
    }
    if (!has_text && whole.size > 0) /* there is nothing but symbols, so they are the entry */
        take(context, whole, true);
    take_spellings(reading, undecorated(whole), false);
}
