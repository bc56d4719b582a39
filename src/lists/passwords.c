/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/passwords.h"

#include "util/memory.h"

enum { ENTRY_BYTES_MAX = 3 * PASSWORD_MAX };

struct transfer {
    const char *path;
    struct list_options options;
    password_taker *take;
    void *context;

    size_t size;
    char entries[SENT_BYTES_MAX]; /* in the child: each with a zero byte after it */
};

static void send_entries(struct transfer *transfer)
{
    if (transfer->size > 0)
        send_to_parent(transfer->entries, transfer->size);
    transfer->size = 0;
}

static void add_entry(void *context, struct span entry, bool is_first_of_line)
{
    struct transfer *transfer = context;

    (void)is_first_of_line;
    if (transfer->size + entry.size >= sizeof transfer->entries)
        send_entries(transfer);
    memcpy(transfer->entries + transfer->size, entry.bytes, entry.size);
    transfer->size += entry.size;
    transfer->entries[transfer->size++] = '\0';
}

static enum read_status end_batch(void *context, const struct batch *batch, struct error *error)
{
    (void)batch, (void)error;
    send_entries(context);
    return READ_GOES_ON;
}

static bool read_in_child(void *context, struct error *error)
{
    struct transfer *transfer = context;
    struct list_options options = transfer->options;

    options.listener = parent_listener(options.listener);
    options.on_password = transfer->take ? add_entry : NULL;
    options.context = transfer;
    return read_one_list(transfer->path, options, end_batch, error);
}

static bool receive(void *context, const char *bytes, size_t size)
{
    const struct transfer *transfer = context;

    for (const char *end = bytes + size; bytes < end;) {
        struct span entry = span_of(bytes, strnlen(bytes, (size_t)(end - bytes)));

        if (entry.size <= ENTRY_BYTES_MAX && !transfer->take(transfer->context, entry))
            return false;
        bytes += entry.size + 1;
    }
    return true;
}

bool read_passwords(const char *path, struct list_options options, password_taker *take,
                    void *context, struct error *error)
{
    struct transfer transfer = {.path = path, .options = options, .take = take, .context = context};

    return confine_to_list(path,
                           &(struct confined){.work = read_in_child,
                                              .context = &transfer,
                                              .temp_dir = options.temp_dir,
                                              .listener = options.listener,
                                              .receive = take ? receive : NULL},
                           error);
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
