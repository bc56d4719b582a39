/* SPDX-License-Identifier: BSD-3-Clause */
#include "fetch/request.h"

#include "filter/text.h"
#include "paths.h"
#include "policy/options.h"
#include "util/memory.h"
#include "util/units.h"

#include <stdlib.h>
#include <time.h>

/* A real reply is about 80 KB. The cap counts decompressed bytes. */
enum { REPLY_BYTES_MAX = 1 << 20, RETRY_AFTER_MAX = 3600 };

static size_t receive(char *bytes, size_t size, size_t count, void *context)
{
    struct request *request = context;

    size *= count;
    request->too_large = size > REPLY_BYTES_MAX - request->size;
    if (request->too_large)
        return 0;
    memcpy(request->body + request->size, bytes, size);
    request->size += size;
    return size;
}

/* Retry-After is a number of seconds, or a date. */
static double pause_of(const char *value)
{
    if (ascii_is_digit(*value))
        return (double)strtoull(value, NULL, 10);

    time_t date = curl_getdate(value, NULL);
    return date > 0 ? difftime(date, time(NULL)) : 0;
}

static size_t receive_header(char *bytes, size_t size, size_t count, void *context)
{
    struct request *request = context;
    char line[128];

    size *= count;
    snprintf(line, sizeof line, "%.*s", (int)least_of(size, sizeof line), bytes);

    const char *value = line + strcspn(line, ":");
    value += strspn(value, ": \t");
    /* A proxy's answer, or an interim one, may have come before. */
    if (starts_with_word(line, "http/")) {
        request->is_chunked = false;
        request->pause = 0;
    } else if (starts_with_word(line, "transfer-encoding:")) {
        request->is_chunked |= strcasestr(value, "chunked") != NULL;
    } else if (starts_with_word(line, "retry-after:")) {
        request->pause = pause_of(value);
    }
    return size;
}

bool request_open(struct request *request, const struct service *service, struct error *error)
{
    CURL *curl = curl_easy_init();

    *request =
        (struct request){.curl = curl, .body = reallocate(NULL, REPLY_BYTES_MAX + TEXT_PADDING, 1)};
    /* Certificate checks and the proxy variables are libcurl's defaults. Redirects are not. */
    bool failed = !curl || curl_easy_setopt(curl, CURLOPT_PRIVATE, request) ||
                  curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, receive) ||
                  curl_easy_setopt(curl, CURLOPT_WRITEDATA, request) ||
                  curl_easy_setopt(curl, CURLOPT_HEADERFUNCTION, receive_header) ||
                  curl_easy_setopt(curl, CURLOPT_HEADERDATA, request) ||
                  curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, request->detail) ||
                  curl_easy_setopt(curl, CURLOPT_USERAGENT, "bloompw/" VERSION) ||
                  curl_easy_setopt(curl, CURLOPT_ACCEPT_ENCODING, "") ||
                  curl_easy_setopt(curl, CURLOPT_SSLVERSION, (long)CURL_SSLVERSION_TLSv1_2) ||
                  curl_easy_setopt(curl, CURLOPT_TIMEOUT, (long)service->timeout) ||
                  (service->cacert && curl_easy_setopt(curl, CURLOPT_CAINFO, service->cacert));
    /* Otherwise the system's directory of authorities counts as well. Some builds have none. */
    if (!failed && service->cacert)
        curl_easy_setopt(curl, CURLOPT_CAPATH, NULL);
    return !failed || fail(error, "libcurl cannot be set up for HTTPS");
}

void request_aim(struct request *request, const struct service *service, uint32_t prefix)
{
    char *url AUTO_FREE = format_string("%s/%05X%s", service->url, prefix,
                                        service->kind == KEY_NTLM ? "?mode=ntlm" : "");

    curl_easy_setopt(request->curl, CURLOPT_URL, url);
    request->size = 0;
    request->too_large = request->is_chunked = false;
    request->pause = 0;
    request->detail[0] = '\0';
}

/* A reply that ends only by the connection closing cannot be told from one that was cut. */
static bool has_marked_end(const struct request *request)
{
    CURL *curl = request->curl;
    curl_off_t length = -1;
    long version = 0;

    curl_easy_getinfo(curl, CURLINFO_CONTENT_LENGTH_DOWNLOAD_T, &length);
    curl_easy_getinfo(curl, CURLINFO_HTTP_VERSION, &version);
    return length >= 0 || version >= CURL_HTTP_VERSION_2_0 || request->is_chunked;
}

enum reply request_result(struct request *request, CURLcode code, struct error *error)
{
    long status = 0;

    curl_easy_getinfo(request->curl, CURLINFO_RESPONSE_CODE, &status);
    request->pause = status != 200 && request->pause > 0 ? request->pause : 0;
    if (request->pause > RETRY_AFTER_MAX) {
        error_set(error, "HTTP status %ld, and the server asks for a pause of over an hour",
                  status);
        return REPLY_HOPELESS;
    }
    if (request->too_large) {
        error_set(error, "the reply is larger than 1 MiB");
    } else if (code != CURLE_OK) {
        error_set(error, "%s", request->detail[0] ? request->detail : curl_easy_strerror(code));
        if (code == CURLE_PEER_FAILED_VERIFICATION || code == CURLE_SSL_CACERT_BADFILE)
            return REPLY_HOPELESS;
    } else if (status != 200) {
        error_set(error, "HTTP status %ld", status);
        if (status == 403 || status == 404)
            return REPLY_REFUSED;
        if (status < 500 && status != 408 && status != 429)
            return REPLY_HOPELESS;
    } else if (!has_marked_end(request)) {
        error_set(error, "the reply states no length, so it may have been cut short");
    } else {
        memset(request->body + request->size, '\n', TEXT_PADDING);
        return REPLY_GOOD;
    }
    return REPLY_TRY_AGAIN;
}

void request_close(struct request *request)
{
    curl_easy_cleanup(request->curl);
    free(request->body);
}

char *range_url(const char *base)
{
    size_t size = strlen(base);

    if (strncmp(base, "http://", 7) != 0 && strncmp(base, "https://", 8) != 0)
        return NULL;
    const char *host = strstr(base, "//") + 2;
    while (base + size > host && base[size - 1] == '/')
        size--;
    if (base + size == host)
        return NULL;
    return format_string("%.*s%s", (int)size, base,
                         memchr(host, '/', (size_t)(base + size - host)) ? "" : "/range");
}
