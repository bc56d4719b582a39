/* SPDX-License-Identifier: BSD-3-Clause */
#include "site/renew.h"

#include "builder/filterfile.h"
#include "site/manifest.h"

#include <inttypes.h>
#include <unistd.h>

/* A larger filter is taken to be whole, so that a run with nothing to do stays quick. */
#define SURVEYED_BYTES_MAX (256 * MIB)

/* Is raised when the same lists would give other entries, so that they are read again. */
#define READING_VERSION 3

struct work {
    struct renewal *renewal;
    struct last_good last_good;
    struct manifest manifest; /* the new one */
    uint64_t of_options;
    struct site_filter *filter; /* in hand */
};

static uint64_t digest_of_options(const struct job_options *options)
{
    char *text AUTO_FREE = format_string(
        "%a %d %s", options->sizing.rate > 0 ? options->sizing.rate : DEFAULT_RATE,
        options->sizing.compact, options->lists.encoding ? options->lists.encoding : "");

    return checksum_continue(READING_VERSION, (const uint8_t *)text, strlen(text));
}

static bool is_current(const char *path, uint64_t sources)
{
    struct error unused = {.text = ""};
    struct filter filter AUTO(filter_close);
    struct fill fill;

    return open_filter(&filter, path, &unused) && filter.header.sources == sources &&
           (file_bytes(&filter.header.geometry) > SURVEYED_BYTES_MAX ||
            measure_fill(&filter, &fill, &unused));
}

static void tell_of_member(void *work, const char *name, const char *cause)
{
    struct error error = {.text = ""};

    error_set(&error, "%s: %s", name, cause);
    site_fail(&((struct work *)work)->renewal->site, name, &error);
}

/* Is it in its filter as it is now, and whole? */
static bool is_known(const struct work *work, const struct site_list *list)
{
    return list->digest == manifest_digest(&work->last_good.old, &work->renewal->site, list->path,
                                           work->filter->name);
}

/* What `add` has changed is the administrator's from then on, and stays under another name. */
static bool clear_the_way(const struct work *work, const char *path, struct error *error)
{
    struct header header;

    if (!read_header(path, &header) || header.sources != 0)
        return true;
    if (!manifest_names(&work->last_good.old, work->filter->name))
        return fail(
            error, "%s: is in the way, and \"update\" did not make it; give it another name", path);
    if (work->renewal->is_dry_run)
        return true;

    char *aside AUTO_FREE =
        format_string("%s/added-%016" PRIx64 ".bloom", work->renewal->directory, header.identity);
    if (!keep_filter_as(path, aside, error))
        return false;
    note("warning: %s: \"add\" has changed it, so it stays in force as %s until you remove that",
         path, aside);
    return true;
}

static bool keep_last_good(void *context, struct error *error)
{
    struct work *work = context;

    return last_good_set_aside(&work->last_good, work->filter->name, error);
}

/* Without building. If one cannot be read, the error says which. */
static bool read_changed_lists(const struct work *work, struct list_options options,
                               struct error *error)
{
    for (size_t i = 0; i < work->filter->count; i++) {
        const struct site_list *list = &work->filter->lists[i];
        const struct known_list known = {.plan = &list->sample.plan};

        options.known = &known;
        if (!is_known(work, list) && !read_one_list(list->path, options, NULL, error)) {
            error->input = i + 1;
            return false;
        }
    }
    return true;
}

/* Reports each list that has changed, but for the first `told`. */
static bool build(struct work *work, struct job_options options, size_t told, struct error *error)
{
    const struct site_filter *filter = work->filter;
    char **inputs AUTO_FREE = allocate(filter->count + 1, sizeof *inputs);
    struct known_list *known AUTO_FREE = allocate(filter->count, sizeof *known);
    struct header header = {.entries = 0};

    for (size_t i = 0; i < filter->count; i++) {
        inputs[i] = filter->lists[i].path;
        known[i] = (struct known_list){.is_reported = i < told || is_known(work, &filter->lists[i]),
                                       .plan = &filter->lists[i].sample.plan};
    }

    bool ok = clear_the_way(work, options.path, error);
    if (ok && work->renewal->is_dry_run) {
        ok = read_changed_lists(work, options.lists, error);
    } else if (ok) {
        options.inputs = inputs;
        options.lists.known = known;
        options.before_commit = keep_last_good;
        ok = build_filter(&options, &header, error);
    }
    for (size_t i = 0; ok && i < filter->count; i++)
        if (!is_known(work, &filter->lists[i]) && filter->lists[i].sample.entries[0] &&
            !options.lists.no_tallies && (isatty(STDOUT_FILENO) || isatty(STDERR_FILENO)))
            note("%s: its entries begin with %s", inputs[i], filter->lists[i].sample.entries);
    if (ok)
        work->renewal->announce(work->renewal, options.path, &header);
    work->renewal->changed |= ok;
    return ok;
}

/* One try with the lists that are left. A filter that is current may still lack an archive's
 * member. */
static bool attempt(struct work *work, struct job_options options, size_t told, struct error *error)
{
    options.sources = site_sources(
        site_digest(&work->renewal->site, work->filter, work->of_options), work->of_options);
    if (work->filter->count == 0)
        return true;
    if (!is_current(options.path, options.sources))
        return build(work, options, told, error);
    options.lists.quiet = true;
    return read_changed_lists(work, options.lists, error);
}

/* Drops one list after another that cannot be read. Any other failure is that of all its lists. */
static void renew(struct work *work, const char *path)
{
    struct site *site = &work->renewal->site;
    struct site_filter *filter = work->filter;
    struct job_options options = work->renewal->options;
    struct error error = {.text = ""};
    bool ok = !filter->options_file ||
              work->renewal->read_options(filter->options_file, &options, &error);

    options.path = path;
    options.lists = site_options(options.lists);
    options.lists.on_unreadable = tell_of_member;
    options.lists.context = work;
    for (size_t told = 0; ok && !attempt(work, options, told, &error) && (ok = error.input > 0);) {
        told = error.input - 1;
        site_fail(site, filter->lists[told].path, &error);
        site_drop(filter, told);
        error = (struct error){.text = ""};
    }
    if (!ok && filter->count > 0)
        site_fail(site, filter->lists[0].path, &error);
    for (; !ok && filter->count > 0; site_drop(filter, 0))
        if (!list_has(&site->failures, filter->lists[0].path))
            list_append(&site->failures, filter->lists[0].path);
    for (size_t i = 0; i < filter->count; i++)
        manifest_add(&work->manifest, site, filter->lists[i].path, filter->name,
                     filter->lists[i].digest);
}

static bool remove_orphans(struct work *work, struct error *error)
{
    struct renewal *renewal = work->renewal;
    struct string_list names AUTO(list_clear) = {.count = 0};
    bool ok = true;

    site_made_filters(renewal->directory, &names);
    for (size_t i = 0; ok && i < names.count; i++) {
        char *path AUTO_FREE = format_string("%s/%s", renewal->directory, names.items[i]);

        if (!manifest_names(&work->manifest, names.items[i])) {
            ok = renewal->is_dry_run || unlink(path) == 0 ||
                 fail_errno(error, "%s: cannot remove", path);
            if (ok)
                renewal->announce(renewal, path, NULL);
            renewal->changed = true;
        }
    }
    return ok;
}

bool renew_filters(struct renewal *renewal, struct error *error)
{
    struct work work = {.renewal = renewal, .of_options = digest_of_options(&renewal->options)};

    if (!site_read(&renewal->site, error))
        return false;
    last_good_open(&work.last_good, &renewal->site, renewal->directory);
    for (struct site_filter *filter = renewal->site.first; filter; filter = filter->next) {
        char *path AUTO_FREE = format_string("%s/%s", renewal->directory, filter->name);

        work.filter = filter;
        renew(&work, path);
    }
    last_good_note(&work.last_good, &work.manifest, renewal->is_dry_run);

    /* Last, so that a list which has moved to another filter is never without one. */
    bool ok = (renewal->is_dry_run ||
               manifest_write(&work.manifest, &work.last_good.old, renewal->directory, error)) &&
              remove_orphans(&work, error);
    last_good_close(&work.last_good);
    manifest_free(&work.manifest);
    return ok;
}
