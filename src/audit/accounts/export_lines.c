/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/accounts/export_lines.h"

#include "lists/encoding/transcode.h"
#include "lists/input/unpack.h"
#include "lists/lines.h"

#include <unistd.h>

enum { END = -1, MARK_BYTES = sizeof BYTE_ORDER_MARK - 1 };

static void fill(struct export_lines *lines)
{
    lines->next = 0;
    lines->filled = stream_read(lines->stream, lines->buffer, sizeof lines->buffer);
}

void export_open(struct export_lines *lines, int fd)
{
    lines->stream = stream_from_fd(dup(fd), &lines->bytes_read, NULL, &lines->error);

    const char *wide = wide_encoding_of(lines->stream, NULL);

    if (packing_of(lines->stream, &lines->packing) == PACKING_NONE && wide)
        lines->stream = transcode(lines->stream, wide);
    fill(lines);
}

void export_close(struct export_lines *lines)
{
    stream_close(lines->stream);
    explicit_bzero(lines, sizeof *lines);
}

static int next_byte(struct export_lines *lines)
{
    if (lines->next == lines->filled && !lines->is_looking_ahead)
        fill(lines);
    if (lines->next == lines->filled)
        return END;
    return (uint8_t)lines->buffer[lines->next++];
}

/* True if that completes a byte-order mark, which is then dropped. */
static bool append(struct export_lines *lines, char byte)
{
    lines->is_cut |= lines->size == EXPORT_LINE_MAX;
    if (lines->is_cut)
        return false;
    lines->text[lines->size++] = byte;
    if (lines->size < MARK_BYTES || !is_byte_order_mark(lines->text + lines->size - MARK_BYTES))
        return false;
    lines->size -= MARK_BYTES;
    return true;
}

bool export_next_line(struct export_lines *lines)
{
    int byte = next_byte(lines);

    if (byte == '\n' && lines->after_cr)
        byte = next_byte(lines);
    lines->size = 0;
    lines->is_cut = false;
    lines->number = lines->line_ends + 1;
    for (; byte != END && !is_line_end((char)byte); byte = next_byte(lines))
        if (append(lines, (char)byte) && lines->size > 0)
            break;
    lines->text[lines->size] = '\0';
    lines->is_unended = byte == END;
    lines->after_cr = byte == '\r';
    lines->line_ends += is_line_end((char)byte);
    /* After an error, an unfinished line is no account. */
    return byte != END || (lines->size > 0 && !lines->error.text[0]);
}

void export_look_ahead(struct export_lines *lines)
{
    export_rewind(lines);
    lines->is_looking_ahead = true;
}

void export_rewind(struct export_lines *lines)
{
    lines->next = 0;
    lines->line_ends = 0;
    lines->after_cr = lines->is_looking_ahead = false;
}
