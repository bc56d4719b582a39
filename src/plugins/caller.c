/* SPDX-License-Identifier: BSD-3-Clause */
#include "plugins/caller.h"

#include "policy/escape.h"

#include <link.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <syslog.h>
#include <unistd.h>

enum { ACCOUNT_BYTES_MAX = 1 << 17 };

static int is_named(struct dl_phdr_info *object, size_t size, void *context)
{
    const char *const *file = context;
    const char *slash = object->dlpi_name ? strrchr(object->dlpi_name, '/') : NULL;

    (void)size;
    return slash && strcmp(slash + 1, *file) == 0;
}

bool has_pam_module(const char *file)
{
    return dl_iterate_phdr(is_named, &file) != 0;
}

/* Its number, if it has no name. */
static void name_real_user(char *name, size_t size)
{
    char *room = malloc(ACCOUNT_BYTES_MAX);
    struct passwd account, *found = NULL;

    if (room && getpwuid_r(getuid(), &account, room, ACCOUNT_BYTES_MAX, &found) == 0 && found)
        escape_for_log(found->pw_name, true, name, size);
    else
        snprintf(name, size, "%lu", (unsigned long)getuid());
    free(room);
}

void record_change(const char *reason, bool is_refused)
{
    char user[256];

    if (getuid() == 0 || !has_pam_module("pam_pwquality.so"))
        return;
    name_real_user(user, sizeof user);
    if (is_refused)
        syslog(LOG_AUTHPRIV | LOG_NOTICE, "bloompw(cracklib): refused: user=%s reason=%s", user,
               reason);
    else
        syslog(LOG_AUTHPRIV | LOG_NOTICE,
               "bloompw(cracklib): warned: user=%s reason=%s cause=not-enforcing", user, reason);
}
