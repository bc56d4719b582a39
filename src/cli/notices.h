/* SPDX-License-Identifier: BSD-3-Clause */
/* Notices in words, on stderr. */
#ifndef BLOOMPW_CLI_NOTICES_H
#define BLOOMPW_CLI_NOTICES_H

#include "util/notice.h"

enum verbosity { SHOW_ALL, SHOW_WARNINGS };

struct listener notice_printer(enum verbosity verbosity);

/* For a command that has a listener of its own, and passes on what it does not treat. */
void print_notice(const struct notice *notice, enum verbosity verbosity);

/* What a download will come to, for the caller to free. */
char *fetch_sizes_text(const struct fetch_sizes *sizes);

#endif
