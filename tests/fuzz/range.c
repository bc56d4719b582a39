/* SPDX-License-Identifier: BSD-3-Clause */
/* A reply of the range service. */
#include "fetch/range.h"
#include "fuzz.h"
#include "util/memory.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *body = allocate(size + TEXT_PADDING, 1);
    struct key_list range;

    memcpy(body, data, size);
    memset(body + size, '\n', TEXT_PADDING);
    if (parse_range((struct span){.bytes = body, .size = size}, size % 2 ? KEY_NTLM : KEY_SHA1,
                    0x5BAA6, 2, &range, &(struct error){.text = ""}))
        for (size_t i = 0; i < range.count; i++)
            require(range.keys[i].high >> 44 == 0x5BAA6 &&
                    (i == 0 || key_less(range.keys[i - 1], range.keys[i])));
    free(range.keys);
    free(body);
    return 0;
}
