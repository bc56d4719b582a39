/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/forms/detect.h"

#include "lists/forms/dictionary.h"
#include "lists/forms/shape.h"
#include "lists/forms/table.h"

#include <strings.h>

enum { COUNTED_LINES_MIN = 5, DIGEST_DIGITS_MIN = 27 };

/* A form is suspected when at least this share of the lines has it. */
#define SUSPECT_SHARE 0.6

void range_prefix_of(const char *path, char prefix[PREFIX_DIGITS + 1])
{
    static const char *const endings[] = {".txt", ".gz", ".bz2", ".xz", ".zst"};
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;

    prefix[0] = '\0';
    if (count_hex_digits((struct span){.bytes = name, .size = strlen(name)}) != PREFIX_DIGITS)
        return;
    const char *rest = name + PREFIX_DIGITS;
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (strncasecmp(rest, endings[i], strlen(endings[i])) == 0)
            rest += strlen(endings[i]);
    if (*rest == '\0')
        snprintf(prefix, PREFIX_DIGITS + 1, "%.*s", PREFIX_DIGITS, name);
}

static bool is_hash(struct span line, enum key_kind kind, const char *prefix, bool needs_count)
{
    struct key key;
    uint64_t count;

    return parse_hash_line(line, kind, prefix, false, &key, &count) &&
           (!needs_count || count != UINT64_MAX);
}

bool looks_like_range(struct span head)
{
    struct line_cursor cursor = {.at = head.bytes, .end = head.bytes + head.size, .index = 0};
    struct line line;

    return next_line(&cursor, &line) && (is_hash(line.text, KEY_SHA1, "00000", true) ||
                                         is_hash(line.text, KEY_NTLM, "00000", true));
}

/* A long run of hexadecimal digits, or a crypt(3) string, as the line or one of its fields. */
static bool holds_digest(struct span line)
{
    for (size_t at = 0; at + DIGEST_DIGITS_MIN <= line.size; at++) {
        struct span rest = {.bytes = line.bytes + at, .size = line.size - at};

        if (at > 0 && !strchr(":,; \t*}", line.bytes[at - 1]))
            continue;
        if (count_hex_digits(rest) >= DIGEST_DIGITS_MIN ||
            (rest.bytes[0] == '$' && memchr(rest.bytes + 2, '$', 9)))
            return true;
    }
    return false;
}

/* The evidence for counts on one side of the lines. */
struct count_survey {
    size_t lines, aligned, tabbed, years, rises, falls;
    uint64_t previous;
};

struct survey {
    size_t lines, sha1, ntlm, digests, quoted, control_bytes;
    struct count_survey first, last;
};

static void survey_count(struct count_survey *survey, struct span line, enum list_format format)
{
    struct span password;
    uint64_t count;

    /* A bare number is a password, unless it is padded as uniq -c pads its count of empty lines. */
    if (!split_count(line, format, &password, &count) ||
        (password.size == 0 && line.bytes[0] != ' '))
        return;
    bool first = format == FORMAT_COUNT_FIRST;
    survey->aligned += first && line.bytes[0] == ' ';
    survey->tabbed += password.size > 0 &&
                      password.bytes[first ? -1 : (long)password.size] == '\t' &&
                      !memchr(password.bytes, '\t', password.size);
    survey->years += count >= 1900 && count < 2100;
    survey->rises += survey->lines > 0 && count > survey->previous;
    survey->falls += survey->lines > 0 && count < survey->previous;
    survey->previous = count;
    survey->lines++;
}

static void take_survey(struct span head, const char *prefix, struct survey *survey)
{
    struct line_cursor cursor = {.at = head.bytes, .end = head.bytes + head.size, .index = 0};
    struct line line;

    *survey = (struct survey){0};
    while (next_line(&cursor, &line)) {
        struct span text = line.text;

        for (size_t i = 0; !line.is_ascii && i < text.size; i++)
            survey->control_bytes += (uint8_t)text.bytes[i] < ' ' && !ascii_is_space(text.bytes[i]);
        if (span_trim(text).size == 0 || is_comment(text) || text.size > 2 * (size_t)PASSWORD_MAX)
            continue;
        survey->lines++;
        survey->sha1 += is_hash(text, KEY_SHA1, prefix, false);
        survey->ntlm += is_hash(text, KEY_NTLM, prefix, true);
        survey->digests += holds_digest(text);
        survey->quoted +=
            text.size >= 2 && text.bytes[0] == '"' && text.bytes[text.size - 1] == '"';
        survey_count(&survey->first, text, FORMAT_COUNT_FIRST);
        survey_count(&survey->last, text, FORMAT_COUNT_LAST);
    }
}

/* Passwords can end in numbers too, but they are not padded, tabbed or sorted by them. */
static bool surely_counted(const struct count_survey *counts, const struct count_survey *other,
                           size_t lines)
{
    if (counts->lines < lines)
        return false;
    if (counts->aligned > lines / 2)
        return true;
    if (other->lines == lines)
        return false;
    return counts->tabbed == lines || (lines >= COUNTED_LINES_MIN && counts->rises == 0 &&
                                       counts->falls > 0 && counts->years <= lines / 2);
}

static bool suspect(size_t matching, const struct survey *survey)
{
    return (double)matching >= SUSPECT_SHARE * (double)survey->lines;
}

#define OR_PLAIN ", or --format plain if each line is a password"

static bool guess_text_format(struct span head, const struct survey *survey, struct form *form,
                              struct error *error)
{
    size_t fields;
    double share;
    char delimiter = find_delimiter(head, USUAL_DELIMITERS, true, &fields, &share);
    bool tabular = delimiter && share >= SUSPECT_SHARE && survey->lines >= 2;
    bool simple = !(tabular && fields > 2) && !(tabular && memchr(head.bytes, '"', head.size) &&
                                                (delimiter == ',' || delimiter == ';'));

    if (survey->first.aligned > survey->lines / 2)
        simple = true;
    if (simple && surely_counted(&survey->first, &survey->last, survey->lines))
        form->format = FORMAT_COUNT_FIRST;
    else if (simple && surely_counted(&survey->last, &survey->first, survey->lines))
        form->format = FORMAT_COUNT_LAST;
    else if (form->is_generous)
        return true; /* each field is then an entry */
    else if (tabular || (survey->lines >= 2 && suspect(survey->quoted, survey)))
        return fail(error,
                    "looks like a table: name the passwords' column with --column (N- takes the "
                    "rest of the line)%s" OR_PLAIN,
                    survey->last.lines == survey->lines ? ", use --format count-last" : "");
    else if (suspect(survey->first.lines, survey))
        return fail(error, "lines begin with a number: use --format count-first if it is a count, "
                           "--column N for more columns" OR_PLAIN);
    else if (suspect(survey->last.lines, survey))
        return fail(error, "lines end with a number: use --format count-last if it is a count, "
                           "--column N for more columns" OR_PLAIN);
    return true;
}

static bool guess_format(struct span head, struct form *form, struct error *error)
{
    struct survey survey;

    take_survey(head, form->prefix, &survey);
    form->format = FORMAT_PLAIN;
    form->guessed = true;
    if (survey.control_bytes > 1 + head.size / 50)
        return fail(error, "looks binary: leave it out, or save it as text or CSV; if it is text "
                           "already, name its encoding with --encoding");
    if (survey.lines == 0)
        return true;
    if (2 * survey.sha1 >= survey.lines || 2 * survey.ntlm >= survey.lines)
        form->format = survey.sha1 >= survey.ntlm ? FORMAT_SHA1 : FORMAT_NTLM;
    else if (2 * survey.digests >= survey.lines && !form->prefix[0] && looks_like_range(head))
        return fail(error,
                    "looks like a Pwned Passwords range, but its name is not the five digits "
                    "of its prefix: rename it" OR_PLAIN);
    else if (2 * survey.digests >= survey.lines)
        return fail(error, "looks hashed: use --format sha1 or --format ntlm for those hashes "
                           "(no other kind can be used), --column last or 2- for a pot file, "
                           "--column N for a table" OR_PLAIN);
    else
        return guess_text_format(head, &survey, form, error);
    return true;
}

/* What was guessed may still be something else. Returns the doubt, or NULL. */
static const char *doubt_about(struct span head, const struct form *form, double as_dictionary)
{
    if (is_hashed(form->format) && !form->prefix[0] && counts_look_like_passwords(head))
        return "its counts look like passwords, as in a pot file: use --column 2- if they are, or "
               "--format sha1 or ntlm if they are counts";
    if (form->is_generous && !is_markup(head))
        return NULL;
    if (form->format == FORMAT_PLAIN && as_dictionary >= 0.4)
        return "looks like a spelling dictionary, with flags after slashes: use --format "
               "dictionary, --separator / --column 2- for \"USER/PASSWORD\"" OR_PLAIN;
    return form->format == FORMAT_PLAIN ? doubt_about_plain(head) : NULL;
}

static bool guess_form(struct span head, const char *name, struct form *form, const char **doubt,
                       struct error *error)
{
    double as_dictionary = dictionary_likelihood(head, name);

    if (as_dictionary >= 1) {
        form->format = FORMAT_DICTIONARY;
    } else if (is_proven_pot_file(head)) {
        form->format = FORMAT_TABLE;
        form->is_pot_file = true;
        form->table = (struct table_layout){.delimiter = ':',
                                            .reach = REST_OF_LINE,
                                            .fields = 2,
                                            .column = 1,
                                            .count_column = SIZE_MAX};
    } else if (guess_format(head, form, error)) {
        *doubt = doubt_about(head, form, as_dictionary);
    }
    return !error->text[0];
}

bool detect_form(struct span head, const char *name, const struct list_options *options,
                 struct form *form, struct error *error)
{
    const char *doubt = NULL;

    form->format = options->format;
    if (options->column) {
        form->format = FORMAT_TABLE;
        return find_layout(head, options, &form->table, error);
    }
    if (form->format == FORMAT_AUTO && !guess_form(head, name, form, &doubt, error))
        return false;
    form->is_generous &= !is_hashed(form->format) && form->format != FORMAT_DICTIONARY;
    if (doubt && !options->quiet)
        note("warning: %s: %s", name, doubt);
    form->has_umlaut_notation = form->format == FORMAT_DICTIONARY && has_umlaut_notation(head);

    bool has_counts = form->format != FORMAT_PLAIN && form->format != FORMAT_DICTIONARY &&
                      form->format != FORMAT_TABLE;
    if (!has_counts && options->min_count > 1 && head.size > 0)
        return fail(error, "--min-count needs counts, and this is a %s",
                    format_description(form->format));
    return true;
}

const char *format_description(enum list_format format)
{
    static const char *const descriptions[] = {
        [FORMAT_PLAIN] = "plain list",
        [FORMAT_COUNT_FIRST] = "counted list (count first)",
        [FORMAT_COUNT_LAST] = "counted list (count last)",
        [FORMAT_DICTIONARY] = "spelling dictionary",
        [FORMAT_TABLE] = "table",
        [FORMAT_SHA1] = "SHA-1 hashes",
        [FORMAT_NTLM] = "NTLM hashes",
    };
    return descriptions[format];
}
