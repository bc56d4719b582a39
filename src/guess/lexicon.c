/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/lexicon.h"

#include "filter/bytes.h"

/* An edge is a byte, whether it is its node's last, and its target. The byte 0 ends a word. */
enum { EDGE_IS_LAST = 1 << 8, EDGE_TARGET_SHIFT = 9 };
enum { PATHS_MAX = 64, STEPS_MAX = 1024 };
enum {
    GAP_COST = 5 * BIT,
    DIGIT_GAP_COST = 10 * BIT,
    SAME_GAP_COST = 3,
    TITLE_CASE_COST = 2 * BIT,
    ODD_CASE_COST = 4 * BIT
};

/* An attacker must also guess that another word follows. */
enum { FURTHER_WORD_COST = 22, UNMARKED_WORD_COST = 6 };

#define NO_NODE UINT32_MAX

/* One way to read the glyphs so far. */
struct path {
    uint32_t node;
    int length, gaps, cost;
    int32_t gap;  /* the key that was last passed over */
    bool at_word; /* the next glyph begins a word of a phrase */
    bool ends_in_gap, has_letter, has_disguise, has_odd_capital;
};

struct search {
    const struct model *model;
    struct path paths[PATHS_MAX];
    int count;
};

/* Edges are in rising order of their bytes. */
static uint32_t follow(const struct model *model, uint32_t node, uint8_t byte)
{
    for (; node < model->edges; node++) {
        uint32_t edge = load_le32(model->edge_bytes + 4 * (size_t)node);

        if ((uint8_t)edge == byte)
            return edge >> EDGE_TARGET_SHIFT;
        if ((uint8_t)edge > byte || (edge & EDGE_IS_LAST))
            break;
    }
    return NO_NODE;
}

static inline void push(struct search *search, struct path path)
{
    if (path.node != NO_NODE && search->count < PATHS_MAX)
        search->paths[search->count++] = path;
}

/* Inline, so that the path stays in registers: a verdict spends a third of its time here. */
static inline void read_as(struct search *search, struct path path, int32_t point, int cost)
{
    char bytes[4] = {(char)point};
    size_t size = point < 0x80 ? 1 : text_put(point, bytes);

    for (size_t i = 0; i < size; i++)
        path.node = follow(search->model, path.node, (uint8_t)bytes[i]);
    path.cost += cost;
    push(search, path);
}

static void read_glyph(struct search *search, struct path path, const struct glyph *glyph)
{
    bool was_at_word = path.at_word;

    path.length++;
    /* Something may stand between a phrase's words, or, for more, inside a word: p-a-s-s, p1a2s3s.
     */
    bool as_before =
        glyph->key == path.gap || (ascii_is_digit(path.gap) && glyph->key == path.gap + 1);
    if (glyph->class != CLASS_LETTER && path.length > 1 &&
        (was_at_word || !path.gap || as_before)) {
        struct path passed = path;

        passed.cost += as_before                     ? SAME_GAP_COST
                       : glyph->class == CLASS_DIGIT ? DIGIT_GAP_COST
                       : was_at_word                 ? BIT
                                                     : GAP_COST;
        passed.gap = glyph->key;
        passed.gaps++;
        passed.ends_in_gap = true;
        push(search, passed);
    }
    path.has_odd_capital |= glyph->upper && !was_at_word;
    path.has_letter |= glyph->class == CLASS_LETTER;
    path.at_word = path.ends_in_gap = false;
    if (glyph->folded > ' ')
        read_as(search, path, glyph->folded, 0);

    int cost = glyph->looks_like[0] ? glyph_disguise_cost(glyph, !path.has_disguise) : 0;
    path.has_disguise = true;
    for (int i = 0; i < 2 && glyph->looks_like[i]; i++)
        read_as(search, path, glyph->looks_like[i], cost + i * BIT);
}

static void offer_word(const struct glyphs *glyphs, int start, struct path path, int cost,
                       const struct piece_sink *sink)
{
    int end = start + path.length;

    if ((path.has_disguise && !path.has_letter) ||
        (path.cost > 0 && path.length - path.gaps < DISGUISED_MIN) ||
        (path.gaps > 0 &&
         (path.ends_in_gap || glyphs_cut_a_run(glyphs, start) || glyphs_cut_a_run(glyphs, end))))
        return;

    int case_cost = glyphs_case_cost(glyphs, start, end);
    if (!path.has_odd_capital)
        case_cost = smaller(case_cost, TITLE_CASE_COST);
    else if (case_cost > TITLE_CASE_COST)
        case_cost += ODD_CASE_COST;
    if (start > 0)
        cost += FURTHER_WORD_COST + glyphs_cut_a_run(glyphs, start) * UNMARKED_WORD_COST;
    offer(sink, PIECE_WORD, start, end, cost + path.cost + case_cost);
}

void find_model_words(const struct model *model, const struct glyphs *glyphs, int first,
                      bool backwards, const struct piece_sink *sink)
{
    int room = backwards ? smaller(first + 1, REVERSED_MAX) : glyphs->count - first;
    struct search search;

    search.model = model;
    search.count = 0;
    push(&search,
         (struct path){.node = model->root, .cost = backwards * REVERSAL_COST, .at_word = true});
    for (int steps = 0; search.count > 0 && steps < STEPS_MAX; steps++) {
        struct path path = search.paths[--search.count];
        uint32_t bits = path.at_word ? NO_NODE : follow(model, path.node, 0);

        if (bits != NO_NODE)
            offer_word(glyphs, backwards ? first + 1 - path.length : first, path,
                       (int)(bits & 0xFF) * BIT, sink);
        if (path.length == room)
            continue;
        read_glyph(&search, path,
                   &glyphs->at[backwards ? first - path.length : first + path.length]);
        /* The space in a phrase need not be typed. */
        if (!path.at_word) {
            path.node = follow(model, path.node, ' ');
            path.at_word = true;
            push(&search, path);
        }
    }
}
