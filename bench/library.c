/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * Usage: library DATA_DIR LIST...
 * The time of bloompw_judge() on the lines of each list, beside libzxcvbn's, and the peak memory
 * with 64 threads.
 */
#include "filter/bytes.h"
#include "util/memory.h"
#include "util/progress.h"
#include "util/report.h"

#include <bloompw.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <zxcvbn.h>

enum { THREADS = 64, LINES_MAX = 4000, ROUNDS = 5 };

static bloompw_policy *policy;
static char passwords[LINES_MAX][128];
static size_t count;

static void *judge_all(void *unused)
{
    for (size_t i = 0; i < count; i++) {
        bloompw_verdict *verdict = bloompw_judge(policy, passwords[i], NULL, NULL, NULL);

        if (bloompw_verdict_fault(verdict)) {
            note("%s", bloompw_verdict_fault(verdict));
            exit(2);
        }
        bloompw_verdict_free(verdict);
    }
    return unused;
}

static bool compare_on(const char *path)
{
    FILE *file = fopen(path, "r");
    double ours = 0, theirs = 0;

    for (count = 0; file && count < LINES_MAX && fgets(passwords[count], sizeof *passwords, file);
         count++)
        passwords[count][strcspn(passwords[count], "\r\n")] = '\0';
    if (!file || fclose(file) != 0 || count == 0)
        return false;
    for (int round = 0; round < ROUNDS; round++) {
        double started = seconds_now();

        judge_all(NULL);
        ours += seconds_now() - started;
        started = seconds_now();
        for (size_t i = 0; i < count; i++)
            ZxcvbnMatch(passwords[i], NULL, NULL);
        theirs += seconds_now() - started;
    }
    printf("%-28s bloompw %6.1f us   zxcvbn %6.1f us   %.2f times\n", basename(path),
           1e6 * ours / ROUNDS / (double)count, 1e6 * theirs / ROUNDS / (double)count,
           ours / theirs);
    return true;
}

int main(int argc, char **argv)
{
    pthread_t threads[THREADS];
    struct rusage usage;

    if (argc < 3)
        return 2;

    char *option = format_string("filter=%s", argv[1]);
    policy = bloompw_open(NULL, (const char *const[]){option, NULL});
    free(option);
    for (int i = 2; i < argc; i++)
        if (!compare_on(argv[i]))
            return 2;
    for (size_t i = 0; i < THREADS; i++)
        if (pthread_create(&threads[i], NULL, judge_all, NULL) != 0)
            return 2;
    for (size_t i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    getrusage(RUSAGE_SELF, &usage);
    printf("peak memory with %d threads: %ld MiB\n", THREADS, usage.ru_maxrss / 1024);
    bloompw_close(policy);
    return 0;
}
