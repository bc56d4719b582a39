/* SPDX-License-Identifier: BSD-3-Clause */
/* The passwords that composition rules and laziness make of a word or a name. */
#include "audit/guesses/candidates.h"

#include "audit/guesses/texts.h"
#include "filter/bytes.h"
#include "filter/text.h"
#include "util/string_lists.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { WORD_MIN = 3, WORD_MAX = 32, NAMES_MAX = 3, YEAR_TEXT = 16 };

int this_year(void)
{
    time_t now = time(NULL);
    struct tm date;

    gmtime_r(&now, &date);
    return 1900 + date.tm_year;
}

/* The word with a capital, and each letter of `pairs` after the first replaced by its partner. */
static void make_form(struct form_sink sink, const char *word, bool capital, const char *pairs,
                      const char *ending)
{
    size_t letters = strlen(word), size = letters + strlen(ending);
    char form[PASSWORD_MAX];

    if (size >= sizeof form)
        return;
    stpcpy(stpcpy(form, word), ending);
    if (capital)
        make_upper(form, letters, 1);
    for (const char *pair = pairs; *pair; pair += 2)
        for (size_t i = 1; i < letters; i++)
            if (word[i] == pair[0])
                form[i] = pair[1];
    sink.take(sink.context, form, size);
    explicit_bzero(form, size);
}

static void keep_form(void *list, const char *form, size_t size)
{
    (void)size;
    list_append(list, form);
}

static struct form_sink into(struct string_list *list)
{
    return (struct form_sink){.take = keep_form, .context = list};
}

/* This year and the last, each with and without a "!". */
struct year_endings {
    char texts[4][YEAR_TEXT];
};

static struct year_endings year_endings(void)
{
    struct year_endings years;
    int year = this_year();

    for (int i = 0; i < 4; i++)
        snprintf(years.texts[i], YEAR_TEXT, "%d%s", year - i / 2, i % 2 ? "!" : "");
    return years;
}

static void make_endings(struct form_sink sink, const char *word, bool capital,
                         const struct year_endings *years)
{
    static const char *const endings[] = {"1", "123", "!", "1!", "123!", "@123"};

    for (size_t i = 0; i < COUNT_OF(endings); i++)
        make_form(sink, word, capital, "", endings[i]);
    for (size_t i = 0; i < COUNT_OF(years->texts); i++)
        make_form(sink, word, capital, "", years->texts[i]);
}

static void make_substitutions(struct form_sink sink, const char *word)
{
    static const char *const substitutions[] = {"o0", "a@", "a@o0", "a@o0s$", "e3o0i1"};
    static const char *const endings[] = {"", "1", "!"};

    for (size_t i = 0; i < COUNT_OF(substitutions); i++) {
        make_form(sink, word, false, substitutions[i], "");
        for (size_t j = 0; j < COUNT_OF(endings); j++)
            make_form(sink, word, true, substitutions[i], endings[j]);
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
    const struct form_sink sink = into(candidates);
    const struct year_endings years = year_endings();

    for (size_t i = 0, words = 0, count = candidates->count; i < count; i++) {
        const char *entry = candidates->items[i];
        size_t letters = strspn(entry, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");

        make_form(sink, entry, true, "", "");
        if (entry[letters] != '\0' || letters < WORD_MIN || ++words > 5 * decorated)
            continue;
        make_form(sink, entry, true, "", "1");
        make_form(sink, entry, true, "", "123");
        make_form(sink, entry, true, "", "1!");
        if (words <= decorated) {
            make_endings(sink, entry, true, &years);
            make_substitutions(sink, entry);
        }
    }
    drop_repeats(candidates);
}

static void make_name(struct form_sink sink, const char *name, const struct year_endings *years)
{
    static const char *const endings[] = {"", "01", "12", "1234", "12345", "123456"};

    for (int capital = 0; capital <= 1; capital++) {
        make_endings(sink, name, capital, years);
        for (size_t i = 0; i < COUNT_OF(endings); i++)
            make_form(sink, name, capital, "", endings[i]);
    }
    make_form(sink, name, false, "", name);
}

void add_site_word(struct string_list *candidates, const char *word, bool has_all_endings)
{
    const struct year_endings years = year_endings();
    char *lower AUTO_FREE = lower_copy(word);

    list_append(candidates, word);
    if (has_all_endings) {
        make_name(into(candidates), lower, &years);
        if (strcmp(word + 1, lower + 1) != 0)
            make_endings(into(candidates), word, false, &years);
    } else {
        make_form(into(candidates), lower, true, "", "1");
        make_form(into(candidates), lower, true, "", "1!");
    }
}

void add_sprayed(struct string_list *candidates, const struct string_list *words)
{
    struct string_list endings AUTO(list_clear) = {.count = 0};
    static const int years_ahead[] = {0, -1, 1, -2};

    list_append(&endings, "1");
    list_append(&endings, "123");
    list_append(&endings, "");
    for (size_t i = 0; i < COUNT_OF(years_ahead); i++)
        list_printf(&endings, "%d", this_year() + years_ahead[i]);
    for (int capital = 1; capital >= 0; capital--) {
        for (size_t i = 0; i < 2 * endings.count; i++) {
            char *ending AUTO_FREE = format_string("%s%s", endings.items[i / 2], i % 2 ? "!" : "");

            for (size_t j = 0; j < words->count; j++)
                make_form(into(candidates), words->items[j], capital, "", ending);
        }
    }
}

/* The first few words of a name such as "Anna Nowak" or "anna.nowak". */
static void make_parts(struct form_sink sink, const char *text, const char *but,
                       const struct year_endings *years)
{
    char *copy AUTO_FREE = format_string("%s", text);
    int names = 0;

    for (char *rest = copy, *name; names < NAMES_MAX && (name = strsep(&rest, " ,._"));) {
        name[0] = ascii_lower(name[0]);
        if (strlen(name) >= WORD_MIN && strlen(name) <= WORD_MAX && strcmp(name, but) != 0) {
            make_name(sink, name, years);
            names++;
        }
    }
}

void make_own_names(struct form_sink sink, const char *user, const char *full_name)
{
    const struct year_endings years = year_endings();
    char *lower AUTO_FREE = lower_copy(user);

    make_name(sink, lower, &years);
    if (user[0] && strcmp(user + 1, lower + 1) != 0)
        make_name(sink, user, &years);
    make_parts(sink, full_name && full_name[0] ? full_name : lower, lower, &years);
}
