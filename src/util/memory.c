/* SPDX-License-Identifier: BSD-3-Clause */
#include "util/memory.h"

#include "filter/text.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void *or_exit(void *memory)
{
    if (!memory) {
        show_status("");
        fputs("bloompw: out of memory\n", stderr);
        _exit(2);
    }
    return memory;
}

void *allocate(size_t count, size_t size)
{
    return or_exit(calloc(count ? count : 1, size));
}

void *reallocate(void *memory, size_t count, size_t size)
{
    return or_exit(reallocarray(memory, count ? count : 1, size));
}

void *grow_array(void *items, size_t count, size_t size)
{
    bool is_power_of_two = (count & (count - 1)) == 0;

    return is_power_of_two ? reallocate(items, 2 * count + 1, size) : items;
}

void free_pointee(void *pointer)
{
    void *memory;

    memcpy(&memory, pointer, sizeof memory);
    free(memory);
}

void close_stream(FILE **stream)
{
    if (*stream)
        fclose(*stream);
}

char *format_string(const char *format, ...)
{
    va_list arguments;
    char *text;

    va_start(arguments, format);
    int size = vasprintf(&text, format, arguments);
    va_end(arguments);
    return or_exit(size < 0 ? NULL : text);
}

char *lower_copy(const char *text)
{
    char *lower = format_string("%s", text);

    for (char *at = lower; *at; at++)
        *at = ascii_lower(*at);
    return lower;
}
