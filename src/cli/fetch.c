/* SPDX-License-Identifier: BSD-3-Clause */
#include "fetch/fetch.h"
#include "cli/describe.h"
#include "cli/job_options.h"
#include "cli/notices.h"
#include "fetch/draft.h"
#include "paths.h"
#include "util/memory.h"

#include <signal.h>
#include <stdlib.h>

#define DEFAULT_FILTER STATE_DIR "/pwned.bloom"
#define DEFAULT_NTLM_FILTER STATE_DIR "/pwned-ntlm.bloom"
#define DEFAULT_URL "https://api.pwnedpasswords.com/range/"

/* The sizes are a dry run's result. */
static void hear(void *fetch, const struct notice *notice)
{
    if (notice->kind == NOTICE_FETCH_SIZES && ((const struct fetch_options *)fetch)->dry_run) {
        char *text AUTO_FREE = fetch_sizes_text(notice->sizes);
        puts(text);
    } else {
        print_notice(notice, SHOW_ALL);
    }
}

static bool run(const struct arguments *arguments, struct error *error)
{
    struct fetch_options fetch = {.service = {.url = DEFAULT_URL,
                                              .min_count = 10,
                                              .connections = 16,
                                              .retries = 7,
                                              .timeout = 30},
                                  .sizing.rate = DEFAULT_RATE};
    struct service *service = &fetch.service;
    bool ntlm = false;
    const struct cli_option options[] = {
        {"output", 'o', .text = &fetch.path},
        {"url", .text = &service->url},
        {"cacert", .text = &service->cacert},
        {"ntlm", .flag = &ntlm},
        {"dry-run", .flag = &fetch.dry_run},
        {"connections", .count = &service->connections, .least = 1, .most = 64},
        {"retries", .count = &service->retries, .most = 100},
        {"timeout", .count = &service->timeout, .least = 1, .most = 3600},
        {"allow-missing", .number = &fetch.allow_missing, .most = MISSING_MAX},
        MIN_COUNT_OPTION(service->min_count),
        RATE_OPTIONS(fetch),
        END_OF_OPTIONS};
    struct header header;

    read_options(arguments, options);
    operands(arguments, 0, 0, "only options");

    char *url AUTO_FREE = range_url(service->url);

    if (!url)
        usage_error(arguments, "--url takes an address that begins with https:// or http://");
    service->url = url;
    service->kind = ntlm ? KEY_NTLM : KEY_SHA1;
    service->listener = (struct listener){.hear = hear, .context = &fetch};
    service->min_count = most_of(service->min_count, 1);
    if (!fetch.path && !fetch.dry_run)
        fetch.path = default_output(ntlm ? DEFAULT_NTLM_FILTER : DEFAULT_FILTER);
    signal(SIGPIPE, SIG_IGN);
    if (curl_global_init(CURL_GLOBAL_DEFAULT) != CURLE_OK)
        return fail(error, "libcurl cannot be set up");
    if (fetch_filter(&fetch, &header, error) && !fetch.dry_run)
        announce_filter(fetch.path, &header);
    curl_global_cleanup();
    return true;
}

const struct command fetch_command = {
    .name = "fetch",
    .summary = "download Pwned Passwords into a filter",
    .help = "Usage: bloompw fetch [-o FILE] [OPTION]...\n"
            "Download all of Pwned Passwords into a filter. Run it again to resume.\n\n"
            "  -o, --output FILE    default: " DEFAULT_FILTER "\n"
            "  --ntlm               NTLM hashes, for audits, into pwned-ntlm.bloom\n"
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
    .run = run,
};
