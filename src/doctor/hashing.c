/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/hashing.h"

#include "filter/text.h"

#include <glob.h>
#include <string.h>

#define WHOLE_METHODS "md5 blowfish sha256 sha512 yescrypt gost_yescrypt"

enum { METHOD_BYTES = 32 };

/* The first ENCRYPT_METHOD in a file counts, and the last file that has one. */
static void read_default_method(char method[METHOD_BYTES])
{
    glob_t files = {.gl_pathc = 0};

    glob("/usr/etc/login.defs", 0, NULL, &files);
    glob("/etc/login.defs", GLOB_APPEND, NULL, &files);
    glob("/etc/login.defs.d/*.defs", GLOB_APPEND, NULL, &files);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        FILE *file = fopen(files.gl_pathv[i], "re");
        char line[1024];

        while (file && fgets(line, sizeof line, file) &&
               sscanf(line, " ENCRYPT_METHOD%*[ \t=]%31s", method) != 1)
            continue;
        if (file)
            fclose(file);
    }
    globfree(&files);
    for (char *at = method; *at; at++)
        *at = ascii_lower(*at);
}

void check_hashing(const struct stack *password_stack, struct findings *findings)
{
    for (size_t i = 0; i < password_stack->count; i++) {
        const struct rule *rule = &password_stack->rules[i];
        char by_default[METHOD_BYTES] = "des";
        const char *method = by_default;

        if (!rule_is(rule, "pam_unix.so"))
            continue;
        read_default_method(by_default);
        for (int j = 0; j < rule->argc; j++)
            if (name_is_in(rule->argv[j], "des bigcrypt " WHOLE_METHODS))
                method = rule->argv[j];
        if (!name_is_in(method, WHOLE_METHODS))
            problem(findings, "hash-truncates", rule->place,
                    "put yescrypt or sha512 on that line, in place of any other method",
                    "pam_unix.so stores a DES hash, which takes 8 characters at a time, so a good "
                    "password that begins with a common one is as weak as the common one");
    }
}
