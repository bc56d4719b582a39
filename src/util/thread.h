/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * A thread that leaves nothing behind. Copies of a secret stay in registers, and from there reach
 * the stack, where no caller can name them to wipe them. Both end with such a thread.
 */
#ifndef BLOOMPW_UTIL_THREAD_H
#define BLOOMPW_UTIL_THREAD_H

#include <pthread.h>
#include <stdbool.h>

struct thread {
    pthread_t id;
    char *stack;
};

/* False if the system grants no more threads. */
bool thread_start(struct thread *thread, void *(*work)(void *context), void *context);
void thread_join(struct thread *thread);

/* Waits for `work` on such a thread, which gets the signals. Failing that, it runs on this one. */
void run_on_own_thread(void *(*work)(void *context), void *context);

#endif
