/* SPDX-License-Identifier: BSD-3-Clause */
/* The lines of a configuration file, without what editors and Windows add to them. */
#ifndef BLOOMPW_POLICY_CONFFILE_H
#define BLOOMPW_POLICY_CONFFILE_H

#include "policy/trust.h"

/* The file as UTF-8, which the caller frees; or NULL with a fault. No `trust` takes any file. */
char *conffile_read(const char *path, const struct trust *trust, struct fault *fault);

/* Cuts the next line out of `*text`, less its comment. Returns NULL at the end. */
char *conffile_next_line(char **text);

#endif
