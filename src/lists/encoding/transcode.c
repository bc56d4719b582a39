/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/encoding/transcode.h"

#include "lists/encoding/joined.h"
#include "util/units.h"

#include <iconv.h>
#include <strings.h>

enum { INPUT_BYTES = 1 << 16 };

static const struct wide_form {
    const char *name, *mark;
    size_t width;
    bool big_endian;
} wide_forms[] = {
    {.name = "UTF-32LE", .mark = "\xFF\xFE\0\0", .width = 4},
    {.name = "UTF-32BE", .mark = "\0\0\xFE\xFF", .width = 4, .big_endian = true},
    {.name = "UTF-16LE", .mark = "\xFF\xFE", .width = 2},
    {.name = "UTF-16BE", .mark = "\xFE\xFF", .width = 2, .big_endian = true},
};

/* Do the zero bytes pair up with the line ends, or with most characters, and with no control? */
static bool has_zeros_of(const struct wide_form *form, struct span head)
{
    size_t line_ends = 0, stray_line_ends = 0, latin = 0;

    for (size_t at = 0; at + form->width <= head.size; at += form->width) {
        const char *bytes = head.bytes + at;
        uint32_t unit = unit_at(bytes, form->width, form->big_endian);

        if (unit > 0x10FFFF || (unit < ' ' && !ascii_is_space((int)unit)))
            return false;
        latin += unit <= 0xFF;
        if (unit == '\n' || unit == '\r')
            line_ends++;
        else if (memchr(bytes, '\n', form->width) || memchr(bytes, '\r', form->width))
            stray_line_ends++;
    }
    return line_ends > stray_line_ends || 2 * latin > head.size / form->width;
}

static const struct wide_form *wide_form_of(struct span head)
{
    for (size_t i = 0; i < COUNT_OF(wide_forms); i++)
        if (memcmp(head.bytes, wide_forms[i].mark, wide_forms[i].width) == 0)
            return &wide_forms[i];
    for (size_t i = 0; i < COUNT_OF(wide_forms) && memchr(head.bytes, '\0', head.size); i++)
        if (has_zeros_of(&wide_forms[i], head))
            return &wide_forms[i];
    return NULL;
}

const char *wide_encoding_of(struct stream *stream, const char *named)
{
    struct span head = head_of(stream);
    const struct wide_form *form = wide_form_of(head);

    /* What a file shows counts for more than an option that is for all the files. */
    if (form)
        return form->name;
    if (!named || encoding_extends_ascii(named))
        return NULL;

    bool needs_zeros = strncasecmp(named, "UTF-16", 6) == 0 ||
                       strncasecmp(named, "UTF-32", 6) == 0 || strncasecmp(named, "UCS-", 4) == 0;
    bool is_narrow = memchr(head.bytes, '\n', head.size) && !memchr(head.bytes, '\0', head.size);

    return needs_zeros && is_narrow ? NULL : named;
}

struct converter {
    struct stream stream;
    iconv_t iconv;
    char encoding[64];
    bool is_utf16;
    struct byte_order order;
    size_t input_size, output_size, output_used;
    char input[INPUT_BYTES], output[4 * INPUT_BYTES + 16];
};

static bool is_open(iconv_t descriptor)
{
    return (intptr_t)descriptor != -1;
}

/* Converts the input from `start` to `end`, and returns how far it came. */
static size_t convert_part(struct converter *c, size_t start, size_t end)
{
    char *from = c->input + start, *to = c->output + c->output_size;
    size_t left = end - start, room = sizeof c->output - c->output_size;

    iconv(c->iconv, &from, &left, &to, &room);
    c->output_size = sizeof c->output - room;
    return end - left;
}

static void put(struct converter *c, const char *bytes, size_t size)
{
    memcpy(c->output + c->output_size, bytes, size);
    c->output_size += size;
}

/* Converts as far as the end of the first narrow text, and returns how many bytes that is. */
static size_t convert_utf16(struct converter *c)
{
    struct joint joint =
        find_joint(span_of(c->input, c->input_size), c->order, c->input_size < sizeof c->input);
    size_t done = convert_part(c, 0, joint.wide_end);

    if (done < joint.wide_end || joint.narrow.size == 0)
        return done;
    put(c, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK));
    convert_part(c, joint.repeat_from, (size_t)(joint.narrow.bytes - c->input));
    put(c, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK));
    put(c, joint.narrow.bytes, joint.narrow.size);
    put(c, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK));
    return (size_t)(joint.narrow.bytes - c->input) + joint.narrow.size;
}

/* Fills `output` anew. False at the end, or on an error. */
static bool convert(struct converter *c)
{
    c->output_size = c->output_used = 0;
    c->input_size +=
        stream_read(c->stream.below, c->input + c->input_size, sizeof c->input - c->input_size);
    if (c->input_size == 0)
        return false;

    size_t done = c->is_utf16 ? convert_utf16(c) : convert_part(c, 0, c->input_size);

    c->input_size -= done;
    memmove(c->input, c->input + done, c->input_size);
    return done > 0 ||
           fail_for_option(c->stream.error,
                           "not valid %s, or another encoding begins here: pass files that were "
                           "joined separately, or name the right one with --encoding",
                           c->encoding);
}

static size_t fill_converted(struct stream *stream, char *buffer, size_t size)
{
    struct converter *c = (struct converter *)stream;

    while (c->output_used == c->output_size)
        if (!convert(c))
            return 0;
    size = (size_t)least_of(size, c->output_size - c->output_used);
    memcpy(buffer, c->output + c->output_used, size);
    c->output_used += size;
    return size;
}

static void release_converter(struct stream *stream)
{
    struct converter *c = (struct converter *)stream;

    explicit_bzero(c->input, sizeof c->input);
    if (is_open(c->iconv)) {
        /* iconv has buffers of its own, and only other text wipes them. */
        c->output_size = 0;
        convert_part(c, 0, sizeof c->input);
        iconv_close(c->iconv);
    }
    explicit_bzero(c->output, sizeof c->output);
}

struct stream *transcode(struct stream *stream, const char *encoding)
{
    struct converter *c = stream_new(sizeof *c, fill_converted, stream, stream->error);

    c->stream.release = release_converter;
    snprintf(c->encoding, sizeof c->encoding, "%s", encoding);
    c->order.big_endian = strcasecmp(encoding, "UTF-16BE") == 0;
    c->order.is_marked = unit_at(head_of(stream).bytes, 2, c->order.big_endian) == 0xFEFF;
    c->is_utf16 = c->order.big_endian || strcasecmp(encoding, "UTF-16LE") == 0;
    c->iconv = iconv_open("UTF-8", encoding);
    if (!is_open(c->iconv)) {
        error_set_errno(stream->error, "cannot convert from %s", encoding);
        c->stream.ended = true;
    }
    return &c->stream;
}

bool encoding_is_known(const char *encoding)
{
    iconv_t descriptor = iconv_open("UTF-8", encoding);

    return is_open(descriptor) && iconv_close(descriptor) == 0;
}

bool encoding_extends_ascii(const char *encoding)
{
    char probe[] = "a+b-\x1B(Bc\n", result[4 * sizeof probe], *in = probe, *out = result;
    size_t left = strlen(probe), room = sizeof result;
    iconv_t descriptor = iconv_open("UTF-8", encoding);

    if (!is_open(descriptor))
        return false;
    iconv(descriptor, &in, &left, &out, &room);
    iconv_close(descriptor);
    return (size_t)(out - result) == strlen(probe) && memcmp(probe, result, strlen(probe)) == 0;
}
