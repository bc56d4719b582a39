/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/format/typed.h"

#include "guess/glyphs.h"
#include "lists/format/escapes.h"
#include "util/memory.h"
#include "util/units.h"

#include <utf8proc.h>

#define FIELD_SEPARATORS "\t,;:|= "

enum { RUN_WORDS_MAX = 3 };

enum task { SHOWING, SPELLING, TASKS };
enum spelling { WITH_PLAIN_PUNCTUATION, WITHOUT_SPACES, LETTERS_AND_DIGITS, SPELLINGS };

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

/* The last five are wide commas and semicolons, the middle dot and the bullet. */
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
    *rest = span_of(rest->bytes + end, rest->size - end);
    return run;
}

static struct span from_to(struct span first, struct span last)
{
    return span_between(first.bytes, last.bytes + last.size);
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

/* Has this been done to this text before, in this line? It may wrongly say no. */
static bool is_repeated(struct typed_reader *reader, struct span text, enum task task)
{
    uint64_t sum = span_sum(reader->lines * TASKS + task, text);
    uint64_t *place = &reader->recent[sum % COUNT_OF(reader->recent)];
    bool was_there = *place == sum;

    *place = sum;
    return was_there;
}

static void show(struct typed_reader *reader, struct span text)
{
    /* $HEX[] takes two digits for a byte. */
    if (text.size <= 2 * (size_t)PASSWORD_MAX + sizeof "$HEX[]" &&
        !is_repeated(reader, text, SHOWING))
        reader->take(reader->context, text);
}

/* As the verdict reads the accents of a name. */
static void take_unaccented(struct typed_reader *reader, struct span text)
{
    char unaccented[4 * GLYPHS_MAX];
    struct glyphs glyphs;
    struct text room;
    size_t size = 0;

    glyphs_read(&glyphs, text.bytes, text.size, &room);
    for (int i = 0; i < glyphs.count; i++) {
        const struct glyph *glyph = &glyphs.at[i];

        if (glyph->class != CLASS_SYMBOL || glyph->folded < 0x80)
            size +=
                text_put(glyph->class == CLASS_LETTER && glyph->looks_like[0] ? glyph->looks_like[0]
                                                                              : glyph->folded,
                         unaccented + size);
    }
    show(reader, span_of(unaccented, size));
}

static void take_spellings(struct typed_reader *reader, struct span text)
{
    char bytes[PASSWORD_MAX];
    size_t last_size = 0;

    if (text.size == 0 || text.size > PASSWORD_MAX || is_repeated(reader, text, SPELLING))
        return;
    show(reader, text);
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
        show(reader, spelt);
        if (!text_is_ascii(spelt.bytes, spelt.size))
            take_unaccented(reader, spelt);
    }
}

/* `rest` is what follows the word in its phrase. */
static void take_word(struct typed_reader *reader, struct span word, struct span rest)
{
    struct span core = undecorated(word), parts = core;

    show(reader, word);
    take_spellings(reader, core);
    for (struct span part; (part = next_run(&parts, is_in_word)).size > 0 && part.size < core.size;)
        take_spellings(reader, part);
    for (int words = 1; words < RUN_WORDS_MAX && core.size > 0; words++) {
        struct span last = undecorated(next_run(&rest, is_not_blank));

        if (last.size > 0)
            take_spellings(reader, from_to(core, last));
    }
}

/* A phrase lies between any two separators or brackets. A sign on its own ends a part of it. */
static void take_phrase(struct typed_reader *reader, struct span phrase)
{
    struct span part = {.bytes = phrase.bytes};

    take_spellings(reader, undecorated(phrase));
    for (struct span word; (word = next_run(&phrase, is_not_blank)).size > 0;) {
        take_word(reader, word, phrase);
        if (strchr("#-\xE2", word.bytes[0]) || phrase.size == 0) {
            take_spellings(
                reader, undecorated(from_to(
                            part, phrase.size == 0 ? word : (struct span){.bytes = word.bytes})));
            part.bytes = word.bytes;
        }
    }
}

/* A quote in it is doubled, as in CSV, or follows a backslash, as in JSON and most languages. */
static void take_quoted(struct typed_reader *reader, struct span rest, char escape)
{
    char text[PASSWORD_MAX], quote = rest.bytes[0];
    size_t size = 0;

    for (size_t at = 1; at < rest.size && size < sizeof text; at++) {
        if (rest.bytes[at] == escape && at + 1 < rest.size &&
            (escape != quote || rest.bytes[at + 1] == quote)) {
            at++;
        } else if (rest.bytes[at] == quote) {
            show(reader, span_of(text, size));
            take_spellings(reader, span_of(text, size));
            return;
        }
        text[size++] = rest.bytes[at];
    }
}

/* What begins at `rest`: up to the end, up to the next of each of `separators`, and in quotes. */
static void take_field(struct typed_reader *reader, struct span rest, const char *separators)
{
    struct span near = {.bytes = rest.bytes,
                        .size = (size_t)least_of(rest.size, 3 * (size_t)PASSWORD_MAX)};

    show(reader, rest);
    for (; *separators; separators++) {
        const char *end = memchr(near.bytes, *separators, near.size);

        if (end)
            show(reader, span_between(rest.bytes, end));
    }
    if (rest.size > 1 && (rest.bytes[0] == '"' || rest.bytes[0] == '\'')) {
        take_quoted(reader, rest, rest.bytes[0]);
        take_quoted(reader, rest, '\\');
    }
}

static void take_line(struct typed_reader *reader, struct span line)
{
    take_spellings(reader, undecorated(line));
    take_field(reader, line, FIELD_SEPARATORS);
    for (size_t at = 0; at < line.size; at++) {
        const char separator[] = {line.bytes[at], '\0'};

        if (!strchr(FIELD_SEPARATORS "[({", separator[0]))
            continue;

        show(reader, span_of(line.bytes, at));
        /* A blank often only follows the real separator, as in "a, b". */
        take_field(reader, span_after(line, at + 1),
                   separator[0] == ' ' ? FIELD_SEPARATORS : separator);
    }
    for (struct span phrase; (phrase = next_run(&line, is_in_field)).size > 0;)
        take_phrase(reader, phrase);
}

void read_typed_line(struct typed_reader *reader, struct span line, reading_taker *take,
                     void *context)
{
    reader->take = take;
    reader->context = context;
    reader->lines++;
    take_line(reader, line);
    if (memchr(line.bytes, '\\', line.size)) {
        char *room AUTO_FREE = allocate(line.size, 1);
        struct span plain = without_escapes(line, room);

        if (plain.size < line.size)
            take_line(reader, plain);
    }
}
