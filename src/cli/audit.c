/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/trial.h"
#include "cli/options.h"
#include "paths.h"
#include "util/system.h"

#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

#define LIST_NAME "audit.txt"

enum { OPTION_SHADOW = OPTION_OWN, OPTION_TOP, OPTION_AS_LISTED };
enum { DEFAULT_TOP = 1000, DECORATED_MIN = 10, TOP_MAX = 100000000 };

/* The installed list or, for a tool that is run where it was built, the one beside it. */
static char *default_list(void)
{
    char *self = is_absent(DATA_DIR "/" LIST_NAME) ? realpath("/proc/self/exe", NULL) : NULL;
    char *directory = self ? directory_of(self) : NULL;
    char *path = directory ? format_string("%s/" LIST_NAME, directory) : NULL;

    free(self);
    free(directory);
    if (path && access(path, F_OK) == 0)
        return path;
    free(path);
    return format_string(DATA_DIR "/" LIST_NAME);
}

static bool read_lists(struct string_list *candidates, char *const *paths,
                       const struct list_options *options, uint64_t top, struct error *error)
{
    char *fallback[] = {*paths ? NULL : default_list(), NULL};
    bool ok = true;

    for (paths = *paths ? paths : fallback; ok && *paths; paths++)
        ok = candidates_read(candidates, *paths, *options, top, error);
    free(fallback[0]);
    return ok;
}

static bool read_accounts(struct shadow *shadow, const char *path, struct error *error)
{
    FILE *stream = fopen(path, "re");

    if (!stream)
        return fail_errno(error, "%s", path);
    bool ok = shadow_read(shadow, stream, path, error);
    fclose(stream);
    return ok;
}

/* In the file's order, and only at the end, so that neither order nor time tells a rank. */
static int report(const struct shadow *shadow)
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
        if (standing == STANDING_COMMON || standing == STANDING_EMPTY)
            puts(account->name);
    }
    note(
        "%s common, %s empty, %s not found on the list, %s not checked, %s locked with no password",
        WITH_COMMAS(with[STANDING_COMMON]), WITH_COMMAS(with[STANDING_EMPTY]),
        WITH_COMMAS(with[STANDING_HASHED]),
        WITH_COMMAS(with[STANDING_LOCKED] + with[STANDING_UNKNOWN_SCHEME]),
        WITH_COMMAS(with[STANDING_NO_PASSWORD]));
    return with[STANDING_COMMON] + with[STANDING_EMPTY] > 0 ? EXIT_YES : EXIT_NO;
}

static int run(const struct arguments *arguments, struct error *error)
{
    struct job_options options = default_options();
    struct string_list candidates = {0};
    struct shadow shadow = {0};
    const char *path = "/etc/shadow";
    uint64_t top = DEFAULT_TOP;
    int status = EXIT_ERROR;
    bool as_listed = false;

    for (int code; (code = next_option(arguments, &options)) != -1;) {
        if (code == OPTION_SHADOW)
            path = optarg;
        else if (code == OPTION_AS_LISTED)
            as_listed = true;
        else
            top = number_option(arguments, "top", 1, TOP_MAX);
    }
    options.lists.temp_dir = default_temp_dir();
    if (read_accounts(&shadow, path, error) &&
        read_lists(&candidates, operands(arguments, 0, INT_MAX, ""), &options.lists, top, error)) {
        if (!as_listed)
            add_variants(&candidates, (size_t)most_of(top / 20, DECORATED_MIN));
        try_candidates(&shadow, &candidates, !as_listed, options.threads);
        status = report(&shadow);
    }
    list_clear(&candidates);
    shadow_free(&shadow);
    return status;
}

static const struct option long_options[] = {
    WITH_VALUE("shadow", OPTION_SHADOW),
    WITH_VALUE("top", OPTION_TOP),
    FLAG("as-listed", OPTION_AS_LISTED),
    WITH_VALUE("threads", OPTION_THREADS),
    LIST_OPTIONS,
    LAST_OPTIONS,
};

const struct command audit_command = {
    .name = "audit",
    .summary = "which existing accounts have a common password?",
    .help = "Usage: bloompw audit [--shadow FILE] [--top N] [OPTION]... [LIST]...\n"
            "Print the accounts whose password is empty, is their own name, or is near the\n"
            "top of a list, as it stands there or in a usual form such as P@ssw0rd1.\n"
            "As with grep, exit 0 if there is one, and 1 if there is none.\n\n"
            "  --shadow FILE        default: /etc/shadow\n"
            "  --top N              try the first N of each list (default 1000)\n"
            "  --as-listed          try only the entries as they stand, which is quicker\n"
            "  --threads N          default: one for each processor\n" LIST_HELP
            "\nExample:\n  sudo bloompw audit | xargs -r -n 1 sudo chage -d 0\n",
    .short_options = "",
    .long_options = long_options,
    .run = run,
};
