/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/chunks.h"

#include "lists/format/detect.h"
#include "lists/format/line_parsers.h"
#include "lists/format/probe.h"
#include "lists/input/filenames.h"
#include "util/memory.h"
#include "util/units.h"

enum { LOOK_AHEAD_FILES = 200, LOOK_AHEAD_BYTES = 4 << 20 };

bool holds_range_files(const char *path, const char *temp_dir)
{
    struct input_files source AUTO(input_close) = {
        .path = path, .temp_dir = temp_dir, .unpack = true};
    char prefix[PREFIX_DIGITS + 1];
    bool found = false, goes_on = input_size(path, false) > 0;

    for (int files = 0; goes_on && !found && files < LOOK_AHEAD_FILES; files++) {
        struct stream *stream = input_next(&source);

        range_prefix_of(source.name, prefix);
        found = stream && source.is_member && prefix[0] && looks_like_range(head_of(stream));
        goes_on = stream && (source.ignored || source.skip_bytes < LOOK_AHEAD_BYTES);
        stream_close(stream);
    }
    return found;
}

void chunker_open(struct chunker *chunker, char *const *paths, const struct list_options *options)
{
    *chunker = (struct chunker){.options = options, .paths = paths, .kind = options->kind};
    for (char *const *path = paths; *path; path++) {
        struct stat status;
        /* A range tree is too large to measure first; its progress shows in its keys. */
        bool is_tree = !options->literal && look_at_input(*path, &status) &&
                       S_ISDIR(status.st_mode) && holds_range_files(*path, options->temp_dir);
        uint64_t size = is_tree ? 0 : input_size(*path, true);

        chunker->total_bytes = size > 0 ? chunker->total_bytes + size : 0;
        if (size == 0)
            break;
    }
}

static struct stream *next_stream(struct chunker *chunker)
{
    const struct list_options *options = chunker->options;
    struct input_files *source = &chunker->source;

    for (;;) {
        struct stream *stream = chunker->input > 0 ? input_next(source) : NULL;

        if (stream && source->is_member && !chunker->has_members)
            chunker->in_range_tree =
                source->unpack && holds_range_files(source->path, source->temp_dir);
        chunker->has_members |= source->is_member;
        if (stream || source->error.text[0] || !*chunker->paths)
            return stream;
        chunker->finished_bytes += source->bytes_read;
        input_close(source);
        *source = (struct input_files){.path = *chunker->paths++,
                                       .temp_dir = options->temp_dir,
                                       .unpack = !options->literal,
                                       .why_left_out = options->why_left_out};
        source->sum = options->sums ? &options->sums[chunker->input] : NULL;
        chunker->has_members = chunker->in_range_tree = false;
        chunker->input++;
    }
}

static void tell_of_file(const struct chunker *chunker, enum notice_kind kind, const char *detail)
{
    notify(&chunker->options->listener, kind, .subject = chunker->source.name, .detail = detail,
           .input = chunker->input);
}

/* Opens the next file that is meant as a list. */
static bool next_list(struct chunker *chunker)
{
    const struct input_files *source = &chunker->source;

    while ((chunker->stream = next_stream(chunker))) {
        const char *why = source->ignored;

        chunker->plan = (struct list_plan){.format = FORMAT_PLAIN};
        range_prefix_of(source->name, chunker->plan.prefix);
        if (!why && !chunker->plan.prefix[0] && source->is_member &&
            (chunker->in_range_tree || is_hashed(chunker->options->format)) &&
            count_hex_digits(head_of(chunker->stream)) < 32)
            why = "not a range file";
        if (!why && source->is_member && is_named_like_readme(source->name))
            tell_of_file(chunker, NOTICE_README_READ, NULL);
        if (!why)
            return true;
        tell_of_file(chunker, NOTICE_FILE_SKIPPED, why);
        stream_close(chunker->stream);
    }
    return false;
}

/* One filter has one kind of key. */
static bool check_kind(struct chunker *chunker, struct error *error)
{
    const struct list_options *options = chunker->options;
    enum key_kind kind = chunker->plan.kind;

    if (options->needs_passwords && (is_hashed(chunker->plan.format) || chunker->plan.table.hashes))
        return fail(error, "holds hashes, and an audit needs the passwords");
    if (chunker->kind == KEY_UNKNOWN)
        chunker->kind = kind;
    if (kind == chunker->kind || kind == KEY_UNKNOWN)
        return true;
    return fail(error, "needs %s keys, but %s %s keys: make a filter of each%s",
                key_kind_name(kind), options->kind ? "the filter has" : "an earlier input needs",
                key_kind_name(chunker->kind),
                options->kind ? ""
                              : ", mix lists with SHA-1 hashes by --case-sensitive, or take "
                                "only the hashes by --format");
}

static bool make_plan(struct chunker *chunker, struct error *error)
{
    bool is_among_ranges = chunker->in_range_tree && chunker->kind != KEY_FOLDED;
    struct probe probe = {.files = &chunker->source,
                          .options = chunker->options,
                          .range_kind = is_among_ranges ? chunker->kind : KEY_UNKNOWN,
                          .sample = &chunker->sample};

    if (!probe_list(&chunker->stream, &probe, &chunker->plan, error))
        return false;
    if (chunker->plan.doubt)
        tell_of_file(chunker, NOTICE_FORM_IN_DOUBT, chunker->plan.doubt);
    chunker->in_range_tree |=
        chunker->plan.kind && chunker->plan.prefix[0] && chunker->source.is_member;
    return check_kind(chunker, error);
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

/* A heading lies within the file's first chunk. */
static void cut_after_heading(struct chunker *chunker, struct chunk *chunk)
{
    struct line_cursor cursor = cursor_over(span_of(chunk->text, chunk->size));
    struct line line;

    memset(chunk->text + chunk->size, '\n', TEXT_PADDING);
    while (cursor.index < chunker->plan.heading_lines && next_line(&cursor, &line))
        continue;
    chunk->size = (size_t)least_of((size_t)(cursor.at - chunk->text), chunk->size);
    chunk->ends_file = true;
    chunker->carried = 0;
}

/* Opens and probes the next list. False at the end; an error is left in `error` or the source. */
static bool begin_file(struct chunker *chunker, struct error *error)
{
    const struct list_options *options = chunker->options;
    const struct input_files *source = &chunker->source;

    while (next_list(chunker)) {
        struct error cause = {.text = ""};

        if (make_plan(chunker, &cause) || !options->passes_over_members || !source->is_member ||
            chunker->in_range_tree || source->error.text[0]) {
            *error = cause;
            return true;
        }
        tell_of_file(chunker, NOTICE_MEMBER_UNREAD, cause.text);
        stream_close(chunker->stream);
    }
    return source->error.text[0];
}

bool chunker_next(struct chunker *chunker, struct chunk *chunk)
{
    struct input_files *source = &chunker->source;

    chunk->size = 0;
    chunk->error.text[0] = '\0';
    chunk->error_has_line = chunk->ends_file = false;
    chunk->starts_file = !chunker->stream;
    if (chunker->stopped || (chunk->starts_file && !begin_file(chunker, &chunk->error)))
        return false;

    if (chunker->stream && !chunk->error.text[0]) {
        read_lines(chunker, chunk);
        chunk->error_has_line = true;
        if (chunker->plan.is_heading)
            cut_after_heading(chunker, chunk);
        if (!chunker->options->literal && !is_hashed(chunker->plan.format))
            legacy_judge(&chunker->plan.legacy, &chunker->sample, span_of(chunk->text, chunk->size),
                         chunker->stream);
    }
    if (source->error.text[0] && (chunk->ends_file || !chunker->stream))
        chunk->error = source->error;
    memset(chunk->text + chunk->size, '\n', TEXT_PADDING);
    chunk->plan = chunker->plan;
    memcpy(chunk->name, source->name, sizeof chunk->name);
    chunk->input = chunker->input;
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
    stream_close(chunker->stream);
    input_close(&chunker->source);
    explicit_bzero(chunker->carry, sizeof chunker->carry);
}
