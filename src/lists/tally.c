/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/tally.h"

#include "util/report.h"
#include "util/units.h"

#include <string.h>

void tally_add(struct tally *sum, const struct tally *part)
{
    for (int fate = 0; fate < FATES; fate++)
        sum->lines[fate] += part->lines[fate];
    sum->readings += part->readings;
    sum->recoded += part->recoded;
}

void tally_report(const struct tally *tally, const char *subject)
{
    static const char *const reasons[FATES] = {
        [FATE_BLANK] = "empty",
        [FATE_COMMENT] = "of comment",
        [FATE_HEADING] = "of title and header",
        [FATE_TOO_LONG] = "too long (over 512 bytes)",
        [FATE_BINARY] = "with a zero byte",
        [FATE_PADDING] = "of padding (count 0)",
        [FATE_RARE] = "under --min-count",
    };
    char why[512] = "";
    uint64_t skipped = 0;

    for (int fate = FATE_KEPT + 1; fate < FATES; fate++) {
        if (tally->lines[fate] == 0)
            continue;
        snprintf(why + strlen(why), sizeof why - strlen(why), "%s%s %s", skipped ? ", " : ": ",
                 WITH_COMMAS(tally->lines[fate]), reasons[fate]);
        skipped += tally->lines[fate];
    }
    if (tally->readings > 0)
        snprintf(why + strlen(why), sizeof why - strlen(why),
                 "; %s more from other ways to read them", WITH_COMMAS(tally->readings));
    note("%s: %s read, %s kept, %s skipped%s", subject,
         WITH_COMMAS(tally->lines[FATE_KEPT] + skipped), WITH_COMMAS(tally->lines[FATE_KEPT]),
         WITH_COMMAS(skipped), why);
    if (tally->recoded > 0)
        note("%s of those %s not UTF-8 and %s read as Windows-1252; --encoding names another",
             WITH_COMMAS(tally->recoded), tally->recoded == 1 ? "was" : "were",
             tally->recoded == 1 ? "was" : "were");
}
