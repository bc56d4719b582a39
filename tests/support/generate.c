/* SPDX-License-Identifier: BSD-3-Clause */
/* Prints seeded lists for the tests and the benchmarks. */
#include "synthetic.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PREFIXES = 1 << 20 };

/* 8 to 12 letters and digits, which almost never repeat. */
static void print_plain(uint64_t count, uint64_t state)
{
    char text[16];

    while (count-- > 0) {
        random_text(&state, "abcdefghijklmnopqrstuvwxyz0123456789", 36,
                    8 + (size_t)random_below(&state, 5), text);
        puts(text);
    }
}

static void print_dump(double count, size_t digits, uint32_t stride)
{
    static char lines[SYNTHETIC_RANGE_MAX * SYNTHETIC_LINE_MAX];

    for (uint32_t prefix = 0; prefix < PREFIXES && !ferror(stdout); prefix += stride)
        fwrite(lines, 1, synthetic_range(prefix, count / PREFIXES, digits, 0, lines), stdout);
}

static void print_hashes(uint64_t count, uint64_t state)
{
    while (count-- > 0) {
        struct key key = random_key(&state);
        printf("%016llX%016llX00000000\n", (unsigned long long)key.high,
               (unsigned long long)key.low);
    }
}

int main(int argc, char **argv)
{
    static char buffer[1 << 20];
    double count = argc > 2 ? strtod(argv[2], NULL) : 0;
    uint64_t third = argc > 3 ? strtoull(argv[3], NULL, 10) : 1;

    setvbuf(stdout, buffer, _IOFBF, sizeof buffer);
    fcntl(1, F_SETPIPE_SZ, (int)sizeof buffer);
    if (count <= 0 || third == 0) {
        fputs("Usage: generate plain|random-sha1 COUNT [SEED]\n"
              "       generate sha1|ntlm COUNT [STRIDE]   a sorted dump of about COUNT hashes,\n"
              "                                           or every STRIDE-th prefix of it\n",
              stderr);
        return 2;
    }
    if (strcmp(argv[1], "plain") == 0)
        print_plain((uint64_t)count, mix(third));
    else if (strcmp(argv[1], "random-sha1") == 0)
        print_hashes((uint64_t)count, mix(~third));
    else
        print_dump(count, strcmp(argv[1], "ntlm") == 0 ? 32 : 40, (uint32_t)third);
    return fflush(stdout) != 0;
}
