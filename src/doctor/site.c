/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/site.h"

#include "builder/filterfile.h"
#include "paths.h"
#include "site/lists.h"
#include "util/system.h"

#include <stdlib.h>
#include <unistd.h>

static void check_filter(const struct site_filter *filter, const struct filterset *set,
                         struct findings *findings)
{
    char *path = format_string(STATE_DIR "/%s", filter->name);
    struct header header;
    bool in_force = false;

    for (const struct trusted_filter *trusted = set->first; trusted; trusted = trusted->next)
        in_force |= is_same_file(trusted->path, path);
    if (!read_header(path, &header) || !is_made_from(&header, filter))
        problem(findings, "run \"bloompw update\"",
                "the lists in " LISTS_DIR " are newer than their filter, %s", path);
    else if (!in_force)
        problem(findings, "add \"filter = " STATE_DIR "\" where the other filters are named",
                "%s: is made from the site's lists, but is not used", path);
    free(path);
}

void check_site_lists(const struct filterset *set, struct findings *findings)
{
    struct string_list orphans = {.count = 0};
    struct error error = {.text = ""};
    struct site_filter *first;

    if (access(LISTS_DIR, F_OK) != 0)
        return;
    if (site_read(&first, LISTS_DIR, NULL, false, &error)) {
        for (const struct site_filter *filter = first; filter; filter = filter->next)
            check_filter(filter, set, findings);
        site_orphans(first, STATE_DIR, &orphans);
    } else if (geteuid() == 0) {
        problem(findings, "correct that, and run \"bloompw update\"", "%s", error.text);
    } else {
        not_checked(findings, "the lists could not be compared with their filters: %s", error.text);
    }
    for (size_t i = 0; i < orphans.count; i++)
        warning(findings, "%s: its lists are gone; \"bloompw update\" removes it",
                orphans.items[i]);
    list_clear(&orphans);
    site_free(first);
}
