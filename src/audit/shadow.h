/* SPDX-License-Identifier: BSD-3-Clause */
/* The accounts in a shadow(5) file. */
#ifndef BLOOMPW_AUDIT_SHADOW_H
#define BLOOMPW_AUDIT_SHADOW_H

#include "policy/stringlist.h"
#include "util/report.h"

#include <stdatomic.h>

enum standing {
    STANDING_HASHED,
    STANDING_EMPTY,
    STANDING_LOCKED,      /* a hash behind "!" or "*" */
    STANDING_NO_PASSWORD, /* never had one */
    STANDING_UNKNOWN_SCHEME,
    STANDING_COMMON,
};

struct shadow_account {
    char *name; /* owns the line */
    const char *hash;
    _Atomic enum standing standing;
};

struct shadow {
    struct shadow_account *accounts;
    size_t count;
};

/* `path` names the stream in errors. Call shadow_free() whatever the outcome. */
bool shadow_read(struct shadow *shadow, FILE *stream, const char *path, struct error *error);

/* Drops all accounts but these. It is an error if one of them is not there. */
bool shadow_select(struct shadow *shadow, const struct string_list *names, const char *path,
                   struct error *error);

/* Wipes the hashes too. */
void shadow_free(struct shadow *shadow);

#endif
