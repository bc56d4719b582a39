/* SPDX-License-Identifier: BSD-3-Clause */
/* A progress bar on stderr, if that is a terminal. */
#ifndef BLOOMPW_UTIL_PROGRESS_H
#define BLOOMPW_UTIL_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>

struct progress {
    const char *label, *unit;
    bool visible;
    double started, shown;
    double share_at_start; /* for work that resumes */
};

/* Without a label, nothing is shown. */
void progress_start(struct progress *progress, const char *label, const char *unit);

/* `share` runs from 0 to 1, or is negative when unknown. One thread at a time may call. */
void progress_update(struct progress *progress, uint64_t done, double share);

void progress_end(const struct progress *progress);

/* Shows a line in place of the bar, or has the parent do so. "" removes it. */
void progress_show(const char *line);

/* Seconds on a clock that never jumps. */
double seconds_now(void);

#endif
