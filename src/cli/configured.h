/* SPDX-License-Identifier: BSD-3-Clause */
/* The filters that the system's configuration names, for commands that are given none. */
#ifndef BLOOMPW_CLI_CONFIGURED_H
#define BLOOMPW_CLI_CONFIGURED_H

#include "policy/stringlist.h"
#include "util/report.h"

/* Lists those that can be used. False if any cannot, or if there is none. Clear the list anyway. */
bool configured_filters(struct string_list *paths, struct error *error);

#endif
