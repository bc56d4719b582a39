/* SPDX-License-Identifier: BSD-3-Clause */
/* The reader of an audit's tables, and the page that is made of them. */
#include "fuzz.h"
#include "report/matching.h"
#include "report/page.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct result_rows rows = {.count = 0}, earlier = {.count = 0};
    struct error error = {.text = ""};

    if (rows_read(&rows, as_file(data, size), &error) && rows.count > 0 &&
        join_parts(&rows, &error)) {
        for (size_t i = 0; i < rows.count; i++)
            require(rows.items[i].name && rows.items[i].password_day >= 0);

        bool has_earlier = rows_read(&earlier, as_file(data, size / 2), &error) &&
                           earlier.count > 0 && join_parts(&earlier, &error);

        print_report(&rows, has_earlier ? &earlier : NULL, 20000);
    }
    rows_free(&rows);
    rows_free(&earlier);
    return 0;
}
