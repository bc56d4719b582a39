/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/terms.h"

#include "guess/matcher.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>
#include <wchar.h>

enum { TERM_MIN = 3, PART_MIN = 4, PARTED_MAX = 40, TERM_COST = 1 * BIT, PART_COST = 4 * BIT };
enum {
    FORBIDDEN = NO_MATCH
}; /* the cost of a piece that refuses the password, whatever its split */

static uint32_t child_of(const struct terms *terms, uint32_t node, int32_t point)
{
    for (node = terms->nodes[node].child; node && terms->nodes[node].point != point;)
        node = terms->nodes[node].sibling;
    return node;
}

void terms_free(struct terms *terms)
{
    if (terms->nodes)
        explicit_bzero(terms->nodes, terms->count * sizeof *terms->nodes);
    free(terms->nodes);
}

/* The node's child, which is added if it is not there. 0 when out of memory. */
static uint32_t grow(struct terms *terms, uint32_t node, int32_t point)
{
    if (terms->count == terms->capacity) {
        struct term_node *nodes = calloc(2 * terms->capacity + 64, sizeof *nodes);

        terms->out_of_memory |= !nodes;
        if (!nodes)
            return 0;
        if (terms->nodes)
            memcpy(nodes, terms->nodes, terms->count * sizeof *nodes);
        terms_free(terms);
        terms->nodes = nodes;
        terms->capacity = 2 * terms->capacity + 64;
        terms->count += terms->count == 0;
    }
    if (!child_of(terms, node, point)) {
        terms->nodes[terms->count] =
            (struct term_node){.point = point, .parent = node, .sibling = terms->nodes[node].child};
        terms->nodes[node].child = terms->count++;
    }
    return child_of(terms, node, point);
}

/* Adds glyphs [start, end) of the scratch. With `as_parts`, each long beginning is a part. */
static void add(struct terms *terms, enum piece_kind kind, int start, int end, int banned_from,
                bool as_parts)
{
    const struct glyph *at = terms->scratch->at;
    int symbols = 0, length = 0;
    uint32_t node = 0;

    for (int i = start; i < end; i++)
        symbols += at[i].class == CLASS_SYMBOL;

    bool has_symbols = 2 * symbols >= end - start;
    for (int i = start; i < end && !terms->out_of_memory; i++) {
        if (at[i].class == CLASS_SYMBOL && (!has_symbols || at[i].folded <= ' '))
            continue;
        if (length++ > 0 && at[i - 1].class == CLASS_SYMBOL &&
            (!has_symbols || at[i - 1].folded <= ' '))
            node = grow(terms, node, ' ');
        node = grow(terms, node, bare_letter(at[i].folded));
        if (node && as_parts && length >= PART_MIN && !terms->nodes[node].kind) {
            terms->nodes[node].kind = (uint8_t)kind;
            terms->nodes[node].is_part = true;
        }
    }
    if (node && !as_parts && length >= TERM_MIN) {
        terms->nodes[node].kind = (uint8_t)kind;
        terms->nodes[node].is_part = false;
    }
    if (node && banned_from > 0 && length >= banned_from) {
        terms->nodes[node].banned_kind = (uint8_t)kind;
        terms->nodes[node].has_symbols = has_symbols;
        terms->has_bans = true;
    }
}

void terms_add_names(struct terms *terms, enum piece_kind kind, const char *names,
                     const char *separators, int banned_from)
{
    const struct glyphs *name = terms->scratch;

    for (size_t size; names && *names; names += size + strspn(names + size, separators)) {
        glyphs_read(terms->scratch, names, size = strcspn(names, separators), terms->room);
        add(terms, kind, 0, name->count, banned_from, false);
        for (int start = 0, end = 1; end <= name->count; end++) {
            if (end < name->count && name->at[end].class == name->at[start].class)
                continue;
            if (name->at[start].class != CLASS_SYMBOL)
                add(terms, kind, start, end, kind == PIECE_GECOS ? banned_from : 0, false);
            for (; (kind == PIECE_USER || kind == PIECE_GECOS) && start < smaller(end, PARTED_MAX);
                 start++)
                add(terms, kind, start, smaller(end, PARTED_MAX), 0, true);
            start = end;
        }
    }
}

/* Quotes, brackets and wildcards at its ends are no part of a term, unless little else is. */
static void ban(struct terms *terms, int start, int end, int shortest)
{
    static const wchar_t decoration[] = L" \t\"'`*[](){}<>“”„‘’«»";
    int first = start, last = end;

    while (first < last && wcschr(decoration, (wchar_t)terms->scratch->at[first].folded))
        first++;
    while (first < last && wcschr(decoration, (wchar_t)terms->scratch->at[last - 1].folded))
        last--;
    add(terms, PIECE_DENIED, last - first < 2 ? start : first, last - first < 2 ? end : last,
        shortest, false);
}

void terms_ban_words(struct terms *terms, const char *words)
{
    const struct glyphs *word = terms->scratch;

    for (size_t size; *words; words += size + strspn(words + size, " \t,")) {
        glyphs_read(terms->scratch, words, size = strcspn(words, " \t,"), terms->room);
        ban(terms, 0, word->count, 1);
        /* It may be several terms, with other separators than the manual's. */
        for (int start = 0, end = 0; end <= word->count; end++) {
            if (end == word->count || wcschr(L" ,;:|/、", (wchar_t)word->at[end].folded)) {
                ban(terms, start, end, TERM_MIN);
                start = end + 1;
            }
        }
    }
}

/* Letters that change with their neighbours, when a text is normalised, tell nothing. */
static bool lacks_letter(const bool present[256], const char *line, size_t size)
{
    bool lacks = false;

    for (size_t at = 0; at < size;) {
        int32_t point = (uint8_t)line[at] < 0x80 ? line[at++] : text_next(line, size, &at);
        bool is_stable = point < 0x1100 || (point >= 0x4E00 && point < 0xD7A4);

        if (point < 0) /* then the whole line is read as another encoding */
            return false;
        if (present[bare_letter(point) % 256] || !is_stable || class_of(point) == CLASS_SYMBOL)
            continue;
        if (point < 0x80)
            return true;
        lacks |= utf8proc_category(point) <= UTF8PROC_CATEGORY_LO;
    }
    return lacks;
}

void terms_ban_lines(struct terms *terms, const char *lines, const struct glyphs *password)
{
    bool present[256] = {false};

    for (int i = 0; password && i < password->count; i++) {
        const struct glyph *glyph = &password->at[i];

        present[bare_letter(glyph->folded) % 256] = true;
        present[(uint8_t)glyph->looks_like[0]] = present[(uint8_t)glyph->looks_like[1]] = true;
    }
    for (size_t size; *lines; lines += size + (lines[size] != '\0')) {
        size = (size_t)(strchrnul(lines, '\n') - lines);
        if (password && lacks_letter(present, lines, size))
            continue;
        glyphs_read(terms->scratch, lines, size, terms->room);
        ban(terms, 0, terms->scratch->count, 1);
    }
}

static uint32_t follow(const void *graph, uint32_t node, int32_t point)
{
    node = child_of(graph, node, bare_letter(point));
    return node ? node : NO_NODE;
}

static void reach(const struct search *search, const struct reading *reading, struct stretch word)
{
    int start = word.start, end = word.end;
    const struct term_node *term = &((const struct terms *)search->graph)->nodes[reading->node];
    int cost = term->kind && !reading_is_chance(reading, search->glyphs, word)
                   ? reading_cost(reading, search->glyphs, word)
                   : NO_MATCH;
    /* With digits or doubled letters left out, a short term would turn up by chance. */
    bool is_chance = (reading->traits & (HAS_FILLER | HAS_ECHO) && reading->read <= PART_MIN) ||
                     (term->has_symbols && reading->gap > ' ');

    if (term->banned_kind && !is_chance)
        offer(search->sink, term->banned_kind, start, end, FORBIDDEN);
    else if (term->kind && !term->is_part && end - start == search->glyphs->count &&
             !(reading->traits & (HAS_DISGUISE | HAS_FILLER | HAS_ECHO)))
        offer(search->sink, term->kind, start, end, FORBIDDEN);
    if (cost != NO_MATCH)
        offer(search->sink, term->kind, start, end, cost + (term->is_part ? PART_COST : TERM_COST));
}

void find_terms(const struct terms *terms, struct search search, int first)
{
    search.follow = follow;
    search.reach = reach;
    search.graph = terms;
    search.longest = GLYPHS_MAX;
    search.cost_max = NO_MATCH;
    if (terms->count > 0)
        match_from(&search, first);
}

static void note_forbidden(void *kind, struct piece piece)
{
    if (piece.cost == FORBIDDEN && piece.kind > *(enum piece_kind *)kind)
        *(enum piece_kind *)kind = piece.kind;
}

enum piece_kind forbidden_term(const struct terms *terms, const struct glyphs *glyphs)
{
    enum piece_kind kind = PIECE_CHARACTER;
    const struct piece_sink sink = {.take = note_forbidden, .context = &kind};

    /* A term that is not banned is forbidden only as the whole password. */
    for (int i = 0; i < glyphs->count && (i == 0 || terms->has_bans); i++) {
        find_terms(terms, (struct search){.glyphs = glyphs, .sink = &sink}, i);
        find_terms(terms, (struct search){.glyphs = glyphs, .sink = &sink, .backwards = true},
                   glyphs->count - 1 - i);
    }
    return kind;
}
