/* SPDX-License-Identifier: BSD-3-Clause */
/* The passwords that composition rules and laziness make of a word or a name. */
#include "audit/candidates.h"

#include "filter/bytes.h"
#include "filter/text.h"
#include "policy/account.h"
#include "util/string_lists.h"

#include <stdlib.h>
#include <time.h>

enum { WORD_MIN = 3, WORD_MAX = 32, NAMES_MAX = 3 };

static bool is_lower(char c)
{
    return c >= 'a' && c <= 'z';
}

/* The word with a capital, and each letter of `pairs` after the first replaced by its partner. */
static void add_form(struct string_list *candidates, const char *word, bool capital,
                     const char *pairs, const char *ending)
{
    char *form AUTO_FREE = format_string("%s%s", word, ending);

    if (capital && is_lower(form[0]))
        form[0] = (char)(form[0] - 'a' + 'A');
    for (size_t i = 1; i < strlen(word); i++)
        for (const char *pair = pairs; *pair; pair += 2)
            if (form[i] == pair[0])
                form[i] = pair[1];
    list_append(candidates, form);
}

static void add_endings(struct string_list *candidates, const char *word, bool capital)
{
    static const char *const endings[] = {"1", "123", "!", "1!", "123!", "@123"};
    time_t now = time(NULL);
    struct tm date;

    for (size_t i = 0; i < COUNT_OF(endings); i++)
        add_form(candidates, word, capital, "", endings[i]);
    gmtime_r(&now, &date);
    for (int i = 0; i < 4; i++) {
        char year[16];

        snprintf(year, sizeof year, "%d%s", 1900 + date.tm_year - i / 2, i % 2 ? "!" : "");
        add_form(candidates, word, capital, "", year);
    }
}

static void add_substitutions(struct string_list *candidates, const char *word)
{
    static const char *const substitutions[] = {"o0", "a@", "a@o0", "a@o0s$", "e3o0i1"};
    static const char *const endings[] = {"", "1", "!"};

    for (size_t i = 0; i < COUNT_OF(substitutions); i++) {
        add_form(candidates, word, false, substitutions[i], "");
        for (size_t j = 0; j < COUNT_OF(endings); j++)
            add_form(candidates, word, true, substitutions[i], endings[j]);
    }
}

static void drop_repeats(struct string_list *list)
{
    size_t kept = 0;

    list_sort(list);
    for (size_t i = 0; i < list->count; i++) {
        if (kept > 0 && strcmp(list->items[i], list->items[kept - 1]) == 0)
            free(list->items[i]);
        else
            list->items[kept++] = list->items[i];
    }
    list->count = kept;
}

void add_variants(struct string_list *candidates, size_t decorated)
{
    for (size_t i = 0, words = 0, count = candidates->count; i < count; i++) {
        const char *entry = candidates->items[i];
        size_t letters = strspn(entry, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");

        add_form(candidates, entry, true, "", "");
        if (entry[letters] != '\0' || letters < WORD_MIN || ++words > 5 * decorated)
            continue;
        add_form(candidates, entry, true, "", "1");
        add_form(candidates, entry, true, "", "123");
        add_form(candidates, entry, true, "", "1!");
        if (words <= decorated) {
            add_endings(candidates, entry, true);
            add_substitutions(candidates, entry);
        }
    }
    drop_repeats(candidates);
}

static void add_name(struct string_list *candidates, const char *name)
{
    static const char *const endings[] = {"", "01", "12", "1234", "12345", "123456"};

    for (int capital = 0; capital <= 1; capital++) {
        add_endings(candidates, name, capital);
        for (size_t i = 0; i < COUNT_OF(endings); i++)
            add_form(candidates, name, capital, "", endings[i]);
    }
    add_form(candidates, name, false, "", name);
}

void add_site_word(struct string_list *candidates, const char *word, bool has_all_endings)
{
    char *lower AUTO_FREE = format_string("%s", word);

    for (char *at = lower; *at; at++)
        *at = ascii_lower(*at);
    list_append(candidates, word);
    if (has_all_endings) {
        add_name(candidates, lower);
        if (strcmp(word + 1, lower + 1) != 0)
            add_endings(candidates, word, false);
    } else {
        add_form(candidates, lower, true, "", "1");
        add_form(candidates, lower, true, "", "1!");
    }
}

void add_own_names(struct string_list *candidates, const char *user)
{
    char *gecos AUTO_FREE = account_gecos(user, &(struct fault){.kind = FAULT_NONE}), *rest = gecos;

    list_append(candidates, "");
    add_name(candidates, user);
    if (gecos)
        gecos[strcspn(gecos, ",")] = '\0';
    for (int names = 0; rest && names < NAMES_MAX; names++) {
        char *name = strsep(&rest, " ");

        name[0] = ascii_lower(name[0]);
        if (strlen(name) >= WORD_MIN && strlen(name) <= WORD_MAX)
            add_name(candidates, name);
    }
    drop_repeats(candidates);
}
