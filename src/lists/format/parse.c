/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/format/parse.h"

#include "lists/format/detect.h"
#include "lists/format/escapes.h"
#include "lists/format/line_parsers.h"
#include "util/memory.h"
#include "util/units.h"

#include <inttypes.h>
#include <stdlib.h>

static bool skip(struct parser *parser, enum fate fate)
{
    parser->tally.lines[fate]++;
    return true;
}

static struct key *new_key(struct parser *parser)
{
    if (parser->key_lines)
        parser->key_lines[parser->count] = parser->lines;
    return &parser->keys[parser->count++];
}

static void flush(struct parser *parser)
{
    if (parser->sha1)
        parser->sha1(parser->jobs, parser->pending, parser->plan->kind == KEY_FOLDED);
    parser->pending = 0;
}

static enum fate fate_of_count(const struct parser *parser, uint64_t count)
{
    if (parser->options->literal)
        return FATE_KEPT;
    if (count == 0 && is_hashed(parser->plan->format))
        return FATE_PADDING;
    return count < parser->options->min_count ? FATE_RARE : FATE_KEPT;
}

/* Where the format was only guessed, these show that the guess was wrong. */
static bool check_is_text(struct parser *parser, struct span text)
{
    if (parser->plan->guessed && memchr(text.bytes, '\0', text.size))
        return fail_for_option(parser->error,
                               "a zero byte, so this is binary or in mixed encodings: use "
                               "--encoding, or --format plain to skip such lines");
    /* What a byte-order mark becomes when it is read in the other byte order. */
    if (parser->plan->guessed && memmem(text.bytes, text.size, "\xEF\xBF\xBE", 3))
        return fail(parser->error, "the byte order changes here: pass the joined files separately");
    return true;
}

/* `room` has three bytes for each of the text's. */
static struct span recode(struct parser *parser, struct span text, char *room)
{
    legacy_note_line(&parser->legacy, text);
    parser->tally.recoded++;
    return span_of(room, text_from_cp1252(text.bytes, text.size, room));
}

static struct key key_of_entry(struct parser *parser, struct span text)
{
    if (parser->plan->kind == KEY_FOLDED && fold_by_character(&parser->folds, text, &parser->room))
        return key_sha1(parser->room.bytes, parser->room.size);
    return key_of(parser->plan->kind, text.bytes, text.size, &parser->room);
}

static bool take_password(struct parser *parser, struct span text)
{
    bool is_hex = !parser->options->literal && is_hex_entry(span_trim(text));
    enum key_kind kind = parser->plan->kind;

    if (is_hex)
        text = decode_hex_entry(span_trim(text), parser->decoded);
    if (text.size > PASSWORD_MAX)
        return skip(parser, FATE_TOO_LONG);
    if (!is_hex && !check_is_text(parser, text))
        return false;
    if (memchr(text.bytes, '\0', text.size))
        return skip(parser, FATE_BINARY);
    if (!text_is_ascii(text.bytes, text.size) && !text_is_utf8(text.bytes, text.size))
        text = recode(parser, text, parser->recoded);

    struct key key = key_of_entry(parser, text);
    if ((kind == KEY_FOLDED ? parser->room.size : text.size) == 0)
        return skip(parser, FATE_BLANK);
    *new_key(parser) = key;
    if (parser->options->on_password)
        parser->options->on_password(parser->options->context, text, true);
    return true;
}

static void keep_reading(struct parser *parser, struct span reading)
{
    enum { KEYS_COMPARED = 32 };
    bool is_first = parser->count == parser->first_of_line;

    if (parser->plan->kind == KEY_FOLDED)
        reading = span_trim(reading);
    if (span_trim(reading).size == 0 || reading.size > PASSWORD_MAX)
        return;

    /* Readings that differ only in case are the same, and the report should not count them. */
    struct key key = key_of_entry(parser, reading);
    for (size_t i = parser->count; i > parser->first_of_line && parser->count - i < KEYS_COMPARED;
         i--)
        if (key_equal(parser->keys[i - 1], key))
            return;
    if (parser->options->on_password)
        parser->options->on_password(parser->options->context, reading, is_first);
    if (parser->count + 2 >= parser->key_room)
        parser->keys = reallocate(parser->keys, parser->key_room *= 2, sizeof *parser->keys);
    parser->tally.readings += !is_first;
    *new_key(parser) = key;
}

static void take_reading(void *context, struct span reading)
{
    struct parser *parser = context;

    if (!is_hex_entry(span_trim(reading))) {
        keep_reading(parser, reading);
        return;
    }
    reading = decode_hex_entry(span_trim(reading), parser->decoded);
    if (reading.size <= PASSWORD_MAX && !memchr(reading.bytes, '\0', reading.size))
        keep_reading(parser, reading);
}

/* A row of many words may be longer than any password. */
static bool take_typed(struct parser *parser, struct span text)
{
    char *recoded AUTO_FREE = NULL;

    if (text.size > LINE_BYTES_MAX)
        return fail(parser->error, "this line is longer than 64 KiB: break it into several");
    if (!check_is_text(parser, text))
        return false;
    if (memchr(text.bytes, '\0', text.size))
        return skip(parser, FATE_BINARY);
    if (!text_is_utf8(text.bytes, text.size)) {
        recoded = allocate(3, text.size);
        text = recode(parser, text, recoded);
    }
    parser->first_of_line = parser->count;
    if (is_hex_entry(span_trim(text)))
        take_reading(parser, text);
    else
        read_typed_line(&parser->typed, text);
    return parser->count > parser->first_of_line ||
           skip(parser, text.size > PASSWORD_MAX ? FATE_TOO_LONG : FATE_BLANK);
}

/* Most passwords are short, printable ASCII, and are hashed in batches where they lie. */
static inline bool take_in_place(struct parser *parser, struct span text, bool is_ascii)
{
    if (!is_ascii || text.size - 1 >= TUNED_SHA1_MAX || text.bytes[0] == '$' ||
        text.bytes[0] == ' ' || text.bytes[text.size - 1] == ' ' || !parser->sha1 ||
        parser->plan->kind == KEY_NTLM)
        return take_password(parser, text);
    parser->jobs[parser->pending++] =
        (struct sha1_job){.bytes = text.bytes, .size = text.size, .key = new_key(parser)};
    if (parser->pending == PENDING_MAX)
        flush(parser);
    return true;
}

static bool is_dump_line(struct span text)
{
    struct key key;
    uint64_t count;

    return (text.bytes[32] == ':' && parse_hash_line(text, KEY_NTLM, "", &key, &count)) ||
           (text.bytes[40] == ':' && parse_hash_line(text, KEY_SHA1, "", &key, &count));
}

bool take_plain(struct parser *parser, const struct line *line)
{
    if (line->text.size > 33 && parser->plan->guessed && is_dump_line(line->text))
        return fail_for_option(parser->error,
                               "a HASH:count line in a plain list: pass the joined files "
                               "separately, or use --format plain if it is a password");
    if (parser->plan->is_typed)
        return is_remark(line->text) ? skip(parser, FATE_COMMENT) : take_typed(parser, line->text);
    return take_in_place(parser, line->text, line->is_ascii);
}

bool take_counted(struct parser *parser, const struct line *line)
{
    struct span password;
    uint64_t count;

    if (line->text.size > LINE_BYTES_MAX)
        return skip(parser, FATE_TOO_LONG);
    if (!split_count(line->text, parser->plan->format, &password, &count)) {
        if (span_trim(line->text).size == 0)
            return skip(parser, FATE_BLANK);
        return fail_for_option(parser->error,
                               "no count on this line of a counted list; use --format plain "
                               "if the numbers belong to the passwords");
    }
    if (fate_of_count(parser, count) != FATE_KEPT)
        return skip(parser, fate_of_count(parser, count));
    return take_in_place(parser, password, line->is_ascii);
}

bool take_word(struct parser *parser, const struct line *line)
{
    if (parser->starts_file && line->index == 0 && is_word_count(line->text))
        return skip(parser, FATE_HEADING);

    struct span word = dictionary_word(line->text, parser->plan->has_umlaut_notation, parser->word);

    if (word.size == 0 && span_trim(line->text).size > 0)
        return skip(parser, FATE_COMMENT);
    return take_password(parser, word);
}

static size_t hash_digits(const struct list_plan *plan)
{
    return (plan->kind == KEY_SHA1 ? 40U : 32U) - (plan->prefix[0] ? PREFIX_DIGITS : 0);
}

static inline bool take_hash(struct parser *parser, const struct line *line, bool is_heading)
{
    const struct list_plan *plan = parser->plan;
    uint64_t count;

    if (!parse_hash_line(line->text, plan->kind, plan->prefix, &parser->keys[parser->count],
                         &count) &&
        (!plan->has_hash_rows ||
         !parse_hash_row(line->text, plan->kind, &parser->keys[parser->count], &count))) {
        if (span_trim(line->text).size == 0)
            return skip(parser, FATE_BLANK);
        if (is_heading || is_remark(line->text))
            return skip(parser, is_remark(line->text) ? FATE_COMMENT : FATE_HEADING);
        return fail(parser->error,
                    "malformed hash: expected %zu hexadecimal digits and perhaps :count",
                    hash_digits(plan));
    }
    if (count == UINT64_MAX && parser->options->min_count > 1 && plan->format != FORMAT_TABLE)
        return fail(parser->error, "--min-count needs counts, and this hash has none");
    if (fate_of_count(parser, count) != FATE_KEPT)
        return skip(parser, fate_of_count(parser, count));
    new_key(parser);
    return true;
}

bool take_hash_line(struct parser *parser, const struct line *line)
{
    return take_hash(parser, line,
                     parser->starts_file && line->index < parser->plan->heading_lines);
}

static struct line_cursor begin(struct parser *parser, const struct chunk *chunk,
                                struct error *error)
{
    parser->plan = &chunk->plan;
    parser->starts_file = chunk->starts_file;
    parser->typed.rule = &chunk->plan.pieces;
    parser->typed.take = take_reading;
    parser->typed.context = parser;
    parser->error = error;
    parser->count = parser->lines = 0;
    parser->tally = (struct tally){0};
    parser->legacy.foreign = parser->legacy.size = 0;
    return (struct line_cursor){.at = chunk->text, .end = chunk->text + chunk->size, .index = 0};
}

static bool finish(struct parser *parser, const struct line_cursor *cursor, bool ok)
{
    flush(parser);
    parser->tally.lines[FATE_KEPT] = parser->count - parser->tally.readings;
    if (ok)
        parser->lines = cursor->index;
    return ok;
}

void take_usual_hashes(struct parser *parser, struct line_cursor *cursor)
{
    const struct list_plan *plan = parser->plan;
    struct hash_layout layout = {
        .digits = hash_digits(plan),
        .prefix = plan->prefix[0] ? (uint32_t)strtoul(plan->prefix, NULL, 16) : UINT32_MAX,
        .least = parser->options->literal ? 0 : most_of(parser->options->min_count, 1)};

    parser->count +=
        TUNED(tuned_hash_lines(cursor, layout, parser->keys + parser->count, &parser->tally));
}

void take_usual_passwords(struct parser *parser, struct line_cursor *cursor)
{
    while (parser->plan->kind != KEY_NTLM) {
        size_t count =
            TUNED(tuned_plain_lines(cursor, parser->keys + parser->count,
                                    parser->jobs + parser->pending, PENDING_MAX - parser->pending));
        parser->count += count;
        parser->pending += count;
        if (parser->pending < PENDING_MAX)
            return;
        flush(parser);
    }
}

/* Passes over the lines at the cursor that have nothing on them, far faster than one by one. */
static void skip_blank_lines(struct parser *parser, struct line_cursor *cursor)
{
    /* Where case counts, so do blanks. */
    bool blanks_count = parser->plan->kind != KEY_FOLDED && !is_hashed(parser->plan->format);
    uint32_t lines = 0;

    for (const char *at = cursor->at; at < cursor->end; at++) {
        if (*at == '\n' || (*at == '\r' && at[1] != '\n')) {
            lines++;
            cursor->at = at + 1;
        } else if (*at != '\r' && (blanks_count || !is_space_or_tab(*at))) {
            break;
        }
    }
    cursor->index += lines;
    parser->tally.lines[FATE_BLANK] += lines;
}

bool parse_chunk(struct parser *parser, const struct chunk *chunk, struct error *error)
{
    struct line_cursor cursor = begin(parser, chunk, error);
    const struct format_traits *format = &list_formats[chunk->plan.format];
    bool is_quick = format->take_usual && parser->sha1 && !parser->key_lines &&
                    !chunk->plan.is_typed && TUNED(tuned_lines_are_available());
    struct line line;
    bool ok = true;

    while (ok) {
        if (is_quick)
            format->take_usual(parser, &cursor);
        if (!next_line(&cursor, &line))
            break;
        parser->lines = line.index;
        if (line.text.bytes[0] == '#' && is_comment(line.text) && !parser->options->literal)
            skip(parser, FATE_COMMENT);
        else
            ok = format->take(parser, &line);
        if (ok && (line.text.size == 0 || is_space_or_tab(line.text.bytes[0])))
            skip_blank_lines(parser, &cursor);
    }
    return finish(parser, &cursor, ok);
}

/* Unless the hash proves it, the rest may be "salt:password", so that reading is kept too. */
static bool take_after_salt(struct parser *parser, struct span hash, struct span rest)
{
    const char *colon = memrchr(rest.bytes, ':', rest.size);
    size_t before = parser->count;

    if (!colon || colon + 1 == rest.bytes + rest.size || hash_proves(hash, rest, &parser->room))
        return true;

    bool ok = take_password(parser, span_between(colon + 1, rest.bytes + rest.size));
    parser->tally.readings += parser->count - before;
    return ok;
}

static bool take_row(struct parser *parser, const struct row *row)
{
    const struct table_layout *layout = &parser->plan->table;
    size_t filled = row->count;
    uint64_t count = UINT64_MAX;

    while (filled > 0 && span_trim(row->fields[filled - 1]).size == 0)
        filled--;
    if (filled == 0)
        return skip(parser, FATE_BLANK);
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
        return skip(parser, fate_of_count(parser, count));
    if (layout->hashes)
        return take_hash(parser, &(struct line){.text = password},
                         parser->lines == 0 && count_hex_digits(password) < 32);
    if (parser->plan->is_pot_file && !take_after_salt(parser, row->fields[0], password))
        return false;
    return parser->plan->is_typed ? take_typed(parser, password) : take_password(parser, password);
}

static bool take_table_line(struct parser *parser, struct span line, struct row *row)
{
    if (!row->inside_quotes && is_comment(line))
        return skip(parser, FATE_COMMENT);

    enum row_status status = row_feed(row, line, &parser->plan->table);
    if (status == ROW_TOO_LONG && row->lines == 1 && line.size > LINE_BYTES_MAX)
        return skip(parser, FATE_TOO_LONG);
    if (status == ROW_TOO_LONG)
        return fail(parser->error, "a row of over %d fields or 64 KiB; is a quote left open?",
                    FIELDS_MAX);
    if (status == ROW_BAD_QUOTE)
        return fail_for_option(parser->error,
                               "text after a closing quote; use --no-quotes if quotes are part "
                               "of the passwords");
    return status == ROW_CONTINUES || take_row(parser, row);
}

bool parse_table_chunk(struct parser *parser, const struct chunk *chunk, struct row *row,
                       uint64_t first_line, struct error *error)
{
    struct line_cursor cursor = begin(parser, chunk, error);
    struct line line;
    bool ok = true;

    while (ok && next_line(&cursor, &line)) {
        parser->lines = line.index;
        if (first_line + line.index < chunk->plan.table.heading_lines)
            skip(parser, FATE_HEADING);
        else
            ok = take_table_line(parser, line.text, row);
        if (ok && line.text.size == 0 && !row->inside_quotes &&
            first_line + line.index >= chunk->plan.table.heading_lines)
            skip_blank_lines(parser, &cursor);
    }
    if (ok && chunk->ends_file && row->inside_quotes && !chunk->error.text[0])
        ok = fail_for_option(error,
                             "the file ends inside a quote that opened on line %" PRIu64
                             "; use --no-quotes if quotes are part of the passwords",
                             first_line + parser->lines + 2 - row->lines);
    return finish(parser, &cursor, ok);
}
