/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/passwords.h"

#include "util/memory.h"

#include <stdlib.h>

enum { ENTRY_BYTES_MAX = 3 * PASSWORD_MAX };

/* In the child. Each entry has a zero byte after it, and an empty one ends a list. */
struct outbox {
    const struct password_reading *reading;
    uint64_t entries; /* of the present list */
    size_t size;
    char bytes[SENT_BYTES_MAX];
};

static void send_entries(struct outbox *outbox)
{
    if (outbox->size > 0)
        send_to_parent(outbox->bytes, outbox->size);
    outbox->size = 0;
}

static void add_entry(void *context, struct span entry, bool is_first_of_line)
{
    struct outbox *outbox = context;

    (void)is_first_of_line;
    if (outbox->size + entry.size >= sizeof outbox->bytes)
        send_entries(outbox);
    memcpy(outbox->bytes + outbox->size, entry.bytes, entry.size);
    outbox->size += entry.size;
    outbox->bytes[outbox->size++] = '\0';
    outbox->entries++;
}

static enum read_status end_batch(void *context, const struct batch *batch, struct error *error)
{
    struct outbox *outbox = context;
    const struct password_reading *reading = outbox->reading;
    bool has_hashes = is_hashed(batch->chunk->plan.format) || batch->chunk->plan.table.hashes;

    (void)error;
    send_entries(outbox);
    if ((reading->most > 0 && outbox->entries >= reading->most) ||
        (has_hashes && reading->sources[reading->current].is_optional))
        return READ_PAUSED;
    return READ_GOES_ON;
}

static bool read_source(const struct password_source *source, struct outbox *outbox,
                        struct error *error)
{
    struct list_options options = source->options;

    options.listener = parent_listener(options.listener);
    options.on_password = outbox->reading->take ? add_entry : NULL;
    options.context = outbox;
    options.temp_dir = outbox->reading->job.temp_dir;
    outbox->entries = 0;
    return read_one_list(source->path, options, end_batch, error) &&
           (outbox->entries > 0 || !options.needs_passwords ||
            fail(error, "%s: holds no passwords", source->path));
}

static bool read_in_child(void *context, struct error *error)
{
    struct password_reading *reading = context;
    struct listener listener = parent_listener(reading->listener);
    struct outbox outbox = {.reading = reading};

    for (; reading->current < reading->count; reading->current++) {
        const struct password_source *source = &reading->sources[reading->current];
        struct error cause = {.text = ""};

        if (!read_source(source, &outbox, source->is_optional ? &cause : error) && !cause.text[0])
            return false;
        if (cause.text[0])
            notify(&listener, NOTICE_WORDS_UNREAD, .detail = cause.text);
        if (reading->take)
            add_entry(&outbox, span_of("", 0), false);
    }
    send_entries(&outbox);
    return true;
}

static bool receive(void *context, const char *bytes, size_t size)
{
    struct password_reading *reading = context;

    for (const char *end = bytes + size; bytes < end && reading->current < reading->count;) {
        struct span entry = span_of(bytes, strlen(bytes));

        if (entry.size == 0)
            reading->current++;
        else if (entry.size <= ENTRY_BYTES_MAX &&
                 !reading->take(reading->context, reading->current, entry))
            return false;
        bytes += entry.size + 1;
    }
    return true;
}

bool passwords_start(struct password_reading *reading, struct error *error)
{
    const char *temp_dir = reading->sources[0].options.temp_dir;

    reading->paths = allocate(reading->count + 1, sizeof *reading->paths);
    for (size_t i = 0; i < reading->count; i++)
        reading->paths[i] = reading->sources[i].path;
    reading->job = (struct confined){.work = read_in_child,
                                     .context = reading,
                                     .inputs = reading->paths,
                                     .temp_dir = temp_dir ? temp_dir : USUAL_TEMP_DIR,
                                     .listener = reading->listener,
                                     .receive = reading->take ? receive : NULL};
    return confined_start(&reading->job, error);
}

bool passwords_finish(struct password_reading *reading, struct error *error)
{
    return confined_finish(&reading->job, error);
}

void passwords_cancel(struct password_reading *reading)
{
    confined_cancel(&reading->job);
    free(reading->paths);
    reading->paths = NULL;
}

bool read_passwords(const char *path, struct list_options options, password_taker *take,
                    struct error *error)
{
    char *copy AUTO_FREE = format_string("%s", path);
    struct password_source source = {.path = copy, .options = options};
    struct password_reading reading AUTO(passwords_cancel) = {
        .sources = &source, .count = 1, .take = take, .listener = options.listener};

    return passwords_start(&reading, error) && passwords_finish(&reading, error);
}

bool confine_to_list(const char *path, struct confined *job, struct error *error)
{
    char *copy AUTO_FREE = format_string("%s", path), *inputs[] = {copy, NULL};

    job->inputs = inputs;
    if (!job->temp_dir)
        job->temp_dir = USUAL_TEMP_DIR;

    bool ok = run_confined(job, error);

    job->inputs = NULL;
    return ok;
}
