/* SPDX-License-Identifier: BSD-3-Clause */
#include "site/plan.h"

#include "builder/filterfile.h"
#include "util/string_lists.h"
#include "util/system.h"

#include <fcntl.h>
#include <stdlib.h>

/* A larger filter is taken to be whole, so that a run with nothing to do stays quick. */
#define SURVEYED_BYTES_MAX (256 * MIB)
/* Is raised when the same lists would give other entries, so that they are read again. */
#define READING_VERSION 5

static uint64_t digest_of_options(const struct job_options *options)
{
    char *text AUTO_FREE = format_string(
        "%a %d %s", options->sizing.rate > 0 ? options->sizing.rate : DEFAULT_RATE,
        options->sizing.compact, options->lists.encoding ? options->lists.encoding : "");

    return checksum_continue(READING_VERSION, (const uint8_t *)text, strlen(text));
}

enum standing standing_of(const struct plan *plan, const char *name, struct header *header,
                          struct error *error)
{
    char *path AUTO_FREE = format_string("%s/%s", plan->setup->filters, name);
    struct filter filter AUTO(filter_close) = {.fd = -1};
    struct fault fault = {.kind = FAULT_NONE};
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);

    if (fd < 0)
        fault_set(&fault, FAULT_SYSTEM, path);
    else
        filter_open(&filter, fd, path, NULL, &fault);
    if (fault_is_absence(&fault))
        return FILTER_ABSENT;
    if (fault.kind == FAULT_SYSTEM) {
        error_set_fault(error, &fault);
        return FILTER_UNKNOWN;
    }
    if (fault.kind != FAULT_NONE)
        return FILTER_DAMAGED;
    *header = filter.header;
    if (header->sources != 0)
        return FILTER_OURS;
    return is_kept_name(name) || manifest_names(&plan->old, name) ? FILTER_ADDED_TO
                                                                  : FILTER_FOREIGN;
}

static bool is_whole(const char *path)
{
    struct error unused = {.text = ""};
    struct filter filter AUTO(filter_close) = {.fd = -1};
    struct fill fill;

    return open_filter(&filter, path, &unused) &&
           (file_bytes(&filter.header.geometry) > SURVEYED_BYTES_MAX ||
            measure_fill(&filter, &fill, &unused));
}

void plan_without_step(struct plan *plan, struct step *step, const struct error *error)
{
    struct site_filter *filter = step->filter;

    if (filter->count > 0)
        site_fail(&plan->site, filter->lists[0].path, error);
    for (; filter->count > 0; site_drop(filter, 0))
        if (!list_has(&plan->site.failures, filter->lists[0].path))
            list_append(&plan->site.failures, filter->lists[0].path);
    step->action = ACTION_NONE;
}

static void choose_action(struct plan *plan, struct step *step)
{
    uint64_t digest = site_digest(&plan->site, step->filter, plan->of_options);
    struct header header = {.sources = 0};

    step->options.sources = sources_of(digest, plan->of_options);
    step->standing = standing_of(plan, step->filter->name, &header, &(struct error){.text = ""});
    step->lists_changed = header.sources != sources_of(digest, header.sources);
    if (step->filter->count == 0)
        step->action = ACTION_NONE;
    else if (header.sources == step->options.sources && is_whole(step->path))
        step->action = ACTION_KEEP;
    else
        step->action = ACTION_BUILD;
}

void plan_without_list(struct plan *plan, struct step *step, size_t index,
                       const struct error *error)
{
    site_fail(&plan->site, step->filter->lists[index].path, error);
    site_drop(step->filter, index);
    choose_action(plan, step);
}

static void add_step(struct plan *plan, struct site_filter *filter)
{
    const struct update_setup *setup = plan->setup;
    struct error error = {.text = ""};

    plan->steps = reallocate(plan->steps, plan->count + 1, sizeof *plan->steps);

    struct step *step = &plan->steps[plan->count++];

    *step = (struct step){.filter = filter,
                          .path = format_string("%s/%s", setup->filters, filter->name),
                          .options = setup->options};
    step->options.path = step->path;
    step->options.lists = site_options(step->options.lists);
    step->options.lists.takes_only_headings = strcmp(filter->name, WORDS_FILTER) == 0;
    /* First, so that the lists' stamps are older than the options that are used. */
    choose_action(plan, step);
    if (!filter->options_file)
        return;
    step->options_text = allocate(OPTIONS_BYTES_MAX, 1);
    if (!setup->read_list_options(filter->options_file, step->options_text, &step->options, &error))
        plan_without_step(plan, step, &error);
}

static void find_present(struct plan *plan)
{
    const char *directory = plan->setup->filters;
    struct string_list names AUTO(list_clear) = {.count = 0};

    if (!list_directory(directory, &names) && errno != ENOENT)
        error_set_errno(&plan->blind_spot, "%s", directory);
    for (size_t i = 0; i < names.count; i++) {
        const char *name = names.items[i];
        struct header header;

        if (strstr(name, SITE_PREFIX) != name || !name_has_suffix(name, FILTER_SUFFIX))
            continue;
        if (is_kept_name(name) || manifest_names(&plan->old, name) ||
            standing_of(plan, name, &header, &(struct error){.text = ""}) == FILTER_OURS)
            list_append(&plan->present, name);
    }
}

/* A list that had entries, and is left out now, loses its bans. That is more than a remark. */
static void hear_site(void *context, const struct notice *notice)
{
    const struct plan *plan = context;
    struct notice passed_on = *notice;

    if (notice->kind == NOTICE_LIST_LEFT_OUT &&
        manifest_has_entries_of(&plan->old, &plan->site, notice->subject))
        passed_on.kind = NOTICE_LIST_LAPSED;
    listener_tell(&plan->setup->options.lists.listener, &passed_on);
}

bool plan_make(struct plan *plan, const struct update_setup *setup, struct error *error)
{
    *plan = (struct plan){.setup = setup,
                          .site = {.directory = setup->lists,
                                   .encoding = setup->options.lists.encoding,
                                   .listener = {.hear = hear_site, .context = plan}},
                          .of_options = digest_of_options(&setup->options)};
    manifest_read(&plan->old, setup->filters, &plan->blind_spot);
    if (!site_read(&plan->site, error))
        return false;
    find_present(plan);
    for (struct site_filter *filter = plan->site.first; filter; filter = filter->next)
        add_step(plan, filter);
    return true;
}

bool plan_knows(const struct plan *plan, const struct step *step, const struct site_list *list)
{
    return list->digests.of_list ==
           manifest_digest(&plan->old, &plan->site, list->path, step->filter->name);
}

bool plan_backs(const struct plan *plan, const char *name)
{
    for (size_t i = 0; i < plan->count; i++)
        if (plan->steps[i].action != ACTION_NONE && strcmp(plan->steps[i].filter->name, name) == 0)
            return true;
    return false;
}

void plan_list_unbacked(const struct plan *plan, struct string_list *names)
{
    for (size_t i = 0; i < plan->present.count; i++)
        if (!plan_backs(plan, plan->present.items[i]))
            list_append(names, plan->present.items[i]);
}

void plan_tell_if_emptied(const struct plan *plan, size_t removed)
{
    if (removed > 0 && plan->count == 0)
        notify(&plan->setup->options.lists.listener, NOTICE_NO_LISTS, .subject = plan->setup->lists,
               .count = removed);
}

void plan_free(struct plan *plan)
{
    for (size_t i = 0; i < plan->count; i++) {
        free(plan->steps[i].path);
        free(plan->steps[i].options_text);
    }
    free(plan->steps);
    site_free(&plan->site);
    manifest_free(&plan->old);
    list_clear(&plan->present);
}
