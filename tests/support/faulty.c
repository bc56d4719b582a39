/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * Linked into a copy of the module with --wrap, so that each call that allocates or reads can be
 * made to fail. The test program decides which one does.
 */
#include "faulty.h"

#include <dirent.h>
#include <errno.h>
#include <grp.h>
#include <pwd.h>
#include <security/pam_modules.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* tests.mk takes the names to wrap from these lines. */
#define WRAP(name, type, failure, error, parameters, arguments)                                    \
    type real_##name parameters __asm__("__real_" #name);                                          \
    type wrap_##name parameters __asm__("__wrap_" #name);                                          \
    type wrap_##name parameters                                                                    \
    {                                                                                              \
        if (!should_fail(#name))                                                                   \
            return real_##name arguments;                                                          \
        errno = error;                                                                             \
        return failure;                                                                            \
    }

typedef void (*cleanup)(pam_handle_t *, void *, int);

/* clang-format off */
WRAP(malloc, void *, NULL, ENOMEM, (size_t a), (a))
WRAP(calloc, void *, NULL, ENOMEM, (size_t a, size_t b), (a, b))
WRAP(reallocarray, void *, NULL, ENOMEM, (void *a, size_t b, size_t c), (a, b, c))
WRAP(strdup, char *, NULL, ENOMEM, (const char *a), (a))
WRAP(open64, int, -1, EMFILE, (const char *a, int b), (a, b))
WRAP(fstat64, int, -1, EIO, (int a, struct stat *b), (a, b))
WRAP(lstat64, int, -1, EIO, (const char *a, struct stat *b), (a, b))
WRAP(readlink, ssize_t, -1, EIO, (const char *a, char *b, size_t c), (a, b, c))
WRAP(pread64, ssize_t, -1, EIO, (int a, void *b, size_t c, off_t d), (a, b, c, d))
WRAP(mmap64, void *, MAP_FAILED, ENOMEM, (void *a, size_t b, int c, int d, int e, off_t f), (a, b, c, d, e, f))
WRAP(fdopendir, DIR *, NULL, ENOMEM, (int a), (a))
WRAP(readdir64, struct dirent *, NULL, EIO, (DIR *a), (a))
WRAP(getpwnam_r, int, ENOMEM, ENOMEM,
     (const char *a, struct passwd *b, char *c, size_t d, struct passwd **e), (a, b, c, d, e))
WRAP(getgrnam_r, int, EIO, EIO,
     (const char *a, struct group *b, char *c, size_t d, struct group **e), (a, b, c, d, e))
WRAP(getgrouplist, int, -1, EIO, (const char *a, gid_t b, gid_t *c, int *d), (a, b, c, d))
WRAP(pam_get_user, int, PAM_BUF_ERR, ENOMEM,
     (pam_handle_t *a, const char **b, const char *c), (a, b, c))
WRAP(pam_get_authtok_noverify, int, PAM_BUF_ERR, ENOMEM,
     (pam_handle_t *a, const char **b, const char *c), (a, b, c))
WRAP(pam_get_authtok_verify, int, PAM_BUF_ERR, ENOMEM,
     (pam_handle_t *a, const char **b, const char *c), (a, b, c))
WRAP(pam_set_data, int, PAM_BUF_ERR, ENOMEM,
     (pam_handle_t *a, const char *b, void *c, cleanup d), (a, b, c, d))
