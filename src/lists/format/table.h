/* SPDX-License-Identifier: BSD-3-Clause */
/* CSV and its relatives, and columns that blanks separate. */
#ifndef BLOOMPW_LISTS_TABLE_H
#define BLOOMPW_LISTS_TABLE_H

#include "lists/format/plan.h"
#include "util/report.h"

enum { FIELDS_MAX = 256, HEADING_LINES_MAX = 50 };

#define USUAL_DELIMITERS "\t;,|:"
/* Passwords hold these so often that they separate columns only if nearly every line says so. */
#define RARE_DELIMITERS " =/"
#define REGULAR_SHARE 0.9

struct row {
    bool inside_quotes; /* a quoted field goes on in the next line */
    uint32_t lines;     /* how many it has taken */
    size_t count, used;
    struct span fields[FIELDS_MAX];
    char text[LINE_BYTES_MAX + 1];
};

enum row_status { ROW_COMPLETE, ROW_CONTINUES, ROW_BAD_QUOTE, ROW_TOO_LONG };

/* Starts a row with this line, or continues the one that is inside quotes. */
enum row_status row_feed(struct row *row, struct span line, const struct table_layout *layout);

/* Reads the next row that is not blank. One that is malformed comes back as a single field. */
bool next_row(struct line_cursor *cursor, struct row *row, const struct table_layout *layout);

/* The one of `choices` that splits most lines of `head` into the same number of fields, or 0. */
char find_delimiter(struct span head, const char *choices, bool quotes, size_t *fields,
                    double *share);

/* Is `test` true of most of the column's fields below the header? */
bool column_holds(struct span head, const struct table_layout *layout,
                  bool (*test)(struct span field));

/* Finds the header and the columns that the options name: a heading, "N", "N-" or "last". */
bool find_layout(struct span head, const struct list_options *options, struct table_layout *layout,
                 struct error *error);

#endif
