/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/filterfile.h"
#include "cli/describe.h"
#include "cli/job_options.h"
#include "filter/format.h"
#include "util/json.h"
#include "util/memory.h"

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
        printf("missing:         %s of Pwned Passwords\n",
               COUNTED(header->missing_ranges, "range"));
}

static void print_json(struct json *json, const struct filter *filter, const struct fill *fill)
{
    const struct header *header = &filter->header;
    const struct geometry *geometry = &header->geometry;
    double bits = bits_in(geometry), entries = (double)header->entries;

    json_open(json, NULL, '{');
    json_string(json, "path", filter->path);
    json_string(json, "structure", geometry->compact ? "compact" : "bloom");
    json_string(json, "key_kind", key_kind_name(header->kind));
    json_count(json, "format", FORMAT_VERSION);
    json_count(json, "entries", header->entries);
    json_count(json, "capacity", header->capacity);
    json_count(json, "blocks", geometry->blocks);
    json_count(json, "block_bytes", geometry->block_bytes);
    json_count(json, "tables", geometry->tables);
    json_count(json, "table_bits", geometry->table_bits);
    json_count(json, "table_bytes", table_bytes(geometry));
    json_count(json, "file_bytes", file_bytes(geometry));
    json_count(json, "missing_ranges", header->missing_ranges);
    json_real(json, "bits_per_entry", bits / entries);
    json_real(json, "expected_fill",
              1 - empty_bins(entries * (double)geometry->tables, bits) / bits);
    json_real(json, "observed_fill", geometry->compact ? 0 : (double)fill->used / bits);
    json_real(json, "promised_rate", promised_rate(header));
    json_real(json, "expected_rate", expected_rate(geometry, header->entries));
    json_real(json, "observed_rate", observed_rate(fill, geometry));
    json_real(json, "shared_key_chance", shared_key_chance(header));
    json_bool(json, "scattered", header->scattered);
    json_bool(json, "overfull", is_overfull(header));
    json_close(json, '}');
}

/* `json` is NULL for text. */
static void show(const char *path, struct json *json, struct error *error)
{
    struct filter filter AUTO(filter_close) = {.fd = -1};
    struct fill fill;

    if (!open_filter(&filter, path, error) || !measure_fill(&filter, &fill, error))
        return;
    if (json)
        print_json(json, &filter, &fill);
    else
        print_text(&filter.header, &fill);
}

static void show_configured(struct json *json, struct error *error)
{
    struct string_list paths AUTO(list_clear) = {.count = 0};

    configured_filters(&paths, error);
    if (json)
        json_open(json, NULL, '[');
    for (size_t i = 0; i < paths.count; i++) {
        if (!json) {
            fputs(i > 0 ? "\n" : "", stdout);
            print_line("file:            %s", paths.items[i]);
        }
        show(paths.items[i], json, error);
    }
    if (json)
        json_close(json, ']');
}

static bool run(const struct arguments *arguments, struct error *error)
{
    struct json json = {.depth = 0};
    bool wants_json = false;

    read_options(arguments, (struct cli_option[]){{"json", .flag = &wants_json}, END_OF_OPTIONS});

    const char *path = operands(arguments, 0, 1, "one filter, or none")[0];

    if (path)
        show(path, wants_json ? &json : NULL, error);
    else
        show_configured(wants_json ? &json : NULL, error);
    return true;
}

const struct command info_command = {
    .name = "info",
    .summary = "show a filter's size, fill and rate",
    .help = "Usage: bloompw info [--json] [FILE]\n"
            "Show a filter's geometry, and its fill and rate as expected and as observed.\n"
            "Without FILE, show every filter that is configured.\n\n"
            "  --json               for programs\n"
            "\nExample:\n  bloompw info /usr/share/bloompw/starter.bloom\n",
    .run = run,
};
