/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/model.h"

#include "filter/bytes.h"
#include "filter/format.h"

/* The magic and the version stand where a filter has its own. */
enum { AT_LETTERS = 12, AT_ROWS = 16, AT_EDGES = 20, AT_ROOT = 24, AT_SEAL = 32 };
enum { HEADER_BYTES = 40, TABLE_BYTES = 2 * 27 * 27 * 27, ROW_BYTES = 27 };
/* An attacker must also guess that another word follows. */
enum { FURTHER_WORD_COST = 22, UNMARKED_WORD_COST = 6, DISGUISES_COST_MAX = 24 * BIT };

/* Edges are in rising order of their bytes. */
static uint32_t follow_byte(const struct model *model, uint32_t node, uint8_t byte)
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

bool model_parse(struct model *model, const uint8_t *bytes, size_t size)
{
    if (size < HEADER_BYTES + CHECKSUM_BYTES || memcmp(bytes, "\211BLOOMPM", MAGIC_BYTES) != 0 ||
        load_le32(bytes + AT_VERSION) != 1)
        return false;

    /* The models of releases 1.1 and 1.2 have tables of letters here, which are passed over. */
    uint64_t edges_at = HEADER_BYTES + (uint64_t)TABLE_BYTES * load_le32(bytes + AT_LETTERS) +
                        (uint64_t)ROW_BYTES * load_le32(bytes + AT_ROWS);
    if (edges_at + UINT64_C(4) * load_le32(bytes + AT_EDGES) + CHECKSUM_BYTES != size)
        return false;
    *model = (struct model){.filter_seal = load_le64(bytes + AT_SEAL),
                            .edges = load_le32(bytes + AT_EDGES),
                            .root = load_le32(bytes + AT_ROOT),
                            .edge_bytes = bytes + edges_at};
    for (size_t byte = 0; byte < COUNT_OF(model->after_root); byte++)
        model->after_root[byte] = follow_byte(model, model->root, (uint8_t)byte);
    return true;
}

/* Apart, since its array would give every step the cost of a stack guard. */
static __attribute__((noinline)) uint32_t follow_bytes(const struct model *model, uint32_t node,
                                                       int32_t point)
{
    char bytes[4];

    for (size_t i = 0, size = text_put(point, bytes); i < size; i++)
        node = follow_byte(model, node, (uint8_t)bytes[i]);
    return node;
}

static uint32_t follow(const void *graph, uint32_t node, int32_t point)
{
    const struct model *model = graph;

    if ((uint32_t)point >= COUNT_OF(model->after_root))
        return follow_bytes(model, node, point);
    if (node == model->root)
        return model->after_root[point];
    return follow_byte(model, node, (uint8_t)point);
}

/* What it adds to a word that it begins at this glyph. */
static int place_cost(const struct glyphs *glyphs, int start)
{
    if (start == 0)
        return 0;
    if (glyphs_cut_a_run(glyphs, start))
        return FURTHER_WORD_COST + UNMARKED_WORD_COST;
    return FURTHER_WORD_COST;
}

static void reach(const struct search *search, const struct reading *reading, struct stretch word)
{
    const struct glyphs *glyphs = search->glyphs;
    uint32_t bits = follow_byte(search->graph, reading->node, 0);

    if (bits == NO_NODE || reading_is_chance(reading, glyphs, word))
        return;
    offer_reading(search->sink, PIECE_WORD, reading, glyphs, word,
                  (int)(bits & 0xFF) * BIT + place_cost(glyphs, word.start));
}

void find_model_words(const struct model *model, struct search search, int first)
{
    search.follow = follow;
    search.reach = reach;
    search.graph = model;
    search.root = model->root;
    search.longest = GLYPHS_MAX;
    if (search.backwards)
        search.longest = REVERSED_MAX;
    search.cost_max = smaller(search.cost_max, DISGUISES_COST_MAX);
    match_from(&search, first);
}
