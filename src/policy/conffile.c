/* SPDX-License-Identifier: BSD-3-Clause */
#include "policy/conffile.h"

#include "filter/image.h"
#include "filter/text.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { CONFFILE_MAX = 1 << 20 };

static int32_t utf16_unit(const char *bytes, bool big_endian)
{
    return (uint8_t)bytes[big_endian] | (uint8_t)bytes[!big_endian] << 8;
}

/*
 * Decodes in place, with room for three times the size. UTF-16 has a mark, or a zero byte in its
 * first character, which is ASCII.
 */
static size_t decode(char *text, size_t size)
{
    int32_t first = size >= 2 && size % 2 == 0 ? utf16_unit(text, false) : 0x2020;
    bool big_endian = first == 0xFFFE || (first & 0xFF) == 0;
    size_t used = 0;

    if (!big_endian && first != 0xFEFF && first > 0xFF)
        return size;

    const char *raw = memcpy(text + 2 * size, text, size);
    for (size_t at = 0; at < size; at += 2) {
        int32_t point = utf16_unit(raw + at, big_endian);
        if ((point & 0xFC00) == 0xD800 && at + 2 < size) {
            at += 2;
            point = 0x10000 + ((point & 0x3FF) << 10) + (utf16_unit(raw + at, big_endian) & 0x3FF);
        }
        used += text_put(point, text + used);
    }
    text[used] = '\0';
    return used;
}

static char *load(int fd, size_t size, const char *path, struct fault *fault)
{
    char *text = calloc(3 * size + 1, 1);

    if (!text) {
        fault_set(fault, FAULT_SYSTEM, path);
    } else if (read_exactly(fd, text, size, 0, path, fault)) {
        size_t decoded = decode(text, size);
        if (strlen(text) == decoded)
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
        fault_set(fault, FAULT_NOT_TEXT, path);
    else
        text = load(fd, (size_t)status.st_size, path, fault);
    if (fd >= 0)
        close(fd);
    return text;
}

char *conffile_next_line(char **text)
{
    char *line = *text, *end = line;

    if (*line == '\0')
        return NULL;
    while (*end && *end != '\r' && *end != '\n')
        end++;
    *text = end + (end[0] == '\r' && end[1] == '\n' ? 2 : end[0] != '\0');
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
