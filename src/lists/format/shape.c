/* SPDX-License-Identifier: BSD-3-Clause */
/* Regular shapes in what would otherwise be read as a plain list, or as a dump of hashes. */
#include "lists/format/detect.h"

#include "filter/key.h"
#include "lists/format/line_parsers.h"
#include "lists/format/table.h"
#include "util/memory.h"

#include <nettle/md5.h>
#include <strings.h>

enum { LINES_MIN = 3, COLUMNS_SEEN = 8, LINES_COMPARED = 256 };

/* What the first few blank-separated fields of the lines are like. */
struct columns {
    size_t lines, ranked;
    size_t numbers[COLUMNS_SEEN];
};

static bool is_number(struct span field, const char *endings)
{
    size_t at = 0;

    while (at < field.size && (ascii_is_digit(field.bytes[at]) ||
                               (at > 0 && at + 1 < field.size && field.bytes[at] == '.')))
        at++;
    return at > 0 && (endings[0] ? at + 1 == field.size && strchr(endings, field.bytes[at])
                                 : at == field.size);
}

static struct columns survey_columns(struct span head)
{
    struct line_cursor cursor = cursor_over(head);
    struct row *row AUTO_FREE = allocate(1, sizeof *row);
    struct columns columns = {.lines = 0};

    for (; next_row(&cursor, row, &(struct table_layout){.delimiter = ' '}); columns.lines++) {
        columns.ranked += row->count > 1 && is_number(row->fields[0], ".):");
        for (size_t i = 0; row->count > 1 && i < row->count && i < COLUMNS_SEEN; i++)
            columns.numbers[i] += is_number(row->fields[i], "");
    }
    return columns;
}

/* Do many lines have a wide gap in them? A report's title and totals may have none. */
static bool is_aligned(struct span head)
{
    struct line_cursor cursor = cursor_over(head);
    size_t lines = 0, gapped = 0;

    for (struct line line; next_line(&cursor, &line);) {
        struct span text = span_trim(line.text);

        lines += text.size > 0;
        gapped += memmem(text.bytes, text.size, "  ", 2) || memchr(text.bytes, '\t', text.size) ||
                  memmem(text.bytes, text.size, " | ", 3);
    }
    return gapped >= LINES_MIN && 3 * gapped >= lines;
}

bool is_markup(struct span head)
{
    for (const char *const *start = (const char *const[]){"<!doctype", "<html", "<?xml", NULL};
         *start; start++)
        if (head.size > strlen(*start) && strncasecmp(head.bytes, *start, strlen(*start)) == 0)
            return true;
    return false;
}

#define OR_PLAIN ", or --format plain if each whole line is a password"

const char *doubt_about_plain(struct span head)
{
    struct columns columns = survey_columns(head);
    double most = REGULAR_SHARE * (double)columns.lines, share;
    size_t fields;
    char delimiter = find_delimiter(head, RARE_DELIMITERS, false, &fields, &share);

    if (is_markup(head))
        return "looks like a web page or XML, and not a list: fetch the raw file" OR_PLAIN;
    if (columns.lines < LINES_MIN)
        return NULL;
    if ((double)columns.ranked >= most)
        return "its lines look numbered, as \"1. word\" is: use --column 2-" OR_PLAIN;
    for (size_t i = 0; i < COLUMNS_SEEN; i++)
        if ((double)columns.numbers[i] >= most)
            return "looks like columns between blanks, one of them numbers: name the passwords' "
                   "with --column N" OR_PLAIN;
    /* Phrases differ in length, or have three words and more. A header may be one line in a few. */
    if (share >= REGULAR_SHARE && delimiter != ' ')
        return "looks like columns between slashes or equals signs: name the passwords' with "
               "--column N" OR_PLAIN;
    if (share >= 0.8 && delimiter == ' ' && fields == 2)
        return "looks like two columns, such as \"user password\": use --column 2- or --column "
               "1" OR_PLAIN;
    if (is_aligned(head))
        return "looks like a report with aligned columns: remove its title, and name the "
               "passwords' with --column N" OR_PLAIN;
    return NULL;
}

static struct key key_md5(struct span text)
{
    struct md5_ctx context;
    uint8_t digest[MD5_DIGEST_SIZE];

    md5_init(&context);
    md5_update(&context, text.size, (const uint8_t *)text.bytes);
    NETTLE_FINISH(md5_digest, &context, digest);
    return (struct key){.high = load_be64(digest), .low = load_be64(digest + 8)};
}

bool hash_proves(struct span hash, struct span password, struct text *room)
{
    struct key key;
    uint64_t unused;

    if ((hash.size != 32 && hash.size != 40) || count_hex_digits(hash) != hash.size ||
        password.size > PASSWORD_MAX ||
        !parse_hash_line(span_of(hash.bytes, 32), KEY_NTLM, "", &key, &unused))
        return false;
    return key_equal(key, key_of(hash.size == 32 ? KEY_NTLM : KEY_SHA1, password.bytes,
                                 password.size, room)) ||
           key_equal(key, key_md5(password));
}

static bool proves_its_password(struct span line, struct text *room)
{
    size_t digits = count_hex_digits(line);

    return line.size > digits && line.bytes[digits] == ':' &&
           hash_proves(span_of(line.bytes, digits), span_after(line, digits + 1), room);
}

bool is_proven_pot_file(struct span head)
{
    struct line_cursor cursor = cursor_over(head);
    struct text *room AUTO_FREE = allocate(1, sizeof *room);
    size_t lines = 0, proven = 0;

    for (struct line line; lines < LINES_COMPARED / 16 && next_line(&cursor, &line); lines++)
        proven += proves_its_password(line.text, room);
    explicit_bzero(room, sizeof *room);
    return proven > 0 && 2 * proven >= lines;
}

/* Most real counts have one or two digits, unless the dump is sorted by them. */
bool counts_look_like_passwords(struct span head)
{
    struct line_cursor cursor = cursor_over(head);
    size_t lines = 0, long_ones = 0, rises = 0;
    uint64_t previous = UINT64_MAX, count;

    for (struct line line; lines < LINES_COMPARED && next_line(&cursor, &line); lines++) {
        struct span hash;

        if (!split_count(line.text, FORMAT_COUNT_LAST, &hash, &count))
            return false;
        long_ones += line.text.size - hash.size > 4;
        rises += count > previous;
        previous = count;
    }
    return rises > 0 && (double)long_ones >= REGULAR_SHARE * (double)lines;
}
