/* SPDX-License-Identifier: BSD-3-Clause */
/* Holds the estimate against estimates.tsv, and the rule against its thresholds. */
#include "guess/rule.h"
#include "judging.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static const struct model_word model_words[] = {
    {"monkey", 10},     {"dragon", 11}, {"love", 8},
    {"test", 3},        {"cat", 3},     {"пароль", 12},
    {"sunflowers", 12}, {"key", 13},    {"may the force be with you", 14},
    {"chocolate", 12},  {NULL, 0},
};
static const struct account account = {.user = "jkowalski",
                                       .gecos = "Halina Berg",
                                       .host = "thunderbox.example.org",
                                       .old_password = "Brelvik#92"};
static struct policy policy;
static FILE *table;

/* In the middle of 2026, for the years that count as near. */
time_t time(time_t *out)
{
    const time_t now = 1782000000;

    if (out)
        *out = now;
    return now;
}

static void prepare(void)
{
    write_model("model", model_words);
    write_filter("f", KEY_FOLDED, 1e-9,
                 STRINGS("zolmquist", "xarn", "red oakley", "b2bshop", "qilvint", "vlllllq"),
                 100000);
    write_filter("exact", KEY_SHA1, 1e-9, STRINGS("thrandovik"), 0);
    policy_prepare(&policy, STRINGS(text("model=%s", here("model")), "minlen=0",
                                    text("filter=%s", here("exact")), "deny_containing=acme",
                                    "badwords=widgetron AT&T IKQ"));
}

static void describe(void *context, const struct glyphs *password, const struct split *split)
{
    static const char *const kinds[PIECE_KINDS] = {
        [PIECE_CHARACTER] = "",        [PIECE_ENDING] = "ending ", [PIECE_WORD] = "word ",
        [PIECE_DATE] = "date ",        [PIECE_KEYBOARD] = "walk ", [PIECE_SEQUENCE] = "sequence ",
        [PIECE_REPEAT] = "repeat ",    [PIECE_ENTRY] = "entry ",   [PIECE_HOST] = "host ",
        [PIECE_BADWORD] = "badword ",  [PIECE_GECOS] = "gecos ",   [PIECE_USER] = "user ",
        [PIECE_OLD] = "old password ", [PIECE_DENIED] = "banned ",
    };
    const char *pieces = "";

    for (const struct piece *piece = split->pieces; piece < split->pieces + split->count; piece++) {
        char bytes[4 * GLYPHS_MAX];
        size_t size = 0;

        for (int i = piece->start; i < piece->end; i++)
            size += text_put(password->at[i].folded, bytes + size);
        pieces = text("%s%s[%.*s] %.1f ", pieces, kinds[piece->kind], (int)size, bytes,
                      (double)piece->cost / BIT);
    }
    *(const char **)context = text("%sof %.1f", pieces, (double)split->brute_force / BIT);
}

static const char *pieces_of(const char *password)
{
    const char *pieces = "";
    struct verdict verdict;

    judge(&policy.settings, &policy.set,
          &(struct question){.password = password,
                             .size = strlen(password),
                             .account = account,
                             .explain = describe,
                             .context = &pieces},
          &verdict);
    ck_assert_int_eq(verdict.fault.kind, FAULT_NONE);
    return pieces;
}

/* Each row that differs is printed as it would have to be. */
START_TEST(each_cost_and_rule_has_its_example)
{
    char line[1024];
    int rows = 0, wrong = 0;

    ck_assert_msg(table, "run this from the top of the source tree");
    prepare();
    while (fgets(line, sizeof line, table)) {
        char *rest = line;
        const char *rule = strsep(&rest, "\t"), *password = strsep(&rest, "\t");
        const char *expected = strsep(&rest, "\n");

        if (line[0] == '#')
            continue;
        rows++;
        if (strcmp(pieces_of(password), expected) != 0) {
            fprintf(stderr, "%s\t%s\t%s\n", rule, password, pieces_of(password));
            wrong++;
        }
    }
    ck_assert_int_gt(rows, 0);
    ck_assert_int_eq(wrong, 0);
}
END_TEST

static const struct {
    int cost, brute_force;
    bool is_refused;
} thresholds[] = {
    {399, 399, true},  {400, 400, false}, {999, 399, true}, {479, 619, true},
    {479, 618, false}, {480, 999, false}, {400, 540, true}, {400, 539, false},
};

START_TEST(the_rule_at_its_thresholds)
{
    struct split split = {.cost = thresholds[_i].cost, .brute_force = thresholds[_i].brute_force};

    ck_assert(is_too_cheap(&split, 48) == thresholds[_i].is_refused);
}
END_TEST

void add_tests(TCase *tests)
{
    table = fopen("tests/unit/estimates.tsv", "r");
    tcase_add_test(tests, each_cost_and_rule_has_its_example);
    add_for_each(tests, the_rule_at_its_thresholds, thresholds);
}
