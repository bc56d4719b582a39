/* SPDX-License-Identifier: BSD-3-Clause */
#include "site/sample.h"

#include "lists/input/filenames.h"
#include "util/units.h"

enum { SAMPLE_BYTES = 60, ENTRY_BYTES_SHOWN = 60 };

struct list_options site_options(struct list_options options)
{
    options.may_be_typed = true;
    options.why_left_out = left_out_of_update;
    return options;
}

struct sampling {
    struct sample *sample;
    struct error member_failure; /* the first */
};

static void add_entry(void *context, struct span entry, bool is_first_of_line)
{
    struct sample *sample = ((struct sampling *)context)->sample;
    size_t used = strlen(sample->entries);

    if (is_first_of_line && used < SAMPLE_BYTES)
        snprintf(sample->entries + used, sizeof sample->entries - used, "%s\"%.*s\"",
                 used ? ", " : "", (int)least_of(entry.size, ENTRY_BYTES_SHOWN), entry.bytes);
}

static void note_failure(void *context, const char *name, const char *cause)
{
    error_set(&((struct sampling *)context)->member_failure, "%s: %s", name, cause);
}

static enum read_status stop_at_first_entry(void *context, const struct batch *batch,
                                            struct error *error)
{
    (void)error;
    if (batch->tally->lines[FATE_KEPT] == 0)
        return READ_GOES_ON;
    ((struct sampling *)context)->sample->plan = batch->chunk->plan;
    return READ_PAUSED;
}

bool take_sample(const char *path, struct list_options options, struct sample *sample,
                 struct error *error)
{
    struct sampling sampling = {.sample = sample};

    options.listener = (struct listener){.hear = NULL};
    options.on_password = add_entry;
    options.on_unreadable = note_failure;
    options.context = &sampling;
    if (!read_one_list(path, options, stop_at_first_entry, error))
        return false;
    /* An archive's members that are no lists are told of when the rest is read, if there is any. */
    return sample->plan.kind != KEY_UNKNOWN || !sampling.member_failure.text[0] ||
           fail(error, "%s", sampling.member_failure.text);
}
