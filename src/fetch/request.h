/* SPDX-License-Identifier: BSD-3-Clause */
/* HTTP requests for ranges. */
#ifndef BLOOMPW_FETCH_REQUEST_H
#define BLOOMPW_FETCH_REQUEST_H

#include "fetch/range.h"

#include <curl/curl.h>

struct service {
    const char *url; /* ranges are at URL/XXXXX */
    const char *cacert;
    enum key_kind kind; /* KEY_SHA1 or KEY_NTLM */
    uint64_t min_count;
    unsigned connections, retries, timeout;
    struct listener listener;
};

struct request {
    CURL *curl; /* its private pointer is the request */
    char *body;
    size_t size;
    bool too_large, is_chunked;
    double pause; /* that a reply other than 200 asks for with Retry-After, in seconds */
    char detail[CURL_ERROR_SIZE];
};

enum reply {
    REPLY_GOOD,
    REPLY_TRY_AGAIN,
    REPLY_REFUSED, /* for this range, and asking again at once would not help */
    REPLY_HOPELESS
};

/* Call request_close() whatever the outcome. */
bool request_open(struct request *request, const struct service *service, struct error *error);

/* Makes the handle ready to be added to a multi handle. */
void request_aim(struct request *request, const struct service *service, uint32_t prefix);

/* Judges a finished transfer. */
enum reply request_result(struct request *request, CURLcode code, struct error *error);

void request_close(struct request *request);

/* The URL under which `base` keeps its ranges, for the caller to free; NULL if it is not HTTP. */
char *range_url(const char *base);

/* Many ranges in parallel, with retries, handed over in order. */
struct download {
    const struct service *service;
    double
        *paused_until; /* Retry-After speaks for the whole server, and for the next download too */
    uint32_t first, stride;   /* prefixes first, first + stride, ... up to the last one */
    const uint32_t *prefixes; /* or, if not NULL, these */
    uint32_t prefix_count;
    /* `range` is NULL if it still failed after its retries, and `why` then says how. */
    bool (*deliver)(void *context, uint32_t prefix, const struct key_list *range, const char *why,
                    struct error *error);
    void *context;
    uint64_t wire_bytes; /* the result: bodies as they were sent, compressed or not */
};

/* Stops at a reply that no retry could mend, or when so many fail that the service must be down. */
bool download_ranges(struct download *download, struct error *error);

#endif
