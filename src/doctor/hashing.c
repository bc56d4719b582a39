/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/checks.h"

#include "util/memory.h"
#include "util/system.h"

#define WHOLE_METHODS "md5 blowfish sha256 sha512 yescrypt gost_yescrypt"

void check_hashing(const struct stack *password_stack, struct findings *findings)
{
    char *by_default AUTO_FREE =
        setting_in(STRINGS_OF("/usr/etc/login.defs", "/etc/login.defs", "/etc/login.defs.d/*.defs"),
                   "ENCRYPT_METHOD", true);

    for (char *at = by_default; at && *at; at++)
        *at = ascii_lower(*at);
    for (size_t i = 0; i < password_stack->count; i++) {
        const struct rule *rule = &password_stack->rules[i];
        const char *method = by_default ? by_default : "des";

        for (int j = 0; j < rule->argc; j++)
            if (name_is_in(rule->argv[j], "des bigcrypt " WHOLE_METHODS))
                method = rule->argv[j];
        if (rule_is(rule, "pam_unix.so") && !name_is_in(method, WHOLE_METHODS))
            problem(findings, "hash-truncates", rule->place,
                    "put yescrypt or sha512 on that line, in place of any other method",
                    "pam_unix.so stores a DES hash, which takes 8 characters at a time, so a good "
                    "password that begins with a common one is as weak as the common one");
    }
}
