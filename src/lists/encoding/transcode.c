/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/encoding/transcode.h"

#include <iconv.h>
#include <strings.h>

/*
 * Without a mark, UTF-16 shows in its zero bytes: they pair up with the line ends, or with most
 * characters, and the pairs are never control characters.
 */
static bool looks_like_utf16(const uint8_t *bytes, size_t size, bool big_endian)
{
    size_t line_ends = 0, stray_line_ends = 0, latin = 0;

    for (size_t at = 0; at + 1 < size; at += 2) {
        unsigned low = bytes[at + big_endian], high = bytes[at + !big_endian];
        bool is_line_end = low == '\n' || low == '\r';

        if (high == 0 && low < ' ' && !is_line_end && low != '\t')
            return false;
        latin += high == 0;
        line_ends += high == 0 && is_line_end;
        stray_line_ends += high != 0 && (is_line_end || high == '\n' || high == '\r');
    }
    return line_ends > stray_line_ends || latin > size / 4;
}

static const char *wide_encoding_of(struct stream *stream)
{
    static const struct {
        const char *mark, *name;
        size_t size;
    } marks[] = {{.mark = "\xFF\xFE\0\0", .name = "UTF-32LE", .size = 4},
                 {.mark = "\0\0\xFE\xFF", .name = "UTF-32BE", .size = 4},
                 {.mark = "\xFF\xFE", .name = "UTF-16LE", .size = 2},
                 {.mark = "\xFE\xFF", .name = "UTF-16BE", .size = 2}};

    stream_peek(stream);
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++)
        if (memcmp(stream->head, marks[i].mark, marks[i].size) == 0)
            return marks[i].name;
    if (!memchr(stream->head, 0, stream->head_size))
        return NULL;
    for (int big_endian = 0; big_endian <= 1; big_endian++)
        if (looks_like_utf16((const uint8_t *)stream->head, stream->head_size, big_endian))
            return big_endian ? "UTF-16BE" : "UTF-16LE";
    return NULL;
}

enum { INPUT_BYTES = 1 << 14 };

/* How the UTF-8 that may stand in the same file is told from the rest. */
enum mixing { NO_MIXING, BY_LINES, IN_UTF16LE, IN_UTF16BE };

struct converter {
    struct stream stream;
    iconv_t iconv;
    char encoding[64];
    enum mixing mixing;
    bool prefers_utf8, in_line;
    char *next_in, *next_out;
    size_t left_in, left_out;
    char input[INPUT_BYTES], output[4 * INPUT_BYTES + 16];
};

static bool is_open(iconv_t descriptor)
{
    return (intptr_t)descriptor != -1;
}

/* Converts up to `size` bytes, and returns how many it could. */
static size_t convert_some(struct converter *c, size_t size)
{
    char *end = c->output + c->left_out;
    size_t left = size, room = sizeof c->output - c->left_out;

    iconv(c->iconv, &c->next_in, &left, &end, &room);
    if (c->mixing == BY_LINES) /* some encodings hold a letter back, in case an accent follows */
        iconv(c->iconv, NULL, NULL, &end, &room);
    c->left_in -= size - left;
    c->left_out = (size_t)(end - c->output);
    return size - left;
}

static void copy_some(struct converter *c, size_t size)
{
    memcpy(c->output + c->left_out, c->next_in, size);
    c->left_out += size;
    c->left_in -= size;
    c->next_in += size;
}

static void convert_lines(struct converter *c, bool is_last)
{
    while (c->left_in > 0) {
        struct span line = {.bytes = c->next_in, .size = 0};

        while (line.size < c->left_in && line.bytes[line.size] != '\n' &&
               line.bytes[line.size] != '\r')
            line.size++;
        if (line.size == c->left_in && !is_last && c->left_out > 0)
            return;
        line.size += line.size < c->left_in;
        if (text_is_ascii(line.bytes, line.size) ||
            (text_is_utf8(line.bytes, line.size) && (c->prefers_utf8 || is_surely_utf8(line))))
            copy_some(c, line.size);
        else if (convert_some(c, line.size) < line.size)
            return;
    }
}

static void convert_utf16(struct converter *c, bool is_last)
{
    struct narrow_text narrow =
        find_narrow_text(span_of(c->next_in, c->left_in), c->mixing == IN_UTF16BE, is_last);
    bool reached = convert_some(c, narrow.start) == narrow.start;

    if (c->left_out > 0)
        c->in_line = c->output[c->left_out - 1] != '\n';
    if (!reached || narrow.size == 0)
        return;
    if (c->in_line)
        c->output[c->left_out++] = '\n';
    c->in_line = false;
    copy_some(c, narrow.size);
}

/* Converts more text into `output`. False at the end, or on an error. */
static bool convert(struct converter *c)
{
    memmove(c->input, c->next_in, c->left_in);
    c->next_in = c->input;
    c->next_out = c->output;
    c->left_in += stream_read(c->stream.below, c->input + c->left_in, sizeof c->input - c->left_in);

    size_t before = c->left_in;
    if (before == 0)
        return false;
    if (c->mixing == NO_MIXING)
        convert_some(c, before);
    else
        (c->mixing == BY_LINES ? convert_lines : convert_utf16)(c, before < sizeof c->input);
    if (c->left_in == before)
        return fail_for_option(
            c->stream.error, "not valid %s; name the right encoding with --encoding", c->encoding);
    return true;
}

static size_t fill_converted(struct stream *stream, char *buffer, size_t size)
{
    struct converter *c = (struct converter *)stream;

    while (c->left_out == 0)
        if (!convert(c))
            return 0;
    if (size > c->left_out)
        size = c->left_out;
    memcpy(buffer, c->next_out, size);
    c->next_out += size;
    c->left_out -= size;
    return size;
}

static void release_converter(struct stream *stream)
{
    struct converter *c = (struct converter *)stream;

    if (is_open(c->iconv))
        iconv_close(c->iconv);
    explicit_bzero(c->input, sizeof c->input);
    explicit_bzero(c->output, sizeof c->output);
}

/* Does ASCII mean itself in this encoding, wherever it begins a line? */
static bool extends_ascii(iconv_t descriptor)
{
    char probe[] = "a+b-\x1B(Bc\n", result[4 * sizeof probe], *in = probe, *out = result;
    size_t left = strlen(probe), room = sizeof result;

    iconv(descriptor, &in, &left, &out, &room);
    iconv(descriptor, NULL, NULL, NULL, NULL);
    return (size_t)(out - result) == strlen(probe) && memcmp(probe, result, strlen(probe)) == 0;
}

struct stream *transcode(struct stream *stream, const char *encoding)
{
    struct converter *c = stream_new(sizeof *c, fill_converted, stream, stream->error);

    c->stream.release = release_converter;
    snprintf(c->encoding, sizeof c->encoding, "%s", encoding);
    c->next_in = c->input;
    c->iconv = iconv_open("UTF-8", encoding);
    if (!is_open(c->iconv)) {
        error_set_errno(stream->error, "cannot convert from %s", encoding);
        c->stream.ended = true;
        return &c->stream;
    }
    stream_peek(stream);
    c->prefers_utf8 = is_mostly_utf8(span_of(stream->head, stream->head_size));
    c->mixing = strcasecmp(encoding, "UTF-16LE") == 0   ? IN_UTF16LE
                : strcasecmp(encoding, "UTF-16BE") == 0 ? IN_UTF16BE
                : extends_ascii(c->iconv)               ? BY_LINES
                                                        : NO_MIXING;
    return &c->stream;
}

const char *encoding_of(struct stream *stream, const char *named)
{
    const char *wide = wide_encoding_of(stream);
    struct span head = {.bytes = stream->head, .size = stream->head_size};

    /* A mark, or the order of the bytes, says more than an option that is for all the files. */
    if (wide || !named)
        return wide;

    bool named_wide = strncasecmp(named, "UTF-16", 6) == 0 ||
                      strncasecmp(named, "UTF-32", 6) == 0 || strncasecmp(named, "UCS-", 4) == 0;
    bool is_narrow = memchr(head.bytes, '\n', head.size) && !memchr(head.bytes, '\0', head.size);
    return named_wide && is_narrow ? NULL : named;
}

bool encoding_is_known(const char *encoding)
{
    iconv_t descriptor = iconv_open("UTF-8", encoding);

    return is_open(descriptor) && iconv_close(descriptor) == 0;
}
