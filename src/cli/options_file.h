/* SPDX-License-Identifier: BSD-3-Clause */
/* The NAME.options files of `update`, which are like command lines. */
#ifndef BLOOMPW_CLI_OPTIONS_FILE_H
#define BLOOMPW_CLI_OPTIONS_FILE_H

#include "cli/job_options.h"
#include "site/plan.h"

#define LASTING_OPTIONS(job)                                                                       \
    ENCODING_OPTION(job), RATE_OPTIONS(job), SPILL_OPTIONS(job), SPEED_OPTIONS(job)

/* For the file beside a list, and for the one beside the directory of lists. */
options_reader read_list_options, read_lasting_options;

#endif
