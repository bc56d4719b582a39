/* SPDX-License-Identifier: BSD-3-Clause */
/* Usage: md4 COUNT. Prints the seconds that Nettle needs for so many MD4s on all processors. */
#include "filter/key.h"
#include "util/workers.h"

#include <nettle/md4.h>
#include <stdio.h>
#include <stdlib.h>

static void hash_many(void *count, unsigned worker)
{
    uint8_t digest[MD4_DIGEST_SIZE] = {(uint8_t)worker}; /* as long as eight characters in UTF-16 */
    struct md4_ctx context;

    for (uint64_t i = 0; i < *(uint64_t *)count; i++) {
        md4_init(&context);
        md4_update(&context, sizeof digest, digest);
        NETTLE_FINISH(md4_digest, &context, digest);
    }
}

int main(int argc, char **argv)
{
    uint64_t each = argc == 2 ? (uint64_t)strtod(argv[1], NULL) / available_threads() : 0;
    double started = seconds_now();

    run_workers(available_threads(), hash_many, &each);
    printf("%.2f\n", seconds_now() - started);
    return each == 0;
}
