/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/letters.h"

#include "filter/bytes.h"

enum { RUN_MIN = 4, RUN_MAX = 20, RUN_COST = 5 * BIT };

static bool is_russian(const struct glyph *glyph)
{
    return glyph->folded >= 0x430 && glyph->folded <= 0x44F;
}

/* From 1 for "a", or 0 if it stands for no Latin letter. One table knows Russian by its keys. */
static unsigned symbol_of(const struct glyph *glyph, bool by_keys)
{
    static const char keys[] = "f,dult;pbqrkvyjghcnea[wxio]sm'.z"; /* of the Russian layout */
    int32_t letter = glyph->looks_like[0] ? glyph->looks_like[0] : glyph->folded;

    if (by_keys)
        letter = is_russian(glyph) ? keys[glyph->folded - 0x430] : 0;
    return letter >= 'a' && letter <= 'z' ? (unsigned)(letter - 'a' + 1) : 0;
}

static const uint8_t *row_after(const struct model *model, uint32_t table, unsigned context)
{
    uint32_t row = load_le16(model->row_numbers + 2 * ((size_t)table * MODEL_CONTEXTS + context));

    return model->row_bytes + MODEL_SYMBOLS * (size_t)(row < model->rows ? row : 0);
}

void find_letters(const struct model *model, const struct glyphs *glyphs, int start, int room,
                  const struct piece_sink *sink)
{
    const uint8_t *rows[MODEL_TABLES_MAX];
    int costs[MODEL_TABLES_MAX] = {0}, extra = RUN_COST;
    bool by_keys = is_russian(&glyphs->at[start]), has_disguise = false;
    unsigned context = 0;

    if (glyphs->at[start].class != CLASS_LETTER)
        return;
    for (uint32_t table = 0; table < model->tables; table++)
        rows[table] = row_after(model, table, 0);
    for (int end = start + 1; end <= glyphs->count && end - start <= RUN_MAX; end++) {
        const struct glyph *glyph = &glyphs->at[end - 1];
        unsigned symbol = symbol_of(glyph, by_keys);
        int least = NO_MATCH, least_open = NO_MATCH;

        if (symbol == 0)
            break;
        /* The tables leave accents out, so one costs a bit less here than in a word. */
        if (glyph->looks_like[0] && !by_keys)
            extra +=
                glyph_disguise_cost(glyph, !has_disguise) - (glyph->class == CLASS_LETTER) * BIT;
        has_disguise |= glyph->class != CLASS_LETTER;
        context = (context * MODEL_SYMBOLS + symbol) % MODEL_CONTEXTS;
        for (uint32_t table = 0; table < model->tables; table++) {
            costs[table] += rows[table][symbol];
            rows[table] = row_after(model, table, context);
            least_open = smaller(least_open, costs[table]);
            least = smaller(least, costs[table] + rows[table][0]);
        }
        if (least_open + extra >= room)
            break;
        if (end - start >= RUN_MIN && least < NO_MATCH)
            offer(sink, PIECE_LETTERS, start, end,
                  least + extra + glyphs_case_cost(glyphs, start, end));
    }
}
