/* SPDX-License-Identifier: BSD-3-Clause */
#include "util/thread.h"

#include <signal.h>
#include <sys/mman.h>

enum { GUARD_BYTES = 64 << 10, STACK_BYTES = 8 << 20 };

/* The C library would keep a stack of its own for the next thread, with what is on it. */
bool thread_start(struct thread *thread, void *(*work)(void *context), void *context)
{
    pthread_attr_t attributes;

    thread->stack = mmap(NULL, GUARD_BYTES + STACK_BYTES, PROT_READ | PROT_WRITE,
                         MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK, -1, 0);
    if (thread->stack == MAP_FAILED)
        return false;
    pthread_attr_init(&attributes);

    bool started =
        mprotect(thread->stack, GUARD_BYTES, PROT_NONE) == 0 &&
        pthread_attr_setstack(&attributes, thread->stack + GUARD_BYTES, STACK_BYTES) == 0 &&
        pthread_create(&thread->id, &attributes, work, context) == 0;

    pthread_attr_destroy(&attributes);
    if (!started)
        munmap(thread->stack, GUARD_BYTES + STACK_BYTES);
    return started;
}

void thread_join(struct thread *thread)
{
    pthread_join(thread->id, NULL);
    munmap(thread->stack, GUARD_BYTES + STACK_BYTES);
}

void run_on_own_thread(void *(*work)(void *context), void *context)
{
    struct thread thread;
    sigset_t all, before;

    if (!thread_start(&thread, work, context)) {
        work(context);
        return;
    }
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    thread_join(&thread);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}
