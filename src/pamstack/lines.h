/* SPDX-License-Identifier: BSD-3-Clause */
/* The lines and words of a PAM file, as libpam cuts them. */
#ifndef BLOOMPW_PAMSTACK_LINES_H
#define BLOOMPW_PAMSTACK_LINES_H

#include "pamstack/stack.h"

#include <stdio.h>

struct pam_file {
    FILE *stream;
    char *path;
    unsigned line;
    bool broken; /* it ends inside a continued line, or one is too long */
};

/* False if it cannot be opened. Takes over `path` either way. */
bool pam_file_open(struct pam_file *file, char *path);

/* The next line with its continuations and without its comment, for the caller to free. */
char *pam_file_next_line(struct pam_file *file, const struct dialect *dialect);

void pam_file_close(struct pam_file *file);

/* Cuts out the next word, or what stands between square brackets. NULL at the end. */
char *pam_next_word(char **rest);

#endif
