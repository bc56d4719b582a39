#include "fetch/fetch.h"

#include "builder/census.h"
#include "builder/sequential.h"
#include "fetch/checkpoint.h"
#include "fetch/download.h"
#include "filter/sizing.h"
#include "util/progress.h"
#include "util/units.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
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
    const struct fetch_options *options;
    struct header *header;
    struct checkpoint state;
    struct output output;
    struct sequential writer;
    struct progress progress;
    uint64_t first_prefix; /* of this run */
    double saved_at;
    bool is_useless; /* the part on disk cannot be resumed */
};

static bool count_sample(void *context, uint32_t prefix, const struct range *range,
                         struct error *error)
{
    (void)prefix;
    (void)error;
    *(uint64_t *)context += range->count;
    return true;
}

static uint64_t purpose_of(const struct fetch_options *options)
{
    char *text = format_string("%s %" PRIu64 " %a", options->service.url,
                               options->service.min_count, options->rate);
    uint64_t purpose = checksum_continue(0, (const uint8_t *)text, strlen(text));

    free(text);
    return purpose;
}

static bool take_sample(struct fetch *fetch, struct error *error)
{
    uint64_t kept = 0;
    struct download download = {
        &fetch->options->service, SAMPLE_STRIDE / 2, SAMPLE_STRIDE, count_sample, &kept, 0};

    if (!download_ranges(&download, error))
        return false;
    fetch->state = (struct checkpoint){
        .purpose = purpose_of(fetch->options),
        .started = (uint64_t)time(NULL),
        .estimate = kept * SAMPLE_STRIDE,
        .wire_bytes = download.wire_bytes * SAMPLE_STRIDE,
    };
    return true;
}

static bool announce_sizes(struct fetch *fetch, struct error *error)
{
    const struct checkpoint *state = &fetch->state;
    double sampled = (double)state->estimate / SAMPLE_STRIDE;
    /* Four standard errors above the sample, and something even if it was empty. */
    uint64_t capacity = (uint64_t)(sampled + 4 * sqrt(sampled) + 10) * SAMPLE_STRIDE;

    *fetch->header = (struct header){.kind = KEY_SHA1};
    if (!size_filter(&(struct sizing){.rate = fetch->options->rate}, capacity, fetch->header))
        return fail(error, "no filter can be made that size");

    char *text =
        format_string("download: about %s; filter: %s, for about %s hashes with a count "
                      "of %s or more",
                      BYTES(state->wire_bytes), BYTES(file_bytes(&fetch->header->geometry)),
                      WITH_COMMAS(state->estimate), WITH_COMMAS(fetch->options->service.min_count));
    if (fetch->options->dry_run)
        puts(text);
    else
        note("%s", text);
    free(text);
    return true;
}

static bool save(struct fetch *fetch, struct error *error)
{
    fetch->saved_at = seconds_now();
    return sequential_flush(&fetch->writer, error) &&
           (checkpoint_save(&fetch->state, fetch->output.fd) ||
            fail_errno(error, "%s: cannot write", fetch->output.draft));
}

static bool insert_range(void *context, uint32_t prefix, const struct range *range,
                         struct error *error)
{
    struct fetch *fetch = context;
    struct checkpoint *state = &fetch->state;
    struct census census = {state->entries, state->identity, NULL};

    if (!sequential_add(&fetch->writer, range->keys, range->count, error))
        return false;
    for (size_t i = 0; i < range->count; i++)
        census_add(&census, range->keys[i]);
    if (range->count > 0)
        state->block = block_of(&fetch->header->geometry, range->keys[range->count - 1]);
    state->entries = census.entries;
    state->identity = census.identity;
    state->next_prefix = prefix + 1;
    progress_update(&fetch->progress, state->next_prefix - fetch->first_prefix,
                    (double)state->next_prefix / PREFIXES);

    /* The last checkpoint waits until the last blocks are written. */
    if (state->next_prefix == PREFIXES)
        return sequential_finish(&fetch->writer, error) && save(fetch, error);
    return (state->next_prefix % CHECKPOINT_RANGES != 0 &&
            seconds_now() - fetch->saved_at < CHECKPOINT_SECONDS) ||
           save(fetch, error);
}

static bool download_rest(struct fetch *fetch, struct error *error)
{
    const struct checkpoint *state = &fetch->state;
    struct download download = {
        &fetch->options->service, (uint32_t)state->next_prefix, 1, insert_range, fetch, 0};

    if (state->next_prefix == PREFIXES)
        return true;
    fetch->is_useless =
        state->next_prefix > 0 && !sequential_resume(&fetch->writer, state->block, error);
    if (fetch->is_useless)
        return false;
    fetch->first_prefix = state->next_prefix;
    fetch->saved_at = seconds_now();
    progress_start(&fetch->progress, "fetching", "ranges");
    fetch->progress.share_at_start = (double)state->next_prefix / PREFIXES;

    bool ok = download_ranges(&download, error);
    progress_end(&fetch->progress);
    return ok;
}

static bool check_result(struct fetch *fetch, struct error *error)
{
    struct header *header = fetch->header;

    header->entries = fetch->state.entries;
    header->identity = fetch->state.identity;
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
        note("%s: is too old, or was begun with other options; starting again",
             fetch->output.draft);
        return false;
    }
    note("resuming: %s of %s ranges are in", WITH_COMMAS(state->next_prefix),
         WITH_COMMAS(PREFIXES));
    return true;
}

static bool run(struct fetch *fetch, struct error *error)
{
    struct output *output = &fetch->output;
    const struct geometry *geometry = &fetch->header->geometry;

    if (!output_open(output, fetch->options->path, error) || !output_resume(output, error))
        return false;
    if (!find_part(fetch)) {
        if (!take_sample(fetch, error))
            return false;
        if (ftruncate(output->fd, 0) != 0)
            return fail_errno(error, "%s", output->draft);
    }
    if (!announce_sizes(fetch, error) || !output_reserve(output, geometry, error))
        return false;
    sequential_open(&fetch->writer, output, geometry);
    if (!download_rest(fetch, error) || !check_result(fetch, error) ||
        !sequential_reseal(&fetch->writer, fetch->header, &fetch->is_useless, error))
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
        fetch.output.keep_draft = !fetch.is_useless && checkpoint_load(&saved, fetch.output.fd);
        if (fetch.output.keep_draft)
            note("%s is unchanged; the same command goes on from %s", options->path,
                 fetch.output.draft);
    }
    sequential_close(&fetch.writer);
    output_close(&fetch.output);
    return ok;
}
