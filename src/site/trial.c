/* SPDX-License-Identifier: BSD-3-Clause */
#include "site/trial.h"

#include <stdlib.h>

enum { SAMPLE_BYTES = 60, ENTRY_BYTES_SHOWN = 60 };

static void tell_of_member(void *context, const char *name, const char *cause)
{
    char *text = format_string("%s: %s", name, cause);

    site_fail(((struct trial *)context)->site, name, text);
    free(text);
}

struct list_options options_for(struct trial *trial, struct list_options options)
{
    options.for_update = true;
    options.on_unreadable = tell_of_member;
    options.context = trial;
    return options;
}

static void add_to_sample(void *context, struct span entry)
{
    char *sample = ((struct trial *)context)->sample;
    size_t used = strlen(sample);

    if (used < SAMPLE_BYTES)
        snprintf(sample + used, sizeof((struct trial *)NULL)->sample - used, "%s\"%.*s\"",
                 used ? ", " : "", (int)least_of(entry.size, ENTRY_BYTES_SHOWN), entry.bytes);
}

/* A list of nothing but comments has keys too, since each line is stored. */
static enum read_status stop_at_first_entry(void *context, const struct batch *batch,
                                            struct error *error)
{
    struct trial *trial = context;

    (void)error;
    if (batch->count == 0 || (batch->chunk->form.is_generous && !trial->sample[0]))
        return READ_GOES_ON;
    trial->kind = batch->kind;
    return READ_PAUSED;
}

static bool run(struct trial *trial, struct list_options options, unsigned threads,
                const struct consumer *consumer)
{
    char *paths[] = {format_string("%s", trial->path), NULL};
    struct error error = {.text = ""};

    options = options_for(trial, options);
    if (!options.temp_dir)
        options.temp_dir = "/var/tmp";

    struct reader *reader = reader_open(&(struct reader_setup){
        .paths = paths, .options = &options, .threads = threads, .chunk_bytes = CHUNK_BYTES_MIN});
    bool ok = reader_run(reader, consumer, &error) != READ_FAILED;
    reader_close(reader);
    free(paths[0]);
    if (!ok)
        site_fail_list(trial->site, trial->path, error.text);
    return ok;
}

bool try_beginning(struct trial *trial, struct list_options options)
{
    options.quiet = options.portable = true;
    options.on_password = add_to_sample;
    return run(trial, options, 1,
               &(struct consumer){.context = trial, .in_order = stop_at_first_entry});
}

bool try_whole(struct trial *trial, struct list_options options, unsigned threads)
{
    return run(trial, options, threads, &(struct consumer){.context = NULL});
}
