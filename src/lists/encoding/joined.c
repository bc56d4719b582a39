/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/encoding/joined.h"

enum { MARK = 0xFEFF, SWAPPED_MARK = 0xFFFE, SWAPPED_LINE_FEED = 0x0A00 };

enum evidence { IS_WIDE, MAY_BE_NARROW, IS_NARROW };

struct search {
    struct span text;
    bool big_endian, is_last;
    size_t line_start;
};

static bool is_text_byte(char byte)
{
    return (uint8_t)byte >= ' ' || byte == '\n' || byte == '\r' || byte == '\t';
}

static bool is_mark(const struct search *search, size_t at)
{
    return at + 1 < search->text.size && (memcmp(search->text.bytes + at, "\xFF\xFE", 2) == 0 ||
                                          memcmp(search->text.bytes + at, "\xFE\xFF", 2) == 0);
}

static bool ends_line(const struct search *search, size_t at)
{
    uint32_t unit = unit_at(search->text.bytes + at, 2, search->big_endian);

    return unit == '\n' || unit == '\r' || unit == MARK;
}

/* Narrow text has no zero byte, which UTF-16 has at every line's end at least. */
static struct span run_at(const struct search *search, size_t start)
{
    size_t end = start;

    while (end < search->text.size && is_text_byte(search->text.bytes[end]) &&
           !is_mark(search, end))
        end++;
    return span_of(search->text.bytes + start, end - start);
}

/* The most lines of the run whose size is a multiple of `step`. */
static struct span lines_of(struct span run, size_t step)
{
    run.size -= run.size % step;
    while (run.size > 0 && run.bytes[run.size - 1] != '\n')
        run.size -= step;
    return run;
}

/* In Gurmukhi and Gujarati, every second byte is a line feed's. */
static bool has_word(struct span run)
{
    for (size_t at = 1; at < run.size; at++)
        if (run.bytes[at - 1] != '\n' && run.bytes[at] != '\n')
            return true;
    return false;
}

/* Cuts the run, which is at `start`, to the part that the evidence is about. */
static enum evidence weigh(const struct search *search, size_t start, struct span *run)
{
    size_t end = start + run->size;
    bool is_bounded = is_mark(search, end) || (search->is_last && end == search->text.size);
    bool starts_line = start == search->line_start;

    /* No line of UTF-16 fills the whole buffer. Enough is left over to be told again. */
    if (!search->is_last && search->line_start == 0 && end + 1 >= search->text.size) {
        *run = lines_of(span_of(run->bytes, run->size / 2), 1);
        return run->size > 0 ? IS_NARROW : IS_WIDE;
    }
    if (!is_bounded)
        *run = lines_of(*run, 2);
    if (!has_word(*run))
        return IS_WIDE;

    bool has_line_end = memchr(run->bytes, '\n', run->size);

    if (has_line_end && (run->size % 2 == 1 || (!search->big_endian && lines_of(*run, 2).size > 0)))
        return IS_NARROW;
    if (has_line_end && is_bounded)
        return MAY_BE_NARROW;
    if (!starts_line || !text_is_utf8(run->bytes, run->size))
        return IS_WIDE;
    return run->size % 2 == 1 ? IS_NARROW : MAY_BE_NARROW;
}

static size_t end_of_line(const struct search *search, size_t at)
{
    while (at + 1 < search->text.size && !ends_line(search, at))
        at += 2;
    return at;
}

struct joint find_joint(struct span text, struct byte_order order, bool is_last)
{
    struct search search = {.text = text, .big_endian = order.big_endian, .is_last = is_last};
    size_t weighed = 0;

    for (size_t at = 0; at + 1 < text.size; at += 2) {
        uint32_t unit = unit_at(text.bytes + at, 2, order.big_endian);

        /* A later line waits until it is whole. */
        if (at == search.line_start && at > 0 && !is_last &&
            end_of_line(&search, at) + 1 >= text.size)
            return (struct joint){.wide_end = at};
        if (unit == SWAPPED_MARK || unit == SWAPPED_LINE_FEED)
            return (struct joint){.wide_end = at};
        if (ends_line(&search, at))
            search.line_start = at + 2;
        if (at < weighed || unit <= 0xFF)
            continue;

        struct span run = run_at(&search, at);

        weighed = at + run.size;

        enum evidence evidence = weigh(&search, at, &run);

        /* Under the wrong order, a line of UTF-16 seems to lack its end. */
        if (evidence != IS_WIDE && !order.is_marked &&
            (at != search.line_start || run.bytes[0] == '\n'))
            return (struct joint){.wide_end = search.line_start};
        if (evidence == IS_NARROW)
            return (struct joint){.wide_end = at, .repeat_from = at, .narrow = run};
        if (evidence == MAY_BE_NARROW)
            return (struct joint){.wide_end = end_of_line(&search, at),
                                  .repeat_from = search.line_start,
                                  .narrow = run};
    }
    return (struct joint){.wide_end = text.size};
}
