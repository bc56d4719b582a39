/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/chunks.h"

#include "lists/encoding.h"
#include "lists/forms/detect.h"
#include "lists/forms/dictionary.h"
#include "lists/forms/foreign.h"
#include "lists/names.h"
#include "util/units.h"

#include <stdlib.h>
#include <strings.h>

enum { STRAY_NOTES_MAX = 10, LOOK_AHEAD_FILES = 200, LOOK_AHEAD_BYTES = 4 << 20 };

static struct span head_of(struct stream *stream)
{
    stream_peek(stream);
    return (struct span){.bytes = stream->head, .size = stream->head_size};
}

bool holds_range_files(const char *path, const char *temp_dir)
{
    struct source source = {.path = path, .temp_dir = temp_dir, .unpack = true};
    char prefix[PREFIX_DIGITS + 1];
    bool found = false, goes_on = source_size(path, false) > 0;

    for (int files = 0; goes_on && !found && files < LOOK_AHEAD_FILES; files++) {
        struct stream *stream = source_next(&source);

        range_prefix_of(source.name, prefix);
        found = stream && source.is_member && prefix[0] && looks_like_range(head_of(stream));
        goes_on = stream && (source.ignored || source.skip_bytes < LOOK_AHEAD_BYTES);
        stream_close(stream);
    }
    source_close(&source);
    return found;
}

void chunker_open(struct chunker *chunker, char *const *paths, const struct list_options *options)
{
    *chunker = (struct chunker){.options = options, .paths = paths, .kind = options->kind};
    for (char *const *path = paths; *path; path++) {
        bool is_tree = !options->literal && holds_range_files(*path, options->temp_dir);
        /* A range tree is too large to measure first; its progress shows in its keys. */
        uint64_t size = is_tree ? 0 : source_size(*path, true);

        if (path == paths)
            chunker->in_range_tree = is_tree;
        if (size == 0) {
            chunker->total_bytes = 0;
            break;
        }
        chunker->total_bytes += size;
    }
}

static struct stream *next_stream(struct chunker *chunker)
{
    const struct list_options *options = chunker->options;
    struct source *source = &chunker->source;

    for (;;) {
        struct stream *stream = chunker->in_source ? source_next(source) : NULL;

        if (stream || source->error.text[0] || !*chunker->paths)
            return stream;
        chunker->finished_bytes += source->bytes_read;
        *source = (struct source){.path = *chunker->paths++,
                                  .temp_dir = options->temp_dir,
                                  .unpack = !options->literal,
                                  .for_update = options->for_update};
        if (chunker->in_source) /* chunker_open() has looked at the first */
            chunker->in_range_tree =
                source->unpack && holds_range_files(source->path, source->temp_dir);
        chunker->in_source = true;
    }
}

/* Opens the next file that is meant as a list. */
static bool next_list(struct chunker *chunker)
{
    const struct source *source = &chunker->source;

    while ((chunker->stream = next_stream(chunker))) {
        const char *why = source->ignored;

        chunker->form = (struct form){.format = FORMAT_PLAIN};
        range_prefix_of(source->name, chunker->form.prefix);
        if (!why && !chunker->form.prefix[0] && source->is_member &&
            (chunker->in_range_tree || is_hashed(chunker->options->format)) &&
            count_hex_digits(head_of(chunker->stream)) < 32)
            why = "not a range file";
        if (!why && source->is_member && !chunker->options->quiet &&
            is_named_like_readme(source->name))
            note("warning: %s: looks like a README, and is read as a list: name the lists "
                 "themselves to leave it out",
                 source->name);
        if (!why)
            return true;
        if (!chunker->options->quiet && ++chunker->stray_files <= STRAY_NOTES_MAX)
            note("%s: skipped, %s", source->name, why);
        stream_close(chunker->stream);
    }
    return false;
}

static bool choose_kind(struct chunker *chunker, struct error *error)
{
    const struct list_options *options = chunker->options;
    enum list_format format = chunker->form.format;
    enum key_kind kind = format == FORMAT_SHA1     ? KEY_SHA1
                         : format == FORMAT_NTLM   ? KEY_NTLM
                         : options->kind           ? options->kind
                         : options->case_sensitive ? KEY_SHA1
                                                   : KEY_FOLDED;

    chunker->form.kind = kind;
    if (chunker->kind == KEY_UNKNOWN)
        chunker->kind = kind;
    if (kind == chunker->kind)
        return true;
    return fail(error, "needs %s keys, but %s %s keys: make a filter of each%s",
                key_kind_name(kind), options->kind ? "the filter has" : "an earlier input needs",
                key_kind_name(chunker->kind),
                options->kind ? ""
                              : ", mix lists with SHA-1 hashes by --case-sensitive, or take "
                                "only the hashes by --format");
}

static void describe(struct chunker *chunker, const char *encoding)
{
    const struct form *form = &chunker->form;
    char column[64] = "";

    if (form->format == FORMAT_TABLE && form->table.reach != ONE_FIELD)
        snprintf(column, sizeof column,
                 form->table.reach == LAST_FIELD ? " (the last column)" : " (from column %zu on)",
                 form->table.column + 1);
    else if (form->format == FORMAT_TABLE)
        snprintf(column, sizeof column, " (column %zu of %zu, %s header)", form->table.column + 1,
                 form->table.fields, form->table.heading_lines ? "with a" : "no");
    snprintf(chunker->description, sizeof chunker->description, "%s%.20s, %s%s",
             chunker->source.packing, encoding ? encoding : "UTF-8",
             format_description(form->format), column);
}

static bool is_line_end(char c)
{
    return c == '\n' || c == '\r';
}

/* The size of the whole lines. A final CR may be half of a CRLF, so it waits for more. */
static size_t whole_lines(const char *text, size_t size)
{
    size -= size > 0 && text[size - 1] == '\r';
    while (size > 0 && !is_line_end(text[size - 1]))
        size--;
    return size;
}

/* A dictionary's own word on its encoding counts for more than an option for all the files. */
static const char *declared_encoding(struct chunker *chunker)
{
    const struct list_options *options = chunker->options;
    bool may_be_dictionary = options->format == FORMAT_AUTO || options->format == FORMAT_DICTIONARY;
    char *declared = may_be_dictionary ? affix_file_encoding(chunker->source.name) : NULL;

    if (!declared || (options->encoding && !encoding_is_known(declared))) {
        free(declared);
        return options->encoding;
    }
    snprintf(chunker->declared, sizeof chunker->declared, "%s", declared);
    free(declared);
    return strcasecmp(chunker->declared, "UTF-8") == 0 ? NULL : chunker->declared;
}

static bool examine(struct chunker *chunker, struct error *error)
{
    const char *encoding = encoding_of(chunker->stream, declared_encoding(chunker));
    const struct list_options *options = chunker->options;
    struct form *form = &chunker->form;

    form->is_generous =
        options->for_update && options->format == FORMAT_AUTO && chunker->stream->ended;
    if (!check_not_foreign(head_of(chunker->stream), chunker->source.name, options,
                           form->is_generous, error))
        return false;
    if (encoding)
        chunker->stream = transcode(chunker->stream, encoding);
    if (encoding && !check_not_foreign(head_of(chunker->stream), chunker->source.name, options,
                                       form->is_generous, error))
        return false;
    form->is_generous &= chunker->stream->ended;

    struct span head = head_of(chunker->stream);
    if (chunker->source.error.text[0] || head.size == 0) {
        /* There is nothing to tell a form from. An error comes out with its line, later. */
        form->kind = KEY_SHA1;
        describe(chunker, encoding);
        return true;
    }
    if (!chunker->stream->ended)
        head.size = whole_lines(head.bytes, head.size);
    if (chunker->in_range_tree && form->prefix[0] && !chunker->options->format &&
        (chunker->kind == KEY_SHA1 || chunker->kind == KEY_NTLM) && !looks_like_range(head))
        form->format = chunker->kind == KEY_SHA1 ? FORMAT_SHA1 : FORMAT_NTLM; /* fails, by line */
    else if (!detect_form(head, chunker->source.name, chunker->options, form, error))
        return false;
    if (!is_hashed(form->format))
        form->prefix[0] = '\0';
    chunker->in_range_tree |= form->prefix[0] && chunker->source.is_member;
    describe(chunker, encoding);
    return choose_kind(chunker, error);
}

/* Drops the middle of a line that fills the chunk, and keeps enough to show that it is too long. */
static size_t shorten_line(struct stream *stream, struct chunk *chunk)
{
    char *tail = chunk->text + LINE_BYTES_MAX + 1;
    size_t room = chunk->capacity - LINE_BYTES_MAX - 1;

    for (size_t size = room; size > 0; size = stream_read(stream, tail, room)) {
        for (size_t at = 0; at < size; at++) {
            if (is_line_end(tail[at])) {
                memmove(tail, tail + at, size - at);
                return LINE_BYTES_MAX + 1 + size - at;
            }
        }
    }
    return LINE_BYTES_MAX + 1;
}

static void read_lines(struct chunker *chunker, struct chunk *chunk)
{
    struct stream *stream = chunker->stream;
    size_t size = chunker->carried;

    memcpy(chunk->text, chunker->carry, size);
    size += stream_read(stream, chunk->text + size, chunk->capacity - size);
    chunk->ends_file = size < chunk->capacity;
    if (!chunk->ends_file && whole_lines(chunk->text, size) == 0)
        size = shorten_line(stream, chunk);

    /* After an error, an unfinished line is no entry. */
    bool finished = chunk->ends_file && !stream->error->text[0];
    chunk->size = finished ? size : whole_lines(chunk->text, size);
    chunker->carried = chunk->ends_file ? 0 : size - chunk->size;
    if (chunker->carried > LINE_BYTES_MAX + 1) {
        chunker->carried = sizeof chunker->carry;
        chunk->text[chunk->size + chunker->carried - 1] = chunk->text[size - 1];
    }
    memcpy(chunker->carry, chunk->text + chunk->size, chunker->carried);
    explicit_bzero(chunk->text + chunk->size, size - chunk->size);
}

/* Opens and examines the next list. False at the end; an error is left in `error` or the source. */
static bool begin_file(struct chunker *chunker, struct error *error)
{
    const struct list_options *options = chunker->options;
    const struct source *source = &chunker->source;

    while (next_list(chunker)) {
        if (examine(chunker, error) || !options->on_unreadable || !source->is_member ||
            chunker->in_range_tree || source->error.text[0])
            return true;
        options->on_unreadable(options->context, source->name, error->text);
        error->text[0] = '\0';
        stream_close(chunker->stream);
    }
    return source->error.text[0];
}

bool chunker_next(struct chunker *chunker, struct chunk *chunk)
{
    struct source *source = &chunker->source;

    chunk->size = 0;
    chunk->error.text[0] = '\0';
    chunk->error_has_line = chunk->ends_file = false;
    chunk->starts_file = !chunker->stream;
    if (chunker->stopped || (chunk->starts_file && !begin_file(chunker, &chunk->error)))
        return false;

    if (chunker->stream && !chunk->error.text[0]) {
        read_lines(chunker, chunk);
        chunk->error_has_line = true;
    }
    if (source->error.text[0] && (chunk->ends_file || !chunker->stream))
        chunk->error = source->error;
    memset(chunk->text + chunk->size, '\n', TEXT_PADDING);
    chunk->form = chunker->form;
    chunk->is_packed = source->packing[0];
    memcpy(chunk->name, source->name, sizeof chunk->name);
    memcpy(chunk->description, chunker->description, sizeof chunk->description);
    chunk->share =
        chunker->total_bytes == 0
            ? -1
            : (double)(chunker->finished_bytes + source->bytes_read) / (double)chunker->total_bytes;
    chunker->stopped = chunk->error.text[0];
    if (chunk->ends_file) {
        stream_close(chunker->stream);
        chunker->stream = NULL;
    }
    return true;
}

void chunker_close(struct chunker *chunker)
{
    if (chunker->stray_files > STRAY_NOTES_MAX)
        note("%s stray files were skipped in all", WITH_COMMAS(chunker->stray_files));
    stream_close(chunker->stream);
    source_close(&chunker->source);
    explicit_bzero(chunker->carry, sizeof chunker->carry);
}
