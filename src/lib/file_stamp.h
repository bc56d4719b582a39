/* SPDX-License-Identifier: BSD-3-Clause */
/* What the files were like when they were loaded, so that a change is noticed cheaply. */
#ifndef BLOOMPW_LIB_FILE_STAMP_H
#define BLOOMPW_LIB_FILE_STAMP_H

#include "policy/trust.h"

#include <stdatomic.h>
#include <time.h>

struct file_stamps {
    struct file_stamp *first;
    struct timespec began;
    atomic_uint last_thorough; /* in milliseconds */
    uid_t owner;
    bool incomplete; /* a change could go unnoticed, so they never count as unchanged */
};

/* Whatever is opened through the result gets a stamp. Call stamps_free() afterwards. */
struct trust stamps_begin(struct file_stamps *stamps);

/* Would loading now meet the same files, with the same owners and modes? */
bool stamps_unchanged(struct file_stamps *stamps);

void stamps_free(struct file_stamps *stamps);

#endif
