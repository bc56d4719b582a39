/* SPDX-License-Identifier: BSD-3-Clause */
/* One HTTP request for one range. */
#ifndef BLOOMPW_FETCH_REQUEST_H
#define BLOOMPW_FETCH_REQUEST_H

#include "fetch/range.h"

#include <curl/curl.h>

struct service {
    const char *url; /* ranges are at URL/XXXXX */
    const char *cacert;
    uint64_t min_count;
    unsigned connections, retries, timeout;
};

struct request {
    CURL *curl; /* its private pointer is the request */
    char *body;
    size_t size;
    bool too_large, is_chunked;
    double pause; /* from Retry-After, in seconds */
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

/* Judges a finished transfer. `*retry_after` is the pause that the server asked for, or 0. */
enum reply request_result(struct request *request, CURLcode code, double *retry_after,
                          struct error *error);

void request_close(struct request *request);

/* The URL under which `base` keeps its ranges, for the caller to free; NULL if it is not HTTP. */
char *range_url(const char *base);

#endif
