/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/sizing.h"

#include <math.h>

enum { PAGE_BITS = (PAGE_BYTES - CHECKSUM_BYTES) * 8 };

/* Pages with the best number of tables, from `least` to `most`. No tables means compact. */
static double best_pages(uint64_t blocks, uint64_t entries, uint64_t least, uint64_t most,
                         struct geometry *best)
{
    double lowest = 2;

    for (uint64_t tables = least; tables <= most; tables++) {
        struct geometry geometry = {.blocks = blocks,
                                    .block_bytes = PAGE_BYTES,
                                    .tables = tables,
                                    .table_bits = tables ? PAGE_BITS / tables : 0,
                                    .compact = tables == 0};
        double rate = expected_rate(&geometry, entries);
        if (rate < lowest) {
            lowest = rate;
            *best = geometry;
        }
    }
    return lowest;
}

static bool size_for_rate(double rate, uint64_t entries, bool compact, struct geometry *geometry)
{
    /* An ideal filter has log2(1/rate) tables; uneven loads favour a few less. */
    uint64_t most = compact ? 0 : (uint64_t)(1 - ilogb(rate));
    uint64_t least = most > 6 ? most - 6 : !compact;
    uint64_t too_few = 0, enough = 1;

    /* With more keys than bits the rate is over a half, and takes long to compute. */
    while (entries / enough > PAGE_BITS ||
           best_pages(enough, entries, least, most, geometry) > rate) {
        if (enough >= FILE_BYTES_MAX / PAGE_BYTES)
            return false;
        too_few = enough;
        enough *= 2;
    }
    while (enough - too_few > 1) {
        uint64_t middle = too_few + (enough - too_few) / 2;
        if (best_pages(middle, entries, least, most, geometry) > rate)
            too_few = middle;
        else
            enough = middle;
    }
    best_pages(enough, entries, least, most, geometry);
    return true;
}

bool size_filter(const struct sizing *sizing, uint64_t entries, struct header *header)
{
    header->capacity = entries > sizing->capacity ? entries : sizing->capacity;
    header->target_rate = 0;
    if (sizing->tables > 0) {
        if (sizing->tables > TABLES_MAX || sizing->table_bits > UINT64_C(8) * BLOCK_BYTES_MAX)
            return false;
        uint64_t bytes = (sizing->tables * sizing->table_bits + 7) / 8;
        header->geometry = (struct geometry){.blocks = 1,
                                             .block_bytes = bytes + CHECKSUM_BYTES,
                                             .tables = sizing->tables,
                                             .table_bits = sizing->table_bits};
    } else if (sizing->size > 0) {
        if (sizing->size / PAGE_BYTES < 2)
            return false;
        best_pages(sizing->size / PAGE_BYTES - 1, header->capacity, !sizing->compact,
                   sizing->compact ? 0 : TABLES_MAX, &header->geometry);
    } else {
        header->target_rate = sizing->rate > 0 ? sizing->rate : DEFAULT_RATE;
        if (!size_for_rate(header->target_rate, header->capacity, sizing->compact,
                           &header->geometry))
            return false;
    }
    return geometry_is_valid(&header->geometry);
}

double promised_rate(const struct header *header)
{
    if (header->target_rate > 0)
        return header->target_rate;
    /* A roomy filter's rate is so low that doubling it harms nobody. */
    return fmax(expected_rate(&header->geometry, header->capacity), RATE_MIN);
}

bool is_overfull(const struct header *header)
{
    return expected_rate(&header->geometry, header->entries) >
           OVERFULL_FACTOR * promised_rate(header);
}

double textbook_rate(double n, double m, double h)
{
    return pow(-expm1(-n * h / m), h);
}

double best_tables(double n, double m)
{
    return m / n * M_LN2;
}

double empty_bins(double n, double m)
{
    return m * exp(-n / m);
}

double bins_with(double r, double n, double m)
{
    return m * exp(r * log(n / m) - n / m - lgamma(r + 1));
}

double chance_of_collision(double n, double m)
{
    double log_none = 0;

    if (n > m)
        return 1;
    if (n > 1000)
        return -expm1(-n * (n - 1) / (2 * m));
    for (int j = 1; j < n; j++)
        log_none += log1p(-j / m);
    return -expm1(log_none);
}
