/* SPDX-License-Identifier: BSD-3-Clause */
/* Usage: rate PROBES. Counts the false hits of a filter that was sized for 1e-9. */
#include "../tests/support/synthetic.h"
#include "builder/blocks.h"
#include "builder/sizing.h"
#include "util/memory.h"
#include "util/workers.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { ENTRIES = 200000, BATCH = 1000, JOB = 10000 * BATCH };

static atomic_ulong hits;

static bool probe(void *window, unsigned worker, uint64_t job, struct error *error)
{
    uint64_t state = mix(job + 2);
    struct key keys[BATCH];
    bool found[BATCH];

    (void)worker, (void)error;
    for (int done = 0; done < JOB; done += BATCH) {
        for (int i = 0; i < BATCH; i++)
            keys[i] = random_key(&state);
        window_test(window, keys, BATCH, found);
        for (int i = 0; i < BATCH; i++)
            if (found[i])
                hits++;
    }
    return true;
}

int main(int argc, char **argv)
{
    uint64_t jobs = argc > 1 ? (uint64_t)ceil(strtod(argv[1], NULL) / JOB) : 0, state = mix(1);
    struct error error = {.text = ""};
    struct header header;

    if (jobs == 0 || !size_filter(&(struct sizing){.rate = 1e-9}, ENTRIES, &header))
        return 2;

    struct block_window window = {.geometry = &header.geometry,
                                  .first = 0,
                                  .count = header.geometry.blocks,
                                  .bytes = allocate(header.geometry.blocks, PAGE_BYTES)};
    for (int i = 0; i < ENTRIES; i++) {
        struct key key = random_key(&state);
        window_insert(&window, &key, 1);
    }
    run_jobs(&(struct jobs){.count = jobs,
                            .run = probe,
                            .context = &window,
                            .label = "probing",
                            .unit = "keys",
                            .units = jobs * JOB},
             available_threads(), &error);

    double probes = (double)jobs * JOB;
    printf("promised 1e-9: %lu false hits in %.3g probes, a rate of %.2g (standard error %.1g)\n",
           (unsigned long)hits, probes, (double)hits / probes, sqrt((double)hits) / probes);
    free(window.bytes);
    return 0;
}
