/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * Usage: change CONFDIR SERVICE [FILE]...
 * Prints the mean milliseconds of a whole password change, each in a new process, and the largest
 * peak memory in MiB. The files are dropped from the page cache before each one.
 * NO_HUGE_PAGES in the environment turns transparent huge pages off.
 */
#include "filter/bytes.h"
#include "util/progress.h"

#include <fcntl.h>
#include <security/pam_appl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { ROUNDS = 10 };

static const struct {
    const char *text;
    bool is_good;
} passwords[] = {
    {.text = "sunshine"},
    {.text = "Sunflower"},
    {.text = "kV8#qzXr2mT-", .is_good = true},
    {.text = "gravel Tulip orbit mandolin", .is_good = true},
};

static int converse(int count, const struct pam_message **messages, struct pam_response **responses,
                    void *which)
{
    *responses = calloc((size_t)count, sizeof **responses);
    if (*responses && messages[0]->msg_style == PAM_PROMPT_ECHO_OFF)
        (*responses)->resp = strdup(passwords[*(size_t *)which].text);
    return *responses ? PAM_SUCCESS : PAM_BUF_ERR;
}

/* In a child: sends the seconds that it took, if the verdict was right. */
static _Noreturn void change(char **argv, size_t which, int out)
{
    const struct pam_conv conversation = {.conv = converse, .appdata_ptr = &which};
    pam_handle_t *pamh;

    if (pam_start_confdir(argv[2], "nobody", &conversation, argv[1], &pamh) != PAM_SUCCESS)
        _exit(1);

    double started = seconds_now();
    bool accepted = pam_chauthtok(pamh, 0) == PAM_SUCCESS;
    double seconds = seconds_now() - started;
    _exit(accepted != passwords[which].is_good || write(out, &seconds, sizeof seconds) < 0);
}

int main(int argc, char **argv)
{
    const size_t runs = ROUNDS * COUNT_OF(passwords);
    struct rusage usage;
    double total = 0, seconds;
    int ends[2], status;

    if (argc < 3 || pipe(ends) != 0 ||
        (getenv("NO_HUGE_PAGES") && prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0) != 0))
        return 2;
    for (size_t run = 0; run < runs; run++) {
        for (int i = 3; i < argc; i++) {
            int fd = open(argv[i], O_RDONLY);
            if (fd < 0 || fsync(fd) || posix_fadvise(fd, 0, 0, POSIX_FADV_DONTNEED) || close(fd))
                return 2;
        }
        if (fork() == 0)
            change(argv, run % COUNT_OF(passwords), ends[1]);
        if (wait(&status) < 0 || status != 0 || read(ends[0], &seconds, sizeof seconds) < 0) {
            fprintf(stderr, "%s gave a wrong verdict\n", argv[2]);
            return 2;
        }
        total += seconds;
    }
    getrusage(RUSAGE_CHILDREN, &usage);
    printf("%.2f %ld\n", 1e3 * total / (double)runs, usage.ru_maxrss / 1024);
    return 0;
}
