/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/terms.h"

#include "filter/bytes.h"

#include <stdlib.h>
#include <wchar.h>

enum { NAME_MIN = 3, FURTHER_TERM_MIN = 3, PARTED_MAX = 40 };

/* Some of the reader's text. */
struct run {
    const int32_t *start, *end;
};

typedef bool point_test(int32_t point);

void term_reader_begin(struct term_reader *reader, struct text *room,
                       void (*take)(void *context, const struct term *term), void *context)
{
    reader->take = take;
    reader->context = context;
    reader->letters = NULL;
    reader->room = room;
    reader->text = NULL;
    reader->capacity = 0;
    reader->out_of_memory = false;
}

void term_reader_end(struct term_reader *reader)
{
    if (reader->text)
        explicit_bzero(reader->text, reader->capacity * sizeof *reader->text);
    free(reader->text);
    reader->text = NULL;
    reader->capacity = 0;
}

static bool add_to_text(void *context, int32_t folded)
{
    struct term_reader *reader = context;

    reader->text[reader->size++] = folded;
    return true;
}

/* Folds the bytes into the reader's text. False if there is no memory. */
static bool load(struct term_reader *reader, const char *bytes, size_t size, enum spelling spelling,
                 struct run *text)
{
    if (2 * size >= reader->capacity) {
        size_t capacity = 2 * size + 128;

        term_reader_end(reader);
        reader->text = calloc(capacity, sizeof *reader->text);
        if (!reader->text) {
            reader->out_of_memory = true;
            return false;
        }
        reader->capacity = capacity;
    }
    reader->size = 0;
    spell(bytes, size, reader->room,
          (struct speller){.spelling = spelling, .take = add_to_text, .context = reader});
    *text = (struct run){.start = reader->text, .end = reader->text + reader->size};
    return true;
}

static enum spelling spellings_of(const char *bytes, size_t size)
{
    if (text_is_ascii(bytes, size))
        return SPELLING_FULL + 1;
    return SPELLINGS;
}

static bool is_letter(int32_t point)
{
    return class_of(point) == CLASS_LETTER;
}

static bool is_letter_or_digit(int32_t point)
{
    return class_of(point) != CLASS_SYMBOL;
}

static bool is_visible(int32_t point)
{
    return point > ' ';
}

static bool is_among(int32_t point, const wchar_t *set)
{
    return point != 0 && wcschr(set, (wchar_t)point);
}

static int count_of(struct run run, point_test *test)
{
    int count = 0;

    for (const int32_t *at = run.start; at < run.end; at++)
        count += test(*at);
    return count;
}

/* Takes the next stretch of characters that pass the test out of `rest`. False at the end. */
static bool next_run(struct run *rest, point_test *test, struct run *run)
{
    while (rest->start < rest->end && !test(*rest->start))
        rest->start++;
    run->start = rest->start;
    while (rest->start < rest->end && test(*rest->start))
        rest->start++;
    run->end = rest->start;
    return run->start < run->end;
}

static bool is_half_symbols(struct run run)
{
    return 2 * count_of(run, is_letter_or_digit) <= run.end - run.start;
}

/* Passes on the term that the characters make for which `counts` is true. */
static void make_term(struct term_reader *reader, struct run run, point_test *counts,
                      enum piece_kind kind, enum term_use use)
{
    struct term term = {.kind = kind, .use = use, .points = reader->points};

    for (struct run piece; next_run(&run, counts, &piece);) {
        if (piece.end - piece.start > GLYPHS_MAX - term.length)
            return;
        if (term.count > 0)
            reader->points[term.count++] = TERM_BREAK;
        for (const int32_t *at = piece.start; at < piece.end; at++, term.length++)
            reader->points[term.count++] = bare_letter(*at);
    }
    if (term.length > 0)
        reader->take(reader->context, &term);
}

static enum term_use use_of_name(int length, int banned_from)
{
    if (banned_from > 0 && length >= banned_from)
        return TERM_BANNED_ANYWHERE;
    return TERM_BANNED_AS_WHOLE;
}

/* A name is a term by its letters and digits. One with symbols is also a term as it is written. */
static void read_name(struct term_reader *reader, struct run name, enum piece_kind kind,
                      int banned_from)
{
    int letters = count_of(name, is_letter_or_digit), visible = count_of(name, is_visible);
    bool counts_by_letters = letters >= NAME_MIN && !is_half_symbols(name);

    if (name.end - name.start < NAME_MIN)
        return;
    if (counts_by_letters)
        make_term(reader, name, is_letter_or_digit, kind, use_of_name(letters, banned_from));
    if (!counts_by_letters || visible > letters)
        make_term(reader, name, is_visible, kind, use_of_name(visible, banned_from));
}

/*
 * How firmly two characters side by side hold together. A word is a stretch that holds together at
 * some level, so "O'Neil2 x" has the words "O", "Neil", "2", "O'Neil", "O'Neil2" and "x".
 */
enum tie {
    TIE_NONE,
    TIE_VISIBLE,
    TIE_COMPOUND, /* as in Min-Ji and O'Neil */
    TIE_ACCENT,   /* a folded İ is an i and an accent */
    TIE_SAME_CLASS,
};

static enum tie tie_to_letters(int32_t point)
{
    if (is_letter(point))
        return TIE_SAME_CLASS;
    if (is_accent(point))
        return TIE_ACCENT;
    if (is_among(point, L"-‐'’"))
        return TIE_COMPOUND;
    return is_visible(point) ? TIE_VISIBLE : TIE_NONE;
}

static enum tie tie_between(int32_t before, int32_t after)
{
    if (ascii_is_digit(before) && ascii_is_digit(after))
        return TIE_SAME_CLASS;
    return (enum tie)smaller((int)tie_to_letters(before), (int)tie_to_letters(after));
}

/* Takes the next word of this level out of `rest`. It may be one lone character. False at the end.
 */
static bool next_word(struct run *rest, enum tie level, struct run *word)
{
    if (rest->start == rest->end)
        return false;
    word->start = rest->start++;
    while (rest->start < rest->end && tie_between(rest->start[-1], rest->start[0]) >= level)
        rest->start++;
    word->end = rest->start;
    return true;
}

static void read_words(struct term_reader *reader, struct run name, const struct name_rule *rule)
{
    int banned_from = 0;

    if (rule->bans_words)
        banned_from = rule->banned_from;
    for (enum tie level = TIE_SAME_CLASS; level > TIE_NONE; level--)
        for (struct run rest = name, word; next_word(&rest, level, &word);)
            read_name(reader, word, rule->kind, banned_from);
}

static void read_parts(struct term_reader *reader, struct run name, enum piece_kind kind)
{
    if (name.end - name.start > PARTED_MAX)
        name.end = name.start + PARTED_MAX;
    for (struct run word; next_word(&name, TIE_SAME_CLASS, &word);)
        make_term(reader, word, is_letter_or_digit, kind, TERM_PARTS);
}

void read_names(struct term_reader *reader, const struct name_rule *rule, const char *names)
{
    while (names && *names) {
        size_t size = strcspn(names, rule->separators);
        struct run name;

        for (enum spelling each = 0; each < spellings_of(names, size); each++) {
            if (!load(reader, names, size, each, &name))
                return;
            read_name(reader, name, rule->kind, rule->banned_from);
            if (count_of(name, is_letter) < name.end - name.start)
                read_words(reader, name, rule);
            if (rule->gives_parts)
                read_parts(reader, name, rule->kind);
        }
        names += size + strspn(names + size, rule->separators);
    }
}

/* Quotes, brackets and wildcards at its ends are no part of a term, unless little else is. */
static struct run without_decoration(struct run term)
{
    static const wchar_t decoration[] = L" \t\"'`*[](){}<>“”„‘’«»";
    struct run core = term;

    while (core.start < core.end && is_among(core.start[0], decoration))
        core.start++;
    while (core.start < core.end && is_among(core.end[-1], decoration))
        core.end--;
    if (core.end - core.start < 2)
        return term;
    return core;
}

static void ban(struct term_reader *reader, struct run written, int shortest)
{
    struct run term = without_decoration(written);
    point_test *counts = is_letter_or_digit;

    if (is_half_symbols(term))
        counts = is_visible;
    if (count_of(term, counts) >= shortest)
        make_term(reader, term, counts, PIECE_DENIED, TERM_BANNED_ANYWHERE);
}

static bool is_no_comma(int32_t point)
{
    return point != ',' && point != ';';
}

static bool is_no_separator(int32_t point)
{
    return !is_among(point, L" ,;:|/、");
}

/* Bans the stretches that pass the test, if there is more to the word than one of them. */
static void ban_each(struct term_reader *reader, struct run word, point_test *test, int shortest)
{
    if (count_of(word, test) == word.end - word.start)
        return;
    for (struct run term; next_run(&word, test, &term);)
        ban(reader, term, shortest);
}

void read_banned_words(struct term_reader *reader, const char *words)
{
    while (*words) {
        size_t size = strcspn(words, " \t,");
        struct run word;

        for (enum spelling each = 0; each < spellings_of(words, size); each++) {
            if (!load(reader, words, size, each, &word))
                return;
            ban(reader, word, 1);
            ban_each(reader, word, is_no_comma, 1);
            ban_each(reader, word, is_no_separator, FURTHER_TERM_MIN);
        }
        words += size + strspn(words + size, " \t,");
    }
}

/* Every letter and digit of a line is in its term. */
static bool may_be_in_password(void *context, int32_t folded)
{
    const struct term_reader *reader = context;

    return letter_set_has(reader->letters, bare_letter(folded)) || !is_letter_or_digit(folded);
}

void read_banned_lines(struct term_reader *reader, const char *lines)
{
    while (*lines) {
        size_t size = (size_t)(strchrnul(lines, '\n') - lines);
        struct run line;

        for (enum spelling each = 0; each < spellings_of(lines, size); each++) {
            struct speller test = {.spelling = each, .take = may_be_in_password, .context = reader};

            if ((!reader->letters || spell(lines, size, reader->room, test)) &&
                load(reader, lines, size, each, &line))
                ban(reader, line, 1);
        }
        lines += size + (lines[size] != '\0');
    }
}
