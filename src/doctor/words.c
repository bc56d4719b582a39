/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/words.h"

#include "paths.h"
#include "policy/options.h"

#include <stdio.h>
#include <string.h>

static bool holds_path(const char *words)
{
    for (; *words; words += strcspn(words, " \t,"), words += strspn(words, " \t,")) {
        size_t size = strcspn(words, " \t,");

        if (words[strspn(words, ".~@")] == '/' ||
            (size > 4 && strncmp(words + size - 4, ".txt", 4) == 0))
            return true;
    }
    return false;
}

void check_terms(const struct setting *setting, const char *place, uid_t owner,
                 struct findings *findings)
{
    (void)owner;
    if (name_is_in(setting->option->name, "badwords deny_containing") && holds_path(setting->value))
        warning(findings, "term-is-path", place,
                "\"%s\" takes the words themselves, and reads no file: name the file with "
                "deny_containing_file, or put it in " LISTS_DIR " and run \"bloompw update\"",
                setting->name);
}
