/* SPDX-License-Identifier: BSD-3-Clause */
/* The audit's engine of guesses, and its tuned path, each against a plain reference. */
#include "audit/guesses/tables.h"
#include "audit/sieve.h"
#include "filter/bytes.h"
#include "suite.h"
#include "synthetic.h"
#include "util/string_lists.h"

#include <stdlib.h>

static const uint64_t unbounded[ORIGINS] = {UINT64_MAX, UINT64_MAX, UINT64_MAX};

static bool fill(struct stock *stock, const char *tables, struct error *error)
{
    char *text AUTO_FREE = format_string("%s", tables);

    return read_tables(stock, text, "tables", 2026, error);
}

START_TEST(the_cheapest_come_first_and_none_twice)
{
    struct stock stock AUTO(stock_free) = {.recipe_count = 0};
    struct guesses guesses AUTO(guesses_free) = {.count = 0};
    struct guess_cursor cursor;
    struct span guess;

    ck_assert(fill(&stock,
                   "texts word 0 été\ntexts word 4 pass été\ntexts end 1 {year-1..year}!\n"
                   "guess 0 word capital,=a@ end\nguess 0 word as-is nothing\n"
                   "guess 9 word upper,twice nothing\nguess 20 word as-is nothing\nend\n",
                   &(struct error){.text = ""}));
    guesses_arrange(&guesses, &stock, unbounded);
    cursor_start(&cursor, &guesses, 0, guesses.count);
    for (const char *const *wanted = STRINGS("été", "Été2025!", "Été2026!", "pass", "P@ss2025!",
                                             "P@ss2026!", "ÉTÉÉTÉ", "PASSPASS");
         *wanted; wanted++) {
        ck_assert(cursor_next(&cursor, &guess));
        ck_assert_str_eq(guess.bytes, *wanted);
    }
    ck_assert(!cursor_next(&cursor, &guess));
}
END_TEST

START_TEST(a_bad_table_is_refused_by_its_line)
{
    for (const char *const *line =
             STRINGS("texts a 32 x", "texts a 1 {9..1}", "texts a 1 {0..9999}{0..9}",
                     "guess 1 a odd b", "guess 1 a as-is", "join a 1 a as-is b 5", "other");
         *line; line++) {
        struct stock stock AUTO(stock_free) = {.recipe_count = 0};
        char *tables AUTO_FREE = format_string("# remark\n%s\nend\n", *line);
        struct error error = {.text = ""};

        ck_assert(!fill(&stock, tables, &error));
        ck_assert_ptr_nonnull(strstr(error.text, "tables:2: damaged"));
    }
}
END_TEST

START_TEST(a_cursor_that_starts_anywhere_agrees_with_one_from_the_start)
{
    struct stock stock AUTO(stock_free) = {.recipe_count = 0};
    struct guesses guesses AUTO(guesses_free) = {.count = 0};
    struct guess_cursor through, direct;
    struct span guess, same;
    uint64_t state = 1, count = 0;
    bool agree = true;

    ck_assert(fill(&stock,
                   "texts a 1 w{0..299}\ntexts a 2 x y\ntexts b 0 -{0..999}\ntexts b 3 ! ?\n"
                   "guess 0 a as-is b\nguess 1 b as-is a\nend\n",
                   &(struct error){.text = ""}));
    guesses_arrange(&guesses, &stock, unbounded);
    cursor_start(&through, &guesses, 0, guesses.count);
    for (; cursor_next(&through, &guess); count++) {
        cursor_start(&direct, &guesses, count, 1 + random_below(&state, guesses.count - count));
        agree &= cursor_next(&direct, &same) && strcmp(guess.bytes, same.bytes) == 0;
    }
    ck_assert(agree);
    ck_assert_uint_eq(count, (uint64_t)2 * 302 * 1002);
}
END_TEST

enum { SIGNS_MAX = 40, TEXT_BYTES = 4 * SIGNS_MAX + 1 };

/* With so many of these signs to choose from: ASCII, then two and three bytes, four, and no UTF-8.
 */
static struct span random_signs(uint64_t *state, size_t signs, size_t choice, char *out)
{
    static const char *const all[] = {"a", "Z", "7", "~", " ", "é", "Ж", "€", "密", "🌻", "\xE9"};
    char *end = out;

    *end = '\0';
    while (signs-- > 0)
        end = stpcpy(end, all[random_below(state, choice)]);
    return span_between(out, end);
}

static const size_t choices[] = {5, 9, 11};

static struct hash *nt_of(struct span password, struct workspace *workspace)
{
    struct hash *any = hash_from_nt((const uint8_t[16]){0});
    uint8_t digest[DIGEST_MAX];

    digest_of(any->scheme, password.bytes, password.size, workspace, digest);
    hash_free(any);
    return hash_from_nt(digest);
}

/* Returns how many guesses fitted a block. */
static size_t hold_against_nettle(nt_kernel *kernel, size_t head_signs, size_t choice,
                                  uint64_t *state)
{
    static char tails[ROWS][TEXT_BYTES];
    struct rows *rows AUTO_FREE = allocate(1, sizeof *rows);
    struct workspace *workspace = workspace_new();
    char text[TEXT_BYTES], guess[PASSWORD_MAX];
    struct span head = random_signs(state, head_signs, choice, text);
    struct units units;
    uint32_t beginnings[ROWS];
    size_t fitted = 0;

    for (size_t row = 0, count = SIGNS_MAX + random_below(state, ROWS - SIGNS_MAX); row < count;
         row++)
        rows_add(rows, random_signs(state, row % SIGNS_MAX, choice, tails[row]));
    rows_finish(rows);
    units_of(head, &units);
    kernel(&units, rows, beginnings);
    for (size_t row = 0; row < rows->count; row++) {
        struct hash *hash =
            nt_of(join_guess(head, span_of(tails[row], strlen(tails[row])), guess), workspace);

        ck_assert((units.count + rows->counts[row] <= UNITS_MAX) ==
                  (head_signs + row % SIGNS_MAX <= UNITS_MAX));
        if (head_signs + row % SIGNS_MAX <= UNITS_MAX) {
            ck_assert_uint_eq(beginnings[row], load_le32(hash->bytes));
            fitted++;
        }
        hash_free(hash);
    }
    workspace_free(workspace);
    return fitted;
}

START_TEST(every_kernel_agrees_with_nettle_at_every_length)
{
    uint64_t state = 1;

    for (unsigned rank = 0; nt_kernel_of(rank); rank++)
        for (size_t signs = 0; signs <= UNITS_MAX; signs++)
            for (size_t i = 0; i < 2; i++)
                ck_assert_uint_gt(
                    hold_against_nettle(nt_kernel_of(rank), signs, choices[i], &state), 0);
}
END_TEST

static void sift_every_guess(const struct targets *targets, const struct guesses *guesses,
                             unsigned rank, struct workspace *workspace)
{
    struct guess_cursor cursor;
    struct sieve sieve;

    sieve_open(&sieve, targets->items, targets->count);
    sieve.kernel = nt_kernel_of(rank);

    struct sifting *sifting = sifting_begin(&sieve, workspace);

    cursor_start(&cursor, guesses, 0, guesses->count);
    sift_all(sifting, &cursor);
    sifting_end(sifting);
    sieve_close(&sieve);
}

/* Past the earliest guesses, which are written out, come heads with few tails and with many. */
static void arrange_random_texts(struct stock *stock, struct guesses *guesses, uint64_t *state)
{
    char text[TEXT_BYTES];

    ck_assert(fill(stock,
                   "texts first 0 {0..499}\nguess 0 first as-is filler\ntexts filler 0 -{0..499}\n"
                   "guess 9 head as-is tail\nend\n",
                   &(struct error){.text = ""}));
    for (unsigned i = 0; i < 400; i++)
        stock_add(stock, stock_part(stock, i < 100 ? "head" : "tail"), i >= 397,
                  random_signs(state, 1 + i % (SIGNS_MAX - 1), choices[i % 3], text));
    guesses_arrange(guesses, stock, unbounded);
}

START_TEST(the_sieve_finds_its_guesses_of_any_length_and_text_and_no_others)
{
    struct stock stock AUTO(stock_free) = {.recipe_count = 0};
    struct guesses guesses AUTO(guesses_free) = {.count = 0};
    struct accounts accounts AUTO(accounts_free) = {.count = 0};
    struct targets targets AUTO(targets_free) = {.count = 0};
    struct workspace *workspace = workspace_new();
    struct guess_cursor cursor;
    uint64_t state = 1;

    arrange_random_texts(&stock, &guesses, &state);
    cursor_start(&cursor, &guesses, guesses.earliest.count - 999,
                 guesses.count - guesses.earliest.count + 999);
    for (struct span guess; cursor_next(&cursor, &guess);) {
        struct audited account = {.login = format_string("%zu", accounts.count)};

        guess.size += accounts.count % 5 == 0; /* no guess has a zero byte */
        account_add_hash(&account, nt_of(guess, workspace));
        accounts_add(&accounts, &account);
    }
    targets_gather(&targets, &accounts);
    /* The last round has no kernel. */
    for (unsigned rank = 0; rank == 0 || nt_kernel_of(rank - 1); rank++) {
        bool agree = accounts.count > 20000;

        sift_every_guess(&targets, &guesses, rank, workspace);
        targets_share_results(&targets);
        for (size_t i = 0; i < accounts.count; i++) {
            agree &= (result_of(&accounts.items[i]) == RESULT_COMMON) == (i % 5 != 0);
            accounts.items[i].hashes[0]->result = RESULT_UNFINISHED;
        }
        ck_assert(agree);
    }
    workspace_free(workspace);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_cheapest_come_first_and_none_twice);
    tcase_add_test(tests, a_bad_table_is_refused_by_its_line);
    tcase_add_test(tests, a_cursor_that_starts_anywhere_agrees_with_one_from_the_start);
    tcase_add_test(tests, every_kernel_agrees_with_nettle_at_every_length);
    tcase_add_test(tests, the_sieve_finds_its_guesses_of_any_length_and_text_and_no_others);
}
