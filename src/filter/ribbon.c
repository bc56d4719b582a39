/* SPDX-License-Identifier: BSD-3-Clause */
#include "filter/ribbon.h"

uint32_t ribbon_bounds(const uint8_t *page, uint32_t bounds[RIBBON_SEGMENTS + 1])
{
    uint32_t slots = load_le16(page + RIBBON_AT_SLOTS);

    bounds[0] = 0;
    for (size_t i = 0; i < RIBBON_SEGMENTS; i++) {
        bounds[i + 1] = load_le16(page + RIBBON_AT_ENDS + 2 * i);
        if (bounds[i + 1] < bounds[i] || bounds[i + 1] >= slots)
            return 0;
    }
    return slots;
}

bool ribbon_holds(const uint8_t page[PAGE_BYTES], struct key key)
{
    uint32_t bounds[RIBBON_SEGMENTS + 1], slots = ribbon_bounds(page, bounds);

    return slots == 0 || ribbon_matches(page, bounds, slots, key);
}
