/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/format/probe.h"

#include "lists/encoding/transcode.h"
#include "lists/format/detect.h"
#include "util/memory.h"
#include "util/units.h"

#include <strings.h>

struct span head_of(struct stream *stream)
{
    stream_peek(stream);
    return span_of(stream->head, (size_t)least_of(stream->head_size, HEAD_BYTES));
}

size_t whole_lines(const char *text, size_t size)
{
    size -= size > 0 && text[size - 1] == '\r';
    while (size > 0 && text[size - 1] != '\n' && text[size - 1] != '\r')
        size--;
    return size;
}

/* A dictionary's own word on its encoding counts for more than an option for all the files. */
static const char *named_encoding(const char *name, const struct list_options *options,
                                  char declared[64])
{
    bool may_be_dictionary = options->format == FORMAT_AUTO || options->format == FORMAT_DICTIONARY;
    char *found AUTO_FREE = may_be_dictionary ? affix_file_encoding(name) : NULL;
    bool counts = found && (!options->encoding || encoding_is_known(found));

    snprintf(declared, 64, "%s", counts ? found : "");
    return !counts ? options->encoding : strcasecmp(declared, "UTF-8") == 0 ? NULL : declared;
}

static bool choose_format(struct stream *stream, const char *name,
                          const struct list_options *options, enum key_kind range_kind,
                          struct list_plan *plan, struct error *error)
{
    bool may_be_typed = options->typed_bytes_max > 0 && options->format == FORMAT_AUTO;

    plan->is_typed = may_be_typed && stream_ends_within(stream, options->typed_bytes_max);

    struct span head = head_of(stream);
    if (!stream->ended || stream->head_size > head.size)
        head.size = whole_lines(head.bytes, head.size);
    if (range_kind != KEY_UNKNOWN && plan->prefix[0] && !options->format && !looks_like_range(head))
        plan->format = range_kind == KEY_SHA1 ? FORMAT_SHA1 : FORMAT_NTLM; /* fails, by line */
    else if (!detect_format(head, name, options, plan, error))
        return false;

    if (options->takes_only_headings && is_hashed(plan->format)) {
        plan->format = FORMAT_PLAIN;
        plan->is_typed = plan->is_heading = true;
        plan->prefix[0] = '\0';
        plan->doubt = NULL;
        return true;
    }

    bool holds_words = list_formats[plan->format].may_be_typed && !plan->table.hashes;
    plan->is_too_long_to_be_typed = may_be_typed && holds_words && !plan->is_typed;
    plan->is_typed &= holds_words;
    if (plan->is_typed)
        plan->pieces = survey_pieces(span_of(stream->head, stream->head_size));
    if (!is_hashed(plan->format))
        plan->prefix[0] = '\0';
    return true;
}

static enum key_kind kind_for(const struct list_plan *plan, const struct list_options *options)
{
    if (is_hashed(plan->format))
        return list_formats[plan->format].hashes;
    if (plan->table.hashes)
        return plan->table.hashes;
    return options->kind ? options->kind : options->case_sensitive ? KEY_SHA1 : KEY_FOLDED;
}

static void describe(struct list_plan *plan, const char *packing)
{
    const struct table_layout *table = &plan->table;
    char column[80] = "";

    if (plan->format == FORMAT_TABLE && table->reach != ONE_FIELD)
        snprintf(column, sizeof column,
                 table->reach == LAST_FIELD ? " (the last column)" : " (from column %zu on)",
                 table->column + 1);
    else if (plan->format == FORMAT_TABLE)
        snprintf(column, sizeof column, " (column %u of %u, %s header)",
                 (unsigned)table->column + 1, (unsigned)table->fields,
                 table->heading_lines ? "with a" : "no");
    snprintf(plan->description, sizeof plan->description, "%.47s%.20s, %.26s%s%.50s", packing,
             plan->encoding[0] ? plan->encoding : "UTF-8",
             plan->is_heading ? "words above the hashes" : list_formats[plan->format].description,
             table->hashes ? " of hashes" : "", column);
}

bool probe_list(struct stream **stream, const struct input_files *files,
                const struct list_options *options, enum key_kind range_kind,
                struct list_plan *plan, struct error *error)
{
    char declared[64];
    const char *encoding = encoding_of(*stream, named_encoding(files->name, options, declared));

    snprintf(plan->encoding, sizeof plan->encoding, "%s", encoding ? encoding : "");
    if (!check_not_foreign(head_of(*stream), files->name, options, error))
        return false;
    if (encoding) {
        *stream = transcode(*stream, encoding);
        if (!check_not_foreign(head_of(*stream), files->name, options, error))
            return false;
    }

    /* An empty file has no kind. An error in reading comes out later, with its line. */
    if (!files->error.text[0] && head_of(*stream).size > 0) {
        if (!choose_format(*stream, files->name, options, range_kind, plan, error))
            return false;
        plan->kind = kind_for(plan, options);
    }
    describe(plan, files->packing);
    return true;
}
