/* SPDX-License-Identifier: BSD-3-Clause */
/* The points on which builds of libpam read their files differently. */
#ifndef BLOOMPW_PAMSTACK_DIALECT_H
#define BLOOMPW_PAMSTACK_DIALECT_H

#include <stdbool.h>

enum { DIRECTORIES_MAX = 4 };

struct dialect {
    const char *directories[DIRECTORIES_MAX + 1]; /* of services, in order; ends with NULL */
    bool is_debian;                               /* has "@include"; includes from one directory */
    bool has_line_buffer;                         /* before 1.6: lines are cut at 1023 bytes */
    bool tries_lib_security;                      /* for modules, beside its own directory */
    const char *confdir;                          /* optional: stands for /etc/pam.d */
};

/* Every directory that some libpam reads services from. Ends with NULL. */
extern const char *const known_directories[];

/* The dialect of the libpam that is installed. */
struct dialect installed_dialect(void);

#endif
