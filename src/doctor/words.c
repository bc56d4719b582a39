/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/checks.h"

#include "paths.h"
#include "policy/checks.h"
#include "policy/options.h"
#include "util/string_lists.h"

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
static double chance_of(const struct term *term, char text[TERM_SHOWN + 1])
{
    static const int per_thousand[] = {82, 15, 28, 43, 127, 22, 20, 61, 70, 2,  8, 40, 24,
                                       67, 75, 19, 1,  60,  63, 91, 28, 10, 24, 2, 20, 1};
    double chance = 2 * PASSPHRASE_LETTERS; /* forwards and backwards */
    size_t size = 0;

    for (int i = 0; i < term->count; i++) {
        int32_t point = term->points[i];

        if (point == TERM_BREAK)
            continue;
        if (point < 'a' || point > 'z' || size == TERM_SHOWN)
            return 0;
        chance *= per_thousand[point - 'a'] / 1000.0;
        text[size++] = (char)point;
    }
    text[size] = '\0';
    return chance;
}

static void keep_broad_term(void *broad, const struct term *term)
{
    char text[TERM_SHOWN + 1];

    if (chance_of(term, text) > TOO_BROAD && !list_has((struct string_list *)broad, text))
        list_append(broad, text);
}

static void check_breadth(const struct setting *setting, const char *place, uid_t owner,
                          struct findings *findings)
{
    char *option AUTO_FREE = format_string("%s=%s", setting->option->name, setting->value);
    struct term_reader *reader AUTO_FREE = allocate(1, sizeof *reader);
    struct text *room AUTO_FREE = allocate(1, sizeof *room);
    struct string_list broad AUTO(list_clear) = {.count = 0};
    struct settings alone AUTO(settings_free) = {.minlen = 0};

    settings_load(&alone, &(struct settings_source){.argc = 1,
                                                    .argv = (const char *[]){option},
                                                    .candidate = "/dev/null",
                                                    .trust.owner = owner});
    term_reader_begin(reader, room, keep_broad_term, &broad);
    read_denied_terms(reader, &alone);
    term_reader_end(reader);
    for (size_t i = 0; i < broad.count; i++)
        add_finding(findings, LEVEL_WARNING, "term-too-broad", place, broad.items[i], NULL,
                    "%s bans \"%s\" inside any word, which refuses many good passwords%s",
                    setting->option->name, broad.items[i],
                    alone.denied_files.count > 0
                        ? ""
                        : "; each word here is a term of its own, so write a name as one, as in "
                          "Bank-of-America, or put it on a line of a deny_containing_file");
}

void check_for_path(const struct setting *setting, const char *place, struct findings *findings)
{
    if (name_is_in(setting->option->name, "badwords deny_containing") && holds_path(setting->value))
        add_finding(findings, LEVEL_WARNING, "term-is-path", place, setting->name, NULL,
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
    if (strcmp(setting->option->name, "deny_containing_file") == 0)
        check_term_file(setting->value, findings);
}
