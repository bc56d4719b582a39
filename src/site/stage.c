/* SPDX-License-Identifier: BSD-3-Clause */
#include "site/stage.h"

#include "lists/passwords.h"
#include "util/string_lists.h"
#include "util/system.h"

#include <dirent.h>
#include <fnmatch.h>
#include <unistd.h>

/* One reading of a step's lists. */
struct pass {
    const struct plan *plan;
    const struct step *step;
    size_t told;  /* so many of the lists were read by an earlier pass */
    size_t first; /* the list that the reader counts as its first input */
    struct staged staged;
};

/* Passes on what is news: nothing about a list that is as it was, or that has been told of. */
static void hear(void *context, const struct notice *notice)
{
    struct pass *pass = context;
    size_t index = pass->first + notice->input - 1;

    if (notice->kind == NOTICE_MEMBER_UNREAD) {
        list_append(&pass->staged.unread_members, notice->subject);
        list_append(&pass->staged.causes, notice->detail);
    } else if (notice->input == 0 ||
               (pass->step->action == ACTION_BUILD && index >= pass->told &&
                !plan_knows(pass->plan, pass->step, &pass->step->filter->lists[index]))) {
        listener_tell(&pass->plan->setup->options.lists.listener, notice);
    }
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
            return fail(error, "%s: " CHANGED_MEANWHILE, list->path);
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
    return build_filter(&options, &pass->staged.header, error) &&
           check_unchanged(filter, sums, error);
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

static struct staged make_pass(struct pass pass, bool (*read_lists)(struct pass *, struct error *))
{
    if (pass.step->standing == FILTER_FOREIGN)
        error_set(&pass.staged.failure,
                  "%s: is in the way, and \"update\" did not make it; give it another name",
                  pass.step->path);
    else if (read_lists(&pass, &pass.staged.failure))
        show_beginnings(&pass);
    return pass.staged;
}

struct staged stage_step(const struct plan *plan, const struct step *step, size_t told)
{
    return make_pass((struct pass){.plan = plan, .step = step, .told = told},
                     step->action == ACTION_BUILD ? build : read_changed_lists);
}

struct staged read_step(const struct plan *plan, const struct step *step, size_t told)
{
    return make_pass((struct pass){.plan = plan, .step = step, .told = told}, read_changed_lists);
}

void staged_free(struct staged *staged)
{
    list_clear(&staged->unread_members);
    list_clear(&staged->causes);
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
