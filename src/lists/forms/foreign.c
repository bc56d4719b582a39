/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/forms/foreign.h"

#include "filter/format.h"
#include "lists/source.h"
#include "paths.h"
#include "util/system.h"

#include <strings.h>

#define INTO_BUILD " | bloompw build -"

/* An array of strings or objects, or an object. One odd password is not enough to look like that.
 */
static bool is_json(struct span head)
{
    if (span_starts_with(head, "\xEF\xBB\xBF"))
        head = (struct span){.bytes = head.bytes + 3, .size = head.size - 3};
    head = span_trim(head);
    if (head.size < 4 || (head.bytes[0] != '[' && head.bytes[0] != '{'))
        return false;

    struct span rest = span_trim((struct span){.bytes = head.bytes + 1, .size = head.size - 1});
    while (rest.size > 1 && (rest.bytes[0] == '{' || rest.bytes[0] == '['))
        rest = span_trim((struct span){.bytes = rest.bytes + 1, .size = rest.size - 1});
    for (size_t at = 1; rest.bytes[0] == '"' && at < rest.size && rest.bytes[at] != '\n'; at++) {
        if (rest.bytes[at] == '"') {
            rest =
                span_trim((struct span){.bytes = rest.bytes + at + 1, .size = rest.size - at - 1});
            return rest.size > 0 && strchr(",:]", rest.bytes[0]);
        }
        at += rest.bytes[at] == '\\';
    }
    return false;
}

/* The length of the name that cracklib's three files share, or 0. */
static size_t cracklib_stem(struct span head, const char *name)
{
    size_t stem = stem_before(name, ".pwd") + stem_before(name, ".pwi") + stem_before(name, ".hwm");

    return memchr(head.bytes, '\0', head.size) ? stem : 0;
}

bool check_not_foreign(struct span head, const char *name, struct error *error)
{
    if (span_starts_with(head, FILTER_MAGIC))
        return fail(error,
                    "is a bloompw filter, whose entries cannot be read back: copy it to " STATE_DIR
                    " as NAME.bloom, or build from its lists");
    if (span_starts_with(head, "PWQ0") && memchr(head.bytes, '\0', head.size))
        return fail(error,
                    "is a filter of passwdqc's pwqfilter, whose entries cannot be read back: "
                    "run \"bloompw build\" on the lists that it was made from");
    if (cracklib_stem(head, name) > 0)
        return fail(
            error,
            "is part of cracklib's packed dictionary: use \"cracklib-unpacker %.*s" INTO_BUILD "\"",
            (int)cracklib_stem(head, name), name);
    if (head.size > 1 && (uint8_t)head.bytes[0] <= 3 &&
        (stem_before(name, ".cwl") > 0 || (head.bytes[0] == 2 && head.bytes[1] == 0)))
        return fail(error,
                    "is one of aspell's compressed word lists: use \"zcat -f %s | precat" INTO_BUILD
                    "\"",
                    name);
    if (is_json(head))
        return fail(error,
                    "is JSON: for an array of strings, use \"jq -r '.[]' %s" INTO_BUILD
                    "\"; or use --format plain if each line is a password",
                    name);
    return true;
}

bool is_named_like_readme(const char *name)
{
    static const char *const stems[] = {"readme",  "license",   "licence",
                                        "copying", "copyright", "notice",
                                        "authors", "changelog", "contributing"};

    name = base_name(name);
    for (size_t i = 0; i < COUNT_OF(stems); i++)
        if (strncasecmp(name, stems[i], strlen(stems[i])) == 0 &&
            strchr(".", name[strlen(stems[i])]))
            return true;
    return strncmp(name, "README", 6) == 0 || stem_before(name, ".md") > 0;
}
