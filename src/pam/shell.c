/* SPDX-License-Identifier: BSD-3-Clause */
#include "pam/shell.h"

#include <fcntl.h>
#include <security/pam_modutil.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static bool has_expired(const struct pam_step *step)
{
    const struct spwd *shadow = pam_modutil_getspnam(step->pamh, step->user);

    if (!shadow || shadow->sp_lstchg < 0)
        return false;
    return shadow->sp_lstchg == 0 ||
           (shadow->sp_max >= 0 && time(NULL) / DAY - shadow->sp_lstchg > shadow->sp_max);
}

/* A parent that hidepid or a security policy hides is taken for sshd. */
static bool is_child_of_sshd(void)
{
    char path[sizeof "/proc/2147483647/comm"], name[sizeof "sshd"] = "";

    snprintf(path, sizeof path, "/proc/%d/comm", (int)getppid());
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return true;

    bool is_other = read(fd, name, sizeof name - 1) > 0 && strcmp(name, "sshd") != 0;
    close(fd);
    return !is_other;
}

/*
 * login sets a flag. sshd may run passwd in place of the shell, which sets none, and /etc/shadow
 * knows nothing of a directory's accounts or of our own demands.
 */
bool lacks_shell(const struct pam_step *step)
{
    if ((unsigned)step->flags & PAM_CHANGE_EXPIRED_AUTHTOK)
        return true;
    return getuid() != 0 && (has_expired(step) || (getsid(0) == getpid() && is_child_of_sshd()));
}
