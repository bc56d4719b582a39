/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * A stand-in for the Pwned Passwords range service, on loopback.
 *
 * Usage: range-server COUNT [PREFIX:FAULT:TIMES]...
 * Serves the corpus of "generate sha1 COUNT", or of "generate ntlm COUNT". Prints its port, then a
 * line for each connection and for each request to a prefix that has a fault. Stops when its
 * standard input ends. The variable PORT chooses the port.
 */
#include "synthetic.h"

#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/uio.h>
#include <time.h>
#include <unistd.h>

enum { FAULTS_MAX = 32, BODY_MAX = 2 << 20 };

static struct fault_plan {
    uint32_t prefix;
    const char *name;
    atomic_long times;
} faults[FAULTS_MAX];
static int fault_count;
static double mean;

static const char *fault_for(uint32_t prefix)
{
    for (int i = 0; i < fault_count; i++) {
        struct timespec now;

        if (faults[i].prefix != prefix)
            continue;
        clock_gettime(CLOCK_MONOTONIC, &now);
        printf("request %05X %.3f\n", prefix, (double)now.tv_sec + (double)now.tv_nsec / 1e9);
        if (faults[i].times-- > 0)
            return faults[i].name;
    }
    return "";
}

static size_t make_body(uint32_t prefix, bool wants_ntlm, const char *fault, char *body)
{
    if (strcmp(fault, "html") == 0)
        return (size_t)snprintf(body, BODY_MAX, "<!DOCTYPE html>\r\n<title>Please sign in</title>");
    if (strcmp(fault, "empty") == 0)
        return 0;
    if (strcmp(fault, "huge") == 0) {
        memset(body, '\n', BODY_MAX);
        return BODY_MAX;
    }
    if (strcmp(fault, "half") == 0) {
        size_t size = synthetic_range(prefix, 900, 40, 5, body);
        return (size_t)((char *)memchr(body + size / 2, '\r', size / 2) - body);
    }
    /* The service sends no final line end. */
    size_t size = synthetic_range(prefix, mean,
                                  wants_ntlm != (strcmp(fault, "ntlm") == 0) ? 32 : 40, 5, body) -
                  2;
    if (strcmp(fault, "commas") == 0)
        size += (size_t)snprintf(body + size, BODY_MAX - size, ",203");
    return strcmp(fault, "midline") == 0 ? size - 10 : size;
}

/* Returns whether the connection stays open. */
static bool reply(int fd, uint32_t prefix, bool wants_ntlm, char *body)
{
    const char *fault = fault_for(prefix);
    long status = strtol(fault, NULL, 10);
    size_t size = status ? 0 : make_body(prefix, wants_ntlm, fault, body);
    bool cut = strcmp(fault, "cut") == 0, unframed = strcmp(fault, "unframed") == 0;
    char head[256];

    if (strcmp(fault, "stall") == 0)
        return read(fd, head, 1) > 0;
    if (strcmp(fault, "close") == 0)
        return false;

    int used = snprintf(head, sizeof head, "HTTP/1.1 %ld -\r\n%s%s: %zu\r\n\r\n",
                        status ? status : 200, status == 429 ? "Retry-After: 2\r\n" : "",
                        unframed ? "X-Length" : "Content-Length", size + (cut ? 40 : 0));
    struct iovec parts[] = {{.iov_base = head, .iov_len = (size_t)used},
                            {.iov_base = body, .iov_len = size}};
    return writev(fd, parts, 2) == (ssize_t)size + used && !cut && !unframed;
}

static void *serve(void *argument)
{
    int fd = *(int *)argument;
    char request[2048], *body = malloc(BODY_MAX);
    size_t used = 0;

    free(argument);
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    for (ssize_t got; body && (got = read(fd, request + used, sizeof request - 1 - used)) > 0;) {
        request[used += (size_t)got] = '\0';
        if (!strstr(request, "\r\n\r\n"))
            continue;
        used = 0;
        bool wants_ntlm = strncmp(request + 16, "?mode=ntlm ", 11) == 0;
        if (strncmp(request, "GET /range/", 11) != 0 || (request[16] != ' ' && !wants_ntlm) ||
            !reply(fd, (uint32_t)strtoul(request + 11, NULL, 16), wants_ntlm, body))
            break;
    }
    free(body);
    close(fd);
    return NULL;
}

static void *accept_connections(void *listener)
{
    for (;;) {
        int *fd = malloc(sizeof *fd);
        pthread_t thread;

        if (!fd || (*fd = accept(*(int *)listener, NULL, NULL)) < 0 ||
            pthread_create(&thread, NULL, serve, fd) != 0)
            _exit(1);
        pthread_detach(thread);
        puts("connection");
    }
}

int main(int argc, char **argv)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM, 0);
    pthread_t thread;

    if (argc < 2 || argc - 2 > FAULTS_MAX)
        return 2;
    mean = strtod(argv[1], NULL) / (1 << 20);
    for (; fault_count < argc - 2; fault_count++) {
        char *rest = argv[2 + fault_count];

        faults[fault_count].prefix = (uint32_t)strtoul(strsep(&rest, ":"), NULL, 16);
        faults[fault_count].name = strsep(&rest, ":");
        if (!rest)
            return 2;
        faults[fault_count].times = strtol(rest, NULL, 10);
    }
    signal(SIGPIPE, SIG_IGN);
    setvbuf(stdout, NULL, _IOLBF, 0);
    const char *port = getenv("PORT");

    address.sin_port = htons(port ? (uint16_t)strtoul(port, NULL, 10) : 0);
    if (bind(listener, (struct sockaddr *)&address, size) != 0 || listen(listener, 128) != 0 ||
        getsockname(listener, (struct sockaddr *)&address, &size) != 0)
        return 1;
    printf("%d\n", ntohs(address.sin_port));
    if (pthread_create(&thread, NULL, accept_connections, &listener) != 0)
        return 1;
    while (getchar() != EOF)
        continue;
    _exit(0);
}
