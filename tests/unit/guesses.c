/* SPDX-License-Identifier: BSD-3-Clause */
/* The audit's guesses: whichever thread begins wherever, the order is the same. */
#include "audit/guesses/guesses.h"
#include "suite.h"
#include "synthetic.h"
#include "util/string_lists.h"

#include <stdlib.h>
#include <string.h>

enum { YEAR = 2026, MILLION = 1000000 };

static void arrange(struct guesses *guesses)
{
    *guesses = (struct guesses){.block_count = 0};
    list_append(&guesses->first, "first");
    list_append(&guesses->first, "first");
    for (const char *const *word = STRINGS("sonne", "ab", "пароль", "p4ss", "two words"); *word;
         word++)
        stock_add_word(&guesses->stock, *word, strlen(*word), (unsigned)strlen(*word));
    guesses_arrange(guesses, YEAR);
}

START_TEST(a_cursor_that_starts_anywhere_agrees_with_one_from_the_start)
{
    struct guesses guesses;
    struct guess_cursor through, direct;
    uint64_t state = 1;
    size_t size, other_size;
    bool agree = true;

    arrange(&guesses);
    cursor_start(&through, &guesses, 0);
    for (uint64_t i = 0; i < guesses_count(&guesses); i++) {
        const char *guess = cursor_next(&through, &size);

        agree &= strlen(guess) == size;
        if (i < 30000 || random_below(&state, 16) == 0) {
            cursor_start(&direct, &guesses, i);
            agree &= strcmp(guess, cursor_next(&direct, &other_size)) == 0;
        }
    }
    ck_assert(agree);
    ck_assert_str_ne(guesses.first.items[1], "first");
    guesses_free(&guesses);
}
END_TEST

START_TEST(every_number_of_up_to_six_digits_and_the_usual_forms_are_there)
{
    const char *const *wanted =
        STRINGS("sonne", "Sonne2026!", "SONNE", "Пароль1", "twowords", "P4ss", "abab", "29022000",
                "02292000", "20000229", "31.12.1999", "12/31/1999", "1999-12-31");
    bool *has = allocate((size_t)7 * MILLION, 1);
    struct guesses guesses;
    struct guess_cursor cursor;
    unsigned found = 0, all = 0;
    size_t size, numbers = 0;

    arrange(&guesses);
    cursor_start(&cursor, &guesses, 0);
    for (uint64_t i = 0; i < guesses_count(&guesses); i++) {
        const char *guess = cursor_next(&cursor, &size);

        if (size <= 6 && strspn(guess, "0123456789") == size)
            has[size * MILLION + strtoul(guess, NULL, 10)] = true;
        for (unsigned j = 0; wanted[j]; j++) {
            all |= 1U << j;
            found |= (unsigned)(guess[0] == wanted[j][0] && strcmp(guess, wanted[j]) == 0) << j;
        }
    }
    for (size_t i = 0; i < (size_t)7 * MILLION; i++)
        numbers += has[i];
    ck_assert_uint_eq(numbers, 1111110);
    ck_assert_uint_eq(found, all);
    guesses_free(&guesses);
    free(has);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_cursor_that_starts_anywhere_agrees_with_one_from_the_start);
    tcase_add_test(tests, every_number_of_up_to_six_digits_and_the_usual_forms_are_there);
}
