/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/checks.h"

#include "builder/filterfile.h"
#include "builder/sizing.h"
#include "util/memory.h"
#include "util/system.h"
#include "util/units.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { DAY_SECONDS = 24 * 3600, DUMP_DAYS_MAX = 365 };
/* With this many keys in each of the others, chance leaves no block empty. */
enum { TELLING_LOAD = 40 };

static bool is_dump(const struct trusted_filter *trusted)
{
    const struct header *header = &trusted->filter.header;

    return is_of_breaches(header) ||
           (header->kind != KEY_FOLDED && starts_with_word(base_name(trusted->path), "pwned"));
}

/*
 * Hashes are spread evenly, unless prefixes are missing. The builder scatters keys that crowd, and
 * where it could not know of that in time, it leaves blocks empty.
 */
static bool is_partial(const struct header *header, const struct fill *fill)
{
    uint64_t filled = header->geometry.blocks - fill->empty_blocks;

    return header->kind != KEY_FOLDED &&
           (header->prefixes > 0 || header->scattered ||
            (fill->empty_blocks > 0 && header->entries >= filled * TELLING_LOAD));
}

static uint64_t days_since_made(const struct trusted_filter *trusted)
{
    struct stat status;
    time_t now = time(NULL);

    if (stat(trusted->path, &status) != 0 || status.st_mtime > now)
        return 0;
    return (uint64_t)(now - status.st_mtime) / DAY_SECONDS;
}

/* Returns whether there was anything to warn of. */
static bool warn_of_gaps(const struct trusted_filter *trusted, const struct fill *fill,
                         struct findings *findings)
{
    const struct header *header = &trusted->filter.header;
    bool is_old = is_dump(trusted) && days_since_made(trusted) > DUMP_DAYS_MAX;

    if (is_old)
        warning(findings, "filter-old", trusted->path,
                "was made %s ago, and lacks the breaches since then; fetch or build it again",
                COUNTED(days_since_made(trusted), "day"));
    if (header->missing_ranges > 0)
        warning(findings, "filter-incomplete", trusted->path,
                "lacks %s of Pwned Passwords; fetch it again",
                COUNTED(header->missing_ranges, "range"));
    else if (is_partial(header, fill))
        warning(findings, "filter-incomplete", trusted->path,
                "its %s cover only part of the hashes, so it was made from part of a dump; "
                "fetch or build it again from all of it",
                ENTRIES(header->entries));
    return is_old || has_finding(findings, "filter-incomplete", trusted->path);
}

struct measured {
    struct measured *next;
    char *path;
    bool is_whole;
    struct fill fill;
    struct error error;
};

static const struct measured *measure(struct host *host, const struct trusted_filter *trusted)
{
    struct measured *measured;

    for (measured = host->measured; measured; measured = measured->next)
        if (strcmp(measured->path, trusted->path) == 0)
            return measured;
    measured = allocate(1, sizeof *measured);
    *measured =
        (struct measured){.next = host->measured, .path = format_string("%s", trusted->path)};
    measured->is_whole = measure_fill(&trusted->filter, &measured->fill, &measured->error);
    host->measured = measured;
    return measured;
}

void forget_measured(struct host *host)
{
    while (host->measured) {
        struct measured *measured AUTO_FREE = host->measured;

        host->measured = measured->next;
        free(measured->path);
    }
}

void check_filter(struct host *host, const struct trusted_filter *trusted)
{
    const struct header *header = &trusted->filter.header;
    const struct measured *measured = measure(host, trusted);
    struct findings *findings = host->findings;
    char age[UNIT_TEXT * 2] = "";

    if (has_finding(findings, "filter-whole", trusted->path))
        return;
    if (!measured->is_whole) {
        problem(findings, "filter-damaged", trusted->path,
                "make it again with \"bloompw build\" or \"bloompw fetch\"", "%s",
                measured->error.text);
        return;
    }
    double rate = observed_rate(&measured->fill, &header->geometry);
    bool has_gaps = warn_of_gaps(trusted, &measured->fill, findings);

    if (is_dump(trusted))
        snprintf(age, sizeof age, ", made %s ago", COUNTED(days_since_made(trusted), "day"));
    /* A filter that was sized by hand promises whatever it gives, but one in ten is no use. */
    if (is_overfull(header) || rate > 0.1)
        problem(findings, "filter-overfull", trusted->path,
                "build it again from its lists, with --fp-rate",
                "overfull: its rate of false hits is %s", ODDS(rate));
    else if (!has_gaps)
        all_right(findings, "filter-whole", trusted->path,
                  "%s, whole%s; its rate of false hits is %s%s", ENTRIES(header->entries), age,
                  ODDS(rate), trusted->loose ? " (too loose to look for disguises)" : "");
}
