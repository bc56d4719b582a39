/* SPDX-License-Identifier: BSD-3-Clause */
/* Finding an account again: in another part of an audit, or in an earlier audit. */
#ifndef BLOOMPW_REPORT_MATCHING_H
#define BLOOMPW_REPORT_MATCHING_H

#include "report/rows.h"

/*
 * Call it after the last part of an audit. An account that several tables have counts once. It is
 * an error if they differ about it.
 */
bool join_parts(struct result_rows *rows, struct error *error);

struct matches {
    const struct result_row **earlier; /* for each present row: the same account then, or NULL */
    size_t weak_and_gone;              /* accounts that were weak, and are in no present row */
};

/* An account is the same if its DN is, or else its name. The caller frees `earlier`. */
struct matches match_with_earlier(const struct result_rows *rows,
                                  const struct result_rows *earlier);

#endif
