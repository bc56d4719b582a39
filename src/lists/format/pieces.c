/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/format/pieces.h"

#include "filter/place.h"
#include "lists/format/table.h"
#include "util/memory.h"
#include "util/units.h"

/*
 * How many different pieces of each length a list may give. All together, these refuse about 15
 * more in 10,000 random passwords of ten letters and digits. Shorter pieces are never looked
 * up.
 */
static const uint32_t allowed[] = {[3] = 1400, [4] = 4500, [5] = 7000, [6] = 80000};

enum { LENGTHS = COUNT_OF(allowed), SEEN_BITS = 1 << 23 };

struct census {
    uint32_t counts[PIECE_ROLES][LENGTHS];
    uint8_t seen[SEEN_BITS / 8];
};

/* Letters and digits, of which all that is not ASCII may be one. */
struct run {
    uint64_t hash;
    size_t length;
    bool has_ascii;
};

static bool is_in_run(char byte)
{
    return (uint8_t)byte >= 0x80 || ascii_is_digit(byte) ||
           (ascii_lower(byte) >= 'a' && ascii_lower(byte) <= 'z');
}

static void extend(struct run *run, char byte)
{
    run->hash = run->hash * 257 + (uint8_t)ascii_lower(byte);
    run->length += ((uint8_t)byte & 0xC0) != 0x80;
    run->has_ascii |= (uint8_t)byte < 0x80;
}

static void count(struct census *census, struct run run, enum piece_role role)
{
    uint64_t bit = mix(run.hash * PIECE_ROLES + role) % SEEN_BITS;

    if (!run.has_ascii || run.length >= LENGTHS || (census->seen[bit / 8] >> bit % 8 & 1))
        return;
    census->seen[bit / 8] |= (uint8_t)(1U << bit % 8);
    census->counts[role][run.length]++;
}

enum piece_role role_at(const struct piece_rule *rule, char bound)
{
    if (bound == '\n' || bound == '\r' || (bound && strchr(rule->regular, bound)))
        return AS_COLUMN;
    return bound && strchr(FIELD_SEPARATORS, bound) ? AS_FIELD : AS_PIECE;
}

/* Counts each run of the line, and the runs of each column joined. */
static void count_line(struct census *census, const struct piece_rule *rule, struct span line)
{
    struct run run = {.length = 0}, joined = run;
    enum piece_role before = AS_COLUMN;

    for (size_t at = 0; at <= line.size; at++) {
        if (at < line.size && is_in_run(line.bytes[at])) {
            extend(&run, line.bytes[at]);
            extend(&joined, line.bytes[at]);
            continue;
        }

        enum piece_role after = at < line.size ? role_at(rule, line.bytes[at]) : AS_COLUMN;

        count(census, run, before > after ? before : after);
        if (after == AS_COLUMN && joined.length > run.length)
            count(census, joined, AS_PIECE);
        if (after == AS_COLUMN)
            joined = (struct run){.length = 0};
        run = (struct run){.length = 0};
        before = after;
    }
}

static void find_regular_separators(struct span text, struct piece_rule *rule)
{
    size_t lines = 0, having[sizeof FIELD_SEPARATORS] = {0}, found = 0;
    struct line_cursor cursor = cursor_over(text);

    for (struct line line; next_line(&cursor, &line); lines += line.text.size > 0)
        for (size_t i = 0; line.text.size > 0 && FIELD_SEPARATORS[i]; i++)
            having[i] += memchr(line.text.bytes, FIELD_SEPARATORS[i], line.text.size) != NULL;
    for (size_t i = 0; FIELD_SEPARATORS[i]; i++)
        if ((double)having[i] >= REGULAR_SHARE * (double)lines)
            rule->regular[found++] = FIELD_SEPARATORS[i];
}

struct piece_rule survey_pieces(struct span text)
{
    struct census *census AUTO_FREE = allocate(1, sizeof *census);
    struct line_cursor cursor = cursor_over(text);
    struct piece_rule rule = {.regular = ""};

    find_regular_separators(text, &rule);
    for (struct line line; next_line(&cursor, &line);)
        count_line(census, &rule, line.text);
    for (size_t length = 0; length < LENGTHS; length++) {
        uint32_t pieces = 0;

        for (enum piece_role role = AS_FIELD; allowed[length] > 0 && role < PIECE_ROLES; role++) {
            pieces += census->counts[role][length];
            if (pieces > allowed[length])
                rule.left_out[role] |= 1U << length;
        }
    }
    return rule;
}

bool is_left_out(const struct piece_rule *rule, struct span piece, enum piece_role role)
{
    piece = span_trim(piece);
    return piece.size < LENGTHS && (rule->left_out[role] >> piece.size & 1) &&
           text_is_ascii(piece.bytes, piece.size);
}

unsigned longest_left_out(const struct piece_rule *rule)
{
    unsigned length = 0;

    while (rule->left_out[AS_PIECE] >> (length + 1))
        length++;
    return length;
}
