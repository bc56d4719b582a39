/* SPDX-License-Identifier: BSD-3-Clause */
/* What the doctor has to say. It says nothing twice. */
#ifndef BLOOMPW_DOCTOR_FINDINGS_H
#define BLOOMPW_DOCTOR_FINDINGS_H

#include "util/report.h"

struct findings {
    FILE *stream;
    unsigned problems, warnings, unchecked;
    char *said; /* findings_free() frees it */
};

/* Prints a problem and, under it, its fix. A machine with a problem is not protected. */
void problem(struct findings *findings, const char *fix, const char *format, ...) PRINTF_LIKE(3);

/* Prints something that may not be meant, but that lets no common password through. */
void warning(struct findings *findings, const char *format, ...) PRINTF_LIKE(2);

/* Prints what could not be examined. It counts neither for nor against. */
void not_checked(struct findings *findings, const char *format, ...) PRINTF_LIKE(2);

/* Prints what would make things better, where nothing is wrong. */
void hint(struct findings *findings, const char *format, ...) PRINTF_LIKE(2);

/* Prints something that is in order. */
void all_right(struct findings *findings, const char *format, ...) PRINTF_LIKE(2);

bool has_mentioned(const struct findings *findings, const char *text);

void findings_free(struct findings *findings);

#endif
