/* SPDX-License-Identifier: BSD-3-Clause */
/* Opening only what nobody but root, or one named user, can write or replace. */
#ifndef BLOOMPW_POLICY_TRUST_H
#define BLOOMPW_POLICY_TRUST_H

#include "filter/fault.h"
#include "policy/stringlist.h"

#include <sys/stat.h>

struct trust {
    uid_t owner; /* whose files are trusted, beside root's */
    /*
     * For a caller that keeps what it loads, and must notice a change: is shown each path on the
     * way to a file. `status` is NULL if there is nothing there.
     */
    void (*saw)(void *context, const char *path, const struct stat *status, bool is_last);
    void *context;
};

/*
 * Opens a regular file or a directory for reading, or returns -1 with a fault. Every directory and
 * symbolic link on the way is checked too, and a fault about ownership or mode names that one.
 * Nothing else is ever opened, so a FIFO or a device cannot block or react.
 */
int trust_open(const char *path, const struct trust *trust, struct stat *status,
               struct fault *fault);

/* Does the name end in `suffix`, and not begin with a dot? */
bool name_has_suffix(const char *name, const char *suffix);

/* Lists the paths of such names in a trusted directory, in byte order. They are not yet trusted. */
void trust_list(const char *directory, const char *suffix, const struct trust *trust,
                struct string_list *paths, struct fault *fault);

#endif
