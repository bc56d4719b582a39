/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * Filling a page's template with facts. A fact has a name, and may have a text and facts of its
 * own.
 *
 *     {{name}}                  the fact's text, as text and never as markup
 *     {{#name}}...{{/name}}     once for each fact of that name, whose own facts then come first
 *     {{^name}}...{{/name}}     only if there is no such fact
 *     {{!remark}}               nothing
 */
#ifndef BLOOMPW_REPORT_TEMPLATE_H
#define BLOOMPW_REPORT_TEMPLATE_H

#include "util/report.h"

/* Zero one to start with. */
struct fact {
    const char *name;
    char *text; /* or NULL */
    struct fact *next, *first, *last;
};

/* Each adds one to the owner's facts, and returns it. `name` must outlive it. */
struct fact *fact_add(struct fact *owner, const char *name);
struct fact *fact_with_text(struct fact *owner, const char *name, const char *text);

void facts_free(struct fact *top);

/* The template is one of ours: its sections are closed, and at most eight deep. */
void print_template(const char *template, const struct fact *top);

#endif
