/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/format/parse.h"

#include "lists/format/detect.h"
#include "lists/format/line_parsers.h"
#include "util/units.h"

#include <stdlib.h>

static bool is_dump_line(struct span text)
{
    struct key key;
    uint64_t count;

    return (text.bytes[32] == ':' && parse_hash_line(text, KEY_NTLM, "", &key, &count)) ||
           (text.bytes[40] == ':' && parse_hash_line(text, KEY_SHA1, "", &key, &count));
}

/* Its words are not banned. But in a leak it is somebody's password. */
static bool take_remark(struct parser *parser, struct span text)
{
    if (!parser->plan->is_heading && !parser->options->is_verifying)
        take_spare(parser, text);
    return parser_skip(parser, FATE_COMMENT);
}

static bool take_plain(struct parser *parser, const struct line *line)
{
    if (line->text.size > 33 && parser->plan->guessed && is_dump_line(line->text))
        return fail_for_option(parser->error,
                               "a HASH:count line in a plain list: pass the joined files "
                               "separately, or use --format plain if it is a password");
    if (!parser->plan->is_typed || is_one_word(line->text))
        return take_in_place(parser, line->text, line->is_ascii);
    if (is_remark(line->text))
        return take_remark(parser, line->text);
    return take_typed(parser, line->text);
}

static bool take_counted(struct parser *parser, const struct line *line)
{
    struct span password;
    uint64_t count;

    if (line->text.size > LINE_BYTES_MAX)
        return parser_skip(parser, FATE_TOO_LONG);
    if (!split_count(line->text, parser->plan->format, &password, &count)) {
        if (span_trim(line->text).size == 0)
            return parser_skip(parser, FATE_BLANK);
        return fail_for_option(parser->error,
                               "no count on this line of a counted list; use --format plain "
                               "if the numbers belong to the passwords");
    }
    if (fate_of_count(parser, count) != FATE_KEPT)
        return parser_skip(parser, fate_of_count(parser, count));
    return take_in_place(parser, password, line->is_ascii);
}

static bool take_word(struct parser *parser, const struct line *line)
{
    if (parser->chunk->starts_file && line->index == 0 && is_word_count(line->text))
        return parser_skip(parser, FATE_HEADING);

    struct span word = dictionary_word(line->text, parser->plan->has_umlaut_notation, parser->word);

    if (word.size == 0 && span_trim(line->text).size > 0)
        return parser_skip(parser, FATE_COMMENT);
    return take_password(parser, word);
}

static bool take_hash_line(struct parser *parser, const struct line *line)
{
    return take_hash(parser, line->text,
                     parser->chunk->starts_file && line->index < parser->plan->heading_lines);
}

static void take_usual_hashes(struct parser *parser, struct line_cursor *cursor)
{
    const struct list_plan *plan = parser->plan;
    struct hash_layout layout = {
        .digits = hash_digits(plan),
        .prefix = plan->prefix[0] ? (uint32_t)strtoul(plan->prefix, NULL, 16) : UINT32_MAX,
        .least = parser->options->literal ? 0 : most_of(parser->options->min_count, 1)};

    parser->count +=
        TUNED(tuned_hash_lines(cursor, layout, parser->keys + parser->count, &parser->tally));
}

static void take_usual_passwords(struct parser *parser, struct line_cursor *cursor)
{
    while (parser->plan->kind != KEY_NTLM) {
        size_t count =
            TUNED(tuned_plain_lines(cursor, parser->plan->is_typed, parser->keys + parser->count,
                                    parser->jobs + parser->pending, PENDING_MAX - parser->pending));

        parser->count += count;
        parser->pending += count;
        if (parser->pending < PENDING_MAX)
            return;
        parser_flush(parser);
    }
}

static const struct takers {
    line_taker *take;
    /* Optional: takes lines with the tuned kernels, and stops at the first that needs `take`. */
    void (*take_usual)(struct parser *parser, struct line_cursor *cursor);
} takers_of[FORMATS] = {
    [FORMAT_PLAIN] = {.take = take_plain, .take_usual = take_usual_passwords},
    [FORMAT_COUNT_FIRST] = {.take = take_counted},
    [FORMAT_COUNT_LAST] = {.take = take_counted},
    [FORMAT_DICTIONARY] = {.take = take_word},
    [FORMAT_SHA1] = {.take = take_hash_line, .take_usual = take_usual_hashes},
    [FORMAT_NTLM] = {.take = take_hash_line, .take_usual = take_usual_hashes},
};

bool parse_chunk(struct parser *parser, const struct chunk *chunk, struct error *error)
{
    struct line_cursor cursor = parser_begin(parser, chunk, error);
    const struct takers *takers = &takers_of[chunk->plan.format];
    bool is_quick = takers->take_usual && parser->sha1 && !parser->key_lines &&
                    TUNED(tuned_lines_are_available());
    struct line line;
    bool ok = true;

    while (ok) {
        if (is_quick)
            takers->take_usual(parser, &cursor);
        if (!next_line(&cursor, &line))
            break;
        parser->lines = line.index;
        parser->first_of_line = parser->count;
        if (line.text.bytes[0] == '#' && is_comment(line.text) && !parser->options->literal)
            parser_skip(parser, FATE_COMMENT);
        else if (line.is_ascii)
            ok = takers->take(parser, &line);
        else
            ok = take_decoded(parser, &line, takers->take, takers->take);
        if (ok && (line.text.size == 0 || is_space_or_tab(line.text.bytes[0])))
            skip_blank_lines(parser, &cursor);
    }
    return parser_finish(parser, &cursor, ok);
}
