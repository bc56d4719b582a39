/* SPDX-License-Identifier: BSD-3-Clause */
#include "report/dates.h"

#include "audit/accounts/accounts.h"

#include <stdlib.h>
#include <string.h>

/* A spreadsheet counts its days from the end of 1899. */
enum { SERIAL_DIGITS = 5, SERIAL_OF_1970 = 25569, NUMBERS = 3 };

static int32_t day_of(long year, long month, long day)
{
    if (year < 100)
        year += year < 70 ? 2000 : 1900;
    if (year < 1970 || year > 9999 || month < 1 || month > 12 || day < 1 || day > 31)
        return 0;

    struct tm date = {.tm_year = (int)year - 1900, .tm_mon = (int)month - 1, .tm_mday = (int)day};
    time_t seconds = timegm(&date);

    return date.tm_mday == day ? (int32_t)(seconds / DAY_SECONDS) : 0;
}

bool read_date(const char *text, struct date_readings *date)
{
    size_t first_digits = strspn(text, "0123456789");
    char separator = text[first_digits];
    long numbers[NUMBERS];

    if (first_digits == SERIAL_DIGITS && !separator) {
        date->day_first = date->month_first = (int32_t)strtol(text, NULL, 10) - SERIAL_OF_1970;
        return date->day_first > 0;
    }
    for (size_t i = 0; i < NUMBERS; i++) {
        char *end;

        numbers[i] = strtol(text, &end, 10);
        text = end + strspn(end, "-/. ");
    }
    if (first_digits == 4) {
        date->day_first = date->month_first = day_of(numbers[0], numbers[1], numbers[2]);
    } else {
        date->day_first = day_of(numbers[2], numbers[1], numbers[0]);
        /* No country writes the month first with dots. */
        date->month_first =
            separator == '.' ? date->day_first : day_of(numbers[2], numbers[0], numbers[1]);
    }
    return date->day_first || date->month_first;
}
