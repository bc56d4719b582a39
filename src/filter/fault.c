/* SPDX-License-Identifier: BSD-3-Clause */
#include "filter/fault.h"

#include <errno.h>
#include <stdio.h>

bool fault_set(struct fault *fault, enum fault_kind kind, const char *path)
{
    if (fault->kind == FAULT_NONE) {
        fault->kind = kind;
        fault->error_number = errno;
        snprintf(fault->path, sizeof fault->path, "%s", path);
    }
    return false;
}

void fault_keep(struct fault *fault, const struct fault *cause)
{
    if (fault->kind == FAULT_NONE)
        *fault = *cause;
}

bool fault_is_absence(const struct fault *fault)
{
    return fault->kind == FAULT_SYSTEM && fault->error_number == ENOENT;
}
