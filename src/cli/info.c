/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/filterfile.h"
#include "builder/survey.h"
#include "cli/configured.h"
#include "cli/describe.h"
#include "cli/options.h"
#include "filter/rate.h"

#include <inttypes.h>

enum { OPTION_JSON = OPTION_OWN };

static void print_text(const struct header *header, const struct fill *fill)
{
    printf("format:          %d, %s keys%s\n", FORMAT_VERSION, key_kind_name(header->kind),
           header->scattered ? ", scattered" : "");
    describe_geometry(header);
    if (header->geometry.compact)
        printf("slots:           %.3f an entry\n", (double)fill->used / (double)header->entries);
    else
        printf("observed fill:   %.2f%% of the bits are set\n",
               100 * (double)fill->used / bits_in(&header->geometry));
    print_rate("observed rate:", observed_rate(fill, &header->geometry));
    printf("promised rate:   %s%s\n", ODDS(promised_rate(header)),
           is_overfull(header) ? "; the filter is OVERFULL" : "");
    if (header->missing_ranges > 0)
        printf("missing:         %s range%s of Pwned Passwords\n",
               WITH_COMMAS(header->missing_ranges), plural(header->missing_ranges));
}

static void print_json_string(const char *text)
{
    putchar('"');
    for (; *text; text++) {
        if ((unsigned char)*text < ' ' || strchr("\"\\", *text))
            printf("\\u%04x", (unsigned)*text);
        else
            putchar(*text);
    }
    putchar('"');
}

static void print_json(const struct filter *filter, const struct fill *fill)
{
    const struct header *header = &filter->header;
    const struct geometry *geometry = &header->geometry;
    double bits = bits_in(geometry), entries = (double)header->entries;
    const struct {
        const char *name;
        uint64_t value;
    } counts[] = {
        {.name = "format", .value = FORMAT_VERSION},
        {.name = "entries", .value = header->entries},
        {.name = "capacity", .value = header->capacity},
        {.name = "blocks", .value = geometry->blocks},
        {.name = "block_bytes", .value = geometry->block_bytes},
        {.name = "tables", .value = geometry->tables},
        {.name = "table_bits", .value = geometry->table_bits},
        {.name = "table_bytes", .value = table_bytes(geometry)},
        {.name = "file_bytes", .value = file_bytes(geometry)},
        {.name = "missing_ranges", .value = header->missing_ranges},
    };
    const struct {
        const char *name;
        double value;
    } shares[] = {
        {.name = "bits_per_entry", .value = bits / entries},
        {.name = "expected_fill",
         .value = 1 - empty_bins(entries * (double)geometry->tables, bits) / bits},
        {.name = "observed_fill", .value = geometry->compact ? 0 : (double)fill->used / bits},
        {.name = "promised_rate", .value = promised_rate(header)},
        {.name = "expected_rate", .value = expected_rate(geometry, header->entries)},
        {.name = "observed_rate", .value = observed_rate(fill, geometry)},
        {.name = "shared_key_chance", .value = shared_key_chance(header)},
    };

    fputs("{\n  \"path\": ", stdout);
    print_json_string(filter->path);
    printf(",\n  \"structure\": \"%s\",\n  \"key_kind\": \"%s\",\n",
           geometry->compact ? "compact" : "bloom", key_kind_name(header->kind));
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        printf("  \"%s\": %" PRIu64 ",\n", counts[i].name, counts[i].value);
    for (size_t i = 0; i < COUNT_OF(shares); i++)
        printf("  \"%s\": %.6g,\n", shares[i].name, shares[i].value);
    printf("  \"scattered\": %s,\n  \"overfull\": %s\n}\n", header->scattered ? "true" : "false",
           is_overfull(header) ? "true" : "false");
}

static bool show(const char *path, bool json, const char *before, struct error *error)
{
    struct filter filter;
    struct fill fill;

    if (!open_filter(&filter, path, error))
        return false;

    bool ok = survey_filter(&filter, &fill, error);
    filter_close(&filter);
    if (!ok)
        return false;
    if (before && !json)
        printf("%sfile:            %s\n", before[0] ? "\n" : "", path);
    else if (before)
        fputs(before, stdout);
    if (json)
        print_json(&filter, &fill);
    else
        print_text(&filter.header, &fill);
    return true;
}

static bool show_configured(bool json, struct error *error)
{
    struct string_list paths = {.count = 0};
    size_t shown = 0;

    configured_filters(&paths, error);
    fputs(json ? "[\n" : "", stdout);
    for (size_t i = 0; i < paths.count; i++)
        shown += show(paths.items[i], json, shown > 0 ? "," : "", error);
    fputs(json ? "]\n" : "", stdout);
    list_clear(&paths);
    return !error->text[0];
}

static int run(const struct arguments *arguments, struct error *error)
{
    struct job_options unused = default_options();
    bool json = false;

    while (next_option(arguments, &unused) != -1)
        json = true;

    const char *path = operands(arguments, 0, 1, "one filter, or none")[0];
    return (path ? show(path, json, NULL, error) : show_configured(json, error)) ? EXIT_YES
                                                                                 : EXIT_ERROR;
}

static const struct option long_options[] = {FLAG("json", OPTION_JSON), LAST_OPTIONS};

const struct command info_command = {
    .name = "info",
    .summary = "show a filter's size, fill and rate",
    .help = "Usage: bloompw info [--json] [FILE]\n"
            "Show a filter's geometry, and its fill and rate as expected and as observed.\n"
            "Without FILE, show every filter that is configured.\n\n"
            "  --json               for programs\n"
            "\nExample:\n  bloompw info /usr/share/bloompw/starter.bloom\n",
    .short_options = "",
    .long_options = long_options,
    .run = run,
};
