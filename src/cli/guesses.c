/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/guess_options.h"
#include "cli/job_options.h"
#include "util/memory.h"
#include "util/units.h"

#define HEX_OPENING "$HEX["

static bool is_plain(struct span guess)
{
    for (size_t i = 0; i < guess.size; i++)
        if ((uint8_t)guess.bytes[i] < ' ' || guess.bytes[i] == '\x7f')
            return false;
    return guess.bytes[0] != '$' || strncmp(guess.bytes, HEX_OPENING, strlen(HEX_OPENING)) != 0;
}

/* What a line cannot hold is written as hashcat reads it. */
static void print_guess(struct span guess)
{
    if (is_plain(guess)) {
        fwrite_unlocked(guess.bytes, 1, guess.size, stdout);
    } else {
        fputs(HEX_OPENING, stdout);
        for (size_t i = 0; i < guess.size; i++)
            printf("%02x", (uint8_t)guess.bytes[i]);
        putchar(']');
    }
    putc_unlocked('\n', stdout);
}

static void print_guesses(const struct guesses *guesses, uint64_t count)
{
    struct guess_cursor cursor;

    cursor_start(&cursor, guesses, 0, least_of(count, guesses->count));
    for (struct span guess; !ferror_unlocked(stdout) && cursor_next(&cursor, &guess);)
        print_guess(guess);
    explicit_bzero(&cursor, sizeof cursor);
}

static bool run(const struct arguments *arguments, struct error *error)
{
    struct guess_request request = {.options = default_options().lists, .count = BY_SCHEME};
    struct guess_plan plan AUTO(plan_close) = {.top = 0};
    const struct cli_option options[] = {
        {"count", .number = &request.count, .least = 1, .most = GUESSES_MAX}, END_OF_OPTIONS};

    read_options(arguments, options);
    request.lists = operands(arguments, 0, 0, "only options");
    take_site_options(&request);
    keep_results_private();
    if (!plan_begin(&plan, &request, error) || !plan_read_lists(&plan, NULL, NULL, error) ||
        !plan_guesses(&plan, (const bool[SPEEDS]){[SPEED_NT] = true}, error))
        return false;
    note_thin_data(&plan);
    print_guesses(&plan.guesses[SPEED_NT], request.count);
    if (request.count != BY_SCHEME && plan.guesses[SPEED_NT].count < request.count)
        note("there are only %s guesses", WITH_COMMAS(plan.guesses[SPEED_NT].count));
    return true;
}

const struct command guesses_command = {
    .name = "guesses",
    .summary = "print the audit's guesses, for hashcat or John",
    .help = "Usage: bloompw guesses [--count N]\n"
            "Print the guesses that an audit makes, one to a line, the likeliest first.\n"
            "The site's words are among them.\n\n"
            "  --count N            so many (default: about a billion, as NT hashes get)\n"
            "\nExample:\n  bloompw guesses --count 10M | john --stdin shadow\n",
    .run = run,
};
