/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/describe.h"

#include "builder/sizing.h"
#include "paths.h"
#include "policy/filterset.h"
#include "policy/trust.h"
#include "util/string_lists.h"
#include "util/system.h"
#include "util/units.h"

#include <math.h>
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

    printf("geometry:        %s of %s of %s\n", COUNTED(geometry->blocks, "block"),
           COUNTED(geometry->tables, "table"), COUNTED(geometry->table_bits, "bit"));
    printf("tables:          %s, %.2f bits an entry; in theory %.2f tables are best\n",
           COUNTED(table_bytes(geometry), "byte"), m / n, best_tables(n, m));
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
        printf("geometry:        %s, %.2f bits an entry\n",
               COUNTED(geometry->blocks, "compact block"),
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

bool configured_filters(struct string_list *paths, struct error *error)
{
    struct settings settings AUTO(settings_free) = {0};
    struct filterset set AUTO(filterset_close) = {0};

    settings_load(&settings, &(struct settings_source){
                                 .trust.owner = geteuid(), .user = "", .every_group = true});
    filterset_open(&set, &settings);
    for (const struct trusted_filter *trusted = set.first; trusted; trusted = trusted->next)
        list_append(paths, trusted->path);
    list_sort(paths);
    return set.fault.kind == FAULT_NONE || fail_fault(error, &set.fault);
}

bool module_reads(const char *path)
{
    struct settings settings AUTO(settings_free) = {0};

    settings_load(&settings, &(struct settings_source){.trust.owner = geteuid()});

    bool found = settings.filters.count == 0 &&
                 (is_same_file(path, DATA_DIR) || is_same_file(path, STATE_DIR));
    for (size_t i = 0; i < settings.filters.count; i++)
        found |= is_same_file(path, settings.filters.items[i]);
    return found;
}

static void add_if_same(const char *directory, const struct string_list *named,
                        struct string_list *names)
{
    for (size_t i = 0; i < named->count; i++)
        if (is_same_file(directory, named->items[i]))
            list_append(names, named->items[i]);
}

struct string_list names_in_settings(const char *directory)
{
    struct settings settings AUTO(settings_free) = {0};
    struct string_list names = {.count = 0};

    settings_load(&settings,
                  &(struct settings_source){.trust.owner = geteuid(), .every_group = true});
    if (is_same_file(directory, STATE_DIR))
        list_append(&names, STATE_DIR);
    add_if_same(directory, &settings.filters, &names);
    add_if_same(directory, &settings.more_filters, &names);
    return names;
}

void announce_filter(const char *path, const struct header *header)
{
    double rate = expected_rate(&header->geometry, header->entries);
    char *directory AUTO_FREE = directory_of(path);

    note("%s: %s distinct entr%s, %s keys, %s; its rate of false hits is %s", path,
         WITH_COMMAS(header->entries), header->entries == 1 ? "y" : "ies",
         key_kind_name(header->kind), BYTES(file_bytes(&header->geometry)), ODDS(rate));
    if (rate > PROBING_RATE_MAX)
        note("at this rate the module asks it only about whole passwords, not about disguises");
    if (module_reads(directory) && !name_has_suffix(base_name(path), FILTER_SUFFIX))
        note("warning: %s: the module will not use it: in that directory, it reads only *.bloom",
             path);
}
