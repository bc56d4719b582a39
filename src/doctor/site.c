/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/site.h"

#include "builder/filterfile.h"
#include "paths.h"
#include "site/record.h"
#include "util/system.h"

#include <stdlib.h>
#include <unistd.h>

static void tell(void *findings, bool is_failure, const char *text)
{
    if (!is_failure)
        warning(findings, "list-unused", LISTS_DIR, "%s; so it bans nothing", text);
    else if (geteuid() == 0)
        problem(findings, "list-unreadable", LISTS_DIR, "correct that, and run \"bloompw update\"",
                "%s", text);
    else
        not_checked(findings, "list-unexamined", LISTS_DIR,
                    "a list could not be compared with its filter: %s", text);
}

static void check_filter(struct site *site, struct site_filter *filter, const struct filterset *set,
                         struct findings *findings)
{
    char *path = format_string(STATE_DIR "/%s", filter->name);
    uint64_t digest = site_digest(site, filter);
    struct header header;
    bool in_force = false;

    for (const struct trusted_filter *trusted = set->first; trusted; trusted = trusted->next)
        in_force |= is_same_file(trusted->path, path);
    if (geteuid() != 0 && site->failures.count > 0) {
        /* Its digest may lack a list. */
    } else if (!read_header(path, &header) ||
               header.sources != site_sources(digest, header.sources)) {
        problem(findings, "filter-stale", path, "run \"bloompw update\"",
                "the lists in " LISTS_DIR " are newer than their filter, %s", path);
    } else if (!in_force) {
        problem(findings, "filter-unused", path,
                "add \"filter = " STATE_DIR "\" where the other filters are named",
                "is made from the site's lists, but is not used");
    }
    free(path);
}

/* The last `update` read more of each list than its beginning. */
static void check_record(const struct site *site, struct findings *findings)
{
    struct string_list made = {.count = 0};
    struct record record;

    record_read(&record, STATE_DIR);
    for (size_t i = 0; i < record.count; i++)
        if (record.lines[i].digest == 0 && site->failures.count == 0)
            problem(findings, "list-unreadable", LISTS_DIR,
                    "run \"bloompw update\", which says why",
                    LISTS_DIR "/%s: could not be read at the last update", record.lines[i].name);
    site_made_filters(STATE_DIR, &made);
    for (size_t i = 0; i < made.count && site->failures.count == 0; i++)
        if (!site_backs(site, made.items[i]) && !strstr(made.items[i], KEPT_PREFIX))
            warning(findings, "filter-orphaned", STATE_DIR,
                    STATE_DIR "/%s: its lists are gone; \"bloompw update\" removes it",
                    made.items[i]);
    list_clear(&made);
    record_free(&record);
}

void check_site_lists(const struct filterset *set, struct findings *findings)
{
    struct site site = {.directory = LISTS_DIR, .tell = tell, .context = findings};
    struct error error = {.text = ""};

    if (is_absent(LISTS_DIR))
        return;
    if (site_read(&site, &error)) {
        for (struct site_filter *filter = site.first; filter; filter = filter->next)
            check_filter(&site, filter, set, findings);
        check_record(&site, findings);
    } else {
        tell(findings, true, error.text);
    }
    site_free(&site);
}
