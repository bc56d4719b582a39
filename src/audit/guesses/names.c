/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/guesses/names.h"

#include "util/memory.h"
#include "util/units.h"

#include <stdio.h>

enum { WORD_BYTES_MIN = 3, HOLDERS_WORDS_MAX = 3, COMPUTERS_PASSWORD_MAX = 14 };

static const struct word_spelling in_lower_case = {.letter_case = CASE_LOWER};

static struct span span_of_text(const char *text)
{
    return span_of(text, strlen(text));
}

/* False if it is too long, or is there already. */
static bool add_name(struct own_guesses *own, const char *name,
                     const struct word_spelling *spelling)
{
    char *added = own->names[own->name_count];

    if (strlen(name) >= WORD_BYTES_MAX)
        return false;
    added[spell_word(spelling, span_of_text(name), added)] = '\0';
    for (size_t i = 0; i < own->name_count; i++)
        if (strcmp(own->names[i], added) == 0)
            return false;
    own->name_count++;
    return true;
}

/* The first few words of a name such as "Anna Nowak" or "anna.nowak". */
static void add_words(struct own_guesses *own, const char *text)
{
    char *copy AUTO_FREE = format_string("%s", text);
    int words = 0;

    for (char *rest = copy, *word; words < HOLDERS_WORDS_MAX && (word = strsep(&rest, " ,._"));)
        words += strlen(word) >= WORD_BYTES_MIN && add_name(own, word, &in_lower_case);
}

static void add_single(struct own_guesses *own, const char *name, struct word_spelling spelling)
{
    char *added = own->singles[own->single_count];

    if (strlen(name) < WORD_BYTES_MAX) {
        added[spell_word(&spelling, span_of_text(name), added)] = '\0';
        own->single_count++;
    }
}

void own_guesses_make(struct own_guesses *own, const struct audited *account,
                      const struct texts *endings)
{
    char *login AUTO_FREE = short_name(account), *domain AUTO_FREE = domain_name(account);
    bool is_computer = account->login[strlen(account->login) - 1] == '$';

    own->endings = endings;
    own->single_count = own->name_count = 0;
    add_single(own, "", in_lower_case);
    /* Windows gives it this password when an administrator makes its account beforehand. */
    if (is_computer)
        add_single(own, login,
                   (struct word_spelling){.letter_case = CASE_LOWER,
                                          .most_bytes = COMPUTERS_PASSWORD_MAX});
    add_single(own, login, (struct word_spelling){.letter_case = CASE_LOWER, .is_twice = true});
    if (add_name(own, login, &in_lower_case) && login[0] &&
        strcmp(login + 1, own->names[0] + 1) != 0)
        add_name(own, login, &(struct word_spelling){.letter_case = CASE_KEPT});
    add_words(own, account->full_name && account->full_name[0] ? account->full_name : login);
    if (domain && strlen(domain) >= WORD_BYTES_MIN)
        add_name(own, domain, &in_lower_case);
    own->count = own->single_count + 2 * own->name_count * endings->count;
}

struct span own_guess(struct own_guesses *own, size_t index)
{
    if (index < own->single_count)
        return span_of_text(own->singles[index]);
    index -= own->single_count;

    struct word_spelling spelling = {.letter_case = index % 2 ? CASE_CAPITAL : CASE_KEPT};
    struct span ending = texts_at(own->endings, index / 2 / own->name_count);
    size_t size =
        spell_word(&spelling, span_of_text(own->names[index / 2 % own->name_count]), own->text);

    ending.size = (size_t)least_of(ending.size, WORD_BYTES_MAX);
    memcpy(own->text + size, ending.bytes, ending.size);
    own->text[size + ending.size] = '\0';
    return span_of(own->text, size + ending.size);
}
