/* SPDX-License-Identifier: BSD-3-Clause */
/* Under setuid passwd the user chooses the environment, so the module must not ask for any of it.
 */
#include "transaction.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <unistd.h>

static int calls, calls_from_module;

static char *look_up(const char *name, void *caller)
{
    Dl_info place;

    calls++;
    /* A build for coverage links gcov's library into the module, and that reads its own. */
    if (strncmp(name, "GCOV_", strlen("GCOV_")) != 0)
        calls_from_module += dladdr(caller, &place) && strstr(place.dli_fname, "pam_bloompw");
    for (char **entry = environ; entry && *entry; entry++)
        if (strncmp(*entry, name, strlen(name)) == 0 && (*entry)[strlen(name)] == '=')
            return *entry + strlen(name) + 1;
    return NULL;
}

EXPORTED char *getenv(const char *name)
{
    return look_up(name, __builtin_return_address(0));
}

EXPORTED char *secure_getenv(const char *name)
{
    return look_up(name, __builtin_return_address(0));
}

START_TEST(no_variable_is_read)
{
    write_usual_stack("retry=3");
    ck_assert_int_eq(RUN(STRINGS(LISTED, DISGUISED, STRONG, STRONG))->result, PAM_SUCCESS);
    ck_assert_int_gt(calls, 0); /* those of other libraries show that calls come here */
    ck_assert_int_eq(calls_from_module, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, no_variable_is_read);
}
