/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * PAM transactions through the real libpam, on a stack in the test's directory. The program stands
 * in for syslog() and getuid(), so the tests need no root and leave the system's log
 * alone.
 */
#ifndef BLOOMPW_TESTS_TRANSACTION_H
#define BLOOMPW_TESTS_TRANSACTION_H

#include "suite.h"

#include <security/pam_appl.h>
#include <sys/types.h>

#define EXPORTED __attribute__((visibility("default")))

#define LISTED "sunflower"
#define DISGUISED "Sunfl0wer2026!"
#define STRONG "gravel Tulip orbit mandolin"

/* Answers with these addresses make the conversation succeed without a string, or an array. */
extern const char NO_STRING[], NO_ARRAY[];

struct transaction {
    const char *const *answers; /* ends with NULL, at which the user cancels */
    const char *user;           /* by default one that has no account */
    int flags;
    const char *service; /* "test" by default, "login", "sudo", "samba" or "chpasswd" */
    int (*steps)(pam_handle_t *pamh, int flags); /* by default pam_chauthtok */
    char *(*next_answer)(void);                  /* in place of `answers` */

    int result, prompts;
    char dialogue[4096]; /* each line begins "prompt: ", "error: " or "info: " */
    char log[4096];
    char token[2048]; /* what the helper module saw, or "(none)"; "" if it was not reached */
};

extern uid_t real_uid;

/* Makes the filter "f", which holds LISTED, and the empty file "conf". */
void write_usual_files(void);

/* Lines of a stack, for the module under test with those files, and for tests/support/helper.c. */
const char *our_line(const char *type_and_control, const char *options);
const char *helper_line(const char *type_and_control, const char *options);

void write_stack(const char *const *lines);

/* The usual files, and a stack of the module with these options and of a helper that looks on. */
void write_usual_stack(const char *options);

/* Returns `transaction`. Threads may call it at once. */
struct transaction *run(struct transaction *transaction);

/* The answers, and then any other members by name. */
#define RUN(...) run(&(struct transaction){.answers = __VA_ARGS__, .result = 0})

int occurrences(const char *string, const char *part);

/* AddressSanitizer counts exactly. glibc may hand out a block a little larger than asked for. */
#ifdef UNDER_ASAN
enum { HEAP_NOISE = 0 };
#else
enum { HEAP_NOISE = 1024 };
#endif

size_t heap_in_use(void);
int open_descriptors(void);

#endif
