/* SPDX-License-Identifier: BSD-3-Clause */
/* For LD_PRELOAD: getrandom() gives the same bytes for the same variable SEED. */
#include "synthetic.h"

#include <stdlib.h>
#include <sys/random.h>

__attribute__((visibility("default"))) ssize_t getrandom(void *buffer, size_t size, unsigned flags)
{
    static uint64_t state;
    const char *seed = getenv("SEED");

    (void)flags;
    if (state == 0 && seed)
        state = strtoull(seed, NULL, 10) << 32;
    for (size_t i = 0; i < size; i++)
        ((uint8_t *)buffer)[i] = (uint8_t)next_word(&state);
    return (ssize_t)size;
}
