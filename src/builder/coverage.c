/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/coverage.h"

#include "builder/filterfile.h"
#include "util/memory.h"
#include "util/units.h"

#include <math.h>

/* Chance does not leave prefixes in a row empty that should hold this many keys together. */
enum { TELLING_KEYS = 40 };

static uint32_t longest_gap(const struct key_spread *spread)
{
    uint32_t longest = 0;

    for (uint32_t prefix = 0, gap = 0; prefix < PREFIXES; prefix++) {
        gap = spread->per_prefix[prefix] == 0 ? gap + 1 : 0;
        longest = (uint32_t)most_of(longest, gap);
    }
    return longest;
}

/* The prefixes that have a key, if more are empty than chance would leave empty; otherwise 0. */
static uint32_t prefixes_if_partial(const struct key_spread *spread)
{
    uint32_t gap = longest_gap(spread);

    if (gap > 0 && ((double)spread->entries * gap / PREFIXES >= TELLING_KEYS ||
                    spread_is_crowded(spread, PREFIXES)))
        return spread_prefixes(spread);
    return 0;
}

/* What so many keys cover if they are spread evenly over this share of the prefixes. */
static double prefixes_expected(uint64_t entries, double share)
{
    return round(-share * PREFIXES * expm1(-(double)entries / (share * PREFIXES)));
}

/* A filter from before release 1.5.0 does not say that it is partial, but shows it. */
static bool covers_more(const struct filter *old, const struct header *new)
{
    const struct header *header = &old->header;
    struct fill fill;

    if (header->kind == KEY_FOLDED)
        return false;
    if (header->prefixes > 0)
        return header->prefixes > new->prefixes;
    if (header->scattered)
        return header->entries > new->entries;
    if (header->identity == new->identity || !measure_fill(old, &fill, &(struct error){.text = ""}))
        return false;

    double share = 1 - (double)fill.empty_blocks / (double)header->geometry.blocks;
    return prefixes_expected(header->entries, share) - (double)header->missing_ranges >
           (double)new->prefixes;
}

void measure_coverage(struct job *job)
{
    const struct reader_totals *totals = reader_totals(job->reader);

    job->header.prefixes = totals->hashes > 0 ? prefixes_if_partial(&job->spread) : 0;
    if (totals->range_files > 0 && totals->range_files < PREFIXES)
        job->header.prefixes =
            most_of(totals->range_files, spread_prefixes(&job->spread)) % PREFIXES;
}

bool check_coverage(const struct job *job, struct error *error)
{
    struct filter old AUTO(filter_close) = {.fd = -1};
    uint64_t covered = job->header.prefixes;

    if (covered == 0)
        return true;
    if (open_filter(&old, job->options.path, &(struct error){.text = ""}) &&
        covers_more(&old, &job->header))
        return fail(error,
                    "%s: is left as it was, since it covers more than this partial dump, which has "
                    "only %s of the %s hash prefixes; if that is meant, remove the filter first",
                    job->options.path, WITH_COMMAS(covered), WITH_COMMAS(PREFIXES));
    notify(&job->options.lists.listener, NOTICE_PARTIAL_DUMP, .count = covered, .total = PREFIXES);
    return true;
}
