/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/filterfile.h"
#include "cli/job_options.h"
#include "cli/prompt.h"
#include "cli/scan.h"
#include "util/memory.h"

#include <inttypes.h>
#include <unistd.h>

struct query {
    bool count_only, inverted, numbered, hashed;
    uint64_t selected;
    struct line_converter converter;
};

static void count_matches(void *context, const struct batch *batch, const bool *found)
{
    struct query *query = context;
    uint64_t matches = 0;

    for (size_t i = 0; i < batch->count; i++)
        matches += found[i];
    query->selected += matches;
}

static void print_selected(struct query *query, const struct legacy *legacy, struct span line)
{
    if (legacy->source != LEGACY_NONE && !text_is_utf8(line.bytes, line.size))
        legacy_convert(&query->converter, legacy, &line);
    fwrite(line.bytes, 1, line.size, stdout);
    putchar('\n');
}

/* A line that gave no key, such as an empty one, does not match. */
static void select_lines(void *context, const struct batch *batch, const bool *found)
{
    struct query *query = context;
    const struct chunk *chunk = batch->chunk;
    struct line_cursor cursor = {.at = chunk->text, .end = chunk->text + chunk->size, .index = 0};
    struct line line;

    for (size_t key = 0; next_line(&cursor, &line);) {
        bool has_key = key < batch->count && batch->key_lines[key] == line.index;

        if ((has_key && found[key]) != query->inverted) {
            query->selected++;
            if (query->numbered && !query->count_only)
                printf("%" PRIu64 ":", batch->first_line + line.index);
            if (!query->count_only)
                print_selected(query, &chunk->plan.legacy, line.text);
        }
        key += has_key;
    }
}

/* Printing the line, as grep would, would show the password that was typed unseen. */
static bool ask_one(struct query *query, const struct filter *filter, struct error *error)
{
    struct {
        struct prompt prompt;
        struct text room;
        struct key key;
    } secret = {0};
    struct fault fault = {.kind = FAULT_NONE};

    if (prompt_next(&secret.prompt, error)) {
        size_t size = strlen(secret.prompt.password);
        secret.key = key_of(filter->header.kind, secret.prompt.password,
                            size <= PASSWORD_MAX ? size : 0, &secret.room);

        enum lookup result = filter_lookup(filter, secret.key, &fault);
        query->selected = (result == LOOKUP_PRESENT) != query->inverted;
        if (result == LOOKUP_FAULT)
            error_set_fault(error, &fault);
        else if (!query->count_only)
            puts(result == LOOKUP_PRESENT ? "listed" : "not listed");
    }
    explicit_bzero(&secret, sizeof secret);
    return !error->text[0];
}

static bool answer(struct query *query, struct scan *scan, struct error *error)
{
    static char standard_input[] = "-";
    static char *const inputs[] = {standard_input, NULL};
    enum key_kind kind = scan->filter->header.kind;

    if (query->hashed && kind == KEY_FOLDED)
        return fail(error,
                    "%s: has folded keys, which a password's hash does not give; --hashed "
                    "needs a sha1 or ntlm filter",
                    scan->filter->path);
    if (!query->hashed && isatty(STDIN_FILENO))
        return ask_one(query, scan->private_filter, error);
    scan->options.inputs = inputs;
    scan->options.lists.literal = true;
    scan->options.lists.listener = (struct listener){.hear = NULL};
    scan->options.lists.format = !query->hashed     ? FORMAT_PLAIN
                                 : kind == KEY_SHA1 ? FORMAT_SHA1
                                                    : FORMAT_NTLM;
    scan->wants_lines = !query->count_only || query->inverted;
    scan->take = scan->wants_lines ? select_lines : count_matches;
    return scan_inputs(scan, error);
}

static bool run(const struct arguments *arguments, struct error *error)
{
    struct query query = {0};
    struct string_list paths AUTO(list_clear) = {.count = 0};
    struct filter filter AUTO(filter_close) = {.fd = -1};
    struct filter private_filter AUTO(filter_close) = {.fd = -1};
    struct scan scan = {.filter = &filter,
                        .private_filter = &private_filter,
                        .options = default_options(),
                        .context = &query};
    const struct cli_option options[] = {{"filter", 'f', .list = &paths},
                                         {"count", 'c', .flag = &query.count_only},
                                         {"invert-match", 'v', .flag = &query.inverted},
                                         {"line-number", 'n', .flag = &query.numbered},
                                         {"hashed", .flag = &query.hashed},
                                         ENCODING_OPTION(scan.options),
                                         SPEED_OPTIONS(scan.options),
                                         END_OF_OPTIONS};

    read_options(arguments, options);
    operands(arguments, 0, 0, "passwords from standard input, never as arguments");
    if (paths.count != 1)
        usage_error(arguments, paths.count ? "query takes one filter; check takes several"
                                           : "name the filter with -f FILE");
    if (open_filter(&filter, paths.items[0], error) &&
        open_filter_privately(&private_filter, paths.items[0], error) &&
        answer(&query, &scan, error) && query.count_only)
        printf("%" PRIu64 "\n", query.selected);
    line_converter_close(&query.converter);
    return query.selected > 0;
}

const struct command query_command = {
    .name = "query",
    .summary = "print the lines that a filter holds, as grep would",
    .help = "Usage: bloompw query -f FILE [-c] [-v] [-n] [--hashed]\n"
            "Print the lines of standard input that the filter holds.\n"
            "Exit 0 if there is one.\n\n"
            "  -f, --filter FILE    the filter\n"
            "  -c, --count          print only how many\n"
            "  -v, --invert-match   select the lines that it does not hold\n"
            "  -n, --line-number    number the lines\n"
            "  --hashed             the lines are hexadecimal digests, perhaps with :count\n"
            "  --encoding NAME      of the input, if not UTF-8, UTF-16 or Windows-1252\n" SPEED_HELP
            "\nExample:\n  bloompw query -c -f local.bloom < candidates.txt\n",
    .run = run,
};
