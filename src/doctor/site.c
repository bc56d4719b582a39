/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/checks.h"

#include "builder/filterfile.h"
#include "paths.h"
#include "site/manifest.h"
#include "util/system.h"

#include <unistd.h>

static void tell(void *findings, bool is_failure, const char *path, const char *text)
{
    if (!is_failure)
        warning(findings, "list-unused", path, "%s; so it bans nothing", text);
    else if (geteuid() == 0)
        problem(findings, "list-unreadable", path, "correct that, and run \"bloompw update\"", "%s",
                text);
    else
        not_checked(findings, "list-unexamined", path,
                    "a list could not be compared with its filter: %s", text);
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

static void check_filter(struct site *site, struct site_filter *filter, const struct filterset *set,
                         struct findings *findings)
{
    char *path AUTO_FREE = format_string(STATE_DIR "/%s", filter->name);
    uint64_t digest = site_digest(site, filter, 0);
    struct header header;
    bool exists = read_header(path, &header);

    for (size_t i = 0; i < filter->count; i++)
        check_trust(filter->lists[i].path, findings);
    if (filter->options_file)
        check_trust(filter->options_file, findings);
    if (geteuid() != 0 && site->failures.count > 0) {
        /* Its digest may lack a list. */
    } else if (!exists || header.sources != site_sources(digest, header.sources)) {
        problem(findings, "filter-stale", path, "run \"bloompw update\"",
                exists && header.sources == 0
                    ? "is not as \"update\" made it from the lists in " LISTS_DIR
                    : "the lists in " LISTS_DIR " are newer than their filter");
    } else if (!is_in_force(set, path)) {
        problem(findings, "filter-unused", path,
                "add \"filter = " STATE_DIR "\" where the other filters are named",
                "is made from the site's lists, but is not used");
    }
}

/* The last `update` read more of each list than its beginning. */
static void check_manifest(const struct site *site, struct findings *findings)
{
    struct string_list made AUTO(list_clear) = {.count = 0};
    struct manifest manifest AUTO(manifest_free);

    manifest_read(&manifest, STATE_DIR);
    for (size_t i = 0; i < manifest.count; i++)
        if (manifest.lines[i].digest == 0 && site->failures.count == 0)
            problem(findings, "list-unreadable", LISTS_DIR,
                    "run \"bloompw update\", which says why",
                    LISTS_DIR "/%s: could not be read at the last update", manifest.lines[i].name);
    site_made_filters(STATE_DIR, &made);
    for (size_t i = 0; i < made.count && site->failures.count == 0; i++)
        if (!site_backs(site, made.items[i]) && !strstr(made.items[i], KEPT_PREFIX))
            warning(findings, "filter-orphaned", STATE_DIR,
                    STATE_DIR "/%s: its lists are gone; \"bloompw update\" removes it",
                    made.items[i]);
}

void check_site_lists(const struct filterset *set, struct findings *findings)
{
    struct site site AUTO(site_free) = {.directory = LISTS_DIR, .tell = tell, .context = findings};
    struct error error = {.text = ""};

    if (is_absent(LISTS_DIR))
        return;
    check_trust(LISTS_DIR, findings);
    check_trust(LISTS_DIR ".options", findings);
    if (site_read(&site, &error)) {
        for (struct site_filter *filter = site.first; filter; filter = filter->next)
            check_filter(&site, filter, set, findings);
        check_manifest(&site, findings);
    } else {
        tell(findings, true, LISTS_DIR, error.text);
    }
}
