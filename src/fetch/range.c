/* SPDX-License-Identifier: BSD-3-Clause */
#include "fetch/range.h"

#include "lists/format/line_parsers.h"
#include "util/memory.h"
#include "util/units.h"

#include <math.h>
#include <stdlib.h>

enum { SHA1_SUFFIX_DIGITS = 35, NTLM_SUFFIX_DIGITS = 27, LINES_FOR_STATISTICS = 100 };

static int compare_keys(const void *a, const void *b)
{
    const struct key *first = a, *second = b;

    return key_less(*second, *first) - key_less(*first, *second);
}

void range_sort(struct key_list *range)
{
    size_t kept = 0;

    qsort(range->keys, range->count, sizeof *range->keys, compare_keys);
    for (size_t i = 0; i < range->count; i++)
        if (kept == 0 || !key_equal(range->keys[i], range->keys[kept - 1]))
            range->keys[kept++] = range->keys[i];
    range->count = kept;
}

static size_t suffix_digits(enum key_kind kind)
{
    return kind == KEY_NTLM ? NTLM_SUFFIX_DIGITS : SHA1_SUFFIX_DIGITS;
}

static bool has_suffix_of(struct span line, enum key_kind kind)
{
    return line.size > suffix_digits(kind) && line.bytes[suffix_digits(kind)] == ':';
}

static bool reject_line(const struct line *line, enum key_kind kind, struct error *error)
{
    enum key_kind other = kind == KEY_NTLM ? KEY_SHA1 : KEY_NTLM;
    const char *flaw = "malformed or cut short";

    if (span_starts_with(span_trim(line->text), "<"))
        return fail(error, "the reply is a web page, not hashes; is a proxy or portal in the way?");
    if (has_suffix_of(line->text, other) && count_hex_digits(line->text) == suffix_digits(other))
        flaw =
            other == KEY_NTLM ? "an NTLM hash, not a SHA-1 one" : "a SHA-1 hash, not an NTLM one";
    return fail(error, "line %u of the reply is %s", line->index + 1, flaw);
}

/*
 * A cache can store a reply that was cut between two lines, and serve it with a correct length.
 * Uniform hashes reach close to the end of their range; these stop too far short for chance.
 */
static bool stops_early(uint64_t highest, size_t listed)
{
    double reached = (double)(highest << PREFIX_BITS) / 0x1p64;

    return listed >= LINES_FOR_STATISTICS && pow(reached, (double)listed) < 1e-12;
}

bool parse_range(struct span body, enum key_kind kind, uint32_t prefix, uint64_t min_count,
                 struct key_list *range, struct error *error)
{
    struct line_cursor cursor = cursor_over(body);
    char digits[PREFIX_DIGITS + 1];
    uint64_t highest = 0, count;
    size_t listed = 0; /* rare hashes included */
    bool sorted = true;
    struct line line;
    struct key key;

    snprintf(digits, sizeof digits, "%05X", prefix % PREFIXES);
    *range = (struct key_list){
        .keys = reallocate(NULL, body.size / suffix_digits(kind) + 1, sizeof key)};
    while (next_line(&cursor, &line)) {
        if (line.text.size == 0)
            continue;
        if (!has_suffix_of(line.text, kind) ||
            !parse_hash_line(line.text, kind, digits, &key, &count))
            return reject_line(&line, kind, error);
        if (count == 0)
            continue;
        sorted = sorted && (listed == 0 || key.high > highest);
        highest = most_of(highest, key.high);
        listed++;
        if (count >= min_count)
            range->keys[range->count++] = key;
    }
    if (listed == 0)
        return fail(error, "the reply is empty, and every range has hashes");
    if (stops_early(highest, listed))
        return fail(error, "the reply is cut short: its hashes stop well before the range's end");
    if (!sorted)
        range_sort(range);
    return true;
}
