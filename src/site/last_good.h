/* SPDX-License-Identifier: BSD-3-Clause */
/* A list that was good and cannot be read now keeps its entries: its old filter is set aside. */
#ifndef BLOOMPW_SITE_LAST_GOOD_H
#define BLOOMPW_SITE_LAST_GOOD_H

#include "site/manifest.h"

struct last_good {
    const struct site *site;
    const char *directory; /* of the filters */
    struct manifest old;
    struct string_list at_start;      /* the filters that were there */
    struct string_list names, asides; /* those that were set aside, and under which names */
};

void last_good_open(struct last_good *last_good, const struct site *site, const char *directory);

/* Call it before a filter is replaced. Gives it a second name if its entries are still needed. */
bool last_good_set_aside(struct last_good *last_good, const char *name, struct error *error);

/* Notes each failure with the filters that have its entries, and tells the administrator. */
void last_good_note(const struct last_good *last_good, struct manifest *manifest, bool is_silent);

void last_good_close(struct last_good *last_good);

#endif
