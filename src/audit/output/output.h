/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * The results of an audit, for people, for programs and for spreadsheets. They come in the export's
 * order, and only at the end, so that neither order nor time tells a rank.
 */
#ifndef BLOOMPW_AUDIT_OUTPUT_OUTPUT_H
#define BLOOMPW_AUDIT_OUTPUT_OUTPUT_H

#include "audit/guesses/plan.h"
#include "audit/sharing.h"

struct audit_outcome {
    const struct accounts *accounts;
    const struct guess_plan *plan;
    const bool *has_speed; /* for each speed: are there such hashes? */
    struct sharing sharing;
    bool is_partial;
};

/* Each prints on standard output. */
void print_weak_names(const struct audit_outcome *outcome);
void print_audit_json(const struct audit_outcome *outcome);
void print_audit_csv(const struct audit_outcome *outcome);

/* On standard error. */
void note_summary(const struct audit_outcome *outcome);

/* Such as "30,000,000 guesses on unsalted hashes", or "". The caller frees the text. */
char *guesses_text(const struct audit_outcome *outcome);

#endif
