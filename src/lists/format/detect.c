/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/format/detect.h"

#include "lists/format/line_parsers.h"
#include "lists/format/table.h"
#include "policy/stringlist.h"
#include "util/system.h"
#include "util/units.h"

#include <strings.h>

enum { COUNTED_LINES_MIN = 5, DIGEST_DIGITS_MIN = 27, HEADINGS_MAX = 2, TAGGED_HASH_MIN = 20 };

/* A form is suspected when at least this share of the lines has it. */
#define SUSPECT_SHARE 0.6

void range_prefix_of(const char *path, char prefix[PREFIX_DIGITS + 1])
{
    static const char *const endings[] = {".txt", ".gz", ".bz2", ".xz", ".zst"};
    const char *name = base_name(path);

    prefix[0] = '\0';
    if (count_hex_digits(span_of(name, strlen(name))) != PREFIX_DIGITS)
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

    return (parse_hash_line(line, kind, prefix, &key, &count) ||
            (!prefix[0] && parse_hash_row(line, kind, &key, &count) &&
             (kind == KEY_SHA1 || !needs_count))) &&
           (!needs_count || count != UINT64_MAX);
}

static bool is_sha1(struct span field)
{
    return is_hash(field, KEY_SHA1, "", false);
}

bool looks_like_range(struct span head)
{
    struct line_cursor cursor = cursor_over(head);
    struct line line;

    return next_line(&cursor, &line) && (is_hash(line.text, KEY_SHA1, "00000", true) ||
                                         is_hash(line.text, KEY_NTLM, "00000", true));
}

/* A long run of hexadecimal digits, or a crypt(3) string, as the line or one of its fields. */
static bool holds_digest(struct span line)
{
    for (size_t at = 0; at + DIGEST_DIGITS_MIN <= line.size; at++) {
        struct span rest = {.bytes = line.bytes + at, .size = line.size - at};

        if (at > 0 && !strchr(":,; \t*}\"|", line.bytes[at - 1]))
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
    size_t lines, remarks, sha1, ntlm, digests, quoted, control_bytes;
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
    struct line_cursor cursor = cursor_over(head);
    struct line line;

    *survey = (struct survey){0};
    while (next_line(&cursor, &line)) {
        struct span text = line.text;

        for (size_t i = 0; !line.is_ascii && i < text.size; i++)
            survey->control_bytes += (uint8_t)text.bytes[i] < ' ' && !ascii_is_space(text.bytes[i]);
        if (span_trim(text).size == 0 || is_comment(text) || text.size > 2 * (size_t)PASSWORD_MAX)
            continue;
        if (is_remark(text) && !holds_digest(text))
            survey->remarks++;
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

static bool guess_text_format(struct span head, const struct survey *survey, struct list_plan *plan,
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
        plan->format = FORMAT_COUNT_FIRST;
    else if (simple && surely_counted(&survey->last, &survey->first, survey->lines))
        plan->format = FORMAT_COUNT_LAST;
    else if (tabular || (survey->lines >= 2 && suspect(survey->quoted, survey)))
        return fail_for_option(
            error,
            "looks like a table: name the passwords' column with --column (N- takes the "
            "rest of the line)%s" OR_PLAIN,
            survey->last.lines == survey->lines ? ", use --format count-last" : "");
    else if (suspect(survey->first.lines, survey))
        return fail_for_option(
            error, "lines begin with a number: use --format count-first if it is a count, "
                   "--column N for more columns" OR_PLAIN);
    else if (suspect(survey->last.lines, survey))
        return fail_for_option(error,
                               "lines end with a number: use --format count-last if it is a count, "
                               "--column N for more columns" OR_PLAIN);
    return true;
}

static bool guess_format(struct span head, struct list_plan *plan, struct error *error)
{
    struct survey survey;

    take_survey(head, plan->prefix, &survey);
    plan->format = FORMAT_PLAIN;
    plan->guessed = true;
    if (survey.control_bytes > 1 + head.size / 50)
        return fail_for_option(
            error, "looks binary: leave it out, or save it as text or CSV; if it is text "
                   "already, name its encoding with --encoding");
    if (survey.lines == 0)
        return true;

    size_t half = (size_t)most_of((survey.lines - survey.remarks + 1) / 2, 1);
    if (survey.sha1 >= half || survey.ntlm >= half)
        plan->format = survey.sha1 >= survey.ntlm ? FORMAT_SHA1 : FORMAT_NTLM;
    else if (survey.digests >= half && !plan->prefix[0] && looks_like_range(head))
        return fail_for_option(
            error, "looks like a Pwned Passwords range, but its name is not the five digits "
                   "of its prefix: rename it" OR_PLAIN);
    else if (survey.digests >= half)
        return fail_for_option(error,
                               "looks hashed: use --format sha1 or --format ntlm for those hashes "
                               "(no other kind can be used), with --column N if they are in a "
                               "table; --column last or 2- for a pot file" OR_PLAIN);
    else if (!plan->is_typed) /* where each field is an entry */
        return guess_text_format(head, &survey, plan, error);
    return true;
}

/* What was guessed may still be something else. Returns the doubt, or NULL. */
static const char *doubt_about(struct span head, const struct list_plan *plan, double as_dictionary)
{
    if (is_hashed(plan->format) && !plan->prefix[0] && counts_look_like_passwords(head))
        return "its counts look like passwords, as in a pot file: use --column 2- if they are, or "
               "--format sha1 or ntlm if they are counts";
    if (plan->is_typed && !is_markup(head))
        return NULL;
    if (plan->format == FORMAT_PLAIN && as_dictionary >= 0.4)
        return "looks like a spelling dictionary, with flags after slashes: use --format "
               "dictionary, --separator / --column 2- for \"USER/PASSWORD\"" OR_PLAIN;
    return plan->format == FORMAT_PLAIN ? doubt_about_plain(head) : NULL;
}

/* As a password manager's export has. A typed list gives each of its fields anyway. */
static bool has_password_column(struct span head, struct list_plan *plan)
{
    struct table_layout layout;
    bool found = find_layout(head, &(struct list_options){.column = "password"}, &layout,
                             &(struct error){.text = ""}) &&
                 layout.fields > 1 && layout.heading_lines == 1 && strchr(",;\t", layout.delimiter);

    if (found && (!plan->is_typed || column_holds(head, &layout, holds_digest))) {
        plan->format = FORMAT_TABLE;
        plan->table = layout;
    }
    return found;
}

/* Hex digits that were stored as words would ban nothing. */
static bool check_column(struct span head, enum list_format named, struct table_layout *layout,
                         struct error *error)
{
    if (is_hashed(named))
        layout->hashes = list_formats[named].hashes;
    else if (named == FORMAT_AUTO && column_holds(head, layout, is_sha1))
        layout->hashes = KEY_SHA1;
    else if (named == FORMAT_AUTO && layout->reach == ONE_FIELD &&
             column_holds(head, layout, holds_digest))
        return fail_for_option(
            error,
            "column %zu looks hashed: add --format ntlm for NTLM hashes (no other kind "
            "but SHA-1 can be used), or --format plain if these are the passwords",
            layout->column + 1);
    return true;
}

/* Is the line blank, or such as "hash,count"? Any other above a list of hashes may be an entry. */
static bool names_only_columns(struct span line)
{
    char text[64];

    if (line.size >= sizeof text)
        return false;
    for (size_t i = 0; i < line.size; i++)
        text[i] = ascii_lower(line.bytes[i]);
    text[line.size] = '\0';
    for (char *rest = text, *word; (word = strsep(&rest, " \t\r,;:\""));)
        if (word[0] && !name_is_in(word, "hash hashes sha1 sha-1 ntlm count"))
            return false;
    return true;
}

/* Comments and a short heading may stand above the first hash. */
static void find_first_hash(struct span head, struct list_plan *plan)
{
    struct line_cursor cursor = cursor_over(head);
    int headings = 0;
    bool has_words = false;
    struct key key;
    uint64_t count;

    for (struct line line; headings <= HEADINGS_MAX && next_line(&cursor, &line);) {
        if (holds_digest(line.text) && !is_remark(line.text)) {
            plan->heading_lines = line.index;
            plan->has_heading_words = has_words;
            plan->has_hash_rows =
                !parse_hash_line(line.text, list_formats[plan->format].hashes, "", &key, &count);
            return;
        }
        headings += span_trim(line.text).size > 0 && line.text.bytes[0] != '#';
        has_words |=
            !names_only_columns(line.text) && !is_remark(line.text) && !is_comment(line.text);
    }
}

/* As John the Ripper writes it: a hash that begins with its scheme, a colon, and the password. */
static bool is_tagged_pot_file(struct span head)
{
    struct line_cursor cursor = cursor_over(head);
    size_t lines = 0, cracked = 0;

    for (struct line line; next_line(&cursor, &line); lines += line.text.size > 0) {
        const char *colon = memchr(line.text.bytes, ':', line.text.size);

        cracked += colon && strchr("${", line.text.bytes[0]) &&
                   colon - line.text.bytes >= TAGGED_HASH_MIN && line.text.bytes[1] != '"';
    }
    return cracked > 0 && 2 * cracked >= lines;
}

static bool guess_form(struct span head, const char *name, const struct list_options *options,
                       struct list_plan *plan, struct error *error)
{
    double as_dictionary = dictionary_likelihood(head, name);

    if (as_dictionary >= 1) {
        plan->format = FORMAT_DICTIONARY;
    } else if (is_proven_pot_file(head) ||
               ((options->may_be_typed || options->needs_passwords) && is_tagged_pot_file(head))) {
        plan->format = FORMAT_TABLE;
        plan->is_pot_file = true;
        plan->table = (struct table_layout){.delimiter = ':',
                                            .reach = REST_OF_LINE,
                                            .fields = 2,
                                            .column = 1,
                                            .count_column = SIZE_MAX};
    } else if (guess_format(head, plan, error)) {
        plan->doubt = doubt_about(head, plan, as_dictionary);
    }
    return !error->text[0];
}

bool detect_format(struct span head, const char *name, const struct list_options *options,
                   struct list_plan *plan, struct error *error)
{
    plan->format = options->format;
    if (options->column) {
        plan->format = FORMAT_TABLE;
        return find_layout(head, options, &plan->table, error) &&
               check_column(head, options->format, &plan->table, error);
    }
    if (plan->format == FORMAT_AUTO && options->may_be_typed && has_password_column(head, plan)) {
        plan->format = plan->format == FORMAT_TABLE ? FORMAT_TABLE : FORMAT_PLAIN;
        plan->guessed = true;
        return plan->format == FORMAT_PLAIN || check_column(head, FORMAT_AUTO, &plan->table, error);
    }
    if (plan->format == FORMAT_AUTO && !guess_form(head, name, options, plan, error))
        return false;
    if (is_hashed(plan->format) && !plan->prefix[0])
        find_first_hash(head, plan);
    plan->has_umlaut_notation = plan->format == FORMAT_DICTIONARY && has_umlaut_notation(head);

    if (!list_formats[plan->format].has_counts && options->min_count > 1 && head.size > 0)
        return fail(error, "--min-count needs counts, and this is a %s",
                    list_formats[plan->format].description);
    return true;
}
