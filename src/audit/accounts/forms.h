/* SPDX-License-Identifier: BSD-3-Clause */
/* Between the reader of an export and the readers of its forms. */
#ifndef BLOOMPW_AUDIT_ACCOUNTS_FORMS_H
#define BLOOMPW_AUDIT_ACCOUNTS_FORMS_H

#include "audit/accounts/export_lines.h"

struct export
{
    struct accounts *accounts;
    const char *path;
    struct listener listener;
    struct export_lines lines;
    bool is_in_other_secrets; /* in a part of secretsdump's output that has no accounts */
};

/* Reports a line that cannot be read. `why` quotes nothing of it. */
void export_complain(struct export *export, uint64_t line, const char *why);

/* What is wrong with an account's name, or NULL. */
const char *flaw_of_name(const char *name);

/* A line that is cut at its colons, in place. Fields past the last are "". */
enum { FIELDS_KEPT = 8 };
struct fields {
    char *at[FIELDS_KEPT]; /* the last has the rest of the line */
    size_t count;
};
struct fields split_fields(char *line);

/* Cuts off the white space that an editor or a terminal may have added. */
void trim_end(char *text);

/* Each tells whether a line has the shape of its form. */
bool is_shadow_line(const struct fields *fields);
bool is_htpasswd_line(const struct fields *fields);
bool is_pwdump_line(const struct fields *fields);
bool is_smbpasswd_line(const struct fields *fields);
bool is_ldif_line(const struct fields *fields);

/* Each takes a line that is neither blank nor a comment, and returns what is wrong with it, or
 * NULL. */
const char *take_shadow_line(struct export *export, char *line);
const char *take_htpasswd_line(struct export *export, char *line);
const char *take_pwdump_line(struct export *export, char *line);
const char *take_smbpasswd_line(struct export *export, char *line);

/* Reads all lines. */
void read_ldif(struct export *export);

/* Samba's account flags, such as "[DU   ]", and a hash field of 32 characters. */
void take_samba_flags(struct audited *account, const char *flags);
bool take_nt_field(struct audited *account, const char *field);
void take_lm_field(struct audited *account, const char *field);

#endif
