/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/format/probe.h"

#include "lists/encoding/transcode.h"
#include "lists/format/detect.h"
#include "util/memory.h"

#include <strings.h>

/* A dictionary's own word on its encoding counts for more than an option for all the files. */
static struct legacy given_encoding(const char *name, const struct list_options *options)
{
    bool may_be_dictionary = options->format == FORMAT_AUTO || options->format == FORMAT_DICTIONARY;
    char *declared AUTO_FREE = may_be_dictionary ? affix_file_encoding(name) : NULL;
    struct legacy given = {.source = LEGACY_NONE};

    if (declared && (!options->encoding || encoding_is_known(declared))) {
        snprintf(given.name, sizeof given.name, "%s", declared);
        given.source = strcasecmp(declared, "UTF-8") == 0 ? LEGACY_NONE : LEGACY_DECLARED;
    } else if (options->encoding) {
        snprintf(given.name, sizeof given.name, "%s", options->encoding);
        /* A line that a filter has only as it stands is not there in this encoding. */
        given.source = options->is_verifying ? LEGACY_DECLARED : LEGACY_NAMED;
    }
    return given;
}

static bool choose_encoding(struct stream **stream, const struct probe *probe,
                            struct list_plan *plan, struct error *error)
{
    const char *name = probe->files->name;
    struct legacy given = given_encoding(name, probe->options);
    const char *wide = wide_encoding_of(*stream, given.source ? given.name : NULL);

    if (!check_not_foreign(head_of(*stream), name, probe->options, error))
        return false;
    if (wide) {
        snprintf(plan->wide, sizeof plan->wide, "%s", wide);
        *stream = transcode(*stream, wide);
        return check_not_foreign(head_of(*stream), name, probe->options, error);
    }
    if (given.source && encoding_extends_ascii(given.name))
        plan->legacy = given;
    return true;
}

/* The whole lines of the file's beginning. */
static struct span first_lines(struct stream *stream)
{
    struct span head = head_of(stream);

    if (!stream->ended || stream->head_size > head.size)
        head.size = whole_lines(head.bytes, head.size);
    return head;
}

static bool choose_format(struct stream *stream, const struct probe *probe, struct list_plan *plan,
                          struct error *error)
{
    const struct list_options *options = probe->options;
    char *copy AUTO_FREE = NULL;

    if (!options->literal)
        legacy_judge(&plan->legacy, probe->sample, first_lines(stream), stream);

    struct span head = options->literal
                           ? first_lines(stream)
                           : legacy_convert_text(&plan->legacy, first_lines(stream), &copy);

    /* Counts that are asked for must be found. */
    plan->is_typed = options->may_be_typed && options->format == FORMAT_AUTO &&
                     (options->min_count <= 1 || options->column);
    if (probe->range_kind && plan->prefix[0] && !options->format && !looks_like_range(head))
        plan->format =
            probe->range_kind == KEY_SHA1 ? FORMAT_SHA1 : FORMAT_NTLM; /* fails, by line */
    else if (!detect_format(head, probe->files->name, options, plan, error))
        return false;

    if (options->takes_only_headings && is_hashed(plan->format)) {
        plan->format = FORMAT_PLAIN;
        plan->is_typed = plan->is_heading = true;
        plan->prefix[0] = '\0';
        plan->doubt = NULL;
        return true;
    }

    plan->is_typed &= list_formats[plan->format].may_be_typed && !plan->table.hashes;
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

static const char *main_encoding(const struct list_plan *plan, const struct tally *tally)
{
    if (plan->wide[0])
        return plan->wide;
    if (plan->legacy.source > LEGACY_JUDGED ||
        (plan->legacy.name[0] && 2 * tally->recoded > tally->lines[FATE_KEPT]))
        return plan->legacy.name;
    return "UTF-8";
}

void describe_plan(const struct list_plan *plan, const struct tally *tally,
                   char text[DESCRIPTION_BYTES])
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
    snprintf(text, DESCRIPTION_BYTES, "%.47s%.20s, %.26s%s%.50s", plan->packing,
             main_encoding(plan, tally),
             plan->is_heading ? "words above the hashes" : list_formats[plan->format].description,
             table->hashes ? " of hashes" : "", column);
}

bool probe_list(struct stream **stream, const struct probe *probe, struct list_plan *plan,
                struct error *error)
{
    memcpy(plan->packing, probe->files->packing, sizeof plan->packing);
    probe->sample->size = probe->sample->judged_size = probe->sample->seen_ahead = 0;
    if (!choose_encoding(stream, probe, plan, error))
        return false;
    /* An empty file has no kind. An error in reading comes out later, with its line. */
    if (probe->files->error.text[0] || head_of(*stream).size == 0)
        return true;
    if (!choose_format(*stream, probe, plan, error))
        return false;
    plan->kind = kind_for(plan, probe->options);
    return true;
}
