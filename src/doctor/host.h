/* SPDX-License-Identifier: BSD-3-Clause */
/* What the checks of one examination share. */
#ifndef BLOOMPW_DOCTOR_HOST_H
#define BLOOMPW_DOCTOR_HOST_H

#include "doctor/findings.h"

#include <sys/types.h>

struct host {
    struct findings *findings;
    uid_t owner;          /* whose files the module would trust, beside root's */
    bool is_live;         /* the stacks are the system's own, and not a trial's */
    bool has_wrapper;     /* programs that ask cracklib get our verdict */
    bool has_update_tool; /* pam-auth-update is installed */
    struct string_list examined_filters;
    struct string_list opened; /* each file and directory that a verdict opens */
    struct string_list passed; /* the directories and links on the way to those */
    struct string_list notes;  /* the directories of notes that logins write to */
};

#endif
