#include "cli/describe.h"

#include "filter/rate.h"
#include "filter/sizing.h"
#include "policy/filterset.h"
#include "util/report.h"
#include "util/units.h"

#include <math.h>

double shared_key_chance(const struct header *header)
{
    return chance_of_collision((double)header->entries, 0x1p128);
}

/* The loads between which all but one block in a thousand lie. */
static void print_loads(double entries, double blocks)
{
    double mean = entries / blocks, covered = 0;
    uint64_t low = (uint64_t)mean, high = low;

    if (mean > 1e6)
        return;
    for (covered = bins_with((double)low, entries, blocks); covered < 0.999 * blocks;) {
        covered += bins_with((double)++high, entries, blocks);
        if (low > 0)
            covered += bins_with((double)--low, entries, blocks);
    }
    printf("block loads:     %.1f entries on average; 99.9%% of blocks hold %s to %s\n", mean,
           WITH_COMMAS(low), WITH_COMMAS(high));
}

void describe_geometry(const struct header *header)
{
    const struct geometry *geometry = &header->geometry;
    double n = (double)header->entries, h = (double)geometry->tables;
    double m = (double)geometry->blocks * h * (double)geometry->table_bits;
    double rate = expected_rate(geometry, header->entries);

    printf("entries:         %s, with room for %s\n", WITH_COMMAS(header->entries),
           WITH_COMMAS(header->capacity));
    printf("file size:       %s bytes (%s)\n", WITH_COMMAS(file_bytes(geometry)),
           BYTES(file_bytes(geometry)));
    printf("geometry:        %s block%s of %s tables of %s bits\n", WITH_COMMAS(geometry->blocks),
           geometry->blocks == 1 ? "" : "s", WITH_COMMAS(geometry->tables),
           WITH_COMMAS(geometry->table_bits));
    printf("tables:          %s bytes, %.2f bits an entry; in theory %.2f tables are best\n",
           WITH_COMMAS(table_bytes(geometry)), m / n, best_tables(n, m));
    if (geometry->blocks > 1)
        print_loads(n, (double)geometry->blocks);
    printf("shared keys:     a chance of %.1e that any two entries have the same key\n",
           shared_key_chance(header));
    printf("expected fill:   %.2f%% of the bits are set\n", 100 * (1 - empty_bins(n * h, m) / m));
    printf("expected rate:   %s is refused (%.4g%%)\n", ODDS(rate), 100 * rate);
    if (geometry->blocks > 1)
        printf("ideal rate:      %s, if the same bits were one block\n",
               ODDS(textbook_rate(n, m, h)));
    printf("disguises:       %s\n", rate > PROBING_RATE_MAX
                                        ? "not looked for: the rate is too high for that"
                                        : "looked for");
}

void announce_filter(const char *path, const struct header *header)
{
    double rate = expected_rate(&header->geometry, header->entries);

    note("%s: %s distinct entries, %s keys, %s; %s is refused", path, WITH_COMMAS(header->entries),
         key_kind_name(header->kind), BYTES(file_bytes(&header->geometry)), ODDS(rate));
    if (rate > PROBING_RATE_MAX)
        note("at this rate the module asks it only about whole passwords, not about disguises");
}
