/* SPDX-License-Identifier: BSD-3-Clause */
/* The three checks that make up a verdict. A lookup that fails is a fault, and counts as a miss. */
#ifndef BLOOMPW_POLICY_CHECKS_H
#define BLOOMPW_POLICY_CHECKS_H

#include "guess/bans.h"
#include "guess/split.h"
#include "policy/verdict.h"

/* The working memory of one verdict. It is one block, so that no part escapes the wiping. */
struct judging {
    struct splitter splitter;
    const struct filterset *set;
    struct fault *fault;
    const struct filter *listing; /* a filter that holds the whole password, or NULL */
    bool is_breached;
    struct text form, room;
    struct letter_set letters;
    struct term_reader term_reader;
    struct ban_search bans;
    enum piece_kind banned; /* the last kind of term whose ban is broken; or PIECE_CHARACTER */
    struct term_tree terms;
    struct split split;
};

typedef enum lookup lookup_function(const struct filter *, struct key, struct fault *);

bool filter_holds(struct judging *judging, const struct filter *filter, lookup_function *look_up,
                  const char *bytes, size_t size);

/* Sets `listing` if a filter holds the password, as typed or in its other Unicode spelling. */
void find_listing(struct judging *judging, const char *password, size_t size);

/*
 * The second check: is a ban broken by the splitter's password? It also leaves the terms in
 * `terms`, for the third. Call term_tree_free() afterwards.
 */
enum reason judge_by_terms(const struct settings *settings, const struct account *account,
                           struct judging *judging);

/* The third check, on the splitter's two passwords. It can only refuse more. */
enum reason judge_by_guessing(const struct settings *settings, struct judging *judging);

/* After the third check: shows the question's `explain` the cheapest split. It changes no verdict.
 */
void explain_guessing(const struct settings *settings, struct judging *judging,
                      const struct question *question);

/* Reads the terms of deny_containing and of its files. */
void read_denied_terms(struct term_reader *reader, const struct settings *settings);

/* Which reason is true of a piece, and of a password that is too cheap. */
enum reason reason_for_kind(enum piece_kind kind);
enum reason reason_for_split(const struct glyphs *password, const struct split *split, int minbits);

#endif
