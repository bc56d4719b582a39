/* SPDX-License-Identifier: BSD-3-Clause */
/* The results of an audit, for people, for programs and for spreadsheets. */
#ifndef BLOOMPW_CLI_AUDIT_REPORT_H
#define BLOOMPW_CLI_AUDIT_REPORT_H

#include "audit/guesses/sources.h"
#include "audit/targets.h"

enum report_form { REPORT_NAMES, REPORT_JSON, REPORT_CSV };

struct audit_report {
    const struct accounts *accounts;
    const struct guess_plan *plan;
    struct sharing sharing;
    bool has_speed[SPEEDS]; /* are there hashes of that kind? */
    bool is_partial;
};

/* In the export's order, and only at the end, so that neither order nor time tells a rank. */
void print_audit(const struct audit_report *report, enum report_form form);

static inline bool is_weak(enum result result)
{
    return result == RESULT_COMMON || result == RESULT_EMPTY;
}

/* Such as "30,000,000 guesses at unsalted hashes". The caller frees the text. */
char *guesses_text(const struct audit_report *report);

#endif
