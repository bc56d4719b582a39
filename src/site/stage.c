/* SPDX-License-Identifier: BSD-3-Clause */
#include "site/stage.h"

#include "lists/passwords.h"
#include "util/memory.h"
#include "util/system.h"

#include <dirent.h>
#include <fnmatch.h>
#include <unistd.h>

/* One reading of a step's lists. */
struct pass {
    struct plan *plan;
    struct step *step;
    size_t told;  /* so many of the lists were read by an earlier pass */
    size_t first; /* the list that the reader counts as its first input */
};

static void fail_member(const struct pass *pass, const struct notice *notice)
{
    struct error error = {.text = ""};

    error_set(&error, "%s: %s", notice->subject, notice->detail);
    site_fail(&pass->plan->site, notice->subject, &error);
}

/* Passes on what is news: nothing about a list that is as it was, or that has been told of. */
static void hear(void *context, const struct notice *notice)
{
    const struct pass *pass = context;
    size_t index = pass->first + notice->input - 1;

    if (notice->kind == NOTICE_MEMBER_UNREAD)
        fail_member(pass, notice);
    else if (notice->input == 0 ||
             (pass->step->action == ACTION_BUILD && index >= pass->told &&
              !plan_knows(pass->plan, pass->step, &pass->step->filter->lists[index])))
        listener_tell(&pass->plan->setup->options.lists.listener, notice);
}

static struct job_options options_for(struct pass *pass)
{
    struct job_options options = pass->step->options;

    options.lists.listener.hear = hear;
    options.lists.listener.context = pass;
    options.lists.passes_over_members = true;
    return options;
}

/* Even a filter that is current may lack a member of an archive, which only reading shows. */
static bool read_changed_lists(struct pass *pass, struct error *error)
{
    const struct site_filter *filter = pass->step->filter;

    for (size_t i = 0; i < filter->count; i++) {
        pass->first = i;
        if (!plan_knows(pass->plan, pass->step, &filter->lists[i]) &&
            !read_passwords(filter->lists[i].path, options_for(pass).lists, NULL, error)) {
            error->input = i + 1;
            return false;
        }
    }
    return true;
}

/* The filter's header has the digests of the plan, so they must be true of what was built. */
static bool check_unchanged(const struct site_filter *filter, const struct input_sum *sums,
                            struct error *error)
{
    for (size_t i = 0; i < filter->count; i++) {
        const struct site_list *list = &filter->lists[i];

        if (sums[i].value != list->digests.of_bytes ||
            stamp_of_list(list->path, filter->options_file) != list->stamp) {
            error->input = i + 1;
            return fail(error, "%s: changed while it was being read; run \"bloompw update\" again",
                        list->path);
        }
    }
    return true;
}

static bool build(struct pass *pass, struct error *error)
{
    const struct site_filter *filter = pass->step->filter;
    char **inputs AUTO_FREE = allocate(filter->count + 1, sizeof *inputs);
    struct input_sum *sums AUTO_FREE = allocate(filter->count, sizeof *sums);
    struct job_options options = options_for(pass);

    for (size_t i = 0; i < filter->count; i++) {
        inputs[i] = filter->lists[i].path;
        sums[i].is_wanted = filter->lists[i].digests.of_bytes != 0;
    }
    pass->first = 0;
    options.inputs = inputs;
    options.lists.sums = sums;
    options.is_staged = true;
    pass->step->is_staged =
        build_filter(&options, &pass->step->header, error) && check_unchanged(filter, sums, error);
    return pass->step->is_staged;
}

/* If the error is about one list, it says which. */
static bool attempt(struct pass *pass, struct error *error)
{
    const struct step *step = pass->step;

    if (step->standing == FILTER_FOREIGN)
        return fail(error,
                    "%s: is in the way, and \"update\" did not make it; give it another name",
                    step->path);
    if (step->action == ACTION_KEEP || pass->plan->setup->only_looks)
        return read_changed_lists(pass, error);
    return build(pass, error);
}

static void show_beginnings(struct pass *pass)
{
    const struct site_filter *filter = pass->step->filter;

    pass->first = pass->told = 0;
    for (size_t i = 0; i < filter->count; i++)
        if (filter->lists[i].sample.entries[0])
            hear(pass, &(struct notice){.kind = NOTICE_LIST_BEGINS,
                                        .subject = filter->lists[i].path,
                                        .detail = filter->lists[i].sample.entries,
                                        .input = i + 1});
}

/* Drops one list after another that cannot be read. Any other failure is that of all its lists. */
static void stage(struct plan *plan, struct step *step)
{
    struct pass pass = {.plan = plan, .step = step};

    while (step->action != ACTION_NONE) {
        struct error error = {.text = ""};

        if (attempt(&pass, &error)) {
            show_beginnings(&pass);
            return;
        }
        if (error.input == 0) {
            plan_without_step(plan, step, &error);
        } else {
            pass.told = error.input - 1;
            plan_without_list(plan, step, error.input - 1, &error);
        }
    }
}

void stage_filters(struct plan *plan)
{
    const char *lists = plan->setup->lists;
    struct error error = {.text = ""};

    for (size_t i = 0; i < plan->count; i++)
        stage(plan, &plan->steps[i]);
    /* An entry may have moved to a list that had been read already. */
    if (!plan->setup->only_looks && !plan_holds_all(plan) && stamp_of(lists) != plan->stamp) {
        error_set(&error, "%s: changed while it was being read; run \"bloompw update\" again",
                  lists);
        site_fail(&plan->site, lists, &error);
    }
}

/* `name` is that of a hidden file beside a filter: .NAME.bloom.ENDING */
static void discard_beside(const char *directory, const char *name)
{
    char *path AUTO_FREE =
        format_string("%s/%.*s", directory, (int)(strrchr(name, '.') - name - 1), name + 1);
    struct output output;

    if (output_open(&output, path, (struct listener){.hear = NULL}, &(struct error){.text = ""}))
        output_discard(&output);
    output_close(&output);
}

void discard_staged(const char *directory)
{
    char *draft AUTO_FREE = format_string("%s/" MANIFEST_NAME ".new", directory);
    DIR *listing = opendir(directory);

    unlink(draft);
    for (const struct dirent *entry; listing && (entry = readdir(listing));)
        if (fnmatch("." SITE_PREFIX "*.bloom.*", entry->d_name, 0) == 0 ||
            fnmatch(".added-*.bloom.*", entry->d_name, 0) == 0)
            discard_beside(directory, entry->d_name);
    if (listing)
        closedir(listing);
}
