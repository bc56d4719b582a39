/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/encoding/windows1252.h"

#include "paths.h"
#include "util/units.h"

#if HAVE_UCHARDET
#include <uchardet/uchardet.h>
#endif

/* With less, a guess between two Latin encodings is mostly wrong. */
enum { LATIN_SAMPLE_MIN = 400 };

static void keep(struct legacy_lines *legacy, const char *bytes, size_t size)
{
    size = (size_t)least_of(size, LEGACY_SAMPLE_BYTES - legacy->size);
    memcpy(legacy->sample + legacy->size, bytes, size);
    legacy->size += size;
}

void legacy_note_line(struct legacy_lines *legacy, struct span line)
{
    size_t high = 0, letters = 0;

    for (size_t i = 0; i < line.size; i++) {
        high += (uint8_t)line.bytes[i] >= 0x80;
        letters += (uint8_t)line.bytes[i] >= 'A';
    }
    legacy->foreign += high >= 3 && 2 * high >= letters;
    keep(legacy, line.bytes, line.size);
    keep(legacy, " ", 1);
}

void legacy_add(struct legacy_lines *sum, const struct legacy_lines *part)
{
    sum->foreign += part->foreign;
    keep(sum, part->sample, part->size);
}

/* Leaves "" if there is no guess, or if it is Windows-1252 or what Dutch in that is taken for. */
static void guess_encoding(const struct legacy_lines *legacy, char name[ENCODING_NAME_BYTES])
{
    name[0] = '\0';
#if HAVE_UCHARDET
    static const char *const western[] = {"ASCII",      "UTF-8",       "WINDOWS-1252",
                                          "ISO-8859-1", "ISO-8859-15", "MAC-CENTRALEUROPE"};
    uchardet_t detector = uchardet_new();

    /* It wants more than a few words, and is no worse off for seeing them again. */
    for (size_t fed = 0; fed < LEGACY_SAMPLE_BYTES / 8; fed += legacy->size)
        uchardet_handle_data(detector, legacy->sample, legacy->size);
    uchardet_data_end(detector);
    snprintf(name, ENCODING_NAME_BYTES, "%s", uchardet_get_charset(detector));
    uchardet_delete(detector);
    for (size_t i = 0; i < COUNT_OF(western); i++)
        if (strcmp(name, western[i]) == 0)
            name[0] = '\0';
#else
    (void)legacy;
#endif
}

enum legacy_guess legacy_check(const struct legacy_lines *legacy, uint64_t recoded, uint64_t kept,
                               char likely[ENCODING_NAME_BYTES])
{
    bool is_foreign = 2 * legacy->foreign > recoded;

    if (recoded == 0 || (!is_foreign && legacy->size < LATIN_SAMPLE_MIN))
        return IS_WESTERN;
    guess_encoding(legacy, likely);
    if (!is_foreign && !likely[0])
        return IS_WESTERN;
    /* A large collection has a few lines in every encoding, and is worth having without them. */
    if (is_foreign && legacy->foreign * 20 >= kept && (legacy->foreign > 1 || kept == 1))
        return IS_FOREIGN;
    return MAY_BE_FOREIGN;
}
