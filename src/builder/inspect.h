/* SPDX-License-Identifier: BSD-3-Clause */
/* Checking a new filter that a confined child has written, before it may be put in force. */
#ifndef BLOOMPW_BUILDER_INSPECT_H
#define BLOOMPW_BUILDER_INSPECT_H

#include "builder/job.h"

/*
 * The job's draft must be whole under the job's header, refuse no more than that header allows, and
 * hold all that `base` holds, if that is not NULL.
 */
bool inspect_draft(const struct job *job, const struct filter *base, struct error *error);

#endif
