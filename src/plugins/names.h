/* SPDX-License-Identifier: BSD-3-Clause */
/* An account's names, gathered into one GECOS field for the library. */
#ifndef BLOOMPW_PLUGINS_NAMES_H
#define BLOOMPW_PLUGINS_NAMES_H

#include <stdbool.h>
#include <stddef.h>

/* Zero it to start, and free `text` afterwards. */
struct names {
    char *text;
    size_t size;
    bool out_of_memory; /* so a name is missing, and no verdict may rest on them */
};

/* A zero byte in the name becomes a comma, so that it hides nothing. */
void names_add(struct names *names, const char *name, size_t size);

/* "" if there are none. */
const char *names_text(const struct names *names);

#endif
