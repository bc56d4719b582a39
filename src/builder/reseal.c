/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/output.h"

#include "util/memory.h"
#include "util/system.h"
#include "util/workers.h"

#include <stdatomic.h>
#include <stdlib.h>

enum { STEP = 128 }; /* pages */

struct resealing {
    const struct output *output;
    const struct geometry *geometry;
    uint64_t seal;
    uint8_t *buffers;
    atomic_bool damaged;
};

static bool reseal_window(void *context, unsigned worker, uint64_t job, struct error *error)
{
    struct resealing *resealing = context;
    const struct output *output = resealing->output;
    struct block_window window = window_at(resealing->geometry, job, STEP,
                                           resealing->buffers + (size_t)worker * STEP * PAGE_BYTES);

    if (!read_at(output->fd, window.bytes, window_size(&window),
                 block_offset(window.geometry, window.first)))
        return fail_errno(error, "%s: cannot read the new filter back", output->path);
    for (uint64_t index = window.first; index < window.first + window.count; index++) {
        uint8_t *checksum = block_at(&window, index) + PAGE_BYTES - CHECKSUM_BYTES;
        uint64_t found = window_seal_of(&window, index);

        if (found != DRAFT_SEAL && found != resealing->seal) {
            resealing->damaged = true;
            return fail(error, "%s: the unfinished filter is damaged", output->path);
        }
        store_le64(checksum, load_le64(checksum) ^ found ^ resealing->seal);
    }
    return output_write(output, &window, true, error);
}

bool reseal(const struct output *output, const struct header *header, unsigned threads,
            bool *damaged, struct error *error)
{
    struct resealing resealing = {.output = output,
                                  .geometry = &header->geometry,
                                  .seal = header_seal(header),
                                  .buffers = allocate(threads, STEP * PAGE_BYTES)};
    struct jobs jobs = {.count = (header->geometry.blocks + STEP - 1) / STEP,
                        .run = reseal_window,
                        .context = &resealing,
                        .label = "sealing",
                        .unit = "blocks",
                        .units = header->geometry.blocks};
    bool ok = run_jobs(&jobs, threads, error);

    *damaged = resealing.damaged;
    free(resealing.buffers);
    return ok;
}
