/* SPDX-License-Identifier: BSD-3-Clause */
/* The audit's reading of a shadow file. */
#include "audit/shadow.h"
#include "fuzz.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    FILE *stream = fopen(as_file(data, size), "r");
    struct shadow shadow;
    bool ok = shadow_read(&shadow, stream, "input", &(struct error){.text = ""});

    for (size_t i = 0; ok && i < shadow.count; i++)
        require(shadow.accounts[i].name[0] != '-' && !strpbrk(shadow.accounts[i].name, " \n:"));
    shadow_free(&shadow);
    fclose(stream);
    return 0;
}
