/* SPDX-License-Identifier: BSD-3-Clause */
#include "policy/escape.h"

#include <stdio.h>

const char *escape_for_log(const char *text, bool one_field, char *out, size_t size)
{
    size_t used = 0;

    for (; *text && used + sizeof "\\xNN" <= size; text++) {
        unsigned char byte = (unsigned char)*text;
        if (byte < ' ' + one_field || byte > '~' || byte == '\\')
            used += (size_t)snprintf(out + used, size - used, "\\x%02x", byte);
        else
            out[used++] = *text;
    }
    out[used] = '\0';
    return out;
}
