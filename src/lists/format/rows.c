/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/format/rows.h"

#include "lists/format/detect.h"
#include "lists/format/line_parsers.h"
#include "util/units.h"

#include <inttypes.h>

/* Unless the hash proves it, the rest may be "salt:password", so that reading is kept too. */
static void take_after_salt(struct parser *parser, struct span hash, struct span rest)
{
    const char *colon = memrchr(rest.bytes, ':', rest.size);

    if (colon && !parser->options->is_verifying && !hash_proves(hash, rest, &parser->room))
        take_spare(parser, span_between(colon + 1, rest.bytes + rest.size));
}

static bool take_row(struct parser *parser, const struct row *row)
{
    const struct table_layout *layout = &parser->plan->table;
    size_t filled = row->count;
    uint64_t count = UINT64_MAX;

    while (filled > 0 && span_trim(row->fields[filled - 1]).size == 0)
        filled--;
    if (filled == 0)
        return parser_skip(parser, FATE_BLANK);
    /* An unquoted delimiter in a password would shift the columns. */
    if ((filled > layout->fields && layout->reach == ONE_FIELD) || row->count <= layout->column)
        return fail_for_option(
            parser->error, "this row has %s where the table has %zu%s",
            COUNTED(row->count, "field"),
            layout->fields > layout->column ? layout->fields : layout->column + 1,
            filled > layout->fields
                ? "; --column N- takes the rest of each line, and --column last its last field"
                : "");
    if (layout->count_column != SIZE_MAX &&
        (layout->count_column >= row->count ||
         !span_to_count(span_trim(row->fields[layout->count_column]), &count)))
        return fail(parser->error, "the count in column %zu is not a whole number",
                    layout->count_column + 1);

    struct span password =
        row->fields[layout->reach == LAST_FIELD ? row->count - 1 : layout->column];
    if (memchr(password.bytes, '\n', password.size))
        return fail(parser->error,
                    "a quoted password runs over %u lines up to here; use "
                    "--no-quotes if quotes are part of the passwords",
                    row->lines);
    if (fate_of_count(parser, count) != FATE_KEPT)
        return parser_skip(parser, fate_of_count(parser, count));
    if (layout->hashes)
        return take_hash(parser, password, parser->lines == 0 && count_hex_digits(password) < 32);
    if (!(parser->plan->is_typed ? take_typed : take_password)(parser, password))
        return false;
    if (parser->plan->is_pot_file)
        take_after_salt(parser, row->fields[0], password);
    return true;
}

static bool take_table_line(struct parser *parser, const struct line *given)
{
    struct span line = given->text;
    struct row *row = parser->row;

    if (!row->inside_quotes && is_comment(line))
        return parser_skip(parser, FATE_COMMENT);

    enum row_status status = row_feed(row, line, &parser->plan->table);
    if (status == ROW_TOO_LONG && row->lines == 1 && line.size > LINE_BYTES_MAX)
        return parser_skip(parser, FATE_TOO_LONG);
    if (status == ROW_TOO_LONG)
        return fail(parser->error, "a row of over %d fields or 64 KiB; is a quote left open?",
                    FIELDS_MAX);
    if (status == ROW_BAD_QUOTE)
        return fail_for_option(parser->error,
                               "text after a closing quote; use --no-quotes if quotes are part "
                               "of the passwords");
    return status == ROW_CONTINUES || take_row(parser, row);
}

/* A row over several lines has only the likelier reading. */
static bool take_row_again(struct parser *parser, const struct line *line)
{
    struct row *row = parser->row;

    if (row->inside_quotes || row->lines > 1 || parser->plan->table.hashes)
        return true;

    bool ok = take_table_line(parser, line);

    row->inside_quotes = false;
    return ok;
}

bool parse_table_chunk(struct parser *parser, const struct chunk *chunk, struct row *row,
                       uint64_t first_line, struct error *error)
{
    struct line_cursor cursor = parser_begin(parser, chunk, error);
    struct line line;
    bool ok = true;

    parser->row = row;
    while (ok && next_line(&cursor, &line)) {
        parser->lines = line.index;
        parser->first_of_line = parser->count;
        if (first_line + line.index < chunk->plan.table.heading_lines)
            parser_skip(parser, FATE_HEADING);
        else
            ok = take_decoded(parser, &line, take_table_line, take_row_again);
        if (ok && line.text.size == 0 && !row->inside_quotes &&
            first_line + line.index >= chunk->plan.table.heading_lines)
            skip_blank_lines(parser, &cursor);
    }
    if (ok && chunk->ends_file && row->inside_quotes && !chunk->error.text[0])
        ok = fail_for_option(error,
                             "the file ends inside a quote that opened on line %" PRIu64
                             "; use --no-quotes if quotes are part of the passwords",
                             first_line + parser->lines + 2 - row->lines);
    return parser_finish(parser, &cursor, ok);
}
