/* SPDX-License-Identifier: BSD-3-Clause */
#include "util/ldif.h"

#include "filter/text.h"
#include "util/decode.h"

#include <string.h>

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.;=*"

/* Decodes in place what follows the attribute's colon. Returns what is wrong, or NULL. */
static const char *decode(char *text, struct ldif_line *line)
{
    line->is_encoded = text[0] == ':';
    line->is_spaced = line->is_encoded || text[0] == ' ';
    line->value = text + line->is_encoded + strspn(text + line->is_encoded, " ");
    line->size = strlen(line->value);
    /* A value that really ends in a blank is written in base64. */
    while (line->size > 0 && ascii_is_space(line->value[line->size - 1]))
        line->value[--line->size] = '\0';
    if (line->is_cut)
        return "it is longer than 64 KiB";
    if (text[0] == '<')
        return "the value is in another file, which is not read";
    if (!line->is_encoded)
        return NULL;

    long size = strchr(line->value, '.') || (line->size % 4 == 1)
                    ? -1
                    : bytes_from_base64(line->value, line->size, (uint8_t *)line->value);

    if (size < 0)
        return "the value is not valid base64";
    line->size = (size_t)size;
    line->value[size] = '\0';
    return NULL;
}

static void parse(char *text, size_t size, struct ldif_line *line)
{
    size_t name_size = strspn(text, NAME_CHARACTERS);

    line->name = "";
    line->value = text;
    line->kind = LDIF_JUNK;
    if (strspn(text, " \t") == size) {
        line->kind = LDIF_BLANK;
    } else if (strlen(text) != size) {
        line->flaw = "it has a zero byte";
    } else if (text[0] == '#' || strcmp(text, "-") == 0) {
        line->kind = LDIF_COMMENT;
    } else if (name_size == 0 || text[name_size] != ':') {
        line->flaw = "not LDIF: no colon after an attribute's name";
    } else {
        for (size_t i = 0; i < name_size; i++)
            text[i] = ascii_lower(text[i]);
        text[name_size] = '\0';
        line->kind = LDIF_ATTRIBUTE;
        line->name = text;
        line->flaw = decode(text + name_size + 1, line);
    }
}

void ldif_end(struct ldif_reader *reader)
{
    if (reader->line.count > 0) {
        reader->text[reader->size] = '\0';
        parse(reader->text, reader->size, &reader->line);
        reader->take(reader->context, &reader->line);
    }
    reader->line = (struct ldif_line){.count = 0};
    reader->size = 0;
}

void ldif_feed(struct ldif_reader *reader, const char *text, size_t size, uint64_t number,
               bool is_cut)
{
    bool is_folded = size > 0 && text[0] == ' ' && reader->size > 0;

    if (!is_folded) {
        ldif_end(reader);
        reader->line.number = number;
    }
    size -= is_folded;
    reader->line.count++;
    reader->line.is_cut |= is_cut || size > LDIF_LINE_MAX - reader->size;
    if (size > LDIF_LINE_MAX - reader->size)
        size = LDIF_LINE_MAX - reader->size;
    memcpy(reader->text + reader->size, text + is_folded, size);
    reader->size += size;
}
