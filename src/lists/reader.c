/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/reader.h"

#include "lists/format/parse.h"
#include "lists/format/probe.h"
#include "lists/format/rows.h"
#include "util/memory.h"
#include "util/system.h"
#include "util/units.h"
#include "util/workers.h"

#include <inttypes.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>

/* Most waits are shorter than it takes to wake a thread, so it first yields this many times. */
enum { YIELDS = 200 };

enum { UNDECODED_ONE_IN = 20 };

struct lane {
    struct chunk chunk;
    struct parser parser;
    size_t text_used, keys_used; /* the most so far, for wiping */
};

struct reader {
    struct reader_setup setup;
    struct lane *lanes;
    const struct consumer *consumer;
    _Atomic enum read_status status;

    pthread_mutex_t input_lock;
    struct chunker chunker;
    uint64_t next_ticket;

    pthread_mutex_t turn_lock;
    pthread_cond_t turn_changed;
    _Atomic uint64_t turn;
    struct error *error;

    /* These belong to the thread whose turn it is. */
    uint64_t lines;
    struct row row;
    struct tally file_tally, tally;
    struct reader_totals totals;
    struct progress progress;
};

struct reader *reader_open(const struct reader_setup *setup)
{
    struct reader *reader = allocate(1, sizeof *reader);
    size_t keys = keys_in_chunk(setup->chunk_bytes);

    reader->setup = *setup;
    reader->lanes = allocate(setup->threads, sizeof *reader->lanes);
    for (unsigned i = 0; i < setup->threads; i++) {
        struct lane *lane = &reader->lanes[i];

        lane->chunk.capacity = setup->chunk_bytes;
        lane->chunk.text = allocate_large(setup->chunk_bytes + TEXT_PADDING);
        lane->parser.options = setup->options;
        lane->parser.sha1 = setup->options->on_password ? NULL : TUNED(tuned_sha1(0));
        lane->parser.keys = allocate_large(keys * sizeof(struct key));
        lane->parser.key_room = keys;
        lane->parser.key_lines =
            setup->wants_lines ? allocate_large(keys * sizeof(uint32_t)) : NULL;
    }
    pthread_mutex_init(&reader->input_lock, NULL);
    pthread_mutex_init(&reader->turn_lock, NULL);
    pthread_cond_init(&reader->turn_changed, NULL);
    chunker_open(&reader->chunker, setup->paths, setup->options);
    progress_start(&reader->progress, "reading", "entries");
    reader->progress.visible &= setup->options->listener.wants_progress;
    return reader;
}

static void wait_for_turn(struct reader *reader, uint64_t ticket)
{
    for (int tries = 0; tries < YIELDS && reader->turn != ticket; tries++)
        sched_yield();
    pthread_mutex_lock(&reader->turn_lock);
    while (reader->turn != ticket)
        pthread_cond_wait(&reader->turn_changed, &reader->turn_lock);
    pthread_mutex_unlock(&reader->turn_lock);
}

static bool take_chunk(struct reader *reader, struct chunk *chunk, uint64_t *ticket)
{
    for (int tries = 0; pthread_mutex_trylock(&reader->input_lock) != 0; tries++) {
        if (tries == YIELDS) {
            pthread_mutex_lock(&reader->input_lock);
            break;
        }
        sched_yield();
    }

    /* If a file kills the process, the blame falls on the one that was opened last. */
    if (!reader->chunker.stream && !reader->chunker.in_range_tree)
        wait_for_turn(reader, reader->next_ticket);

    bool taken = reader->status == READ_GOES_ON && chunker_next(&reader->chunker, chunk);
    if (taken)
        *ticket = reader->next_ticket++;
    pthread_mutex_unlock(&reader->input_lock);
    return taken;
}

static void pass_turn(struct reader *reader)
{
    pthread_mutex_lock(&reader->turn_lock);
    reader->turn++;
    pthread_cond_broadcast(&reader->turn_changed);
    pthread_mutex_unlock(&reader->turn_lock);
}

/* A failure outranks a pause, and the first failure is the one that is reported. */
static void change_status(struct reader *reader, enum read_status status, const struct error *error)
{
    pthread_mutex_lock(&reader->turn_lock);
    if (status > reader->status)
        reader->status = status;
    if (status == READ_FAILED && !reader->error->text[0])
        *reader->error = *error;
    pthread_mutex_unlock(&reader->turn_lock);
}

static void tell_of_file(const struct reader *reader, const struct chunk *chunk,
                         struct notice notice)
{
    notice.subject = chunk->name;
    notice.input = chunk->input;
    listener_tell(&reader->setup.options->listener, &notice);
}

/* A large collection has a few lines in every encoding, and is worth having without them. */
static bool check_encoding(const struct reader *reader, const struct chunk *chunk,
                           struct error *error)
{
    const struct tally *tally = &reader->file_tally;

    if (tally->undecoded == 0)
        return true;
    if (tally->undecoded * UNDECODED_ONE_IN < tally->lines[FATE_KEPT]) {
        tell_of_file(reader, chunk,
                     (struct notice){.kind = NOTICE_ENCODING_IN_DOUBT, .count = tally->undecoded});
        return true;
    }
    error->input = chunk->input;
    return fail_for_option(
        error, "%s: is not UTF-8, and the encoding of %s cannot be told: name it with --encoding",
        chunk->name, COUNTED(tally->undecoded, "line"));
}

static void report_file(const struct reader *reader, const struct chunk *chunk)
{
    const struct tally *tally = &reader->file_tally;
    char description[DESCRIPTION_BYTES];

    describe_plan(&chunk->plan, tally, description);
    if (tally->lines[FATE_KEPT] == 0 && reader->lines > 0)
        tell_of_file(reader, chunk, (struct notice){.kind = NOTICE_NO_ENTRY});
    tell_of_file(reader, chunk,
                 (struct notice){.kind = NOTICE_FILE_READ, .detail = description, .tally = tally});
    if (tally->recoded > tally->undecoded)
        tell_of_file(reader, chunk,
                     (struct notice){.kind = NOTICE_ENCODING_JUDGED,
                                     .detail = chunk->plan.legacy.name,
                                     .count = tally->recoded});
}

static bool end_file(struct reader *reader, const struct chunk *chunk, struct error *error)
{
    if (!check_encoding(reader, chunk, error))
        return false;
    tally_add(&reader->tally, &reader->file_tally);
    if (chunk->plan.prefix[0])
        reader->totals.range_files += reader->lines > 0; /* an empty one covers nothing */
    else
        report_file(reader, chunk);
    reader->file_tally = (struct tally){0};
    reader->lines = 0;
    return true;
}

/* The part of a chunk's work that depends on the chunks before it. */
static enum read_status take_turn(struct reader *reader, struct lane *lane, struct batch *batch,
                                  const struct error *line_error, struct error *error)
{
    const struct chunk *chunk = &lane->chunk;
    const struct parser *parser = &lane->parser;
    const char *cause = line_error->text[0] ? line_error->text : chunk->error.text;
    enum read_status status = READ_GOES_ON;

    if (line_error->text[0] || (cause[0] && chunk->error_has_line))
        error_set(error, "%s:%" PRIu64 ": %s", chunk->name, reader->lines + parser->lines + 1,
                  cause);
    else if (cause[0])
        error_set(error, "%s: %s", chunk->name, cause);
    if (cause[0]) {
        error->input = chunk->input;
        error->names_option = (line_error->text[0] ? line_error : &chunk->error)->names_option;
    }
    if (error->text[0])
        return READ_FAILED;

    batch->first_line = reader->lines + 1;
    batch->share = chunk->share;
    if (batch->share < 0 && is_hashed(chunk->plan.format) && batch->count > 1 &&
        batch->keys[batch->count - 1].high - batch->keys[0].high < UINT64_MAX / 64 &&
        batch->keys[batch->count / 2].high - batch->keys[0].high < UINT64_MAX / 64)
        batch->share = (double)batch->keys[0].high / 0x1p64; /* a sorted dump tells its own */
    reader->lines += parser->lines;
    reader->totals.kept += batch->count;
    reader->totals.hashes += is_hashed(chunk->plan.format) ? batch->count : 0;
    if (batch->count > 0)
        reader->totals.kind = batch->kind;
    tally_add(&reader->file_tally, &parser->tally);
    if (reader->consumer->in_order)
        status = reader->consumer->in_order(reader->consumer->context, batch, error);
    if (chunk->ends_file && status != READ_FAILED && !end_file(reader, chunk, error))
        return READ_FAILED;
    progress_update(&reader->progress, reader->totals.kept, batch->share);
    return status;
}

static void process(struct reader *reader, unsigned worker, uint64_t ticket)
{
    const struct consumer *consumer = reader->consumer;
    struct lane *lane = &reader->lanes[worker];
    struct error line_error = {.text = ""}, error = {.text = ""};

    /* A table's rows may span chunks, so it is parsed in its turn. */
    if (lane->chunk.plan.format == FORMAT_TABLE) {
        wait_for_turn(reader, ticket);
        parse_table_chunk(&lane->parser, &lane->chunk, &reader->row, reader->lines, &line_error);
    } else {
        parse_chunk(&lane->parser, &lane->chunk, &line_error);
    }
    lane->text_used = (size_t)most_of(lane->text_used, lane->chunk.size);
    lane->keys_used = (size_t)most_of(lane->keys_used, lane->parser.count);

    struct batch batch = {.worker = worker,
                          .keys = lane->parser.keys,
                          .count = lane->parser.count,
                          .kind = lane->chunk.plan.kind,
                          .tally = &lane->parser.tally,
                          .chunk = &lane->chunk,
                          .key_lines = lane->parser.key_lines};
    if (consumer->before && !line_error.text[0])
        consumer->before(consumer->context, &batch, &error);

    wait_for_turn(reader, ticket);
    if (reader->status != READ_FAILED)
        change_status(reader, take_turn(reader, lane, &batch, &line_error, &error), &error);
    pass_turn(reader);

    if (consumer->after && reader->status != READ_FAILED &&
        !consumer->after(consumer->context, &batch, &error))
        change_status(reader, READ_FAILED, &error);
}

static void work(void *context, unsigned worker)
{
    struct reader *reader = context;
    uint64_t ticket;

    while (take_chunk(reader, &reader->lanes[worker].chunk, &ticket))
        process(reader, worker, ticket);
}

enum read_status reader_run(struct reader *reader, const struct consumer *consumer,
                            struct error *error)
{
    reader->consumer = consumer;
    reader->error = error;
    reader->status = READ_GOES_ON;
    run_workers(reader->setup.threads, work, reader);
    progress_end(&reader->progress);
    if (reader->status != READ_GOES_ON)
        return reader->status;
    notify(&reader->setup.options->listener, NOTICE_ALL_READ, .tally = &reader->tally,
           .count = reader->totals.range_files,
           .detail = reader->totals.kind == KEY_NTLM ? "NTLM" : "SHA-1");
    return READ_DONE;
}

const struct reader_totals *reader_totals(const struct reader *reader)
{
    return &reader->totals;
}

void reader_close(struct reader *reader)
{
    for (unsigned i = 0; i < reader->setup.threads; i++) {
        struct lane *lane = &reader->lanes[i];

        explicit_bzero(lane->chunk.text, lane->text_used);
        explicit_bzero(lane->parser.keys, lane->keys_used * sizeof(struct key));
        free(lane->chunk.text);
        free(lane->parser.keys);
        free(lane->parser.key_lines);
        line_converter_close(&lane->parser.converter);
        explicit_bzero(&lane->parser, sizeof lane->parser);
    }
    chunker_close(&reader->chunker);
    pthread_mutex_destroy(&reader->input_lock);
    pthread_mutex_destroy(&reader->turn_lock);
    pthread_cond_destroy(&reader->turn_changed);
    free(reader->lanes);
    free(reader);
}

bool read_one_list(const char *path, struct list_options options, batch_taker *take,
                   struct error *error)
{
    char *copy AUTO_FREE = format_string("%s", path), *paths[] = {copy, NULL};

    if (!options.temp_dir)
        options.temp_dir = USUAL_TEMP_DIR;

    struct reader *reader = reader_open(&(struct reader_setup){
        .paths = paths, .options = &options, .threads = 1, .chunk_bytes = CHUNK_BYTES_MIN});
    enum read_status status =
        reader_run(reader, &(struct consumer){.context = options.context, .in_order = take}, error);

    reader_close(reader);
    return status != READ_FAILED;
}
