/* SPDX-License-Identifier: BSD-3-Clause */
/* What the readers of an export's forms share. */
#ifndef BLOOMPW_AUDIT_ACCOUNTS_EXPORT_H
#define BLOOMPW_AUDIT_ACCOUNTS_EXPORT_H

#include "audit/accounts/accounts.h"
#include "audit/accounts/export_lines.h"
#include "util/notice.h"

struct export
{
    struct accounts *accounts;
    const char *path;
    struct listener listener;
    struct export_lines lines;
    bool is_of_account; /* the present line is */
    bool has_hashes;    /* and not only passwords in clear, so far */
    /* The part of secretsdump's output that is being read. */
    enum { IN_ACCOUNTS, IN_LOCAL_ACCOUNTS, IN_OTHER_SECRETS } section;
};

#define ENDS_MIDWAY "the export ends in the middle of this line, so it may be cut short"

/* Reports a line that cannot be read. `why` quotes nothing of it. */
void export_complain(struct export *export, uint64_t line, const char *why);

/* The same for a sign that the exporter did not finish. */
void export_doubt_end(struct export *export, uint64_t line, const char *why);

/* Takes over the account. */
void export_add(struct export *export, struct audited *account);

/* What is wrong with an account's name, or NULL. */
const char *flaw_of_name(const char *name);

/*
 * For a value that the export's last line ends with, without a line end. Unless it is plainly
 * whole, its hash is not tried, and this returns why.
 */
const char *flaw_of_last_value(const struct export *export, struct hash *hash);

/* A line that is cut at its colons, in place. Fields past the last are "". */
enum { FIELDS_KEPT = 9 };
struct fields {
    char *at[FIELDS_KEPT]; /* the last has the rest of the line */
    size_t count;
};
struct fields split_fields(char *line);

/* What follows the first `skipped` fields. */
const char *after_fields(const char *line, size_t skipped);

/* Does a field after the first `skipped` begin with a hash, as when two lines were joined? */
bool has_further_hash(const char *line, size_t skipped);

bool is_number(const char *field);

/* Midnight of a day that is written as 20260304 or 2026-03-04, with anything after it; or 0. */
time_t time_of_day(const char *text);

/* A form whose lines can each be read by themselves. */
struct line_form {
    bool (*fits)(const struct fields *fields); /* is the line evidence of this form? */
    /* Takes a line that is not blank, and returns what is wrong with it, or NULL. */
    const char *(*take)(struct export *export, char *line);
};

#endif
