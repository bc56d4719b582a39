/* SPDX-License-Identifier: BSD-3-Clause */
#include "fetch/fetch.h"

#include "builder/output.h"
#include "fetch/draft.h"
#include "util/memory.h"
#include "util/progress.h"
#include "util/units.h"

#include <inttypes.h>
#include <math.h>
#include <time.h>
#include <unistd.h>

enum {
    SAMPLE_STRIDE = 1024,
    CHECKPOINT_RANGES = 1 << 14,
    CHECKPOINT_SECONDS = 30,
    /* An older part would leave the new filter without recent breaches. */
    RESUME_SECONDS_MAX = 45 * 24 * 3600,
};

struct fetch {
    double paused_until;
    const struct fetch_options *options;
    struct header *header;
    struct checkpoint state;
    struct output output;
    struct draft draft;
    struct error last_failure; /* of a range that is still missing */
    struct progress progress;
    uint64_t first_prefix; /* of this run */
    double saved_at;
    bool is_useless; /* the part on disk cannot be resumed */
};

struct sample {
    uint64_t ranges, kept;
};

static bool count_sample(void *context, uint32_t prefix, const struct key_list *range,
                         const char *why, struct error *error)
{
    struct sample *sample = context;

    (void)prefix, (void)why, (void)error;
    sample->ranges += range != NULL;
    sample->kept += range ? range->count : 0;
    return true;
}

static uint64_t purpose_of(const struct fetch_options *options)
{
    char *text AUTO_FREE =
        format_string("%s %" PRIu64 " %a %d%s", options->service.url, options->service.min_count,
                      options->sizing.rate, options->sizing.compact,
                      options->service.kind == KEY_NTLM ? " ntlm" : "");

    return checksum_continue(0, (const uint8_t *)text, strlen(text));
}

static bool take_sample(struct fetch *fetch, struct error *error)
{
    struct sample sample = {.ranges = 0};
    struct download download = {.service = &fetch->options->service,
                                .paused_until = &fetch->paused_until,
                                .first = SAMPLE_STRIDE / 2,
                                .stride = SAMPLE_STRIDE,
                                .deliver = count_sample,
                                .context = &sample};

    if (!download_ranges(&download, error))
        return false;
    fetch->state = (struct checkpoint){
        .purpose = purpose_of(fetch->options),
        .started = (uint64_t)time(NULL),
        .estimate = sample.kept * PREFIXES / most_of(sample.ranges, 1),
        .wire_bytes = download.wire_bytes * PREFIXES / most_of(sample.ranges, 1),
    };
    return true;
}

static bool announce_sizes(struct fetch *fetch, struct error *error)
{
    const struct checkpoint *state = &fetch->state;
    double sampled = (double)state->estimate / SAMPLE_STRIDE;
    /* Four standard errors above the sample, and something even if it was empty. */
    uint64_t capacity = (uint64_t)(sampled + 4 * sqrt(sampled) + 10) * SAMPLE_STRIDE;

    *fetch->header = (struct header){.kind = fetch->options->service.kind};
    if (!size_filter(&fetch->options->sizing, capacity, fetch->header))
        return fail(error, "no filter can be made that size");

    struct fetch_sizes sizes = {.download_bytes = state->wire_bytes,
                                .filter_bytes = file_bytes(&fetch->header->geometry),
                                .hashes = state->estimate,
                                .min_count = fetch->options->service.min_count};

    notify(&fetch->options->service.listener, NOTICE_FETCH_SIZES, .sizes = &sizes);
    return true;
}

static bool save(struct fetch *fetch, struct error *error)
{
    fetch->saved_at = seconds_now();
    return draft_save(&fetch->draft, error);
}

static bool put_off(struct fetch *fetch, uint32_t prefix, const char *why, struct error *error)
{
    struct checkpoint *state = &fetch->state;

    if (state->missing_count == MISSING_MAX)
        return fail(error, "range %05X: %s; and %d ranges have been put off already", prefix, why,
                    MISSING_MAX);
    notify(&fetch->options->service.listener, NOTICE_RANGE_PUT_OFF, .count = prefix, .detail = why);
    state->missing[state->missing_count++] = prefix;
    return true;
}

static bool insert_range(void *context, uint32_t prefix, const struct key_list *range,
                         const char *why, struct error *error)
{
    struct fetch *fetch = context;
    struct checkpoint *state = &fetch->state;

    if (range ? !draft_add(&fetch->draft, range, error) : !put_off(fetch, prefix, why, error))
        return false;
    state->next_prefix = prefix + 1;
    progress_update(&fetch->progress, state->next_prefix - fetch->first_prefix,
                    (double)state->next_prefix / PREFIXES);

    /* The last checkpoint waits until the last blocks are written. */
    if (state->next_prefix == PREFIXES)
        return draft_finish(&fetch->draft, error) && save(fetch, error);
    return (state->next_prefix % CHECKPOINT_RANGES != 0 &&
            seconds_now() - fetch->saved_at < CHECKPOINT_SECONDS) ||
           save(fetch, error);
}

static bool fill_in_range(void *context, uint32_t prefix, const struct key_list *range,
                          const char *why, struct error *error)
{
    struct fetch *fetch = context;

    if (!range) {
        notify(&fetch->options->service.listener, NOTICE_RANGE_FAILED, .count = prefix,
               .detail = why);
        error_set(&fetch->last_failure, "range %05X: %s", prefix, why);
        return true;
    }
    return draft_fill_in(&fetch->draft, prefix, range, error) && save(fetch, error);
}

static bool download_missing(struct fetch *fetch, struct error *error)
{
    const struct checkpoint before = fetch->state;
    struct download download = {.service = &fetch->options->service,
                                .paused_until = &fetch->paused_until,
                                .prefixes = before.missing,
                                .deliver = fill_in_range,
                                .context = fetch};

    while (!before.settled && download.prefix_count < before.missing_count &&
           draft_has_passed(&fetch->draft, before.missing[download.prefix_count]))
        download.prefix_count++;
    if (download.prefix_count == 0)
        return true;
    notify(&fetch->options->service.listener, NOTICE_ASKING_AGAIN, .count = download.prefix_count);
    return download_ranges(&download, error);
}

static bool download_rest(struct fetch *fetch, struct error *error)
{
    const struct checkpoint *state = &fetch->state;
    struct download download = {.service = &fetch->options->service,
                                .paused_until = &fetch->paused_until,
                                .first = (uint32_t)state->next_prefix,
                                .stride = 1,
                                .deliver = insert_range,
                                .context = fetch};

    if (state->next_prefix == PREFIXES)
        return true;
    /* Make room among those that are put off. */
    if (!draft_resume(&fetch->draft, error) ||
        (state->missing_count > MISSING_MAX / 2 && !download_missing(fetch, error)))
        return false;
    fetch->first_prefix = state->next_prefix;
    fetch->saved_at = seconds_now();
    progress_start(&fetch->progress, "fetching", "ranges");
    fetch->progress.share_at_start = (double)state->next_prefix / PREFIXES;

    bool ok = download_ranges(&download, error);
    progress_end(&fetch->progress);
    return ok;
}

static bool check_missing(const struct fetch *fetch, struct error *error)
{
    uint64_t missing = fetch->state.missing_count;

    if (missing > fetch->options->allow_missing && !fetch->state.settled)
        return fail(error,
                    "%s; %s range%s missing: try again later, or go on without by "
                    "--allow-missing %s",
                    fetch->last_failure.text, WITH_COMMAS(missing), missing == 1 ? " is" : "s are",
                    WITH_COMMAS(missing));
    for (size_t i = 0; i < missing; i++)
        notify(&fetch->options->service.listener, NOTICE_RANGE_MISSING,
               .count = fetch->state.missing[i]);
    return true;
}

static bool check_result(struct fetch *fetch, struct error *error)
{
    struct header *header = fetch->header;

    header->entries = fetch->state.entries;
    header->identity = fetch->state.identity;
    header->missing_ranges = fetch->state.missing_count;
    fetch->is_useless = header->entries == 0 || is_overfull(header);
    if (header->entries == 0)
        return fail(error, "no hash has a count that high; lower --min-count");
    return !fetch->is_useless ||
           fail(error,
                "the service sent %s hashes where the sample promised %s, so the filter "
                "would be overfull",
                WITH_COMMAS(header->entries), WITH_COMMAS(fetch->state.estimate));
}

static bool find_part(struct fetch *fetch)
{
    struct checkpoint *state = &fetch->state;

    if (!checkpoint_load(state, fetch->output.fd))
        return false;
    if (state->purpose != purpose_of(fetch->options) ||
        (uint64_t)time(NULL) > state->started + RESUME_SECONDS_MAX) {
        notify(&fetch->options->service.listener, NOTICE_PART_DISCARDED,
               .subject = fetch->output.draft);
        return false;
    }
    notify(&fetch->options->service.listener, NOTICE_RESUMING, .count = state->next_prefix,
           .total = PREFIXES);
    return true;
}

static bool run(struct fetch *fetch, struct error *error)
{
    struct output *output = &fetch->output;
    const struct geometry *geometry = &fetch->header->geometry;

    if (!output_open(output, fetch->options->path, fetch->options->service.listener, error) ||
        !output_resume(output, error))
        return false;
    if (!find_part(fetch)) {
        if (!take_sample(fetch, error))
            return false;
        if (ftruncate(output->fd, 0) != 0)
            return fail_errno(error, "%s", output->draft);
    }
    if (!announce_sizes(fetch, error) || !output_reserve(output, geometry, error))
        return false;
    fetch->draft = (struct draft){.output = output, .geometry = geometry, .state = &fetch->state};
    if (!download_rest(fetch, error) || !download_missing(fetch, error) ||
        !check_missing(fetch, error) || !check_result(fetch, error) ||
        !draft_settle(&fetch->draft, error) ||
        !reseal(output, fetch->header, 1, &fetch->draft.damaged, error))
        return false;
    if (output_commit(output, fetch->header, error))
        return true;
    checkpoint_save(&fetch->state, output->fd); /* the header may have replaced it */
    return false;
}

bool fetch_filter(const struct fetch_options *options, struct header *header, struct error *error)
{
    struct fetch fetch = {.options = options, .header = header};
    struct checkpoint saved;

    if (options->dry_run)
        return take_sample(&fetch, error) && announce_sizes(&fetch, error);

    bool ok = run(&fetch, error);
    if (!ok && fetch.output.fd >= 0) {
        fetch.output.keep_draft =
            !fetch.is_useless && !fetch.draft.damaged && checkpoint_load(&saved, fetch.output.fd);
        if (fetch.output.keep_draft)
            notify(&options->service.listener, NOTICE_PART_KEPT, .subject = options->path,
                   .detail = fetch.output.draft);
    }
    draft_close(&fetch.draft);
    output_close(&fetch.output);
    return ok;
}
