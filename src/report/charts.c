/* SPDX-License-Identifier: BSD-3-Clause */
#include "report/charts.h"

#include "audit/schemes/strength.h"
#include "filter/bytes.h"
#include "util/memory.h"
#include "util/units.h"

#include <stdlib.h>

enum { BAR_PIXELS = 36, SCHEMES_MAX = 12 };

struct fact *fact_count(struct fact *owner, const char *name, size_t count)
{
    if (count == 0)
        return NULL;

    struct fact *fact = fact_add(owner, name);

    fact_with_text(fact, "n", WITH_COMMAS(count));
    fact_with_text(fact, "s", count == 1 ? "" : "s");
    fact_with_text(fact, "is", count == 1 ? "is" : "are");
    fact_with_text(fact, "has", count == 1 ? "has" : "have");
    return fact;
}

struct bar {
    const char *name; /* of a fact that says which bar it is */
    const char *text; /* or NULL */
    bool is_bad;
    size_t count;
};

static void add_chart(struct fact *page, const char *name, const struct bar *bars, size_t count)
{
    struct fact *chart = fact_add(page, name);
    size_t longest = 1, shown = 0;

    for (size_t i = 0; i < count; i++)
        longest = (size_t)most_of(longest, bars[i].count);
    for (const struct bar *bar = bars; bar < bars + count; bar++) {
        struct fact *fact = fact_count(chart, "bar", bar->count);

        if (!fact)
            continue;
        fact_with_text(fact, bar->name, bar->text ? bar->text : "");
        if (bar->is_bad)
            fact_add(fact, "is_bad");
        fact_add(fact, "y")->text = format_string("%zu", BAR_PIXELS * shown++);
        fact_add(fact, "percent")->text =
            format_string("%zu", (100 * bar->count - 1) / longest + 1);
    }
    fact_add(chart, "height")->text = format_string("%zu", BAR_PIXELS * shown);
}

static void add_results(struct fact *page, const struct result_rows *rows)
{
    struct bar bars[] = {{.name = "common", .is_bad = true},
                         {.name = "empty", .is_bad = true},
                         {.name = "not_found"},
                         {.name = "other"},
                         {.name = "locked"},
                         {.name = "no_password"}};
    static const size_t bar_of[RESULTS_OF_AUDIT] = {
        [RESULT_COMMON] = 0,         [RESULT_EMPTY] = 1,      [RESULT_NOT_FOUND] = 2,
        [RESULT_UNKNOWN_SCHEME] = 3, [RESULT_TOO_COSTLY] = 3, [RESULT_TOO_LONG] = 3,
        [RESULT_UNFINISHED] = 3,     [RESULT_LOCKED] = 4,     [RESULT_NO_PASSWORD] = 5};

    for (size_t i = 0; i < rows->count; i++)
        bars[bar_of[rows->items[i].result]].count++;
    add_chart(page, "results", bars, COUNT_OF(bars));
}

static void add_ages(struct fact *page, const struct result_rows *rows, int32_t today)
{
    static const int32_t under_days[] = {91, 365, 3 * 365};
    struct bar bars[] = {{.name = "months"},
                         {.name = "a_year"},
                         {.name = "years"},
                         {.name = "older"},
                         {.name = "other"}};
    bool has_dates = false;

    for (const struct result_row *row = rows->items; row < rows->items + rows->count; row++) {
        size_t bar = 0;

        while (bar < COUNT_OF(under_days) && today - row->password_day >= under_days[bar])
            bar++;
        if (row->result == RESULT_NO_PASSWORD)
            continue;
        bars[row->password_day ? bar : COUNT_OF(bars) - 1].count++;
        has_dates |= row->password_day != 0;
    }
    if (has_dates)
        add_chart(page, "ages", bars, COUNT_OF(bars));
}

static int compare_strength(const void *a, const void *b)
{
    size_t first = strength_of(((const struct bar *)a)->text);
    size_t second = strength_of(((const struct bar *)b)->text);

    if (first == second)
        return strcmp(((const struct bar *)a)->text, ((const struct bar *)b)->text);
    return first < second ? -1 : 1;
}

static void add_schemes(struct fact *page, const struct result_rows *rows)
{
    struct bar bars[SCHEMES_MAX + 1];
    size_t count = 0, others = 0;

    for (const struct result_row *row = rows->items; row < rows->items + rows->count; row++) {
        size_t bar = 0;

        if (!row->scheme)
            continue;
        while (bar < count && strcmp(bars[bar].text, row->scheme) != 0)
            bar++;
        if (bar == count && count < SCHEMES_MAX)
            bars[count++] = (struct bar){
                .name = "scheme", .text = row->scheme, .is_bad = is_too_weak_to_keep(row->scheme)};
        ++*(bar < count ? &bars[bar].count : &others);
    }
    if (count == 0)
        return;
    qsort(bars, count, sizeof *bars, compare_strength);
    bars[count] = (struct bar){.name = "other", .count = others};
    add_chart(page, "schemes", bars, count + 1);
}

void add_charts(struct fact *page, const struct result_rows *rows, int32_t today)
{
    add_results(page, rows);
    add_ages(page, rows, today);
    add_schemes(page, rows);
}
