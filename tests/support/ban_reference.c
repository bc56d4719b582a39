/* SPDX-License-Identifier: BSD-3-Clause */
#include "ban_reference.h"

#include "guess/glyphs.h"

#include <string.h>
#include <wchar.h>

static struct glyphs password, written;
static struct text room;

struct bare_term {
    int32_t at[GLYPHS_MAX];
    int length;
};

static bool is_in(const struct glyph *glyph, const wchar_t *set)
{
    return wcschr(set, (wchar_t)glyph->folded) != NULL;
}

static struct bare_term term_of(int start, int end, bool with_symbols, bool backwards)
{
    struct bare_term term = {.length = 0};

    for (int i = start; i < end; i++) {
        const struct glyph *glyph = &written.at[backwards ? end - 1 - (i - start) : i];

        if (glyph->class != CLASS_SYMBOL || (with_symbols && glyph->folded > ' '))
            term.at[term.length++] = bare_letter(glyph->folded);
    }
    return term;
}

static bool stands_for(int at, int32_t point, bool anywhere)
{
    const struct glyph *glyph = &password.at[at];

    return bare_letter(glyph->folded) == point || (point && glyph->second_twin == point) ||
           (anywhere && glyph->class != CLASS_LETTER && point &&
            (glyph->looks_like[0] == point || glyph->looks_like[1] == point));
}

/* Between the term's characters k - 1 and k. */
static bool may_stand_between(int at, const struct bare_term *term, int k, bool anywhere)
{
    const struct glyph *glyph = &password.at[at];

    if (glyph->class == CLASS_SYMBOL || glyph->is_of_sign || is_mark(glyph->folded))
        return true;
    return anywhere && term->length >= 5 &&
           (glyph->class == CLASS_DIGIT || stands_for(at, term->at[k - 1], true));
}

/* Reads a name or a term into `written`. */
static void read_written(const char *text, size_t size, bool is_plain)
{
    static struct glyphs full;

    glyphs_read(&full, text, size, &room);
    written.count = 0;
    for (int i = 0; i < full.count; i++) {
        const struct glyph *glyph = &full.at[i];

        if (!is_plain || !(glyph->is_of_sign || is_mark(glyph->folded)))
            written.at[written.count++] = *glyph;
        else if (glyph->is_of_sign && glyph->typed)
            written.at[written.count++] = (struct glyph){.folded = 0xFFFD, .class = CLASS_SYMBOL};
    }
}

static bool only_blanks(int start, int end)
{
    for (int i = start; i < end; i++)
        if (password.at[i].folded > ' ')
            return false;
    return true;
}

static bool ends_password(int last)
{
    while (last + 1 < password.count && is_mark(password.at[last + 1].folded))
        last++;
    return password.at[last].folded > ' ' && only_blanks(last + 1, password.count);
}

/* can[k][at]: the term's first k + 1 characters can be read so that the last is glyph `at`. */
static bool is_found(const struct bare_term *term, bool anywhere)
{
    static bool can[GLYPHS_MAX][GLYPHS_MAX];
    bool goes_on = true;

    for (int k = 0; k < term->length && goes_on; k++) {
        goes_on = false;
        for (int at = 0; at < password.count; at++) {
            bool follows = k == 0 && (anywhere || only_blanks(0, at));

            for (int last = at - 1; k > 0 && last >= 0 && !follows; last--) {
                follows = can[k - 1][last];
                if (last == 0 || !may_stand_between(last, term, k, anywhere))
                    break;
            }
            can[k][at] = follows && stands_for(at, term->at[k], anywhere);
            goes_on = goes_on || can[k][at];
            if (can[k][at] && k == term->length - 1 && (anywhere || ends_password(at)))
                return true;
        }
    }
    return false;
}

static bool is_found_either_way(int start, int end, bool with_symbols, bool anywhere)
{
    struct bare_term forwards = term_of(start, end, with_symbols, false);
    struct bare_term backwards = term_of(start, end, with_symbols, true);

    return is_found(&forwards, anywhere) || is_found(&backwards, anywhere);
}

static int length_of(int start, int end, bool with_symbols)
{
    return term_of(start, end, with_symbols, false).length;
}

static bool is_half_symbols(int start, int end)
{
    return 2 * (end - start - length_of(start, end, false)) >= end - start;
}

static bool term_bans(int start, int end, int shortest)
{
    const wchar_t *decoration = L" \t\"'`*[](){}<>“”„‘’«»";
    int first = start, last = end;

    while (first < last && is_in(&written.at[first], decoration))
        first++;
    while (first < last && is_in(&written.at[last - 1], decoration))
        last--;
    if (last - first >= 2)
        start = first, end = last;

    bool with_symbols = is_half_symbols(start, end);
    return length_of(start, end, with_symbols) >= shortest &&
           is_found_either_way(start, end, with_symbols, true);
}

static bool a_piece_bans(const wchar_t *separators, int shortest)
{
    for (int start = 0, end = 0; end <= written.count; end++) {
        if (end < written.count && !is_in(&written.at[end], separators))
            continue;
        if (term_bans(start, end, shortest))
            return true;
        start = end + 1;
    }
    return false;
}

static bool terms_ban(const char *terms, const char *separators, const char *typed, bool splits)
{
    glyphs_read(&password, typed, strlen(typed), &room);
    for (size_t size; *terms; terms += size + (terms[size] != '\0')) {
        size = strcspn(terms, separators);
        for (int is_plain = 0; is_plain <= 1; is_plain++) {
            read_written(terms, size, is_plain);
            if (term_bans(0, written.count, 1) ||
                (splits && (a_piece_bans(L",;", 1) || a_piece_bans(L" ,;:|/、", 3))))
                return true;
        }
    }
    return false;
}

bool reference_lines_ban(const char *lines, const char *typed)
{
    return terms_ban(lines, "\n", typed, false);
}

bool reference_words_ban(const char *words, const char *typed)
{
    return terms_ban(words, " \t,", typed, true);
}

static bool name_bans(int start, int end, int anywhere_from)
{
    for (int with_symbols = 0; with_symbols <= 1 && end - start >= 3; with_symbols++) {
        int length = length_of(start, end, with_symbols);

        if (!with_symbols && (length < 3 || is_half_symbols(start, end)))
            continue;
        if (is_found_either_way(start, end, with_symbols,
                                anywhere_from > 0 && length >= anywhere_from))
            return true;
    }
    return false;
}

static bool is_of_word(int kind, int at)
{
    if (at < 0 || at == written.count)
        return false;

    const struct glyph *glyph = &written.at[at];
    bool is_letter = glyph->class == CLASS_LETTER;
    const bool kinds[] = {
        is_letter, glyph->class == CLASS_DIGIT, is_letter || is_accent(glyph->folded),
        is_letter || is_accent(glyph->folded) || is_in(glyph, L"-‐'’"), glyph->folded > ' '};
    return kinds[kind];
}

static bool written_name_bans(int name_from, int word_from)
{
    for (int kind = 0; kind < 5; kind++) {
        for (int start = 0; start < written.count; start++) {
            int end = start;

            while (!is_of_word(kind, start - 1) && is_of_word(kind, end))
                end++;
            if (name_bans(start, end, word_from))
                return true;
        }
    }
    return name_bans(0, written.count, name_from);
}

bool reference_name_bans(const char *name, int name_from, int word_from, const char *typed)
{
    glyphs_read(&password, typed, strlen(typed), &room);
    for (int is_plain = 0; is_plain <= 1; is_plain++) {
        read_written(name, strlen(name), is_plain);
        if (written_name_bans(name_from, word_from))
            return true;
    }
    return false;
}
