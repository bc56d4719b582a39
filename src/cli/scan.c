/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/scan.h"

#include "builder/bulk.h"
#include "builder/filterfile.h"
#include "util/memory.h"

#include <stdlib.h>

/* The text that all threads hold at once. Each chunk reads the filter once, so larger is faster. */
#define TEXT_BYTES (32 * MIB)

/* Answers for the first keys, and blanks them so that their pages are not read again. */
static bool look_up_privately(const struct filter *filter, struct key *keys, size_t count,
                              bool *found, struct error *error)
{
    struct fault fault = {.kind = FAULT_NONE};

    for (size_t i = 0; i < count; i++) {
        found[i] = filter_lookup(filter, keys[i], &fault) == LOOKUP_PRESENT;
        keys[i] = (struct key){.high = 0};
    }
    return fault.kind == FAULT_NONE || fail_fault(error, &fault);
}

static bool look_up(void *context, const struct batch *batch, struct error *error)
{
    const struct scan *scan = context;
    struct bulk *bulk = &scan->bulks[batch->worker];
    bool found[PRIVATE_LINES];
    size_t hidden = 0;

    if (scan->private_filter && batch->chunk->starts_file)
        hidden = (size_t)least_of(batch->count, PRIVATE_LINES);
    if (!look_up_privately(scan->private_filter, batch->keys, hidden, found, error))
        return false;
    for (size_t i = 0; scan->filter->header.scattered && i < batch->count; i++)
        batch->keys[i] = key_scatter(batch->keys[i]);
    if (!bulk_lookup(bulk, scan->filter, batch->keys, batch->count, error))
        return false;
    if (hidden > 0)
        memcpy(bulk->found, found, hidden * sizeof *found);
    return true;
}

static enum read_status hand_over(void *context, const struct batch *batch, struct error *error)
{
    const struct scan *scan = context;

    (void)error;
    scan->take(scan->context, batch, scan->bulks[batch->worker].found);
    return READ_GOES_ON;
}

bool scan_inputs(struct scan *scan, struct error *error)
{
    struct job_options *options = &scan->options;
    struct bulk *bulks AUTO_FREE = allocate(options->threads, sizeof *bulks);
    uint64_t chunk_bytes = most_of(
        least_of(file_bytes(&scan->filter->header.geometry) / 2, TEXT_BYTES / options->threads),
        CHUNK_BYTES_MIN);

    scan->bulks = bulks;
    options->lists.kind = scan->filter->header.kind;

    struct reader *reader = reader_open(&(struct reader_setup){.paths = options->inputs,
                                                               .options = &options->lists,
                                                               .threads = options->threads,
                                                               .chunk_bytes = (size_t)chunk_bytes,
                                                               .wants_lines = scan->wants_lines});
    bool ok =
        reader_run(reader,
                   &(struct consumer){.context = scan, .before = look_up, .in_order = hand_over},
                   error) == READ_DONE;
    reader_close(reader);
    for (unsigned i = 0; i < options->threads; i++)
        bulk_free(&bulks[i]);
    return ok;
}
