/* SPDX-License-Identifier: BSD-3-Clause */
#include "site/publish.h"

#include "site/inventory.h"
#include "util/string_lists.h"
#include "util/system.h"

#include <fcntl.h>
#include <inttypes.h>
#include <sys/sendfile.h>
#include <unistd.h>

struct publishing {
    struct plan *plan;
    const struct header *headers;
    const struct publisher *publisher;
    const char *directory;
    const struct listener *listener;
    struct string_list kept; /* the names under which replaced filters are still in force */
};

/* Where the file system has no hard links, or the filter is a link to another file system. */
static bool copy_filter(const char *path, const char *to, const struct header *header,
                        struct error *error)
{
    FILE *from AUTO_CLOSE = fopen(path, "re");
    struct output output;
    ssize_t copied = 1;

    if (!from)
        return fail_errno(error, "%s", path);

    bool ok = output_open(&output, to, (struct listener){.hear = NULL}, error) &&
              output_begin(&output, error);

    output.model = path;
    while (ok && copied > 0)
        copied = sendfile(output.fd, fileno(from), NULL, 1 << 30);
    ok = ok && (copied == 0 || fail_errno(error, "%s: cannot be kept as %s", path, to)) &&
         output_commit(&output, header, error);
    output_close(&output);
    return ok;
}

/*
 * Gives a filter a second name that the module reads, and returns its path or NULL. The name has
 * `number`, or the next that no other file has.
 */
static char *link_aside(const struct publishing *run, const char *path, const char *prefix,
                        uint64_t number, const struct header *header, struct error *error)
{
    for (;; number++) {
        char *aside AUTO_FREE =
            format_string("%s/%s%016" PRIx64 ".bloom", run->directory, prefix, number);
        struct stat status;

        if (lstat(aside, &status) == 0 && !is_same_file(path, aside))
            continue;
        if (!is_same_file(path, aside) &&
            linkat(AT_FDCWD, path, AT_FDCWD, aside, AT_SYMLINK_FOLLOW) != 0) {
            if (errno == EEXIST)
                continue;
            if (!copy_filter(path, aside, header, error))
                return NULL;
        }
        if (sync_directory(run->directory))
            return format_string("%s", aside);
        error_set_errno(error, "%s: cannot sync the directory", run->directory);
        return NULL;
    }
}

/* What `add` has changed is the administrator's from then on. */
static bool hand_over(const struct publishing *run, const char *path, const struct header *header,
                      struct error *error)
{
    char *aside AUTO_FREE = link_aside(run, path, "added-", header->identity, header, error);

    if (aside)
        notify(run->listener, NOTICE_FILTER_SET_ASIDE, .subject = path, .detail = aside);
    return aside;
}

static bool keep(struct publishing *run, const char *path, const struct header *header,
                 struct error *error)
{
    char *aside AUTO_FREE = link_aside(run, path, KEPT_PREFIX, header->sources, header, error);

    if (aside && !list_has(&run->plan->present, base_name(aside)) &&
        !list_has(&run->kept, base_name(aside)))
        list_append(&run->kept, base_name(aside));
    return aside;
}

/* Sees to it that replacing the step's filter takes no entry away. */
static bool secure_old_entries(struct publishing *run, const struct step *step, struct error *error)
{
    const struct header *staged = &run->headers[step - run->plan->steps];
    struct header old;

    switch (standing_of(run->plan, step->filter->name, &old, error)) {
    case FILTER_UNKNOWN:
        return false;
    case FILTER_OURS:
        /* A damaged filter that is made again has the same entries, and must not stay in force. */
        return (old.sources == staged->sources && old.identity == staged->identity) ||
               keep(run, step->path, &old, error);
    case FILTER_ADDED_TO:
    case FILTER_FOREIGN:
        return hand_over(run, step->path, &old, error);
    default:
        return true;
    }
}

/* Under the filter's own lock, so that `add` cannot put the old entries back over the new. */
static bool bring_in(struct publishing *run, const struct step *step, struct error *error)
{
    struct output output;
    bool ok = output_open(&output, step->path, *run->listener, error) &&
              output_lock(&output, error) && secure_old_entries(run, step, error) &&
              output_publish(&output, error) &&
              (sync_directory(output.directory) ||
               fail_errno(error, "%s: cannot sync the directory", output.directory));

    output_close(&output);
    return ok;
}

static bool remove_locked(const struct publishing *run, const char *path, struct error *error)
{
    struct header header;
    enum standing standing = standing_of(run->plan, base_name(path), &header, error);

    if (standing == FILTER_UNKNOWN ||
        (standing >= FILTER_ADDED_TO && !hand_over(run, path, &header, error)))
        return false;
    return unlink(path) == 0 || errno == ENOENT || fail_errno(error, "%s: cannot remove", path);
}

static bool take_away(const struct publishing *run, const char *path, struct error *error)
{
    struct output output;
    bool ok = output_open(&output, path, *run->listener, error) && output_lock(&output, error) &&
              remove_locked(run, path, error);

    output_close(&output);
    return ok;
}

/* Before a filter has a name, the manifest says that the name is ours, whatever `add` then does. */
static bool claim_names(struct plan *plan, struct error *error)
{
    size_t before = plan->old.count;

    for (size_t i = 0; i < plan->count; i++) {
        const struct site_filter *filter = plan->steps[i].filter;

        if (plan->steps[i].action == ACTION_BUILD && !manifest_names(&plan->old, filter->name))
            manifest_add(&plan->old, &plan->site, filter->lists[0].path, filter->name,
                         DIGEST_UNPUBLISHED);
    }
    return plan->old.count == before || manifest_write(&plan->old, plan->setup->filters, error);
}

static bool bring_in_all(struct publishing *run, struct error *error)
{
    const struct plan *plan = run->plan;

    for (size_t i = 0; i < plan->count; i++) {
        const struct step *step = &plan->steps[i];

        if (step->action != ACTION_BUILD)
            continue;
        if (!bring_in(run, step, error))
            return false;
        run->publisher->announce(run->publisher->context, step->path, &run->headers[i]);
    }
    return true;
}

static bool take_away_all(const struct publishing *run, const struct string_list *names,
                          struct error *error)
{
    /* A filter that is current may be that of a run which was killed before it could sync. */
    if (names->count > 0 && !sync_directory(run->directory))
        return fail_errno(error, "%s: cannot sync the directory", run->directory);
    for (size_t i = 0; i < names->count; i++) {
        char *path AUTO_FREE = format_string("%s/%s", run->directory, names->items[i]);

        if (!take_away(run, path, error))
            return false;
        if (!list_has(&run->kept, names->items[i]))
            run->publisher->announce(run->publisher->context, path, NULL);
    }
    return true;
}

static void tell_of_held(const struct publishing *run, const struct string_list *names)
{
    for (size_t i = 0; i < names->count; i++) {
        char *path AUTO_FREE = format_string("%s/%s", run->directory, names->items[i]);

        notify(run->listener, NOTICE_FILTER_HELD, .subject = path);
    }
}

/* `held` are the old filters that stay, any of which may have the entries of any failure. */
static bool record(const struct plan *plan, const struct string_list *held, struct error *error)
{
    const struct site *site = &plan->site;
    struct manifest manifest AUTO(manifest_free) = {.count = 0};

    for (const struct site_filter *filter = site->first; filter; filter = filter->next)
        for (size_t i = 0; i < filter->count; i++)
            manifest_add(&manifest, site, filter->lists[i].path, filter->name,
                         filter->lists[i].digests.of_list);
    for (size_t i = 0; i < site->failures.count; i++) {
        if (held->count == 0)
            manifest_add(&manifest, site, site->failures.items[i], NO_FILTER, DIGEST_UNREADABLE);
        for (size_t j = 0; j < held->count; j++)
            manifest_add(&manifest, site, site->failures.items[i], held->items[j],
                         DIGEST_UNREADABLE);
    }
    return manifests_are_equal(&manifest, &plan->old) ||
           manifest_write(&manifest, plan->setup->filters, error);
}

bool publish(struct plan *plan, const struct header *headers, const struct publisher *publisher,
             struct error *error)
{
    struct publishing run = {.plan = plan,
                             .headers = headers,
                             .publisher = publisher,
                             .directory = plan->setup->filters,
                             .listener = &plan->setup->options.lists.listener};
    struct string_list old AUTO(list_clear) = {.count = 0};
    bool ok = claim_names(plan, error) && bring_in_all(&run, error) && take_inventory(plan, error);

    plan_list_unbacked(plan, &old);
    list_extend(&old, &run.kept);
    list_sort(&old);
    if (ok && plan_holds_all(plan))
        tell_of_held(&run, &old);
    else if (ok)
        ok = take_away_all(&run, &old, error);
    if (ok && !plan_holds_all(plan))
        plan_tell_if_emptied(plan, old.count);
    list_clear(&run.kept);
    return ok && record(plan, &old, error);
}
