/* SPDX-License-Identifier: BSD-3-Clause */
/* Bytes that are written in hexadecimal digits or in base64. */
#ifndef BLOOMPW_UTIL_DECODE_H
#define BLOOMPW_UTIL_DECODE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define HEX_DIGITS "0123456789abcdefABCDEF"

/* False unless the text is just `size` bytes in hexadecimal digits of either case. */
bool bytes_from_hex(const char *text, uint8_t *bytes, size_t size);

/*
 * Decodes base64, with or without its padding, into `bytes`, which may be the text itself and has
 * as much room. Returns their number, or -1.
 */
long bytes_from_base64(const char *text, size_t size, uint8_t *bytes);

#endif
