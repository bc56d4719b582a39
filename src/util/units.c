/* SPDX-License-Identifier: BSD-3-Clause */
#include "util/units.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

const char *format_with_commas(uint64_t count, char out[UNIT_TEXT])
{
    char digits[24];
    int size = snprintf(digits, sizeof digits, "%" PRIu64, count), used = 0;

    for (int i = 0; i < size; i++) {
        if (i > 0 && (size - i) % 3 == 0)
            out[used++] = ',';
        out[used++] = digits[i];
    }
    out[used] = '\0';
    return out;
}

const char *format_counted(uint64_t count, const char *one, const char *many, char out[UNIT_TEXT])
{
    snprintf(out, UNIT_TEXT, "%.30s %s", WITH_COMMAS(count), count == 1 ? one : many);
    return out;
}

const char *format_bytes(uint64_t bytes, char out[UNIT_TEXT])
{
    double value = (double)bytes / 1024;
    const char *prefix = "KMGTPE";

    while (value >= 1024) {
        value /= 1024;
        prefix++;
    }
    snprintf(out, UNIT_TEXT, "%.1f %ciB", value, *prefix);
    return out;
}

const char *format_duration(double seconds, char out[UNIT_TEXT])
{
    long whole = lround(fmin(seconds, 1e9));

    if (whole < 60)
        snprintf(out, UNIT_TEXT, "%ld s", whole);
    else if (whole < 3600)
        snprintf(out, UNIT_TEXT, "%ld min %ld s", whole / 60, whole % 60);
    else
        snprintf(out, UNIT_TEXT, "%ld h %ld min", whole / 3600, whole / 60 % 60);
    return out;
}

const char *format_odds(double rate, char out[UNIT_TEXT])
{
    if (rate < 1e-18)
        return "less than 1 in 10^18";

    /* Two significant digits: the model is no more exact than that. */
    double step = pow(10, fmax(0, floor(log10(1 / rate)) - 1));
    snprintf(out, UNIT_TEXT, "1 in %.30s", WITH_COMMAS((uint64_t)(round(1 / rate / step) * step)));
    return out;
}
