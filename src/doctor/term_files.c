/* SPDX-License-Identifier: BSD-3-Clause */
/* Lines of a deny_containing_file that ban something else than their writer meant. */
#include "doctor/checks.h"

#include "guess/terms.h"
#include "lists/encoding/legacy.h"
#include "paths.h"
#include "policy/conffile.h"
#include "util/memory.h"
#include "util/units.h"

#include <wchar.h>

enum { LINES_NAMED_MAX = 10 };

#define SEPARATORS L"\t,;:|=/\\\"()[]{}<>、，；"
#define BRACKETS "[]{}"

struct file_check {
    struct legacy legacy;
    struct line_converter converter;
    struct term_reader reader;
    struct text room;
    char term[4 * GLYPHS_MAX + 1]; /* the first that the present line gives */
};

static void keep_first_term(void *context, const struct term *term)
{
    struct file_check *check = context;
    size_t size = 0;

    if (check->term[0])
        return;
    for (int i = 0; i < term->count; i++)
        if (term->points[i] != TERM_BREAK)
            size += text_put(term->points[i], check->term + size);
    check->term[size] = '\0';
}

/* Is there more between two of its words than one name would have? */
static bool has_several_fields(struct span line)
{
    bool has_word = false, has_separator = false;

    for (size_t at = 0; at < line.size;) {
        bool is_dash = span_starts_with(span_after(line, at), " - ");
        int32_t point = text_next(line.bytes, line.size, &at);

        if (point >= 0 && class_of(point) == CLASS_SYMBOL) {
            has_separator |= has_word && (is_dash || wcschr(SEPARATORS, (wchar_t)point));
        } else if (has_separator) {
            return true;
        } else {
            has_word = true;
        }
    }
    return false;
}

/* As "1. word" is, and not "1.FC Union" or "7 Eleven". */
static bool is_numbered(const char *line)
{
    size_t digits = strspn(line, "0123456789");

    return digits > 0 && line[digits] == '.' && is_space_or_tab(line[digits + 1]);
}

static bool is_only_brackets(const char *line)
{
    return strpbrk(line, BRACKETS) && line[strspn(line, BRACKETS ", \t")] == '\0';
}

/* The module reads a line that is not UTF-8 as Windows-1252, whose words have letters of ASCII. */
static bool is_in_other_encoding(struct file_check *check, struct span line)
{
    struct span judged = line;
    bool has_ascii_letter = false;

    if (text_is_utf8(line.bytes, line.size))
        return false;
    for (size_t i = 0; i < line.size; i++)
        has_ascii_letter |= ascii_lower(line.bytes[i]) >= 'a' && ascii_lower(line.bytes[i]) <= 'z';

    char *western AUTO_FREE = allocate(3, line.size);
    size_t size = text_from_cp1252(line.bytes, line.size, western);

    return !has_ascii_letter || (legacy_convert(&check->converter, &check->legacy, &judged) &&
                                 (judged.size != size || memcmp(judged.bytes, western, size) != 0));
}

/* What is wrong and how to mend it, for the caller to free; or NULL. */
static char *doubt_about(struct file_check *check, const char *line)
{
    struct span text = span_trim(span_of(line, strlen(line)));

    if (is_in_other_encoding(check, text))
        return format_string("it is not UTF-8, and may be %s: save the file as UTF-8",
                             check->legacy.name[0] ? check->legacy.name : "in a legacy encoding");
    if (is_only_brackets(line))
        return format_string("the file is not read as JSON: write one term on each line, and "
                             "nothing else");
    if (is_numbered(text.bytes))
        return format_string("a line is one term, with its number: take the number away");
    if (has_several_fields(text))
        return format_string("a line is one term: put each on a line of its own, with any remark "
                             "after \" # \"; if it is one name, write it without those signs");
    return NULL;
}

void check_term_file(const char *path, struct findings *findings)
{
    char *text AUTO_FREE = conffile_read(path, NULL, &(struct fault){.kind = FAULT_NONE});
    struct file_check *check AUTO_FREE = allocate(1, sizeof *check);
    char *rest = text;
    uint64_t doubts = 0;

    if (!text)
        return;
    check->legacy = legacy_of(span_of(text, strlen(text)));
    term_reader_begin(&check->reader, &check->room, keep_first_term, check);
    for (unsigned number = 1; *rest; number++) {
        const char *line = conffile_next_line(&rest);
        char *doubt AUTO_FREE = doubt_about(check, line);

        if (!doubt || ++doubts > LINES_NAMED_MAX)
            continue;

        char *place AUTO_FREE = format_string("%s:%u", path, number);

        check->term[0] = '\0';
        read_banned_lines(&check->reader, line);
        if (check->term[0])
            warning(findings, "term-misread", place, "bans only \"%s\"; %s", check->term, doubt);
        else
            warning(findings, "term-misread", place, "bans nothing; %s", doubt);
    }
    if (doubts > LINES_NAMED_MAX)
        warning(findings, "term-misread", path,
                "has %s of that kind; a list in any layout can go in " LISTS_DIR " instead",
                COUNTED(doubts - LINES_NAMED_MAX, "more line"));
    term_reader_end(&check->reader);
    line_converter_close(&check->converter);
}
