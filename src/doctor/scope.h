/* SPDX-License-Identifier: BSD-3-Clause */
/* What is to be examined. */
#ifndef BLOOMPW_DOCTOR_SCOPE_H
#define BLOOMPW_DOCTOR_SCOPE_H

#include "site/plan.h"

struct scope {
    const char *service; /* NULL for all that can store a password */
    const char *confdir; /* NULL, or stands for /etc/pam.d */
    bool only_servers;
    /* Files of options are like command lines, which only cli/ can read. */
    options_reader *read_list_options, *read_lasting_options;
};

#endif
