/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/accounts/banners.h"

#include <string.h>

static bool starts_with(const char *line, const char *start)
{
    return strncmp(line, start, strlen(start)) == 0;
}

/* With -ts, each message begins with a time such as "[2026-03-04 05:06:07] ". */
static const char *after_time(const char *line)
{
    size_t size = line[0] == '[' ? strspn(line + 1, "0123456789-:,. ") : 0;

    return size >= strlen("2026-03-04") && starts_with(line + 1 + size, "] ") ? line + size + 3
                                                                              : line;
}

static void note_part(struct export *export, const char *message)
{
    if (strstr(message, "LSA Secrets") || strstr(message, "cached domain") ||
        strstr(message, "cached hashes"))
        export->section = IN_OTHER_SECRETS;
    else if (strstr(message, "SAM hashes"))
        export->section = IN_LOCAL_ACCOUNTS;
    else
        export->section = IN_ACCOUNTS;
}

bool take_banner(struct export *export, const char *line)
{
    const char *text = after_time(line);

    if (text[0] != '[' || !text[1] || !strchr("*+!-", text[1]) || text[2] != ']' ||
        (text[3] && text[3] != ' '))
        return (starts_with(line, "Impacket v") || starts_with(line, "- ") || line[0] == '#') &&
               !has_further_hash(line, 1);
    /* These programs write their errors among their results, and still end with success. */
    if (text[1] == '-' || (text[1] == '!' && strstr(text, "skipping")))
        export_doubt_end(export, export->lines.number,
                         "the exporter reports an error here, so the export may be cut short");
    else if (strstr(text, "] Dumping ") || strstr(text, "] Cleaning up"))
        note_part(export, text);
    return true;
}
