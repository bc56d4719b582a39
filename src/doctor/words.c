/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/checks.h"

#include "paths.h"
#include "policy/checks.h"
#include "policy/options.h"

#include <stdlib.h>
#include <string.h>

enum { TERM_SHOWN = 8, PASSPHRASE_LETTERS = 28 };
#define TOO_BROAD 0.005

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

/* The share of passphrases that contain the term, by how common its letters are in English. */
static double chance_of(const struct terms *terms, uint32_t node, char text[TERM_SHOWN + 1])
{
    static const int per_thousand[] = {82, 15, 28, 43, 127, 22, 20, 61, 70, 2,  8, 40, 24,
                                       67, 75, 19, 1,  60,  63, 91, 28, 10, 24, 2, 20, 1};
    double chance = 2 * PASSPHRASE_LETTERS; /* forwards and backwards */

    text[0] = '\0';
    for (size_t size = 0; node != 0; node = terms->nodes[node].parent) {
        int32_t point = terms->nodes[node].point;

        if (point == ' ')
            continue;
        if (point < 'a' || point > 'z' || size == TERM_SHOWN)
            return 0;
        chance *= per_thousand[point - 'a'] / 1000.0;
        memmove(text + 1, text, ++size);
        text[0] = (char)point;
    }
    return chance;
}

static void check_breadth(const struct setting *setting, const char *place, uid_t owner,
                          struct findings *findings)
{
    char *option AUTO_FREE = format_string("%s=%s", setting->option->name, setting->value),
                 text[TERM_SHOWN + 1];
    struct terms terms = {.scratch = allocate(1, sizeof *terms.scratch),
                          .room = allocate(1, sizeof *terms.room)};
    struct settings alone AUTO(settings_free);

    settings_load(&alone, &(struct settings_source){.argc = 1,
                                                    .argv = (const char *[]){option},
                                                    .candidate = "/dev/null",
                                                    .trust.owner = owner});
    ban_terms(&terms, &alone, NULL);
    for (uint32_t node = 1; node < terms.count; node++)
        if (terms.nodes[node].banned_kind && chance_of(&terms, node, text) > TOO_BROAD)
            warning(findings, "term-too-broad", place,
                    "%s bans \"%s\" inside any word, which refuses many good passwords%s",
                    setting->option->name, text,
                    alone.denied_files.count > 0
                        ? ""
                        : "; each word here is a term of its own, so write a name as one, as in "
                          "Bank-of-America, or put it on a line of a deny_containing_file");
    terms_free(&terms);
    free(terms.scratch);
    free(terms.room);
}

void check_for_path(const struct setting *setting, const char *place, struct findings *findings)
{
    if (name_is_in(setting->option->name, "badwords deny_containing") && holds_path(setting->value))
        warning(findings, "term-is-path", place,
                "\"%s\" takes the words themselves, and reads no file: name the file with "
                "deny_containing_file, or put it in " LISTS_DIR " and run \"bloompw update\"",
                setting->name);
}

void check_terms(const struct setting *setting, const char *place, uid_t owner,
                 struct findings *findings)
{
    check_for_path(setting, place, findings);
    if (name_is_in(setting->option->name, "deny_containing deny_containing_file"))
        check_breadth(setting, place, owner, findings);
}
