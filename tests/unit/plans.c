/* SPDX-License-Identifier: BSD-3-Clause */
/* The plan that a list's sample makes is handed down to whatever reads the list afterwards. */
#include "site/sample.h"
#include "suite.h"

static void keep_entry(void *context, struct span entry, bool is_first_of_line)
{
    if (is_first_of_line)
        list_printf(context, "%.*s", (int)entry.size, entry.bytes);
}

static const char *first_entry_by(const struct list_plan *plan)
{
    struct string_list entries AUTO(list_clear) = {.count = 0};
    struct list_options options = {.quiet = true,
                                   .known = &(struct known_list){.plan = plan},
                                   .on_password = keep_entry,
                                   .context = &entries};

    ck_assert(read_one_list("list", options, NULL, &(struct error){.text = ""}));
    ck_assert_uint_eq(entries.count, 1);
    return text("%s", entries.items[0]);
}

/* Without the plan, the later reading has nothing that names this encoding. */
START_TEST(a_plan_is_followed_until_the_list_changes)
{
    struct sample sample = {.entries = ""};

    write_text("list", "caf\xA4\n");
    ck_assert(take_sample("list", (struct list_options){.encoding = "ISO-8859-15"}, &sample,
                          &(struct error){.text = ""}));
    ck_assert_str_eq(first_entry_by(&sample.plan), "caf€");
    ck_assert_str_eq(first_entry_by(NULL), "caf¤");
    write_text("list", "tea\xA4\n");
    ck_assert_str_eq(first_entry_by(&sample.plan), "tea¤");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_plan_is_followed_until_the_list_changes);
}
