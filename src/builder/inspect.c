/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/inspect.h"

#include "filter/place.h"
#include "util/memory.h"
#include "util/system.h"
#include "util/workers.h"

#include <stdatomic.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

enum { WINDOW_BYTES = 256 << 10, PROBES_MIN = 1024, INSPECTORS_MAX = 8 };

/* So far above the filter's own rate that chance never reaches it. */
#define HITS_ALLOWED(rate) (4 * (rate) + 0.05)

struct inspection {
    struct filter draft;
    uint64_t step;   /* blocks in a window */
    uint64_t probes; /* of each window */
    uint64_t seed;   /* which the child never saw */
    uint8_t *buffers;
    _Atomic uint64_t hits;
    int sync_error;
};

static bool is_valid(const struct job *job)
{
    uint8_t page[PAGE_BYTES];
    struct header decoded;
    struct stat status;
    uint64_t seal;

    header_encode(&job->header, page);
    return header_decode(page, &decoded, &seal) == FAULT_NONE &&
           fstat(job->output.fd, &status) == 0 &&
           (uint64_t)status.st_size == file_bytes(&job->header.geometry);
}

static bool inspect_window(struct inspection *inspection, unsigned worker, uint64_t index,
                           struct error *error)
{
    const struct geometry *geometry = &inspection->draft.header.geometry;
    struct block_window window =
        window_at(geometry, index, inspection->step,
                  inspection->buffers + worker * inspection->step * geometry->block_bytes);
    uint64_t share = UINT64_MAX / geometry->blocks;

    if (!window_read(&window, &inspection->draft, error))
        return false;
    for (uint64_t i = 0; i < inspection->probes; i++) {
        uint64_t chance = mix(inspection->seed + index * inspection->probes + i);
        struct key key = {.high =
                              window.first * share + multiply_high(chance, window.count * share),
                          .low = mix(chance)};
        bool found = false;

        if (block_of(geometry, key) - window.first < window.count)
            window_test(&window, &key, 1, &found);
        inspection->hits += found;
    }
    return true;
}

/* The disk finishes its work meanwhile. */
static bool inspect_or_sync(void *context, unsigned worker, uint64_t index, struct error *error)
{
    struct inspection *inspection = context;

    if (index > 0)
        return inspect_window(inspection, worker, index - 1, error);
    inspection->sync_error = fdatasync(inspection->draft.fd) == 0 ? 0 : errno;
    return true;
}

static bool is_sound(struct inspection *inspection, unsigned threads, struct error *error)
{
    const struct header *header = &inspection->draft.header;
    uint64_t step = blocks_in(&header->geometry, WINDOW_BYTES);
    uint64_t windows = (header->geometry.blocks + step - 1) / step;

    threads = (unsigned)least_of(least_of(threads, windows), INSPECTORS_MAX) + 1;

    uint8_t *buffers AUTO_FREE =
        reallocate(NULL, threads, (size_t)(step * header->geometry.block_bytes));

    inspection->step = step;
    inspection->buffers = buffers;
    inspection->probes = PROBES_MIN / windows + 1;
    if (getrandom(&inspection->seed, sizeof inspection->seed, 0) < 0)
        inspection->seed = (uint64_t)(seconds_now() * 1e9);

    bool ok = run_jobs(
        &(struct jobs){.count = windows + 1, .run = inspect_or_sync, .context = inspection},
        threads, error);

    inspection->buffers = NULL;
    return ok && (double)inspection->hits <=
                     (double)(windows * inspection->probes) *
                         HITS_ALLOWED(expected_rate(&header->geometry, header->entries));
}

static bool holds_all_of(const struct job *job, const struct filter *base)
{
    const struct geometry *geometry = &job->header.geometry;
    uint8_t *old AUTO_FREE = allocate(2, WINDOW_BYTES), *new = old + WINDOW_BYTES;
    uint64_t in_block = 0, data_bytes = geometry->block_bytes - CHECKSUM_BYTES;
    unsigned lost = 0;

    for (uint64_t offset = PAGE_BYTES; offset < file_bytes(geometry); offset += WINDOW_BYTES) {
        size_t size = (size_t)least_of(WINDOW_BYTES, file_bytes(geometry) - offset);

        if (!read_at(base->fd, old, size, offset) || !read_at(job->output.fd, new, size, offset))
            return false;
        for (size_t at = 0, part; at < size; at += part) {
            bool is_data = in_block < data_bytes;

            part = (size_t)least_of(size - at,
                                    (is_data ? data_bytes : geometry->block_bytes) - in_block);
            for (size_t i = at; is_data && i < at + part; i++)
                lost |= old[i] & ~(unsigned)new[i];
            in_block = (in_block + part) % geometry->block_bytes;
        }
    }
    return lost == 0;
}

bool inspect_draft(const struct job *job, const struct filter *base, struct error *error)
{
    struct inspection inspection = {.draft = {.fd = job->output.fd,
                                              .path = job->options.path,
                                              .header = job->header,
                                              .seal = header_seal(&job->header)}};
    struct error cause = {.text = ""};
    bool ok = is_valid(job) && is_sound(&inspection, job->options.threads, &cause) &&
              (!base || holds_all_of(job, base));

    errno = inspection.sync_error;
    if (errno != 0)
        return fail_errno(error, "%s: cannot write", job->output.path);
    return ok || fail(error, "%s: is left as it was, since the new filter came out wrong%s%s",
                      job->options.path, cause.text[0] ? ": " : "", cause.text);
}
