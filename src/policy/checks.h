/* SPDX-License-Identifier: BSD-3-Clause */
/* The two checks that make up a verdict. A lookup that fails is a fault, and counts as a miss. */
#ifndef BLOOMPW_POLICY_CHECKS_H
#define BLOOMPW_POLICY_CHECKS_H

#include "guess/split.h"
#include "policy/verdict.h"

/* The working memory of one verdict. It is one block, so that it is wiped at one stroke. */
struct judging {
    const struct filterset *set;
    struct fault *fault;
    const struct filter *listing; /* a filter that holds the whole password, or NULL */
    struct text form, room;
    struct terms terms;
    struct splitter splitter;
    struct split split;
};

typedef enum lookup lookup_function(const struct filter *, struct key, struct fault *);

bool filter_holds(struct judging *judging, const struct filter *filter, lookup_function *look_up,
                  const char *bytes, size_t size);

/* Sets `listing` if a filter holds the password, as typed or in its other Unicode spelling. */
void find_listing(struct judging *judging, const char *password, size_t size);

/* The second check, which can only refuse more. */
enum reason judge_by_guessing(const struct settings *settings, const struct question *question,
                              struct judging *judging);

/* Adds what the settings ban. `password` is optional; see terms_ban_lines(). */
void ban_terms(struct terms *terms, const struct settings *settings, const struct glyphs *password);

/* Which reason is true of a piece, and of a password that is too cheap. */
enum reason reason_for_kind(enum piece_kind kind);
enum reason reason_for_split(const struct glyphs *password, const struct split *split, int minbits);

#endif
