/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/format/line_parsers.h"

#include "lists/tuned/tuned.h"

enum { KEY_DIGITS = 32, SHA1_DIGITS = 40 };

bool split_count(struct span line, enum list_format format, struct span *password, uint64_t *count)
{
    const char *start = line.bytes, *end = start + line.size, *at;

    if (format == FORMAT_COUNT_FIRST) {
        while (start < end && is_space_or_tab(*start))
            start++;
        for (at = start; at < end && ascii_is_digit(*at);)
            at++;
        /* One separator only: further spaces belong to the password. */
        *password = at < end ? span_between(at + 1, end) : span_of(at, 0);
        return (at == end || is_space_or_tab(*at)) && span_to_count(span_between(start, at), count);
    }
    while (end > start && is_space_or_tab(end[-1]))
        end--;
    for (at = end; at > start && ascii_is_digit(at[-1]);)
        at--;
    if (at == start || at[-1] == '\0' || !strchr(" \t:,;|", at[-1]))
        return false;
    *password = span_between(start, at - 1);
    return span_to_count(span_between(at, end), count);
}

int hex_value(char digit)
{
    if (ascii_is_digit(digit))
        return digit - '0';
    digit = ascii_lower(digit);
    return digit >= 'a' && digit <= 'f' ? digit - 'a' + 10 : -1;
}

size_t count_hex_digits(struct span span)
{
    size_t count = 0;

    while (count < span.size && hex_value(span.bytes[count]) >= 0)
        count++;
    return count;
}

static bool parse_hex_portably(const char *digits, size_t size, struct key *key)
{
    *key = (struct key){.high = 0, .low = 0};
    if (count_hex_digits(span_of(digits, size)) != size)
        return false;
    for (size_t i = 0; i < KEY_DIGITS / 2; i++) {
        key->high = key->high << 4 | (uint64_t)hex_value(digits[i]);
        key->low = key->low << 4 | (uint64_t)hex_value(digits[i + KEY_DIGITS / 2]);
    }
    return true;
}

/* The range service has sent counts such as 2,203. */
static bool read_grouped_count(struct span text, uint64_t *count)
{
    enum { GROUP = 3, GROUPED_MAX = 23 };
    uint64_t scale = 1, groups = 0, group;

    for (; text.size > GROUP + 1 && text.size <= GROUPED_MAX &&
           text.bytes[text.size - GROUP - 1] == ',';
         text.size -= GROUP + 1, scale *= 1000) {
        if (!span_to_count(span_after(text, text.size - GROUP), &group))
            return false;
        groups += group * scale;
    }
    if (!span_to_count(text, count) || (scale > 1 && text.size > GROUP))
        return false;
    *count = *count * scale + groups;
    return true;
}

bool parse_hash_line(struct span line, enum key_kind kind, const char *prefix, struct key *key,
                     uint64_t *count)
{
    size_t whole = kind == KEY_SHA1 ? SHA1_DIGITS : KEY_DIGITS, given = whole;
    char joined[SHA1_DIGITS];

    line = span_trim(line);
    const char *digits = line.bytes;
    if (prefix[0] &&
        (line.size == whole - PREFIX_DIGITS ||
         (line.size > whole - PREFIX_DIGITS && digits[whole - PREFIX_DIGITS] == ':'))) {
        given = whole - PREFIX_DIGITS;
        memcpy(joined, prefix, PREFIX_DIGITS);
        memcpy(joined + PREFIX_DIGITS, digits, given);
        digits = joined;
    }
    *count = UINT64_MAX;
    if (line.size < given ||
        (line.size > given &&
         (line.bytes[given] != ':' || !read_grouped_count(span_after(line, given + 1), count))))
        return false;
    if (TUNED(tuned_lines_are_available()))
        return TUNED(tuned_hex(digits, whole, key));
    return parse_hex_portably(digits, whole, key);
}

bool parse_hash_row(struct span line, enum key_kind kind, struct key *key, uint64_t *count)
{
    char plain[2 * SHA1_DIGITS + TEXT_PADDING] = "";
    size_t size = 0;

    for (size_t i = 0; i < line.size && size < 2 * (size_t)SHA1_DIGITS; i++) {
        bool separates = line.bytes[i] && strchr("\",;:| \t", line.bytes[i]);

        if (!separates || (size > 0 && plain[size - 1] != ':'))
            plain[size++] = (char)(separates ? ':' : line.bytes[i]);
    }
    size -= size > 0 && plain[size - 1] == ':';
    return parse_hash_line(span_of(plain, size), kind, "", key, count);
}
