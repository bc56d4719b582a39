/* SPDX-License-Identifier: BSD-3-Clause */
/* Parts of a password as entries of the lists. */
#ifndef BLOOMPW_GUESS_ENTRIES_H
#define BLOOMPW_GUESS_ENTRIES_H

#include "guess/enumerate.h"
#include "guess/paths.h"

struct list_question {
    const struct text *text;
    int room;   /* only a list whose entries cost less is asked */
    bool exact; /* is it for the lists that match exact bytes, or for those that fold case? */
};

/* Lists that can only be asked, and not searched. */
struct lists {
    /* If a list holds the text, this returns its cost there, and `source` gets the list's name. */
    int (*ask)(void *context, const struct list_question *question, const char **source);
    void *context;
    int least_cost; /* of an entry of any list that folds case, or NO_MATCH */
    int whole_cost; /* of the whole password as an entry, or NO_MATCH */
};

/* The lists are asked only about parts that could make a way cheaper. */
struct entry_search {
    struct lists lists;
    struct text *form; /* scratch space */
    struct paths *paths;
    int probes, plain_probes; /* the questions that are left, in disguise and as typed */
    struct enumeration enumeration;
};

/* What an entry costs on a list of this size. */
int entry_cost(uint64_t entries);

/* Takes the entries that begin at glyph `first`, as they were typed. */
void find_plain_entries(struct entry_search *search, int first);

/* The same in disguise, or, read backwards, those that end with it. */
void find_disguised_entries(struct entry_search *search, int first, bool backwards);

/* The exact lists are asked three things: lower case, and the undecorated core in both cases. */
void find_exact_entries(struct entry_search *search, int first);

#endif
