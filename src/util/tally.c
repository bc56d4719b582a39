/* SPDX-License-Identifier: BSD-3-Clause */
#include "util/tally.h"

void tally_add(struct tally *sum, const struct tally *part)
{
    for (int fate = 0; fate < FATES; fate++)
        sum->lines[fate] += part->lines[fate];
    sum->readings += part->readings;
    sum->recoded += part->recoded;
    sum->undecoded += part->undecoded;
}
