/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/encoding/legacy.h"

#include "paths.h"
#include "util/memory.h"
#include "util/units.h"

#include <stdlib.h>

#if HAVE_UCHARDET
#include <uchardet/uchardet.h>
#endif

enum { LOOK_AHEAD_BYTES = 16 * HEAD_BYTES, GROWTH_MAX = 4 };

#define ROOM_BYTES (GROWTH_MAX * (size_t)LINE_BYTES_MAX)

/* Where the first byte from `at` on is that is not ASCII; or the text's size. */
static size_t skip_ascii(struct span text, size_t at)
{
    for (const char *b = text.bytes; at + 32 <= text.size; at += 32)
        if ((load_le64(b + at) | load_le64(b + at + 8) | load_le64(b + at + 16) |
             load_le64(b + at + 24)) &
            UINT64_C(0x8080808080808080))
            break;
    while (at < text.size && (uint8_t)text.bytes[at] < 0x80)
        at++;
    return at;
}

/* The next word that is not UTF-8, from `*at` on. It is empty if there is none. */
static struct span next_stray_word(struct span text, size_t *at)
{
    size_t start;

    do {
        if (*at < text.size && (uint8_t)text.bytes[*at] < 0x80)
            *at = skip_ascii(text, *at);
        if (*at == text.size)
            return span_of(text.bytes, 0);
        start = *at;
    } while (text_next(text.bytes, text.size, at) >= 0);
    while (start > 0 && (uint8_t)text.bytes[start - 1] > '?')
        start--;
    /* In Chinese and Japanese, a character's second byte may be that of a digit or a letter. */
    while (*at < text.size && (uint8_t)text.bytes[*at] >= '0')
        ++*at;
    return span_between(text.bytes + start, text.bytes + *at);
}

static void add_to_sample(struct legacy_sample *sample, struct span text)
{
    struct span word;

    for (size_t at = 0;
         sample->size < sizeof sample->words && (word = next_stray_word(text, &at)).size > 0;) {
        word.size = (size_t)least_of(word.size, sizeof sample->words - sample->size);
        memcpy(sample->words + sample->size, word.bytes, word.size);
        sample->size += word.size;
        if (sample->size < sizeof sample->words)
            sample->words[sample->size++] = ' ';
    }
}

/* Half a character would rule its encoding out. */
static struct span from_next_line(struct span text)
{
    while (text.size > 0 && !is_line_end(text.bytes[0]))
        text = span_after(text, 1);
    return text;
}

static void ask_uchardet(const struct legacy_sample *sample, char name[ENCODING_NAME_BYTES])
{
    name[0] = '\0';
#if HAVE_UCHARDET
    uchardet_t detector = uchardet_new();

    /* It wants more than a few words, and is no worse off for seeing them again. */
    for (size_t fed = 0; fed < LEGACY_SAMPLE_BYTES / 8; fed += sample->size)
        uchardet_handle_data(detector, sample->words, sample->size);
    uchardet_data_end(detector);
    snprintf(name, ENCODING_NAME_BYTES, "%s", uchardet_get_charset(detector));
    uchardet_delete(detector);
#else
    (void)sample;
#endif
}

void legacy_judge(struct legacy *legacy, struct legacy_sample *sample, struct span text,
                  struct stream *stream)
{
    size_t before = sample->size, seen = (size_t)least_of(sample->seen_ahead, text.size);

    if (legacy->source > LEGACY_JUDGED || before == sizeof sample->words)
        return;
    sample->seen_ahead -= seen;
    add_to_sample(sample, seen > 0 ? from_next_line(span_after(text, seen)) : text);
    if (sample->size == before)
        return;

    struct span ahead = stream_look_ahead(stream, LOOK_AHEAD_BYTES);

    ahead.size = whole_lines(ahead.bytes, ahead.size);
    add_to_sample(sample, from_next_line(ahead));
    sample->seen_ahead = ahead.size;
    if (sample->size < least_of(2 * sample->judged_size, sizeof sample->words))
        return;
    sample->judged_size = sample->size;

    char name[ENCODING_NAME_BYTES];

    ask_uchardet(sample, name);
    if (name[0])
        memcpy(legacy->name, name, sizeof name);
    legacy->source = LEGACY_JUDGED;
}

struct legacy legacy_of(struct span text)
{
    struct legacy_sample sample = {.size = 0};
    struct legacy legacy = {.source = LEGACY_NONE};

    add_to_sample(&sample, text);
    if (sample.size > 0) {
        ask_uchardet(&sample, legacy.name);
        legacy.source = LEGACY_JUDGED;
    }
    return legacy;
}

static bool is_open(const struct line_converter *converter)
{
    return converter->encoding[0] && (intptr_t)converter->iconv != -1;
}

static void switch_to(struct line_converter *converter, const struct legacy *legacy)
{
    /* What people save under this name is Microsoft's form, which keeps "\" and "~" as well. */
    bool is_cp932 = legacy->source == LEGACY_JUDGED && strcmp(legacy->name, "SHIFT_JIS") == 0;

    if (is_open(converter))
        iconv_close(converter->iconv);
    memcpy(converter->encoding, legacy->name, sizeof converter->encoding);
    converter->iconv = iconv_open("UTF-8", is_cp932 ? "CP932" : legacy->name);
    if (!converter->room)
        converter->room = reallocate(NULL, ROOM_BYTES + TEXT_PADDING, 1);
}

bool legacy_convert(struct line_converter *converter, const struct legacy *legacy,
                    struct span *line)
{
    union {
        const char *given;
        char *taken;
    } from = {.given = line->bytes};
    size_t left = line->size, room = ROOM_BYTES;

    if (!legacy->name[0])
        return false;
    if (strcmp(converter->encoding, legacy->name) != 0)
        switch_to(converter, legacy);
    if (!is_open(converter))
        return false;

    char *to = converter->room;

    iconv(converter->iconv, &from.taken, &left, &to, &room);
    /* Some encodings hold a letter back, in case an accent follows. */
    iconv(converter->iconv, NULL, NULL, &to, &room);
    memset(to, '\n', TEXT_PADDING);
    converter->used = (size_t)most_of(converter->used, ROOM_BYTES - room);
    if (left == 0)
        *line = span_between(converter->room, to);
    return left == 0;
}

void line_converter_close(struct line_converter *converter)
{
    if (is_open(converter))
        iconv_close(converter->iconv);
    if (converter->room)
        explicit_bzero(converter->room, converter->used);
    free(converter->room);
}

struct span legacy_convert_text(const struct legacy *legacy, struct span text, char **copy)
{
    struct line_converter converter AUTO(line_converter_close) = {.used = 0};
    struct line_cursor cursor = cursor_over(text);
    const char *done = text.bytes;
    size_t size = 0;

    if (legacy->source == LEGACY_NONE)
        return text;
    *copy = reallocate(NULL, GROWTH_MAX * text.size + TEXT_PADDING, 1);
    for (struct line line; next_line(&cursor, &line);) {
        struct span converted = line.text;

        if (text_is_utf8(line.text.bytes, line.text.size) ||
            !legacy_convert(&converter, legacy, &converted) ||
            converted.size > GROWTH_MAX * line.text.size)
            continue;
        memcpy(*copy + size, done, (size_t)(line.text.bytes - done));
        size += (size_t)(line.text.bytes - done);
        memcpy(*copy + size, converted.bytes, converted.size);
        size += converted.size;
        done = line.text.bytes + line.text.size;
    }

    struct span rest = span_between(done, text.bytes + text.size);

    memcpy(*copy + size, rest.bytes, rest.size);
    memset(*copy + size + rest.size, '\n', TEXT_PADDING);
    return span_of(*copy, size + rest.size);
}
