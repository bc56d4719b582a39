/* SPDX-License-Identifier: BSD-3-Clause */
#include "report/rows.h"

#include "audit/accounts/export_lines.h"
#include "lists/format/table.h"
#include "report/dates.h"
#include "util/memory.h"
#include "util/units.h"

#include <fcntl.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

#define NO_COLUMN SIZE_MAX

/* One table on its way in. */
struct table {
    const char *path;
    struct export_lines lines;
    char western[3 * EXPORT_LINE_MAX];
    struct table_layout layout; /* its delimiter is 0 until the headings are read */
    struct row row;
    size_t place_of[RESULT_COLUMNS];
    struct date_readings *dates; /* one for each of its rows */
    size_t count;
};

static size_t place_of_word(struct span cell, const char *const *words, size_t count)
{
    cell = span_trim(cell);
    for (size_t place = 0; place < count; place++)
        if (strlen(words[place]) == cell.size &&
            strncasecmp(words[place], cell.bytes, cell.size) == 0)
            return place;
    return NO_COLUMN;
}

/* Tries each delimiter. False unless the line has the headings that every release has written. */
static bool take_headings(struct table *table, struct span line)
{
    for (const char *delimiter = ",;\t"; *delimiter; delimiter++) {
        struct table_layout layout = {.delimiter = *delimiter, .quotes = true};
        size_t found = 0;

        table->row.inside_quotes = false;
        if (row_feed(&table->row, line, &layout) != ROW_COMPLETE)
            continue;
        for (size_t column = 0; column < RESULT_COLUMNS; column++) {
            table->place_of[column] = NO_COLUMN;
            for (size_t i = table->row.count; i-- > 0;)
                if (place_of_word(table->row.fields[i], &column_words[column], 1) == 0)
                    table->place_of[column] = i;
            found += column < COLUMN_DN && table->place_of[column] != NO_COLUMN;
        }
        layout.fields = table->row.count;
        if (found == COLUMN_DN) {
            table->layout = layout;
            return true;
        }
    }
    table->row.inside_quotes = false;
    return false;
}

static struct span cell_of(const struct table *table, enum result_column column)
{
    size_t place = table->place_of[column];

    return place < table->row.count ? table->row.fields[place] : span_of("", 0);
}

/* Without the apostrophe that kept a spreadsheet from running it. NULL if it is empty. */
static char *text_of(const struct table *table, enum result_column column)
{
    struct span cell = cell_of(table, column);

    if (column != COLUMN_NAME)
        cell = span_trim(cell);
    if (cell.size == 0)
        return NULL;

    char *text = format_string("%.*s", (int)cell.size, cell.bytes);
    char first = text[1 + strspn(text + 1, " ")];

    if (text[0] == '\'' && first && strchr(FORMULA_MARKS, first))
        memmove(text, text + 1, strlen(text));
    return text;
}

static bool refuse_cell(const struct table *table, enum result_column column, struct error *error)
{
    return fail(error, "%s:%" PRIu64 ": the audit writes no such value in the column \"%s\"",
                table->path, table->lines.number, column_words[column]);
}

/* The place of the cell's word among these. After an error it is 0. */
static size_t word_of(const struct table *table, enum result_column column,
                      const char *const *words, size_t count, struct error *error)
{
    size_t place = place_of_word(cell_of(table, column), words, count);

    return place != NO_COLUMN ? place : refuse_cell(table, column, error);
}

static enum answer answer_of(const struct table *table, enum result_column column,
                             struct error *error)
{
    return (enum answer)word_of(table, column, answer_words, ANSWERS, error);
}

/* Some programs save a whole number as 1.0. */
static uint32_t group_of(const struct table *table, struct error *error)
{
    char *text AUTO_FREE = text_of(table, COLUMN_SHARED_GROUP), *end = NULL;
    double group = text ? strtod(text, &end) : 0;

    if (text &&
        (end[strspn(end, " ")] || !(group >= 0 && group <= ACCOUNTS_MAX) || group != floor(group)))
        return refuse_cell(table, COLUMN_SHARED_GROUP, error);
    return (uint32_t)group;
}

static bool take_row(struct table *table, struct result_rows *rows, struct error *error)
{
    char *date AUTO_FREE = text_of(table, COLUMN_PASSWORD_SET);

    /* A spreadsheet may leave out the empty fields at a row's end. */
    if (table->row.count > table->layout.fields ||
        (table->row.count < table->layout.fields &&
         (table->row.count < COLUMN_DN || table->lines.is_unended)))
        return fail(error, "%s:%" PRIu64 ": has %s under %s", table->path, table->lines.number,
                    COUNTED(table->row.count, "field"), COUNTED(table->layout.fields, "heading"));
    if (rows->count == ACCOUNTS_MAX)
        return fail(error, "%s: the limit is %s accounts", table->path, WITH_COMMAS(ACCOUNTS_MAX));
    table->dates = grow_array(table->dates, table->count, sizeof *table->dates);
    table->dates[table->count++] = (struct date_readings){.day_first = 0};
    if (date && !read_date(date, &table->dates[table->count - 1]))
        return refuse_cell(table, COLUMN_PASSWORD_SET, error);
    if (cell_of(table, COLUMN_NAME).size == 0)
        return refuse_cell(table, COLUMN_NAME, error);
    rows->items = grow_array(rows->items, rows->count, sizeof *rows->items);
    rows->items[rows->count++] = (struct result_row){
        .name = text_of(table, COLUMN_NAME),
        .dn = text_of(table, COLUMN_DN),
        .scheme = text_of(table, COLUMN_SCHEME),
        .path = table->path,
        .result = (enum result)word_of(table, COLUMN_RESULT, result_words, RESULTS_OF_AUDIT, error),
        .kind = (enum account_kind)word_of(table, COLUMN_KIND, kind_words, KINDS, error),
        .privileged = answer_of(table, COLUMN_PRIVILEGED, error),
        .never_expires = answer_of(table, COLUMN_NEVER_EXPIRES, error),
        .group = group_of(table, error),
        .is_in_clear = answer_of(table, COLUMN_STORED_IN_CLEAR, error) == ANSWER_YES,
        .has_lm_hash = answer_of(table, COLUMN_LM_HASH, error) == ANSWER_YES};
    return !error->text[0];
}

static bool is_blank_row(const struct row *row)
{
    for (size_t i = 0; i < row->count; i++)
        if (span_trim(row->fields[i]).size > 0)
            return false;
    return true;
}

/* Where cat has joined the parts of an audit, the headings come again. */
static bool repeats_headings(const struct table *table)
{
    return place_of_word(cell_of(table, COLUMN_RESULT), &column_words[COLUMN_RESULT], 1) == 0;
}

static bool take_line(struct table *table, struct result_rows *rows, struct error *error)
{
    struct span line = span_of(table->lines.text, table->lines.size);

    if (!text_is_utf8(line.bytes, line.size))
        line = span_of(table->western, text_from_cp1252(line.bytes, line.size, table->western));
    if (!table->layout.delimiter)
        return take_headings(table, line) || table->lines.number < HEADING_LINES_MAX;

    enum row_status status = row_feed(&table->row, line, &table->layout);

    if (table->lines.is_cut || status == ROW_TOO_LONG || status == ROW_BAD_QUOTE ||
        memchr(line.bytes, '\0', line.size))
        return fail(error,
                    "%s:%" PRIu64 ": is no row of a table: it has a stray quote, a zero byte "
                    "or over 64 KiB",
                    table->path, table->lines.number);
    return status == ROW_CONTINUES || is_blank_row(&table->row) || repeats_headings(table) ||
           take_row(table, rows, error);
}

/* One date that has only one reading tells how to read them all. */
static void settle_dates(const struct table *table, struct result_row *rows)
{
    bool is_day_first = true, is_month_first = true, has_doubt = false;

    for (const struct date_readings *date = table->dates; date < table->dates + table->count;
         date++) {
        is_day_first &= date->day_first || !date->month_first;
        is_month_first &= date->month_first || !date->day_first;
    }
    for (size_t i = 0; i < table->count; i++) {
        const struct date_readings *date = &table->dates[i];

        if (is_day_first != is_month_first || date->day_first == date->month_first)
            rows[i].password_day = is_day_first ? date->day_first : date->month_first;
        else
            has_doubt = true;
    }
    if (has_doubt)
        note("warning: %s: its dates may have the day or the month first, so they count as "
             "unknown; save them as 2026-03-04",
             table->path);
}

static bool read_table(struct table *table, struct result_rows *rows, struct error *error)
{
    bool ok = !table->lines.packing ||
              fail(error, "%s: is packed with %s; give the audit's CSV, or save the sheet as CSV",
                   table->path, table->lines.packing);

    while (ok && export_next_line(&table->lines))
        ok = take_line(table, rows, error);
    if (table->lines.error.text[0])
        return fail(error, "%s: %s", table->path, table->lines.error.text);
    if (!table->layout.delimiter)
        return fail(error, "%s: is no table of \"bloompw audit --csv\": it lacks those headings",
                    table->path);
    if (table->row.inside_quotes)
        return fail(error, "%s:%" PRIu64 ": the file ends inside a quote", table->path,
                    table->lines.number - 1);
    if (ok && table->count > 0)
        settle_dates(table, rows->items + rows->count - table->count);
    return ok;
}

bool rows_read(struct result_rows *rows, const char *path, struct error *error)
{
    int fd =
        strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);

    if (fd < 0)
        return fail_errno(error, "%s", path);

    struct table *table AUTO_FREE = allocate(1, sizeof *table);

    table->path = path;
    export_open(&table->lines, fd);

    bool ok = read_table(table, rows, error);

    export_close(&table->lines);
    free(table->dates);
    close(fd);
    return ok;
}

void row_free(struct result_row *row)
{
    free(row->name);
    free(row->dn);
    free(row->scheme);
}

void rows_free(struct result_rows *rows)
{
    for (size_t i = 0; i < rows->count; i++)
        row_free(&rows->items[i]);
    free(rows->items);
}
