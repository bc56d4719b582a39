/* SPDX-License-Identifier: BSD-3-Clause */
#include "util/decode.h"

#include <nettle/base16.h>
#include <nettle/base64.h>
#include <string.h>

bool bytes_from_hex(const char *text, uint8_t *bytes, size_t size)
{
    struct base16_decode_ctx state;
    size_t room = size;

    if (strlen(text) != 2 * size || strspn(text, HEX_DIGITS) != 2 * size)
        return false;
    base16_decode_init(&state);
    return base16_decode_update(&state, &room, bytes, 2 * size, text);
}

long bytes_from_base64(const char *text, size_t size, uint8_t *bytes)
{
    struct base64_decode_ctx state;
    long count = 0;

    base64_decode_init(&state);
    for (size_t i = 0; i < size && count >= 0; i++) {
        /* OpenLDAP's PBKDF2 writes a dot for the plus. */
        char digit = (char)(text[i] == '.' ? '+' : text[i]);
        int got = base64_decode_single(&state, bytes + count, digit);

        count = got < 0 ? -1 : count + got;
    }
    explicit_bzero(&state, sizeof state);
    return count;
}
