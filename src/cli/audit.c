/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/candidates.h"
#include "cli/job_options.h"
#include "paths.h"
#include "policy/filterset.h"
#include "util/json.h"
#include "util/string_lists.h"
#include "util/system.h"

#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define LIST_NAME "audit.txt"

enum { DEFAULT_TOP = 1000, DECORATED_MIN = 10, TOP_MAX = 100000000 };

/* Of the shipped list: the installed one or, for a tool that is run where it was built, its own. */
static char *default_directory(void)
{
    char *self AUTO_FREE =
        is_absent(DATA_DIR "/" LIST_NAME) ? realpath("/proc/self/exe", NULL) : NULL;
    char *beside AUTO_FREE = directory_of(self ? self : DATA_DIR "/");
    char *path AUTO_FREE = format_string("%s/" LIST_NAME, beside);

    return format_string("%s", access(path, F_OK) == 0 ? beside : DATA_DIR);
}

struct audit {
    const struct list_options *lists;
    struct string_list *candidates;
    uint64_t top;
    bool as_listed, has_thin_data;
};

/* Without lists, it is the site's own words, and then the shipped list. */
static bool choose_candidates(struct audit *audit, char *const *paths, struct error *error)
{
    char *directory AUTO_FREE = default_directory();
    char *shipped AUTO_FREE = format_string("%s/" LIST_NAME, directory),
                  *fallback[] = {shipped, NULL};
    char *missing AUTO_FREE = format_string("%s/" MISSING_NAME, directory);
    struct stat status;
    struct string_list own AUTO(list_clear) = {.count = 0}, listed AUTO(list_clear) = {.count = 0};
    size_t decorated = (size_t)most_of(audit->top / 20, DECORATED_MIN);
    bool ok = true;

    if (!*paths) {
        read_site_words(&own, (size_t)most_of(audit->top, DEFAULT_TOP), audit->lists->listener);
        audit->has_thin_data =
            stat(missing, &status) == 0 && status.st_size > 1 /* an empty line */;
    }
    if (audit->has_thin_data)
        note("warning: the shipped data is thin, and its list lacks many common passwords; name a "
             "better list, or install bloompw from its packages or from a release archive");
    for (paths = *paths ? paths : fallback; ok && *paths; paths++)
        ok = candidates_read(&listed, *paths, *audit->lists, audit->top, error);
    if (!audit->as_listed)
        add_variants(&listed, decorated);
    for (size_t i = 0; i < own.count; i++) {
        if (audit->as_listed)
            list_append(audit->candidates, own.items[i]);
        else
            add_site_word(audit->candidates, own.items[i],
                          i < most_of(decorated, DEFAULT_TOP / 20));
    }
    list_extend(audit->candidates, &listed);
    return ok;
}

static void print_json(const struct shadow *shadow, bool has_thin_data)
{
    static const char *const names[STANDING_COMMON + 1] = {
        [STANDING_HASHED] = "not-found",
        [STANDING_EMPTY] = "empty",
        [STANDING_LOCKED] = "locked",
        [STANDING_NO_PASSWORD] = "no-password",
        [STANDING_UNKNOWN_SCHEME] = "unknown-scheme",
        [STANDING_COMMON] = "common",
    };
    struct json json = {.depth = 0};

    json_open(&json, NULL, '{');
    json_bool(&json, "thin_data", has_thin_data);
    json_open(&json, "accounts", '[');
    for (size_t i = 0; i < shadow->count; i++) {
        json_open(&json, NULL, '{');
        json_string(&json, "name", shadow->accounts[i].name);
        json_string(&json, "result", names[shadow->accounts[i].standing]);
        json_close(&json, '}');
    }
    json_close(&json, ']');
    json_close(&json, '}');
}

/* In the file's order, and only at the end, so that neither order nor time tells a rank. */
static bool report(const struct shadow *shadow, bool prints_names)
{
    static const char *const remarks[STANDING_COMMON + 1] = {
        [STANDING_EMPTY] = "has an empty password",
        [STANDING_LOCKED] = "is locked, and was not checked",
        [STANDING_UNKNOWN_SCHEME] = "has a hash scheme that cannot be checked here",
    };
    uint64_t with[STANDING_COMMON + 1] = {0};

    for (size_t i = 0; i < shadow->count; i++) {
        const struct shadow_account *account = &shadow->accounts[i];
        enum standing standing = account->standing;

        with[standing]++;
        if (remarks[standing])
            note("%s %s", account->name, remarks[standing]);
        if (prints_names && (standing == STANDING_COMMON || standing == STANDING_EMPTY))
            print_line("%s", account->name);
    }
    note(
        "%s common, %s empty, %s not found on the list, %s not checked, %s locked with no password",
        WITH_COMMAS(with[STANDING_COMMON]), WITH_COMMAS(with[STANDING_EMPTY]),
        WITH_COMMAS(with[STANDING_HASHED]),
        WITH_COMMAS(with[STANDING_LOCKED] + with[STANDING_UNKNOWN_SCHEME]),
        WITH_COMMAS(with[STANDING_NO_PASSWORD]));
    return with[STANDING_COMMON] + with[STANDING_EMPTY] > 0;
}

static bool run(const struct arguments *arguments, struct error *error)
{
    struct job_options job = default_options();
    struct string_list users AUTO(list_clear) = {.count = 0},
                             candidates AUTO(list_clear) = {.count = 0};
    struct shadow shadow AUTO(shadow_free) = {0};
    struct audit audit = {.lists = &job.lists, .candidates = &candidates, .top = DEFAULT_TOP};
    const char *path = "/etc/shadow";
    bool json = false;
    const struct cli_option options[] = {{"shadow", .text = &path},
                                         {"top", .number = &audit.top, .least = 1, .most = TOP_MAX},
                                         {"user", .list = &users},
                                         {"json", .flag = &json},
                                         {"as-listed", .flag = &audit.as_listed},
                                         THREADS_OPTION(job),
                                         LIST_OPTIONS(job),
                                         END_OF_OPTIONS};

    read_job_options(arguments, options, &job);
    job.lists.temp_dir = default_temp_dir();

    FILE *stream AUTO_CLOSE = fopen(path, "re");

    if (!stream)
        return fail_errno(error, "%s", path);
    if (!shadow_read(&shadow, stream, path, error) ||
        (users.count > 0 && !shadow_select(&shadow, &users, path, error)) ||
        !choose_candidates(&audit, operands(arguments, 0, INT_MAX, ""), error))
        return false;
    try_candidates(&shadow, &candidates, !audit.as_listed, job.threads);
    if (json)
        print_json(&shadow, audit.has_thin_data);
    return report(&shadow, !json);
}

const struct command audit_command = {
    .name = "audit",
    .summary = "which existing accounts have a common password?",
    .help = "Usage: bloompw audit [--shadow FILE] [--top N] [OPTION]... [LIST]...\n"
            "Print the accounts whose password is empty, is their own name, or is near the\n"
            "top of a list, as it stands there or in a usual form such as P@ssw0rd1.\n"
            "Without LIST, it tries the site's own words, and then the shipped list.\n"
            "As with grep, exit 0 if there is one, and 1 if there is none.\n\n"
            "  --shadow FILE        default: /etc/shadow\n"
            "  --user NAME          only this account; may be repeated\n"
            "  --json               every account's result, for programs\n"
            "  --top N              try the first N of each list (default 1000)\n"
            "  --as-listed          try only the entries as they stand, which is quicker\n"
            "  --threads N          default: one for each processor\n" LIST_HELP
            "\nExample:\n  sudo bloompw audit | xargs -r -n 1 sudo chage -d 0\n",
    .run = run,
};
