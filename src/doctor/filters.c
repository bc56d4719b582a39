/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/checks.h"

#include "builder/filterfile.h"
#include "filter/bytes.h"
#include "paths.h"
#include "policy/conffile.h"
#include "policy/trust.h"
#include "util/string_lists.h"

#include <errno.h>

void report_fault(const struct fault *fault, const struct traced *traced, struct findings *findings)
{
    const char *origin = origin_of_path(traced, fault->path);
    const char *fix = "make it again with \"bloompw build\" or \"bloompw fetch\", or reinstall it";
    char text[MESSAGE_MAX];

    if (fault->kind == FAULT_OWNER)
        fix = "if nobody has tampered with it, run \"chown -h root\" on it";
    else if (fault->kind == FAULT_WRITABLE)
        fix = "if nobody has tampered with it, run \"chmod go-w\" on it";
    else if (fault->kind == FAULT_MODEL || fault->kind == FAULT_GONE)
        fix = "reinstall bloompw";
    else if (fault_is_absence(fault) && strcmp(fault->path, DATA_DIR "/" MODEL_NAME) == 0)
        fix = "reinstall bloompw, or set \"model = none\" to do without it";
    else if (fault->kind == FAULT_LOST)
        fix = "mount the volume that it is on, or run \"bloompw update\", which makes it again";
    else if (fault->kind == FAULT_DANGLING)
        fix = "mount the volume that the link leads to, or correct or remove the link";
    else if (fault->kind == FAULT_RELATIVE)
        fix = "give the path from the root, with a leading /";
    else if (fault->kind == FAULT_NOT_TEXT || fault->kind == FAULT_NOT_REGULAR)
        fix = "put a regular file of the right kind in its place";
    else if (fault->kind == FAULT_TOO_LARGE)
        fix = "split it; give each part of a file of terms its own deny_containing_file line";
    else if (fault->kind == FAULT_NO_GROUP || fault->kind == FAULT_SECTION)
        fix = "correct that line, or see why \"getent group NAME\" finds nothing";
    else if (fault_is_denial(fault))
        fix = "run the doctor as root";
    else if (fault->kind == FAULT_SYSTEM && fault->error_number == EIO)
        fix = "check the disk, and then put a new copy in its place";
    else if (fault->kind == FAULT_SYSTEM)
        fix =
            "correct the path, or create the file (\"bloompw build -o FILE LIST\" makes a filter)";
    problem(findings, "file-fault", fault->path, fix, "%s%s%s", fault_text(fault, text),
            origin ? "; the setting is at " : "", origin ? origin : "");
}

/* Words, so that only a list can refuse them, and long enough for the default minlen. */
static void check_verdicts(const struct settings *settings, const struct filterset *set,
                           struct findings *findings)
{
    static const char *const common[] = {"password", "iloveyou", "sunshine", "football"};
    struct verdict verdict;

    for (size_t i = 0; i < COUNT_OF(common); i++) {
        judge_listed(set, common[i], strlen(common[i]), &verdict);
        if (verdict.reason == REASON_LISTED) {
            all_right(findings, "common-listed", "filters", "\"%s\" is on a list; disguises are %s",
                      common[i], settings->match == MATCH_EXACT ? "not looked for" : "looked for");
            return;
        }
    }
    problem(findings, "common-unlisted", "filters",
            "add " DATA_DIR " as a filter, or build one from a list of common passwords",
            "no filter holds even the commonest passwords, such as \"%s\"", common[0]);
}

/* A set keeps only its first fault, so each path is tried alone. */
static void check_path(char *path, const struct traced *traced, struct findings *findings)
{
    struct settings single = {.match = MATCH_EXACT,
                              .filters = {.items = &path, .count = path != NULL},
                              .trust.owner = traced->settings.trust.owner};
    struct filterset set AUTO(filterset_close) = {0};

    filterset_open(&set, &single);
    if (set.fault.kind != FAULT_NONE && set.fault.kind != FAULT_NO_FILTER)
        report_fault(&set.fault, traced, findings);
}

static void check_shipped_data(const struct filterset *set, const struct trust *trust,
                               struct findings *findings)
{
    char path[PATH_MAX];

    /* Looking for the words of "suggest" has them examined with the other files. */
    filterset_data_path(set, trust, SUGGEST_NAME, path);
    filterset_data_path(set, trust, MISSING_NAME, path);

    char *missing AUTO_FREE = conffile_read(path, trust, &(struct fault){.kind = FAULT_NONE});
    if (missing && missing[strspn(missing, "\n")])
        warning(findings, "data-thin", DATA_DIR,
                "the data is thin, and misses many common passwords: it was built without %.*s; "
                "install bloompw from its packages or from a release archive",
                (int)strcspn(missing, "\n"), missing);
}

/* Several lines usually name the same filters, and comparing those with their lists takes long. */
static bool is_new_choice(struct host *host, const struct settings *settings)
{
    const struct string_list *named = &settings->filters, *more = &settings->more_filters;
    char *key AUTO_FREE =
        format_string("%d %zu %s", settings->match, named->count, list_last(&settings->model, ""));

    for (size_t i = 0; i < named->count + more->count; i++) {
        char *start AUTO_FREE = key;

        key = format_string("%s\n%s", start,
                            i < named->count ? named->items[i] : more->items[i - named->count]);
    }
    if (list_has(&host->examined_filters, key))
        return false;
    /* What is found for one group must be found again for another. */
    if (!host->findings->group)
        list_append(&host->examined_filters, key);
    return true;
}

void check_filters(struct host *host, const struct traced *traced)
{
    const struct settings *settings = &traced->settings;
    struct findings *findings = host->findings;
    struct settings whole = *settings;
    struct filterset set;

    if (!is_new_choice(host, settings))
        return;
    if (settings->filters.count == 0)
        check_path(NULL, traced, findings);
    for (size_t i = 0; i < settings->filters.count; i++)
        check_path(settings->filters.items[i], traced, findings);
    for (size_t i = 0; i < settings->more_filters.count; i++)
        check_path(settings->more_filters.items[i], traced, findings);

    whole.fault.kind = FAULT_NONE;
    filterset_open(&set, &whole);
    if (set.fault.kind != FAULT_NONE)
        report_fault(&set.fault, traced, findings);
    for (const struct trusted_filter *trusted = set.first; trusted; trusted = trusted->next)
        check_traces(&trusted->filter, findings);
    filterset_use_cache(&set);
    for (const struct trusted_filter *trusted = set.first; trusted; trusted = trusted->next)
        check_filter(host, trusted);
    if (settings->match == MATCH_VARIANTS && !set.model_image.bytes && set.fault.kind == FAULT_NONE)
        warning(findings, "model-absent",
                settings->model.count > 0 ? origin_of_option(traced, "model") : "model",
                "%s, so names and words of most languages go unnoticed",
                settings->model.count > 0 ? "model = none is set"
                                          : DATA_DIR "/" MODEL_NAME ": is missing");
    check_shipped_data(&set, &settings->trust, findings);
    if (set.first)
        check_verdicts(settings, &set, findings);
    if (settings->trust.owner == 0)
        check_site_lists(host, &set);
    filterset_close(&set);
}
