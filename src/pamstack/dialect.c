/* SPDX-License-Identifier: BSD-3-Clause */
#include "pamstack/stack.h"
#include "util/memory.h"

#include <dlfcn.h>
#include <string.h>

enum { LIBRARY_BYTES_MAX = 4 << 20 };

const char *const known_directories[] = {"/etc/pam.d", "/usr/lib/pam.d", "/usr/share/pam/pam.d",
                                         "/usr/etc/pam.d", NULL};

static size_t read_libpam(char *bytes)
{
    void *library = dlopen("libpam.so.0", RTLD_LAZY | RTLD_NODELETE);
    Dl_info place;
    FILE *file AUTO_CLOSE = library && dladdr(dlsym(library, "pam_start"), &place)
                                ? fopen(place.dli_fname, "re")
                                : NULL;

    return file ? fread(bytes, 1, LIBRARY_BYTES_MAX, file) : 0;
}

/* libpam has no call that tells how it was built, but its strings and its imports do. */
struct dialect installed_dialect(void)
{
    char *bytes AUTO_FREE = allocate(LIBRARY_BYTES_MAX, 1);
    size_t size = read_libpam(bytes), found = 0;
    struct dialect dialect = {
        .is_debian = memmem(bytes, size, "@include", sizeof "@include"),
        .has_line_buffer = memmem(bytes, size, "fgets", strlen("fgets")) &&
                           !memmem(bytes, size, "smaller jump", strlen("smaller jump")),
        .tries_lib_security = memmem(bytes, size, "\0/lib/security", sizeof "/lib/security"),
    };

    for (const char *const *directory = known_directories; *directory; directory++)
        if (found == 0 || size == 0 || memmem(bytes, size, *directory, strlen(*directory)))
            dialect.directories[found++] = *directory;
    return dialect;
}
