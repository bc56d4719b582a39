/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/checks.h"

#include "lists/input/filenames.h"
#include "paths.h"
#include "site/inventory.h"
#include "util/memory.h"
#include "util/system.h"

#include <unistd.h>

static void report_unreadable(struct findings *findings, const char *path, const char *text)
{
    if (geteuid() == 0)
        problem(findings, "list-unreadable", path, "correct that, and run \"bloompw update\"", "%s",
                text);
    else
        not_checked(findings, "list-unexamined", path,
                    "a list could not be compared with its filter: %s", text);
}

static void hear(void *findings, const struct notice *notice)
{
    if (notice->kind == NOTICE_LIST_FAILED)
        report_unreadable(findings, notice->subject, notice->detail);
    else
        warning(findings, "list-unused", notice->subject, "left out: %s; so it bans nothing",
                notice->detail);
}

static bool is_in_force(const struct filterset *set, const char *path)
{
    for (const struct trusted_filter *trusted = set->first; trusted; trusted = trusted->next)
        if (strcmp(base_name(trusted->path), base_name(path)) == 0 &&
            is_same_file(trusted->path, path))
            return true;
    return false;
}

/* Whoever can change a list, or remove it, can lift its bans at the next update. */
static void check_trust(const char *path, struct findings *findings)
{
    struct fault fault = {.kind = FAULT_NONE};
    struct stat status;
    int fd = trust_open(path, &(struct trust){.owner = 0}, &status, &fault);

    if (fd >= 0)
        close(fd);
    if (fd >= 0 && (status.st_mode & (S_IWGRP | S_IWOTH)))
        fault_set(&fault, FAULT_WRITABLE, path);
    if (fault.kind == FAULT_OWNER || fault.kind == FAULT_WRITABLE)
        problem(findings, "list-untrusted", fault.path,
                "run \"chown root\" and \"chmod go-w\" on it",
                "users other than root can change it, and with it what the next update bans");
}

static void check_step(const struct plan *plan, const struct step *step,
                       const struct filterset *set, struct findings *findings)
{
    const struct site_filter *filter = step->filter;

    for (size_t i = 0; i < filter->count; i++)
        check_trust(filter->lists[i].path, findings);
    if (filter->options_file)
        check_trust(filter->options_file, findings);
    /* For an ordinary user, the plan may lack a list. */
    if (step->action == ACTION_NONE || (geteuid() != 0 && plan_holds_all(plan)))
        return;
    if (step->lists_changed)
        problem(findings, "filter-stale", step->path, "run \"bloompw update\"",
                step->standing >= FILTER_ADDED_TO
                    ? "is not as \"update\" made it from the lists in " LISTS_DIR
                    : "the lists in " LISTS_DIR " are newer than their filter");
    else if (!is_in_force(set, step->path))
        problem(findings, "filter-unused", step->path,
                "add \"filter = " STATE_DIR "\" where the other filters are named",
                "is made from the site's lists, but is not used");
    else if (!inventory_has(step->path))
        warning(findings, "filter-unrecorded", step->path,
                "its loss would not be noticed; \"bloompw update\" records it");
}

/* The last `update` read more of each list than its beginning. */
static void check_last_run(const struct plan *plan, struct findings *findings)
{
    for (size_t i = 0; i < plan->old.count; i++)
        if (plan->old.lines[i].digest == DIGEST_UNREADABLE)
            add_finding(findings, LEVEL_PROBLEM, "list-unreadable", LISTS_DIR,
                        plan->old.lines[i].name, "run \"bloompw update\", which says why",
                        LISTS_DIR "/%s: could not be read at the last update",
                        plan->old.lines[i].name);
    for (size_t i = 0; i < plan->present.count; i++)
        if (!plan_backs(plan, plan->present.items[i]) && !is_kept_name(plan->present.items[i]))
            add_finding(findings, LEVEL_WARNING, "filter-orphaned", STATE_DIR,
                        plan->present.items[i], NULL,
                        STATE_DIR "/%s: its lists are gone; \"bloompw update\" removes it",
                        plan->present.items[i]);
}

void check_site_lists(const struct host *host, const struct filterset *set)
{
    struct findings *findings = host->findings;
    struct update_setup setup = {.lists = LISTS_DIR,
                                 .filters = STATE_DIR,
                                 .options.memory = MEMORY_DEFAULT,
                                 .read_list_options = host->scope->read_list_options};
    struct plan plan AUTO(plan_free) = {.count = 0};
    struct error error = {.text = ""};
    char text[OPTIONS_BYTES_MAX];

    if (is_absent(LISTS_DIR))
        return;
    check_trust(LISTS_DIR, findings);
    check_trust(LISTS_DIR OPTIONS_SUFFIX, findings);
    if (!is_absent(LISTS_DIR OPTIONS_SUFFIX) &&
        !host->scope->read_lasting_options(LISTS_DIR OPTIONS_SUFFIX, text, &setup.options,
                                           &error)) {
        report_unreadable(findings, LISTS_DIR OPTIONS_SUFFIX, error.text);
        return;
    }
    setup.options.lists.listener = (struct listener){.hear = hear, .context = findings};
    if (!plan_make(&plan, &setup, &error)) {
        report_unreadable(findings, LISTS_DIR, error.text);
        return;
    }
    for (size_t i = 0; i < plan.count; i++)
        check_step(&plan, &plan.steps[i], set, findings);
    if (!plan_holds_all(&plan))
        check_last_run(&plan, findings);
}
