/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/command.h"
#include "report/matching.h"
#include "report/page.h"
#include "util/string_lists.h"

#include <limits.h>

static bool read_audit(struct result_rows *rows, char *const *paths, size_t count,
                       struct error *error)
{
    for (size_t i = 0; i < count; i++)
        if (!rows_read(rows, paths[i], error))
            return false;
    return rows->count > 0 ? join_parts(rows, error) : fail(error, "%s: has no accounts", paths[0]);
}

static bool run(const struct arguments *arguments, struct error *error)
{
    struct string_list since AUTO(list_clear) = {.count = 0};
    struct result_rows rows AUTO(rows_free) = {.count = 0}, earlier AUTO(rows_free) = {.count = 0};
    size_t count = 0;

    read_options(arguments, (const struct cli_option[]){{"since", .list = &since}, END_OF_OPTIONS});

    char *const *paths = operands(arguments, 1, INT_MAX, "the tables of \"bloompw audit --csv\"");

    while (paths[count])
        count++;
    keep_results_private();
    if (!read_audit(&rows, paths, count, error) ||
        (since.count > 0 && !read_audit(&earlier, since.items, since.count, error)))
        return false;
    print_report(&rows, since.count > 0 ? &earlier : NULL, (int32_t)(time(NULL) / DAY_SECONDS));
    return true;
}

const struct command report_command = {
    .name = "report",
    .summary = "make a page for people of an audit's tables",
    .help =
        "Usage: bloompw report [--since EARLIER.csv] RESULT.csv... >report.html\n"
        "Print one HTML page that says how the accounts stand, and what to do first.\n"
        "It reads the tables of \"bloompw audit --csv\", and joins the parts of an audit.\n\n"
        "  --since FILE         compare with this earlier table; may be repeated\n"
        "\nExample:\n  sudo bloompw audit --csv >now.csv; bloompw report now.csv >report.html\n",
    .run = run,
};
