/* SPDX-License-Identifier: BSD-3-Clause */
#include "policy/conffile.h"

#include "filter/image.h"
#include "filter/text.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { CONFFILE_MAX = 1 << 20 };

enum encoding { BYTES, UTF16_LE, UTF16_BE, UNCLEAR };

static int32_t utf16_unit(const char *bytes, enum encoding order)
{
    if (order == UTF16_BE)
        return (uint8_t)bytes[0] << 8 | (uint8_t)bytes[1];
    return (uint8_t)bytes[1] << 8 | (uint8_t)bytes[0];
}

static size_t count_units(const char *text, size_t size, enum encoding order, int32_t least,
                          int32_t most)
{
    size_t count = 0;

    for (size_t at = 0; at < size; at += 2)
        count += utf16_unit(text + at, order) >= least && utf16_unit(text + at, order) <= most;
    return count;
}

/* The byte order that gives more units in this range, and at least `enough`; or UNCLEAR. */
static enum encoding order_with_more(const char *text, size_t size, int32_t least, int32_t most,
                                     size_t enough)
{
    size_t little = count_units(text, size, UTF16_LE, least, most);
    size_t big = count_units(text, size, UTF16_BE, least, most);

    if (little > big && little >= enough)
        return UTF16_LE;
    if (big > little && big >= enough)
        return UTF16_BE;
    return UNCLEAR;
}

/*
 * UTF-16 without a mark has a zero byte in its first character. That does not tell the order,
 * since U+4E00 is an "N" the other way round. The ends of lines do, or else a few ASCII characters.
 */
static enum encoding encoding_of(const char *text, size_t size)
{
    if (size < 2 || size % 2 == 1)
        return BYTES;
    if (utf16_unit(text, UTF16_LE) == 0xFEFF)
        return UTF16_LE;
    if (utf16_unit(text, UTF16_BE) == 0xFEFF)
        return UTF16_BE;
    if (text[0] != 0 && text[1] != 0)
        return BYTES;

    enum encoding order = order_with_more(text, size, '\n', '\n', 1);
    if (order == UNCLEAR)
        order = order_with_more(text, size, '\r', '\r', 1);
    if (order == UNCLEAR)
        order = order_with_more(text, size, ' ', '~', 3);
    return order;
}

static bool is_visible_ascii(char byte)
{
    return byte > ' ' && byte <= '~';
}

/* Has a line of single bytes been added to UTF-16, as by "echo word >>FILE"? */
static bool has_line_of_bytes(const char *text, size_t size, enum encoding order)
{
    /* Such a line would read as ideographs, and end in half of a character. */
    for (size_t at = 2; at < size; at += 2) {
        bool is_ideograph = is_visible_ascii(text[at - 2]) && is_visible_ascii(text[at - 1]);

        if (is_ideograph && utf16_unit(text + at, order) >> 8 == '\n')
            return true;
    }
    return false;
}

/* Decodes in place, with room for three times the size. Returns the new size. */
static size_t from_utf16(char *text, size_t size, enum encoding order)
{
    const char *raw = memcpy(text + 2 * size, text, size);
    size_t used = 0;

    for (size_t at = 0; at < size; at += 2) {
        int32_t point = utf16_unit(raw + at, order);

        if ((point & 0xFC00) == 0xD800 && at + 2 < size) {
            at += 2;
            point = 0x10000 + ((point & 0x3FF) << 10) + (utf16_unit(raw + at, order) & 0x3FF);
        }
        used += text_put(point, text + used);
    }
    text[used] = '\0';
    return used;
}

/* Makes a string of the file's bytes. False if some of its text would be lost. */
static bool decode(char *text, size_t size)
{
    enum encoding encoding = encoding_of(text, size);

    if (encoding == BYTES)
        return strlen(text) == size;
    if (encoding == UNCLEAR || has_line_of_bytes(text, size, encoding))
        return false;
    size = from_utf16(text, size, encoding);
    return strlen(text) == size;
}

static char *load(int fd, size_t size, const char *path, struct fault *fault)
{
    char *text = calloc(3 * size + 1, 1);

    if (!text) {
        fault_set(fault, FAULT_SYSTEM, path);
    } else if (read_exactly(fd, text, size, 0, path, fault)) {
        if (decode(text, size))
            return text;
        fault_set(fault, FAULT_NOT_TEXT, path);
    }
    free(text);
    return NULL;
}

char *conffile_read(const char *path, const struct trust *trust, struct fault *fault)
{
    struct stat status;
    char *text = NULL;
    int fd = trust ? trust_open(path, trust, &status, fault)
                   : open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);

    if (fd < 0 || fstat(fd, &status) != 0)
        fault_set(fault, FAULT_SYSTEM, path);
    else if (!S_ISREG(status.st_mode))
        fault_set(fault, FAULT_NOT_REGULAR, path);
    else if (status.st_size > CONFFILE_MAX)
        fault_set(fault, FAULT_TOO_LARGE, path);
    else
        text = load(fd, (size_t)status.st_size, path, fault);
    if (fd >= 0)
        close(fd);
    return text;
}

char *conffile_next_line(char **text)
{
    char *line = *text, *end = line + strcspn(line, "\r\n");

    if (*line == '\0')
        return NULL;
    *text = end + (end[0] != '\0') + (end[0] == '\r' && end[1] == '\n');
    *end = '\0';
    for (char *at = line; at < end; at++) {
        if (*at > '#' && *at <= '~')
            continue;
        if (at[0] == '\xEF' && at[1] == '\xBB' && at[2] == '\xBF') /* a byte-order mark */
            memset(at, ' ', 3);
        if (at[0] == '\xC2' && at[1] == '\xA0') /* a no-break space, pasted from a web page */
            memset(at, ' ', 2);
        if (*at == '"' && strchr(at + 1, '"')) /* a # between quotes is text */
            at = strchr(at + 1, '"');
        if (*at == '#' && (at == line || ascii_is_space(at[-1]))) {
            *at = '\0';
            break;
        }
    }
    return line;
}
