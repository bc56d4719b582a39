/* SPDX-License-Identifier: BSD-3-Clause */
#include "fetch/fetch.h"
#include "cli/describe.h"
#include "cli/options.h"
#include "fetch/checkpoint.h"
#include "paths.h"

#include <signal.h>
#include <stdlib.h>

#define DEFAULT_FILTER STATE_DIR "/pwned.bloom"
#define DEFAULT_URL "https://api.pwnedpasswords.com/range/"

enum {
    DEFAULT_MIN_COUNT = 10,
    DEFAULT_CONNECTIONS = 16,
    DEFAULT_RETRIES = 7,
    DEFAULT_TIMEOUT = 30
};

enum {
    OPTION_URL = OPTION_OWN,
    OPTION_DRY_RUN,
    OPTION_CONNECTIONS,
    OPTION_RETRIES,
    OPTION_TIMEOUT,
    OPTION_CACERT,
    OPTION_ALLOW_MISSING,
};

static void read_options(const struct arguments *arguments, struct fetch_options *options)
{
    struct job_options shared = default_options();
    struct service *service = &options->service;

    *options = (struct fetch_options){.service = {.url = DEFAULT_URL,
                                                  .cacert = NULL,
                                                  .min_count = 0,
                                                  .connections = DEFAULT_CONNECTIONS,
                                                  .retries = DEFAULT_RETRIES,
                                                  .timeout = DEFAULT_TIMEOUT}};
    shared.lists.min_count = DEFAULT_MIN_COUNT;
    shared.sizing.rate = DEFAULT_RATE;
    for (int code; (code = next_option(arguments, &shared)) != -1;) {
        if (code == 'o')
            options->path = optarg;
        else if (code == OPTION_URL)
            service->url = optarg;
        else if (code == OPTION_CACERT)
            service->cacert = optarg;
        else if (code == OPTION_CONNECTIONS)
            service->connections = (unsigned)number_option(arguments, "connections", 1, 64);
        else if (code == OPTION_RETRIES)
            service->retries = (unsigned)number_option(arguments, "retries", 0, 100);
        else if (code == OPTION_TIMEOUT)
            service->timeout = (unsigned)number_option(arguments, "timeout", 1, 3600);
        else if (code == OPTION_ALLOW_MISSING)
            options->allow_missing = number_option(arguments, "allow-missing", 0, MISSING_MAX);
        else
            options->dry_run = true;
    }
    operands(arguments, 0, 0, "only options");
    service->min_count = most_of(shared.lists.min_count, 1);
    options->sizing = shared.sizing;
}

static int run(const struct arguments *arguments, struct error *error)
{
    struct fetch_options options;
    struct header header;

    read_options(arguments, &options);
    char *url = range_url(options.service.url);
    if (!url)
        usage_error(arguments, "--url takes an address that begins with https:// or http://");
    options.service.url = url;
    if (!options.path && !options.dry_run)
        options.path = default_output(DEFAULT_FILTER);
    signal(SIGPIPE, SIG_IGN);

    bool ok = (curl_global_init(CURL_GLOBAL_DEFAULT) == CURLE_OK ||
               fail(error, "libcurl cannot be set up")) &&
              fetch_filter(&options, &header, error);
    curl_global_cleanup();
    free(url);
    if (ok && !options.dry_run)
        announce_filter(options.path, &header);
    return ok ? EXIT_YES : EXIT_ERROR;
}

static const struct option long_options[] = {
    WITH_VALUE("output", 'o'),
    WITH_VALUE("min-count", OPTION_MIN_COUNT),
    WITH_VALUE("fp-rate", OPTION_FP_RATE),
    WITH_VALUE("url", OPTION_URL),
    FLAG("dry-run", OPTION_DRY_RUN),
    WITH_VALUE("connections", OPTION_CONNECTIONS),
    WITH_VALUE("retries", OPTION_RETRIES),
    WITH_VALUE("timeout", OPTION_TIMEOUT),
    WITH_VALUE("cacert", OPTION_CACERT),
    WITH_VALUE("allow-missing", OPTION_ALLOW_MISSING),
    FLAG("compact", OPTION_COMPACT),
    LAST_OPTIONS,
};

const struct command fetch_command = {
    .name = "fetch",
    .summary = "download Pwned Passwords into a filter",
    .help = "Usage: bloompw fetch [-o FILE] [OPTION]...\n"
            "Download all of Pwned Passwords into a filter. Run it again to resume.\n\n"
            "  -o, --output FILE    default: " DEFAULT_FILTER "\n"
            "  --min-count N        keep hashes that were seen N times or more (default 10)\n"
            "  --fp-rate P          the rate of false hits (default 1e-6)\n" COMPACT_HELP
            "  --allow-missing N    finish even if up to N ranges cannot be had (default 0)\n"
            "  --dry-run            only say how large the download and the filter would be\n"
            "  --url BASE           default: " DEFAULT_URL "\n"
            "  --cacert FILE        trust these certificates, not the system's\n"
            "  --connections N      requests at a time (default 16)\n"
            "  --retries N          for each range (default 7)\n"
            "  --timeout SECONDS    for each request (default 30)\n"
            "\nExample:\n  sudo bloompw fetch --min-count 100\n",
    .short_options = "o:",
    .long_options = long_options,
    .run = run,
};
