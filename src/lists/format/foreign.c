/* SPDX-License-Identifier: BSD-3-Clause */
/* Files that are known not to be lists, and what to do with each. */
#include "lists/format/detect.h"

#include "filter/format.h"
#include "lists/input/filenames.h"
#include "paths.h"
#include "util/system.h"

/* An array of strings or objects, or an object. One odd password does not look like that. */
static bool is_json(struct span head)
{
    if (span_starts_with(head, BYTE_ORDER_MARK))
        head = span_after(head, 3);
    head = span_trim(head);
    if (head.size < 4 || (head.bytes[0] != '[' && head.bytes[0] != '{'))
        return false;

    struct span rest = span_trim(span_after(head, 1));
    while (rest.size > 1 && (rest.bytes[0] == '{' || rest.bytes[0] == '['))
        rest = span_trim(span_after(rest, 1));
    for (size_t at = 1; rest.bytes[0] == '"' && at < rest.size && rest.bytes[at] != '\n'; at++) {
        if (rest.bytes[at] == '"') {
            rest = span_trim(span_after(rest, at + 1));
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

static bool is_document(struct span head, const char *name)
{
    /* The last is the index of an Office file that was opened as the archive that it is. */
    return span_starts_with(head, "%PDF-") || span_starts_with(head, "{\\rtf") ||
           span_starts_with(head, "\xD0\xCF\x11\xE0") ||
           (span_starts_with(head, "PK\3\4") && is_named_like_document(name)) ||
           strcmp(base_name(name), "[Content_Types].xml") == 0;
}

/* This advice must work for `build` and for `update` alike. */
#define USE_RESULT " >words.txt\", and use that file in its place"

bool check_not_foreign(struct span head, const char *name, const struct list_options *options,
                       struct error *error)
{
    if (!options->literal && is_document(head, name))
        return fail(error,
                    "is a document or a spreadsheet, which cannot be read: save it as text or CSV");
    if (options->format != FORMAT_AUTO)
        return true;
    if (span_starts_with(head, FILTER_MAGIC))
        return fail(error,
                    "is a bloompw filter, whose entries cannot be read back: move it to " STATE_DIR
                    " as NAME.bloom, or use the lists that it was made from");
    if (span_starts_with(head, "PWQ0") && memchr(head.bytes, '\0', head.size))
        return fail(error,
                    "is a filter of passwdqc's pwqfilter, whose entries cannot be read back: "
                    "use the lists that it was made from in its place");
    if (cracklib_stem(head, name) > 0)
        return fail(
            error,
            "is part of cracklib's packed dictionary: run \"cracklib-unpacker %.*s" USE_RESULT,
            (int)cracklib_stem(head, name), name);
    if (head.size > 1 && (uint8_t)head.bytes[0] <= 3 &&
        (stem_before(name, ".cwl") > 0 || (head.bytes[0] == 2 && head.bytes[1] == 0)))
        return fail(
            error, "is one of aspell's compressed word lists: run \"zcat -f %s | precat" USE_RESULT,
            name);
    if (is_json(head) && !(options->may_be_typed && !memchr(head.bytes, '{', head.size)))
        return fail_for_option(error,
                               "is JSON: if it is no list, leave it out; for an array of strings, "
                               "run \"jq -r '.[]' %s" USE_RESULT
                               "; if each line is a password, use --format plain",
                               name);
    return true;
}
