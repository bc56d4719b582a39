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

const char *path_taken_for_word(const struct setting *setting, char out[MESSAGE_MAX])
{
    struct setting complaint = *setting;

    if ((setting->option != option_named("badwords") &&
         setting->option != option_named("deny_containing")) ||
        !holds_path(setting->value))
        return NULL;
    complaint.complaint =
        "takes the words themselves, and reads no file: put the file in " LISTS_DIR
        ", and run \"bloompw update\"";
    return ignored_text(&complaint, out);
}
