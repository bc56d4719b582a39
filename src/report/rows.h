/* SPDX-License-Identifier: BSD-3-Clause */
/* An audit's tables, as it wrote them or as a spreadsheet saved them again. */
#ifndef BLOOMPW_REPORT_ROWS_H
#define BLOOMPW_REPORT_ROWS_H

#include "audit/output/words.h"

struct result_row {
    char *name;
    char *dn, *scheme; /* or NULL */
    const char *path;  /* of its table */
    enum result result;
    enum account_kind kind;
    enum answer privileged, never_expires;
    uint32_t group;       /* of those with the same password; or 0 */
    int32_t password_day; /* since 1970; or 0 */
    bool is_in_clear, has_lm_hash;
};

/* Zero it to start. */
struct result_rows {
    struct result_row *items;
    size_t count;
};

/* Adds the rows of a table. "-" is standard input. `path` must outlive the rows. */
bool rows_read(struct result_rows *rows, const char *path, struct error *error);

void row_free(struct result_row *row);
void rows_free(struct result_rows *rows);

#endif
