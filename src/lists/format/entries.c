/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/format/entries.h"

#include "lists/format/escapes.h"
#include "lists/format/line_parsers.h"
#include "util/memory.h"

/* Readings that differ only in case are the same, and the report should not count them. */
enum { KEYS_COMPARED = 32 };

void parser_flush(struct parser *parser)
{
    if (parser->sha1)
        parser->sha1(parser->jobs, parser->pending, parser->plan->kind == KEY_FOLDED);
    parser->pending = 0;
}

struct line_cursor parser_begin(struct parser *parser, const struct chunk *chunk,
                                struct error *error)
{
    parser->chunk = chunk;
    parser->plan = &chunk->plan;
    parser->error = error;
    parser->count = parser->lines = 0;
    parser->tally = (struct tally){.readings = 0};
    return cursor_over(span_of(chunk->text, chunk->size));
}

bool parser_finish(struct parser *parser, const struct line_cursor *cursor, bool ok)
{
    parser_flush(parser);
    parser->tally.lines[FATE_KEPT] = parser->count - parser->tally.readings;
    if (ok)
        parser->lines = cursor->index;
    return ok;
}

enum fate fate_of_count(const struct parser *parser, uint64_t count)
{
    if (parser->options->literal)
        return FATE_KEPT;
    if (count == 0 && is_hashed(parser->plan->format))
        return FATE_PADDING;
    return count < parser->options->min_count ? FATE_RARE : FATE_KEPT;
}

void skip_blank_lines(struct parser *parser, struct line_cursor *cursor)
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

/* Keeps room for a key on each of the chunk's lines, beside those that there are. */
static void make_room(struct parser *parser)
{
    if (parser->count + keys_in_chunk(parser->chunk->size) < parser->key_room)
        return;
    parser_flush(parser);
    parser->key_room *= 2;
    parser->keys = reallocate(parser->keys, parser->key_room, sizeof *parser->keys);
    if (parser->key_lines)
        parser->key_lines = reallocate(parser->key_lines, parser->key_room, sizeof(uint32_t));
}

static bool line_has(const struct parser *parser, struct key key)
{
    for (size_t i = parser->count; i > parser->first_of_line && parser->count - i < KEYS_COMPARED;
         i--)
        if (key_equal(parser->keys[i - 1], key))
            return true;
    return false;
}

static struct key key_of_entry(struct parser *parser, struct span text)
{
    if (parser->plan->kind == KEY_FOLDED && fold_by_character(&parser->folds, text, &parser->room))
        return key_sha1(parser->room.bytes, parser->room.size);
    return key_of(parser->plan->kind, text.bytes, text.size, &parser->room);
}

/* `text` is UTF-8. False if it is blank. */
static bool keep(struct parser *parser, struct span text)
{
    struct key key = key_of_entry(parser, text);
    bool is_first = parser->count == parser->first_of_line;

    if ((parser->plan->kind == KEY_FOLDED ? parser->room.size : text.size) == 0)
        return false;
    if (line_has(parser, key))
        return true;
    if (!is_first)
        make_room(parser);
    *parser_new_key(parser) = key;
    if (!is_first && parser->key_lines)
        parser->key_lines[parser->count - 1] |= ANOTHER_READING;
    parser->tally.readings += !is_first;
    if (parser->options->on_password)
        parser->options->on_password(parser->options->context, text, is_first);
    return true;
}

/* As a key reads stray bytes. `room` has three bytes for each of the text's. */
static struct span in_utf8(struct span text, char *room)
{
    if (text_is_ascii(text.bytes, text.size) || text_is_utf8(text.bytes, text.size))
        return text;
    return span_of(room, text_from_cp1252(text.bytes, text.size, room));
}

/* Has it two letters of ASCII between zero bytes? */
static bool holds_utf16(struct span text)
{
    for (const char *at = text.bytes; at + 4 < text.bytes + text.size; at++)
        if (!at[0] && at[1] >= ' ' && !at[2] && at[3] >= ' ' && !at[4])
            return true;
    return false;
}

/* Skips a line that has a zero byte, unless it shows that the file is not what it was taken for. */
static bool take_binary(struct parser *parser, struct span text)
{
    if (!parser->options->literal && holds_utf16(text))
        return fail(parser->error, "UTF-16 begins here, in a file of another encoding: pass the "
                                   "files that were joined separately");
    if (parser->plan->guessed)
        return fail_for_option(parser->error,
                               "a zero byte, so this is binary or in mixed encodings: use "
                               "--encoding, or --format plain to skip such lines");
    return parser_skip(parser, FATE_BINARY);
}

bool take_password(struct parser *parser, struct span text)
{
    bool is_hex = !parser->options->literal && is_hex_entry(span_trim(text));

    if (is_hex)
        text = decode_hex_entry(span_trim(text), parser->decoded);
    if (text.size > PASSWORD_MAX)
        return parser_skip(parser, FATE_TOO_LONG);
    if (memchr(text.bytes, '\0', text.size))
        return is_hex ? parser_skip(parser, FATE_BINARY) : take_binary(parser, text);
    if (is_hex || parser->plan->legacy.source != LEGACY_NONE || parser->options->literal)
        text = in_utf8(text, parser->recoded);
    return keep(parser, text) || parser_skip(parser, FATE_BLANK);
}

bool take_in_place(struct parser *parser, struct span text, bool is_ascii)
{
    if (!is_ascii || text.size - 1 >= TUNED_SHA1_MAX || text.bytes[0] == '$' ||
        text.bytes[0] == ' ' || text.bytes[text.size - 1] == ' ' || !parser->sha1 ||
        parser->plan->kind == KEY_NTLM)
        return take_password(parser, text);
    parser->jobs[parser->pending++] =
        (struct sha1_job){.bytes = text.bytes, .size = text.size, .key = parser_new_key(parser)};
    if (parser->pending == PENDING_MAX)
        parser_flush(parser);
    return true;
}

static void take_reading(void *context, struct span reading)
{
    struct parser *parser = context;

    if (is_hex_entry(span_trim(reading))) {
        reading = decode_hex_entry(span_trim(reading), parser->decoded);
        if (reading.size > PASSWORD_MAX || memchr(reading.bytes, '\0', reading.size))
            return;
        keep(parser, in_utf8(reading, parser->recoded));
        return;
    }
    if (parser->plan->kind == KEY_FOLDED)
        reading = span_trim(reading);
    if (span_trim(reading).size > 0 && reading.size <= PASSWORD_MAX)
        keep(parser, reading);
}

/* A row of many words may be longer than any password. */
bool take_typed(struct parser *parser, struct span text)
{
    bool has_stray_bytes = parser->plan->legacy.source != LEGACY_NONE;
    char *room AUTO_FREE = NULL;

    if (is_one_word(text) || (parser->options->is_verifying && text.size <= PASSWORD_MAX))
        return take_password(parser, text);
    if (text.size > LINE_BYTES_MAX)
        return fail_for_option(parser->error,
                               "this line is longer than 64 KiB: break it into several, or use "
                               "--format plain to skip it and take each line only as it stands");
    if (memchr(text.bytes, '\0', text.size))
        return take_binary(parser, text);
    if (has_stray_bytes) {
        room = allocate(3, text.size);
        text = in_utf8(text, room);
    }
    if (is_hex_entry(span_trim(text)))
        take_reading(parser, text);
    else
        read_typed_line(&parser->typed, text, take_reading, parser);
    return parser->count > parser->first_of_line ||
           parser_skip(parser, text.size > PASSWORD_MAX ? FATE_TOO_LONG : FATE_BLANK);
}

static void take_quietly(struct parser *parser, const struct line *line, line_taker *take)
{
    struct tally tally = parser->tally;
    struct error *error = parser->error, unused = {.text = ""};
    size_t count = parser->count;

    parser->error = &unused;
    take(parser, line);
    parser->error = error;
    parser->tally = tally;
    parser->tally.readings += parser->count - count;
}

static bool take_whole(struct parser *parser, const struct line *line)
{
    return take_password(parser, line->text);
}

void take_spare(struct parser *parser, struct span text)
{
    take_quietly(parser, &(struct line){.text = text}, take_whole);
}

bool take_hash(struct parser *parser, struct span text, bool may_be_heading)
{
    const struct list_plan *plan = parser->plan;
    struct key key;
    uint64_t count;

    if (!parse_hash_line(text, plan->kind, plan->prefix, &key, &count) &&
        (!plan->has_hash_rows || !parse_hash_row(text, plan->kind, &key, &count))) {
        if (span_trim(text).size == 0)
            return parser_skip(parser, FATE_BLANK);
        if (may_be_heading || is_remark(text))
            return parser_skip(parser, is_remark(text) ? FATE_COMMENT : FATE_HEADING);
        return fail(parser->error,
                    "malformed hash: expected %zu hexadecimal digits and perhaps :count",
                    hash_digits(plan));
    }
    if (count == UINT64_MAX && parser->options->min_count > 1 && plan->format != FORMAT_TABLE)
        return fail(parser->error, "--min-count needs counts, and this hash has none");
    if (fate_of_count(parser, count) != FATE_KEPT)
        return parser_skip(parser, fate_of_count(parser, count));
    *parser_new_key(parser) = key;
    return true;
}

bool take_decoded(struct parser *parser, const struct line *line, line_taker *take,
                  line_taker *take_other)
{
    const struct legacy *legacy = &parser->plan->legacy;
    struct line converted = *line;

    if (line->is_ascii || legacy->source == LEGACY_NONE || line->text.size > LINE_BYTES_MAX ||
        text_is_ascii(line->text.bytes, line->text.size))
        return take(parser, line);

    bool is_utf8 = text_is_utf8(line->text.bytes, line->text.size);
    bool converts = legacy_convert(&parser->converter, legacy, &converted.text);

    if (!is_utf8 && !converts && legacy->source != LEGACY_JUDGED)
        return fail_for_option(
            parser->error, "not valid %s; name the right encoding with --encoding", legacy->name);
    if (!take(parser, is_utf8 ? line : &converted))
        return false;
    if (!is_utf8 && legacy->source == LEGACY_JUDGED && parser->count > parser->first_of_line) {
        parser->tally.recoded++;
        parser->tally.undecoded += !converts;
    }
    if (converts && !parser->options->literal && (is_utf8 || legacy->source != LEGACY_DECLARED))
        take_quietly(parser, is_utf8 ? &converted : line, take_other);
    return true;
}
