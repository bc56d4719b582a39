/* SPDX-License-Identifier: BSD-3-Clause */
/* Which guesses an audit makes, and how many for each kind of scheme. */
#ifndef BLOOMPW_AUDIT_GUESSES_PLAN_H
#define BLOOMPW_AUDIT_GUESSES_PLAN_H

#include "audit/guesses/guesses.h"
#include "audit/guesses/own_lists.h"
#include "audit/schemes/hash.h"

#define BY_SCHEME UINT64_MAX

struct guess_request {
    char *const *lists;          /* ends with NULL */
    struct list_options options; /* for those, and with the listener */
    struct job_options of_site;  /* as `update` has them */
    options_reader *read_list_options;
    uint64_t top;   /* 0 unless it was asked for */
    uint64_t count; /* of the shipped guesses, or BY_SCHEME */
    bool as_listed;
};

/* Zero it to start. It may not be moved. */
struct guess_plan {
    const struct guess_request *request;
    struct guesses guesses[SPEEDS];
    struct texts name_endings; /* for an account's own names */
    uint64_t top;              /* so many of each list are tried on every scheme */
    uint64_t entries;          /* of the lists, as far as they were read */
    bool has_thin_data;
    struct own_lists lists;

    struct password_reading of_heads, of_all;
    struct texts *heads;     /* of each list */
    password_taker *try_all; /* and its context */
    void *context;
    struct stock stock;
    size_t site_words, listed_words;
};

/*
 * Finds the lists, and starts the children that may read them. Call it before any secret is read,
 * since they get a copy of all memory.
 */
bool plan_begin(struct guess_plan *plan, const struct guess_request *request, struct error *error);

/* Reads the lists: all of them, if there is a `try_all` to show each entry; or their heads. */
bool plan_read_lists(struct guess_plan *plan, password_taker *try_all, void *context,
                     struct error *error);

/* Makes the guesses of each speed that is wanted. After a failure there are only fewer. */
bool plan_guesses(struct guess_plan *plan, const bool is_wanted[SPEEDS], struct error *error);

void plan_close(struct guess_plan *plan);

#endif
