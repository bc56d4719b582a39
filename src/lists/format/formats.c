/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/format/formats.h"

const struct format_traits list_formats[FORMATS] = {
    [FORMAT_AUTO] = {.name = "auto", .description = "", .fits_a_column = true},
    [FORMAT_PLAIN] = {.name = "plain",
                      .description = "plain list",
                      .may_be_typed = true,
                      .fits_a_column = true},
    [FORMAT_COUNT_FIRST] = {.name = "count-first",
                            .description = "counted list (count first)",
                            .has_counts = true},
    [FORMAT_COUNT_LAST] = {.name = "count-last",
                           .description = "counted list (count last)",
                           .has_counts = true},
    [FORMAT_DICTIONARY] = {.name = "dictionary", .description = "spelling dictionary"},
    [FORMAT_SHA1] = {.name = "sha1",
                     .description = "SHA-1 hashes",
                     .hashes = KEY_SHA1,
                     .has_counts = true,
                     .fits_a_column = true},
    [FORMAT_NTLM] = {.name = "ntlm",
                     .description = "NTLM hashes",
                     .hashes = KEY_NTLM,
                     .has_counts = true,
                     .fits_a_column = true},
    [FORMAT_TABLE] = {.description = "table", .may_be_typed = true},
};
