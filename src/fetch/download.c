/* SPDX-License-Identifier: BSD-3-Clause */
#include "fetch/request.h"

#include "filter/place.h"
#include "util/memory.h"
#include "util/progress.h"

#include <math.h>
#include <stdlib.h>

/* Finished ranges wait for a slow one before them, up to this many for each connection. */
enum { SLOTS_PER_CONNECTION = 8, RETRY_NOTES_MAX = 10, FAILURES_IN_A_ROW_MAX = 8 };

#define FIRST_PAUSE 0.25
#define LONGEST_PAUSE 60.0

struct slot {
    bool done;
    struct key_list range;
    char why[320]; /* "" unless it has failed */
};

/* A channel keeps its range through any retries. */
struct channel {
    struct request request; /* first, so that a request is also its channel */
    enum { IDLE, WAITING, RUNNING } phase;
    uint32_t item;
    unsigned failures;
    double not_before;
};

struct pool {
    struct download *download;
    CURLM *multi;
    struct channel *channels;
    struct slot *slots;
    uint32_t slot_count, items, started, delivered;
    uint64_t retries;
    unsigned failures_in_a_row;
};

static uint32_t prefix_at(const struct pool *pool, uint32_t item)
{
    if (pool->download->prefixes)
        return pool->download->prefixes[item];
    return pool->download->first + item * pool->download->stride;
}

/* Returns the seconds until one more request could start. */
static double start_requests(struct pool *pool)
{
    const struct service *service = pool->download->service;
    double now = seconds_now(), wait = 1;

    for (unsigned i = 0; i < service->connections; i++) {
        struct channel *channel = &pool->channels[i];

        if (channel->phase == IDLE && pool->started < pool->items &&
            pool->started - pool->delivered < pool->slot_count) {
            channel->phase = WAITING;
            channel->item = pool->started++;
            channel->failures = 0;
        }
        if (channel->phase != WAITING)
            continue;

        double left = fmax(channel->not_before, *pool->download->paused_until) - now;
        if (left <= 0) {
            request_aim(&channel->request, service, prefix_at(pool, channel->item));
            if (curl_multi_add_handle(pool->multi, channel->request.curl) == CURLM_OK)
                channel->phase = RUNNING;
        }
        wait = fmin(wait, fmax(left, 0));
    }
    return wait;
}

static bool plan_retry(struct pool *pool, struct channel *channel, double retry_after,
                       const char *why)
{
    /* Up to a quarter more, differently for each range, so that retries do not come in waves. */
    double jitter = 1 + (double)(mix(channel->item + pool->retries) % 256) / 1024;
    double pause = fmin(ldexp(FIRST_PAUSE, (int)channel->failures), LONGEST_PAUSE) * jitter;

    if (channel->failures++ >= pool->download->service->retries)
        return false;
    if (++pool->retries <= RETRY_NOTES_MAX || retry_after > LONGEST_PAUSE)
        notify(&pool->download->service->listener, NOTICE_RANGE_RETRIED,
               .count = prefix_at(pool, channel->item), .detail = why,
               .seconds = fmax(pause, retry_after));
    channel->phase = WAITING;
    channel->not_before = seconds_now() + pause;
    return true;
}

static bool finish_request(struct pool *pool, struct channel *channel, CURLcode code,
                           struct error *error)
{
    struct download *download = pool->download;
    struct request *request = &channel->request;
    struct slot *slot = &pool->slots[channel->item % pool->slot_count];
    uint32_t prefix = prefix_at(pool, channel->item);
    struct error why = {.text = ""};
    curl_off_t bytes = 0;
    enum reply reply = request_result(request, code, &why);

    *download->paused_until = fmax(*download->paused_until, seconds_now() + request->pause);
    curl_easy_getinfo(request->curl, CURLINFO_SIZE_DOWNLOAD_T, &bytes);
    curl_multi_remove_handle(pool->multi, request->curl);
    free(slot->range.keys);
    slot->range.keys = NULL;
    if (reply == REPLY_GOOD &&
        parse_range(span_of(request->body, request->size), pool->download->service->kind, prefix,
                    download->service->min_count, &slot->range, &why)) {
        download->wire_bytes += (uint64_t)bytes;
    } else if (reply == REPLY_HOPELESS) {
        return fail(error, "range %05X: %s", prefix, why.text);
    } else if (reply != REPLY_REFUSED && plan_retry(pool, channel, request->pause, why.text)) {
        return true;
    }
    snprintf(slot->why, sizeof slot->why, "%.300s", why.text);
    slot->done = true;
    channel->phase = IDLE;
    return true;
}

static bool deliver_finished(struct pool *pool, struct error *error)
{
    const struct download *download = pool->download;

    for (struct slot *slot; (slot = &pool->slots[pool->delivered % pool->slot_count])->done;) {
        uint32_t prefix = prefix_at(pool, pool->delivered++);
        bool failed = slot->why[0];

        slot->done = false;
        pool->failures_in_a_row = failed && !download->prefixes ? pool->failures_in_a_row + 1 : 0;
        if (pool->failures_in_a_row == FAILURES_IN_A_ROW_MAX)
            return fail(error, "range %05X: %s; that makes %d in a row, so the service seems down",
                        prefix, slot->why, FAILURES_IN_A_ROW_MAX);
        if (!download->deliver(download->context, prefix, failed ? NULL : &slot->range, slot->why,
                               error))
            return false;
    }
    return true;
}

static CURLMcode wait_for_transfers(CURLM *multi, int milliseconds)
{
#if LIBCURL_VERSION_NUM >= 0x074200
    return curl_multi_poll(multi, NULL, 0, milliseconds, NULL);
#else
    /* The older call returns at once unless it has a descriptor, so it gets one that is ignored. */
    return curl_multi_wait(multi, &(struct curl_waitfd){.fd = -1}, 1, milliseconds, NULL);
#endif
}

static bool step(struct pool *pool, struct error *error)
{
    int milliseconds = (int)ceil(1000 * start_requests(pool)), running;
    CURLMcode code = wait_for_transfers(pool->multi, milliseconds);

    if (code == CURLM_OK)
        code = curl_multi_perform(pool->multi, &running);
    if (code != CURLM_OK)
        return fail(error, "libcurl: %s", curl_multi_strerror(code));
    for (const CURLMsg *message; (message = curl_multi_info_read(pool->multi, &running));) {
        void *channel = NULL;

        curl_easy_getinfo(message->easy_handle, CURLINFO_PRIVATE, &channel);
        if (!finish_request(pool, channel, message->data.result, error))
            return false;
    }
    return deliver_finished(pool, error);
}

bool download_ranges(struct download *download, struct error *error)
{
    unsigned connections = download->service->connections;
    struct pool pool = {
        .download = download,
        .multi = curl_multi_init(),
        .channels = allocate(connections, sizeof(struct channel)),
        .slots = allocate(connections, SLOTS_PER_CONNECTION * sizeof(struct slot)),
        .slot_count = connections * SLOTS_PER_CONNECTION,
        .items = download->prefixes
                     ? download->prefix_count
                     : (PREFIXES - download->first + download->stride - 1) / download->stride,
    };
    /* Keep every connection open, also while few requests are running. */
    bool ok = (pool.slot_count > 0 && pool.multi &&
               !curl_multi_setopt(pool.multi, CURLMOPT_MAXCONNECTS, (long)connections)) ||
              fail(error, "libcurl cannot be set up");

    for (unsigned i = 0; ok && i < connections; i++)
        ok = request_open(&pool.channels[i].request, download->service, error);
    while (ok && pool.delivered < pool.items)
        ok = step(&pool, error);

    for (unsigned i = 0; i < connections; i++)
        request_close(&pool.channels[i].request);
    for (uint32_t i = 0; i < pool.slot_count; i++)
        free(pool.slots[i].range.keys);
    curl_multi_cleanup(pool.multi);
    free(pool.channels);
    free(pool.slots);
    return ok;
}
