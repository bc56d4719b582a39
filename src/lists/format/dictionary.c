/* SPDX-License-Identifier: BSD-3-Clause */
/* The word lists of hunspell and ispell: a word on each line, with flags after a slash. */
#include "lists/format/detect.h"

#include "lists/input/filenames.h"
#include "util/confined/requests.h"
#include "util/memory.h"

#include <strings.h>

enum { FLAGS_MAX = 24, USUAL_FLAGS_MAX = 4 };

static FILE *open_affix_file(const char *name)
{
    char *path AUTO_FREE = affix_file_of(name);
    int fd = path ? open_input(path, OPEN_REGULAR).fd : -1;

    return fd >= 0 ? fdopen(fd, "r") : NULL;
}

char *affix_file_encoding(const char *name)
{
    FILE *file AUTO_CLOSE = open_affix_file(name);
    char line[256], declared[64] = "ISO8859-1"; /* hunspell's default */

    if (!file)
        return NULL;
    while (fgets(line, sizeof line, file))
        if (sscanf(line + (strncmp(line, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0), "SET %63s", declared) ==
            1)
            break;
    /* Two of hunspell's names are not iconv's. */
    return format_string("%s", strcasecmp(declared, "microsoft-cp1251") == 0 ? "CP1251"
                               : strcasecmp(declared, "TIS620-2533") == 0    ? "TIS-620"
                                                                             : declared);
}

bool is_word_count(struct span line)
{
    size_t digits = 0;

    line = span_trim(line);
    while (digits < line.size && ascii_is_digit(line.bytes[digits]))
        digits++;
    return digits > 0 && (digits == line.size || ascii_is_space(line.bytes[digits]));
}

/* ispell's flags are letters, mostly capitals; that tells "walk/DGS" from "admin/secret". */
static bool has_ispell_flags(struct span line, const char *slash)
{
    size_t capitals = 0, size = (size_t)(line.bytes + line.size - slash - 1);

    for (const char *at = slash + 1; at <= slash + size; at++) {
        if (ascii_is_digit(*at) || ascii_is_space(*at))
            return false;
        capitals += *at >= 'A' && *at <= 'Z';
    }
    return size <= FLAGS_MAX && 2 * capitals >= size && capitals > 0;
}

double dictionary_likelihood(struct span head, const char *name)
{
    struct line_cursor cursor = cursor_over(head);
    size_t lines = 0, slashed = 0, flagged = 0, flags = 0, count_width = 0;
    FILE *affixes AUTO_CLOSE = open_affix_file(name);

    for (struct line line; next_line(&cursor, &line); lines++) {
        const char *slash = memchr(line.text.bytes, '/', line.text.size);

        if (lines == 0 && is_word_count(line.text))
            count_width = span_trim(line.text).size;
        if (slash && slash > line.text.bytes && !ascii_is_digit(slash[-1]) && slash[-1] != ':') {
            bool has_flags = has_ispell_flags(line.text, slash);

            slashed++;
            flagged += has_flags;
            flags += has_flags ? (size_t)(line.text.bytes + line.text.size - slash - 1) : 0;
        }
    }
    /* A few lines have a count of few digits. */
    bool counted = count_width > 0 && (lines >= 100 || count_width <= 3);
    bool is_dic = stem_before(name, ".dic") > 0;
    /*
     * A list of passwords may be named .dic and begin with 123456, but it has few slashes, and what
     * follows them is seldom like flags.
     */
    if (affixes || stem_before(name, ".mwl") > 0 ||
        (counted && slashed >= 2 && slashed * (is_dic ? 10 : 2) >= lines) ||
        (counted && is_dic && flagged >= 10 && 10 * flagged >= 9 * slashed))
        return 1;

    /* Most words have a flag or two. What is longer may be the second half of "USER/PASSWORD". */
    double likelihood = flagged < 3 ? 0 : 2 * (double)flagged / (double)lines;
    return flags > USUAL_FLAGS_MAX * flagged && likelihood >= 1 ? 0.5 : likelihood;
}

static bool is_umlaut(const char *at)
{
    return at[0] && strchr("aouAOU", at[0]) && at[1] == '"';
}

bool has_umlaut_notation(struct span head)
{
    size_t umlauts = 0, quotes = 0;

    for (size_t i = 1; i < head.size; i++) {
        quotes += head.bytes[i] == '"';
        umlauts += is_umlaut(&head.bytes[i - 1]);
    }
    return umlauts > 0 && umlauts == quotes;
}

/* Morphology follows a tab, or is a field such as " po:noun". */
static bool ends_word(const char *at, const char *end)
{
    return *at == '/' || *at == '\t' || (*at == ' ' && end - at > 3 && at[3] == ':') ||
           (*at == ' ' && at[1] == '#');
}

struct span dictionary_word(struct span line, bool umlaut_notation, char room[2 * PASSWORD_MAX])
{
    static const char vowels[] = "aouAOU", *const umlauts[] = {"ä", "ö", "ü", "Ä", "Ö", "Ü"};
    const char *end = line.bytes + line.size;
    size_t size = 0;

    if (line.size == 0 || line.bytes[0] == '#' || line.bytes[0] == ' ')
        return span_of(room, 0);
    for (const char *at = line.bytes; at < end && !ends_word(at, end) && size <= PASSWORD_MAX;
         at++) {
        if (umlaut_notation && (is_umlaut(at) || (at[0] == 's' && at[1] == 'S'))) {
            const char *letter = *at == 's' ? "ß" : umlauts[strchr(vowels, *at) - vowels];

            room[size++] = letter[0];
            room[size++] = letter[1];
            at++;
        } else {
            at += at[0] == '\\' && at[1] == '/';
            room[size++] = *at;
        }
    }
    return span_trim(span_of(room, size));
}
