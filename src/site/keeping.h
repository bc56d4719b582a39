/* SPDX-License-Identifier: BSD-3-Clause */
/* A list that was good and cannot be read now keeps its entries: its old filter is set aside. */
#ifndef BLOOMPW_SITE_KEEPING_H
#define BLOOMPW_SITE_KEEPING_H

#include "site/record.h"

struct keeping {
    const struct site *site;
    const char *directory; /* of the filters */
    struct record old;
    struct string_list at_start;      /* the filters that were there */
    struct string_list names, asides; /* those that were set aside, and under which names */
};

void keeping_open(struct keeping *keeping, const struct site *site, const char *directory);

/* Call it before a filter is replaced. Gives it a second name if its entries are still needed. */
bool keeping_set_aside(struct keeping *keeping, const char *name, struct error *error);

/* Notes each failure with the filters that have its entries, and tells the administrator. */
void keeping_record(const struct keeping *keeping, struct record *record);

void keeping_close(struct keeping *keeping);

#endif
