/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/describe.h"

#include "builder/sizing.h"
#include "filter/format.h"
#include "paths.h"
#include "policy/filterset.h"
#include "policy/trust.h"
#include "util/report.h"
#include "util/system.h"
#include "util/units.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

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

void print_rate(const char *label, double rate)
{
    printf("%-17sa false hit for %s", label, ODDS(rate));
    if (rate >= 1e-4)
        printf(" (%.4g%%)", 100 * rate);
    putchar('\n');
}

static void describe_tables(const struct header *header)
{
    const struct geometry *geometry = &header->geometry;
    double n = (double)header->entries, h = (double)geometry->tables;
    double m = (double)geometry->blocks * h * (double)geometry->table_bits;

    printf("geometry:        %s block%s of %s table%s of %s bit%s\n", WITH_COMMAS(geometry->blocks),
           plural(geometry->blocks), WITH_COMMAS(geometry->tables), plural(geometry->tables),
           WITH_COMMAS(geometry->table_bits), plural(geometry->table_bits));
    printf("tables:          %s byte%s, %.2f bits an entry; in theory %.2f tables are best\n",
           WITH_COMMAS(table_bytes(geometry)), plural(table_bytes(geometry)), m / n,
           best_tables(n, m));
    printf("expected fill:   %.2f%% of the bits are set\n", 100 * (1 - empty_bins(n * h, m) / m));
    if (geometry->blocks > 1)
        printf("ideal rate:      %s, if the same bits were one block\n",
               ODDS(textbook_rate(n, m, h)));
}

void describe_geometry(const struct header *header)
{
    const struct geometry *geometry = &header->geometry;
    double rate = expected_rate(geometry, header->entries);

    printf("entries:         %s", WITH_COMMAS(header->entries));
    if (header->capacity > header->entries && !geometry->compact)
        printf(", with room for %s", WITH_COMMAS(header->capacity));
    printf("\nfile size:       %s bytes (%s)\n", WITH_COMMAS(file_bytes(geometry)),
           BYTES(file_bytes(geometry)));
    if (geometry->compact)
        printf("geometry:        %s compact block%s, %.2f bits an entry\n",
               WITH_COMMAS(geometry->blocks), plural(geometry->blocks),
               bits_in(geometry) / (double)header->entries);
    else
        describe_tables(header);
    if (geometry->blocks > 1)
        print_loads((double)header->entries, (double)geometry->blocks);
    printf("shared keys:     a chance of %s that any two entries have the same key\n",
           ODDS(shared_key_chance(header)));
    print_rate("expected rate:", rate);
    printf("disguises:       %s\n", rate > PROBING_RATE_MAX
                                        ? "not looked for: the rate is too high for that"
                                        : "looked for");
}

bool module_reads(const char *path)
{
    struct settings settings;

    settings_load(&settings, &(struct settings_source){.trust.owner = geteuid()});

    bool found = settings.filters.count == 0 &&
                 (is_same_file(path, DATA_DIR) || is_same_file(path, STATE_DIR));
    for (size_t i = 0; i < settings.filters.count; i++)
        found |= is_same_file(path, settings.filters.items[i]);
    settings_free(&settings);
    return found;
}

void announce_filter(const char *path, const struct header *header)
{
    double rate = expected_rate(&header->geometry, header->entries);
    char *directory = directory_of(path);

    note("%s: %s distinct %s, %s keys, %s; its rate of false hits is %s", path,
         WITH_COMMAS(header->entries), entries_word(header->entries), key_kind_name(header->kind),
         BYTES(file_bytes(&header->geometry)), ODDS(rate));
    if (rate > PROBING_RATE_MAX)
        note("at this rate the module asks it only about whole passwords, not about disguises");
    if (module_reads(directory) && !name_has_suffix(base_name(path), FILTER_SUFFIX))
        note("warning: %s: the module will not use it: in that directory, it reads only *.bloom",
             path);
    free(directory);
}
