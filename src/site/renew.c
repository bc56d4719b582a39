/* SPDX-License-Identifier: BSD-3-Clause */
#include "site/renew.h"

#include "builder/filterfile.h"
#include "builder/survey.h"
#include "site/digest.h"
#include "site/keeping.h"
#include "site/trial.h"

#include <stdlib.h>
#include <unistd.h>

/* A larger filter is taken to be whole, so that a run with nothing to do stays quick. */
#define SURVEYED_BYTES_MAX (256 * MIB)

/* Is raised when the same lists would give other entries, so that they are read again. */
#define READING_VERSION 2

/* The digest of a list that is in its filter, where the record does not say in what state. */
#define SOME_DIGEST 1

struct work {
    struct renewal *renewal;
    struct keeping keeping;
    struct record record; /* the new one */
    uint64_t of_options;
};

static uint64_t digest_of_options(const struct job_options *options)
{
    char *text = format_string(
        "%a %d %s", options->sizing.rate > 0 ? options->sizing.rate : DEFAULT_RATE,
        options->sizing.compact, options->lists.encoding ? options->lists.encoding : "");
    uint64_t digest = checksum_continue(READING_VERSION, (const uint8_t *)text, strlen(text));

    free(text);
    return digest;
}

static bool is_current(const char *path, uint64_t sources)
{
    struct error unused = {.text = ""};
    struct filter filter;
    struct fill fill;

    if (!open_filter(&filter, path, &unused))
        return false;

    bool current = filter.header.sources == sources &&
                   (file_bytes(&filter.header.geometry) > SURVEYED_BYTES_MAX ||
                    survey_filter(&filter, &fill, &unused));
    filter_close(&filter);
    return current;
}

/* Reads it through, unless `only_beginning`, and shows what was understood. */
static bool try_list(struct work *work, const char *path, const struct job_options *options,
                     bool only_beginning)
{
    struct trial trial = {.site = &work->renewal->site, .path = path};

    if (!try_beginning(&trial, options->lists) ||
        (!only_beginning && !try_whole(&trial, options->lists, options->threads)))
        return false;
    if (trial.sample[0] && (isatty(STDOUT_FILENO) || isatty(STDERR_FILENO)))
        note("%s: its entries begin with %s", path, trial.sample);
    return true;
}

/*
 * Drops the lists that cannot be read. Of a filter that `is_stale`, it tries those that changed;
 * of another, only archives in which something failed. Returns their digests, for free().
 */
static uint64_t *try_lists(struct work *work, struct site_filter *filter,
                           const struct job_options *options, bool is_stale, bool build_will_try)
{
    const struct site *site = &work->renewal->site;
    uint64_t *digests = allocate(filter->inputs.count + 1, sizeof *digests);

    for (size_t i = 0; i < filter->inputs.count;) {
        const char *path = filter->inputs.items[i];
        uint64_t before = record_digest(&work->keeping.old, site, path, filter->name);
        bool is_settled = !is_stale && (before != 0 || work->keeping.old.is_missing);

        digests[i] = is_settled ? most_of(before, SOME_DIGEST) : work->of_options;
        if (!is_settled)
            digest_list(&digests[i], path, filter->options_file, &(struct error){.text = ""});
        if (is_settled || digests[i] == before || try_list(work, path, options, build_will_try))
            i++;
        else
            site_drop(filter, i);
    }
    return digests;
}

static bool build(struct work *work, struct site_filter *filter, struct job_options options,
                  struct error *error)
{
    struct renewal *renewal = work->renewal;
    struct trial trial = {.site = &renewal->site};
    struct header header;

    if (read_header(options.path, &header) && header.sources == 0)
        return fail(error,
                    "%s: is in the way, and \"update\" did not make it; give it another name",
                    options.path);
    if (!keeping_set_aside(&work->keeping, filter->name, error))
        return false;

    char **inputs = allocate(filter->inputs.count + 1, sizeof *inputs);
    options.inputs = memcpy(inputs, filter->inputs.items, filter->inputs.count * sizeof *inputs);
    options.lists = options_for(&trial, options.lists);

    bool ok = build_filter(&options, &header, error);
    free(inputs);
    if (ok) {
        renewal->announce(options.path, &header);
        printf("made %s\n", options.path);
        renewal->changed = true;
    }
    return ok;
}

/* All its lists fail together, with one message. */
static void fail_filter(struct site *site, struct site_filter *filter, const char *text,
                        bool is_of_list)
{
    (is_of_list ? site_fail_list : site_fail)(site, filter->inputs.items[0], text);
    for (size_t i = 1; i < filter->inputs.count; i++)
        list_append(&site->failures, filter->inputs.items[i]);
    list_clear(&filter->inputs);
}

static void renew(struct work *work, struct site_filter *filter, const char *path)
{
    struct site *site = &work->renewal->site;
    struct job_options options = work->renewal->options;
    struct error error = {.text = ""};

    options.path = path;
    options.sources = site_sources(site_digest(site, filter), work->of_options);
    if (filter->inputs.count == 0)
        return;
    if (filter->options_file &&
        !work->renewal->read_options(filter->options_file, &options, &error)) {
        fail_filter(site, filter, error.text, false);
        return;
    }

    /* One list alone, which may be a dump of many gigabytes, is not read twice. */
    size_t count = filter->inputs.count;
    bool is_stale = !is_current(path, options.sources);
    bool build_will_try =
        is_stale && count == 1 && source_size(filter->inputs.items[0], true) > SURVEYED_BYTES_MAX;
    uint64_t *digests = try_lists(work, filter, &options, is_stale, build_will_try);

    if (filter->inputs.count < count) {
        options.sources = site_sources(site_digest(site, filter), work->of_options);
        is_stale = !is_current(path, options.sources);
    }
    options.lists.quiet = !build_will_try;
    if (filter->inputs.count > 0 && is_stale && !build(work, filter, options, &error))
        fail_filter(site, filter, error.text, build_will_try);
    for (size_t i = 0; i < filter->inputs.count; i++)
        record_add(&work->record, site, filter->inputs.items[i], filter->name, digests[i]);
    free(digests);
}

static bool remove_orphans(struct work *work, struct error *error)
{
    struct renewal *renewal = work->renewal;
    struct string_list names = {.count = 0};
    bool ok = true;

    site_made_filters(renewal->directory, &names);
    for (size_t i = 0; ok && i < names.count; i++) {
        char *path = format_string("%s/%s", renewal->directory, names.items[i]);

        if (!record_names(&work->record, names.items[i])) {
            ok = unlink(path) == 0 || fail_errno(error, "%s: cannot remove", path);
            if (ok)
                printf("removed %s\n", path);
            renewal->changed = true;
        }
        free(path);
    }
    list_clear(&names);
    return ok;
}

bool renew_filters(struct renewal *renewal, struct error *error)
{
    struct work work = {.renewal = renewal, .of_options = digest_of_options(&renewal->options)};

    if (!site_read(&renewal->site, error))
        return false;
    keeping_open(&work.keeping, &renewal->site, renewal->directory);
    for (struct site_filter *filter = renewal->site.first; filter; filter = filter->next) {
        char *path = format_string("%s/%s", renewal->directory, filter->name);

        renew(&work, filter, path);
        free(path);
    }
    keeping_record(&work.keeping, &work.record);

    /* Last, so that a list which has moved to another filter is never without one. */
    bool ok = record_write(&work.record, renewal->directory, error) && remove_orphans(&work, error);
    keeping_close(&work.keeping);
    record_free(&work.record);
    return ok;
}
