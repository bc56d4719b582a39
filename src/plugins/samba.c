/* SPDX-License-Identifier: BSD-3-Clause */
/* The command for Samba's "check password script". See bloompw-samba(8). */
#include "plugins/complexity.h"
#include "plugins/log.h"

#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* Samba sends the password alone. One that fills the room is refused for its length. */
static bool read_password(char *password, size_t room)
{
    size_t size = 0;
    ssize_t count = 1;

    while (size < room - 1 && (count > 0 || (count < 0 && errno == EINTR))) {
        count = read(STDIN_FILENO, password + size, room - 1 - size);
        size += count > 0 ? (size_t)count : 0;
    }
    size -= size > 0 && password[size - 1] == '\n';
    password[size] = '\0';
    return count >= 0;
}

int main(int argc, char **argv)
{
    const char *user = getenv("SAMBA_CPS_ACCOUNT_NAME"), *name = getenv("SAMBA_CPS_FULL_NAME");
    char password[1024], text[RECORD_TEXT_SIZE];
    bloompw_policy *policy = bloompw_open_explained(
        NULL, argc > 1 ? (const char *const *)argv + 1 : NULL, text, sizeof text);
    bloompw_verdict *verdict = NULL;

    if (!policy) {
        record_denial(text, "samba", user);
        fprintf(stderr,
                "bloompw-samba: %s\nUsage: bloompw-samba [OPTION]..., each an option of "
                "pam_bloompw(8)\n",
                text);
        return 2;
    }
    setrlimit(RLIMIT_CORE, &(struct rlimit){.rlim_max = 0});
    if (read_password(password, sizeof password))
        verdict = bloompw_judge(policy, password, user, name ? name : "", NULL);

    enum bloompw_result result = bloompw_verdict_result(verdict);
    /* We stand in for Samba's rule, so during a trial what both would refuse stays refused. */
    bool permits = bloompw_verdict_permits(verdict) &&
                   (result != BLOOMPW_REFUSED || is_complex_for_samba(password));
    explicit_bzero(password, sizeof password);

    int status = permits ? 0 : result == BLOOMPW_REFUSED ? 1 : 2;
    record_outcome(verdict, permits, "samba", user);
    if (status == 1)
        fprintf(stderr, "%s\n", refusal_text(verdict, text));
    else if (status == 2)
        fprintf(stderr, "Password refused: %s\n", bloompw_verdict_fault(verdict));
    bloompw_verdict_free(verdict);
    bloompw_close(policy);
    return status;
}
