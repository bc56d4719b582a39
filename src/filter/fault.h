/* SPDX-License-Identifier: BSD-3-Clause */
/* Why a filter or a configuration file could not be used. policy/messages.c has the words. */
#ifndef BLOOMPW_FILTER_FAULT_H
#define BLOOMPW_FILTER_FAULT_H

#include <stdbool.h>

enum fault_kind {
    FAULT_NONE,
    FAULT_SYSTEM, /* the cause is the errno of the moment */
    FAULT_NOT_A_FILTER,
    FAULT_UNSUPPORTED,
    FAULT_HEADER,
    FAULT_LENGTH,
    FAULT_BLOCK,
    FAULT_NOT_REGULAR,
    FAULT_OWNER,
    FAULT_WRITABLE,
    FAULT_RELATIVE,
    FAULT_DANGLING,
    FAULT_NO_FILTER,
    FAULT_GONE,
    FAULT_LOST,
    FAULT_NOT_TEXT,
    FAULT_TOO_LARGE,
    FAULT_NO_GROUP,
    FAULT_SECTION,
    FAULT_MODEL,
    FAULT_WORDS,
    FAULT_NO_PHRASE,
    FAULT_NAMES,
    FAULT_CHANGING,
};

struct fault {
    enum fault_kind kind;
    int error_number;
    char path[512];
};

/* Records a fault unless one is recorded already: the first is the cause. Returns false. */
bool fault_set(struct fault *fault, enum fault_kind kind, const char *path);

/* The same for a fault that was recorded elsewhere, if there is one. */
void fault_keep(struct fault *fault, const struct fault *cause);

/* Is nothing there? A link that leads nowhere is something. */
bool fault_is_absence(const struct fault *fault);

#endif
