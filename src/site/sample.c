/* SPDX-License-Identifier: BSD-3-Clause */
#include "site/sample.h"

#include "lists/input/filenames.h"
#include "lists/passwords.h"
#include "util/units.h"

enum { SAMPLE_BYTES = 60, ENTRY_BYTES_SHOWN = 60 };

struct list_options site_options(struct list_options options)
{
    options.may_be_typed = true;
    options.why_left_out = left_out_of_update;
    return options;
}

struct sampling {
    const char *path;
    struct list_options options;
    struct found {
        uint8_t kind, has_heading_words;
        char entries[sizeof((struct sample *)NULL)->entries];
    } found;
    struct error member_failure; /* the first */
};

static void add_entry(void *context, struct span entry, bool is_first_of_line)
{
    struct found *sample = &((struct sampling *)context)->found;
    size_t used = strlen(sample->entries);

    if (is_first_of_line && used < SAMPLE_BYTES)
        snprintf(sample->entries + used, sizeof sample->entries - used, "%s\"%.*s\"",
                 used ? ", " : "", (int)least_of(entry.size, ENTRY_BYTES_SHOWN), entry.bytes);
}

static void note_failure(void *context, const struct notice *notice)
{
    if (notice->kind == NOTICE_MEMBER_UNREAD)
        error_set(&((struct sampling *)context)->member_failure, "%s: %s", notice->subject,
                  notice->detail);
}

static enum read_status stop_at_first_entry(void *context, const struct batch *batch,
                                            struct error *error)
{
    struct found *found = &((struct sampling *)context)->found;

    (void)error;
    if (batch->tally->lines[FATE_KEPT] == 0)
        return READ_GOES_ON;
    found->kind = (uint8_t)batch->kind;
    found->has_heading_words = batch->chunk->plan.has_heading_words;
    return READ_PAUSED;
}

static bool read_beginning(void *context, struct error *error)
{
    struct sampling *sampling = context;
    struct list_options options = sampling->options;

    options.listener = (struct listener){.hear = note_failure, .context = sampling};
    options.on_password = add_entry;
    options.passes_over_members = true;
    options.context = sampling;
    if (!read_one_list(sampling->path, options, stop_at_first_entry, error))
        return false;
    /* An archive's members that are no lists are told of when the rest is read, if there is any. */
    return sampling->found.kind != KEY_UNKNOWN || !sampling->member_failure.text[0] ||
           fail(error, "%s", sampling->member_failure.text);
}

bool take_sample(const char *path, struct list_options options, struct sample *sample,
                 struct error *error)
{
    struct sampling sampling = {.path = path, .options = options};
    const struct found *found = &sampling.found;

    if (!confine_to_list(path,
                         &(struct confined){.work = read_beginning,
                                            .context = &sampling,
                                            .result = &sampling.found,
                                            .result_size = sizeof sampling.found,
                                            .temp_dir = options.temp_dir},
                         error))
        return false;
    sample->kind = found->kind <= KEY_NTLM ? (enum key_kind)found->kind : KEY_UNKNOWN;
    sample->has_heading_words = found->has_heading_words != 0;
    snprintf(sample->entries, sizeof sample->entries, "%.*s", (int)sizeof found->entries - 1,
             found->entries);
    return true;
}

struct tree_test {
    const char *path;
    uint8_t is_tree;
};

static bool look_for_ranges(void *context, struct error *error)
{
    struct tree_test *test = context;

    (void)error;
    test->is_tree = holds_range_files(test->path, USUAL_TEMP_DIR);
    return true;
}

bool is_range_tree(const char *path, struct error *error)
{
    struct tree_test test = {.path = path};

    return confine_to_list(path,
                           &(struct confined){.work = look_for_ranges,
                                              .context = &test,
                                              .result = &test.is_tree,
                                              .result_size = sizeof test.is_tree},
                           error) &&
           test.is_tree;
}
