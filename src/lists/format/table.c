/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/format/table.h"
#include "util/memory.h"

#include <strings.h>

static void start_field(struct row *row)
{
    row->fields[row->count++] = span_of(row->text + row->used, 0);
}

static void append(struct row *row, char c)
{
    row->text[row->used++] = c;
    row->fields[row->count - 1].size++;
}

/* Without quotes the fields can stay where they are. The last one that is wanted takes the rest. */
static enum row_status split_plainly(struct row *row, struct span line,
                                     const struct table_layout *layout)
{
    bool blanks = layout->delimiter == ' ';
    size_t most = layout->reach == REST_OF_LINE ? layout->column + 1 : SIZE_MAX;

    if (blanks)
        line = span_trim(line);
    row->count = 0;
    row->lines = 1;
    for (const char *at = line.bytes, *end = at + line.size;; at++) {
        const char *start = at;

        while (at < end && (row->count + 1 == most ||
                            (blanks ? !is_space_or_tab(*at) : *at != layout->delimiter)))
            at++;
        if (row->count == FIELDS_MAX || line.size > LINE_BYTES_MAX)
            return ROW_TOO_LONG;
        row->fields[row->count++] = span_between(start, at);
        if (at == end)
            return ROW_COMPLETE;
        while (blanks && is_space_or_tab(at[1]))
            at++;
    }
}

enum row_status row_feed(struct row *row, struct span line, const struct table_layout *layout)
{
    const char *end = line.bytes + line.size, delimiter = layout->delimiter;
    bool at_field_start = !row->inside_quotes;

    if (!layout->quotes || delimiter == ' ')
        return split_plainly(row, line, layout);
    if (row->inside_quotes) {
        append(row, '\n');
    } else {
        row->count = row->used = row->lines = 0;
        start_field(row);
    }
    row->lines++;
    if (row->used + line.size > LINE_BYTES_MAX)
        return ROW_TOO_LONG;
    for (const char *at = line.bytes; at < end; at++) {
        bool is_quote = *at == '"';

        if (row->inside_quotes && is_quote && at + 1 < end && at[1] == '"') {
            append(row, *at++);
        } else if (row->inside_quotes && is_quote) {
            row->inside_quotes = false;
            while (at + 1 < end && at[1] == ' ')
                at++;
            if (at + 1 < end && at[1] != delimiter)
                return ROW_BAD_QUOTE;
        } else if (!row->inside_quotes && *at == delimiter) {
            if (row->count == FIELDS_MAX)
                return ROW_TOO_LONG;
            start_field(row);
            at_field_start = true;
            continue;
        } else if (at_field_start && is_quote) {
            row->inside_quotes = true;
        } else {
            append(row, *at);
        }
        at_field_start = false;
    }
    return row->inside_quotes ? ROW_CONTINUES : ROW_COMPLETE;
}

bool next_row(struct line_cursor *cursor, struct row *row, const struct table_layout *layout)
{
    struct line line;

    row->inside_quotes = false;
    while (next_line(cursor, &line)) {
        if (!row->inside_quotes && (span_trim(line.text).size == 0 || is_comment(line.text)))
            continue;
        enum row_status status = row_feed(row, line.text, layout);
        if (status == ROW_CONTINUES)
            continue;
        if (status != ROW_COMPLETE)
            row->count = 1;
        return true;
    }
    return false;
}

char find_delimiter(struct span head, const char *choices, bool quotes, size_t *fields,
                    double *share)
{
    struct row *row AUTO_FREE = allocate(1, sizeof *row);
    char best = 0;

    *fields = 1;
    *share = 0;
    for (const char *delimiter = choices; *delimiter; delimiter++) {
        struct line_cursor cursor = cursor_over(head);
        size_t rows_with[FIELDS_MAX + 1] = {0}, rows = 0;

        if (!memchr(head.bytes, *delimiter, head.size))
            continue;
        for (; next_row(&cursor, row,
                        &(struct table_layout){.delimiter = *delimiter, .quotes = quotes});
             rows++)
            rows_with[row->count]++;
        for (size_t count = FIELDS_MAX; count >= 2; count--) {
            if ((double)rows_with[count] > *share * (double)rows + 1e-9) {
                *share = (double)rows_with[count] / (double)rows;
                *fields = count;
                best = *delimiter;
            }
        }
    }
    return best;
}

static bool is_named(struct span field, const char *name)
{
    field = span_trim(field);
    return field.size == strlen(name) && strncasecmp(field.bytes, name, field.size) == 0;
}

/* `names` ends with NULL. SIZE_MAX if no field has one of them. */
static size_t find_field(const struct row *row, const char *const *names)
{
    for (; *names; names++)
        for (size_t i = 0; i < row->count; i++)
            if (is_named(row->fields[i], *names))
                return i;
    return SIZE_MAX;
}

static size_t column_number(const char *column)
{
    uint64_t number;

    if (span_to_count(span_of(column, strlen(column)), &number) && number >= 1 &&
        number <= FIELDS_MAX)
        return (size_t)number - 1;
    return SIZE_MAX;
}

static size_t find_column(const struct row *row, const char *column)
{
    if (column_number(column) != SIZE_MAX)
        return column_number(column);
    return find_field(row, (const char *const[]){column, NULL});
}

static const char *const count_names[] = {"count", "frequency", "freq", "occurrences", NULL};

/* When columns go by number. A row that is wrongly taken for data only adds one entry. */
static bool looks_like_header(const struct row *row, size_t column)
{
    static const char *const others[] = {"rank", "id",    "user",  "username",
                                         "name", "email", "login", NULL};
    static const char *const passwords[] = {"password", "passwords", "passwd", "pass", NULL};
    size_t count = find_field(row, count_names);

    return (count != SIZE_MAX && count != column) ||
           (find_field(row, others) != SIZE_MAX && find_field(row, passwords) == column);
}

static size_t filled_fields(const struct row *row)
{
    size_t filled = 0;

    for (size_t i = 0; i < row->count; i++)
        filled += span_trim(row->fields[i]).size > 0;
    return filled;
}

static bool find_header(struct span head, const struct list_options *options, struct row *row,
                        struct table_layout *layout)
{
    struct line_cursor cursor = cursor_over(head);
    bool by_number = layout->column != SIZE_MAX;

    while (cursor.index < HEADING_LINES_MAX && next_row(&cursor, row, layout)) {
        size_t column = by_number ? layout->column : find_column(row, options->column);

        /* A title may be the column's name too, but it fills one field only. */
        if (column >= row->count || (layout->fields > 1 && filled_fields(row) < 2))
            continue;
        if (by_number && !looks_like_header(row, column))
            break;
        layout->column = column;
        layout->heading_lines = cursor.index;
        if (row->count > layout->fields)
            layout->fields = row->count;
        return true;
    }
    row->count = 0;
    return by_number;
}

static void choose_delimiter(struct span head, const struct list_options *options,
                             struct table_layout *layout)
{
    const char named[] = {options->separator, '\0'};
    double share;

    layout->delimiter = find_delimiter(head, named[0] ? named : USUAL_DELIMITERS, layout->quotes,
                                       &layout->fields, &share);
    if (named[0]) {
        layout->delimiter = named[0];
        return;
    }
    if (share >= 1.0 / 3)
        return;

    /* A first column may be the only one, and then its passwords can hold such characters too. */
    bool needs_more =
        layout->reach == LAST_FIELD || (layout->column > 0 && layout->column != SIZE_MAX);
    layout->delimiter = find_delimiter(head, RARE_DELIMITERS, false, &layout->fields, &share);
    if (share < (needs_more ? 0.01 : REGULAR_SHARE)) {
        layout->delimiter = '\n';
        layout->fields = 1;
    }
}

/* "N-" is field N and all that follows it. */
static bool is_rest_of_line(const char *column, size_t *first)
{
    size_t size = strlen(column);
    uint64_t number;

    if (size < 2 || column[size - 1] != '-' || !span_to_count(span_of(column, size - 1), &number) ||
        number < 1 || number > FIELDS_MAX)
        return false;
    *first = (size_t)number - 1;
    return true;
}

bool find_layout(struct span head, const struct list_options *options, struct table_layout *layout,
                 struct error *error)
{
    struct row *row AUTO_FREE = allocate(1, sizeof *row);

    *layout = (struct table_layout){.column = column_number(options->column),
                                    .quotes = !options->no_quotes};
    if (is_rest_of_line(options->column, &layout->column)) {
        layout->reach = REST_OF_LINE;
        layout->quotes = false;
    }
    choose_delimiter(head, options, layout);

    bool found = find_header(head, options, row, layout);
    if (!found && strcmp(options->column, "last") == 0) { /* unless a column has that heading */
        *layout = (struct table_layout){.reach = LAST_FIELD};
        choose_delimiter(head, options, layout);
        found = true;
    }
    layout->count_column = options->count_column    ? find_column(row, options->count_column)
                           : options->min_count > 1 ? find_field(row, count_names)
                                                    : SIZE_MAX;
    if (!found)
        return fail_for_option(error,
                               "no column is headed \"%s\"; give its name or number with --column",
                               options->column);
    if (layout->count_column == SIZE_MAX && (options->count_column || options->min_count > 1))
        return fail_for_option(error,
                               "the counts' column was not found; name it with --count-column");
    return true;
}

bool column_holds(struct span head, const struct table_layout *layout,
                  bool (*test)(struct span field))
{
    struct line_cursor cursor = cursor_over(head);
    struct row *row AUTO_FREE = allocate(1, sizeof *row);
    size_t rows = 0, holding = 0;

    while (next_row(&cursor, row, layout)) {
        size_t column = layout->reach == LAST_FIELD ? row->count - 1 : layout->column;

        if (cursor.index > layout->heading_lines && column < row->count) {
            rows++;
            holding += test(row->fields[column]);
        }
    }
    return holding > 0 && 2 * holding >= rows;
}
