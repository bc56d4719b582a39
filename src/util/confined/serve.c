/* SPDX-License-Identifier: BSD-3-Clause */
#include "util/confined/serve.h"

#include "util/confined/protocol.h"
#include "util/memory.h"
#include "util/progress.h"
#include "util/system.h"

#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

struct packet {
    struct request request;
    char body[SENT_BYTES_MAX + 1];
    size_t size; /* of the body */
};

size_t count_inputs(const struct confined *job)
{
    size_t count = 0;

    while (job->inputs[count])
        count++;
    return count;
}

static bool is_under(const char *path, const char *directory)
{
    size_t size = strlen(directory);

    size -= size > 0 && directory[size - 1] == '/';
    return strcmp(directory, "-") != 0 && strncmp(path, directory, size) == 0 &&
           path[size] == '/' && !strstr(path + size, "/../") && strcmp(base_name(path), "..") != 0;
}

/* NAME.aff declares the encoding of NAME.dic, which may be compressed. */
static bool is_affix_file(const char *path, const char *dictionary)
{
    size_t stem = strlen(path) - strlen(".aff");

    return strlen(path) > strlen(".aff") && strcmp(path + stem, ".aff") == 0 &&
           strncmp(path, dictionary, stem) == 0 && strncasecmp(dictionary + stem, ".dic", 4) == 0;
}

/* The input that the path belongs to, from 1; or 0. The one that is being read is tried first. */
static size_t input_of(const struct confined *job, const char *path, enum opening opening,
                       size_t latest)
{
    size_t count = count_inputs(job);

    for (size_t i = 0; i < count; i++) {
        size_t index = (latest - 1 + i) % count;
        const char *input = job->inputs[index];

        /* Only the user can name a pipe or a device. */
        if (strcmp(path, input) == 0 ||
            (opening != OPEN_FILE && (is_under(path, input) || is_affix_file(path, input))))
            return index + 1;
    }
    return 0;
}

/* Closes its descriptors. If the child has gone, the next read shows that. */
static void send_reply(int channel, struct reply *reply)
{
    union {
        struct cmsghdr header;
        char bytes[CMSG_SPACE(PATHS_MAX * sizeof(int))];
    } control = {.bytes = ""};
    struct iovec part = {.iov_base = reply,
                         .iov_len =
                             offsetof(struct reply, files) + reply->count * sizeof *reply->files};
    struct msghdr message = {.msg_iov = &part, .msg_iovlen = 1};
    int fds[PATHS_MAX];
    unsigned count = 0;

    for (size_t i = 0; i < reply->count; i++)
        if (reply->files[i].fd >= 0)
            fds[count++] = reply->files[i].fd;
    if (count > 0) {
        control.header.cmsg_len = (socklen_t)CMSG_LEN(count * sizeof(int));
        control.header.cmsg_level = SOL_SOCKET;
        control.header.cmsg_type = SCM_RIGHTS;
        memcpy(control.bytes + CMSG_LEN(0), fds, count * sizeof(int));
        message.msg_control = &control;
        message.msg_controllen = (socklen_t)CMSG_SPACE(count * sizeof(int));
    }
    if (sendmsg(channel, &message, MSG_NOSIGNAL) < 0)
        shutdown(channel, SHUT_RDWR);
    while (count > 0)
        close(fds[--count]);
}

static void open_paths(const struct confined *job, const struct packet *packet, size_t *latest)
{
    enum opening opening = (enum opening)packet->request.subkind;
    struct reply reply = {.count = 0};

    for (const char *path = packet->body;
         path < packet->body + packet->size && reply.count < PATHS_MAX; path += strlen(path) + 1) {
        size_t input = input_of(job, path, opening, *latest);
        struct opened *file = &reply.files[reply.count++];

        *file = (struct opened){.error_number = EPERM, .fd = -1};
        if (input > 0)
            *file = open_directly(path, opening);
        if (file->fd >= 0)
            *latest = input;
    }
    send_reply(job->channel, &reply);
}

static bool is_directory(const char *path, const char *allowed)
{
    return allowed && strcmp(path, allowed) == 0;
}

static bool give_scratch(const struct confined *job, const char *directory)
{
    struct reply reply = {.count = 1};

    if (!is_directory(directory, job->temp_dir))
        return false;
    reply.files[0].fd = open_unlinked(directory);
    reply.files[0].error_number = reply.files[0].fd < 0 ? errno : 0;
    send_reply(job->channel, &reply);
    return true;
}

static bool tell_room(const struct confined *job, const char *directory)
{
    if (!is_directory(directory, job->temp_dir) && !is_directory(directory, job->output_directory))
        return false;
    send_reply(job->channel, &(struct reply){.room = free_space(directory)});
    return true;
}

static bool reserve(const struct confined *job, uint64_t size)
{
    struct reply reply = {.count = 1, .files[0].fd = -1};

    if (job->output_fd == 0)
        return false;
    reply.files[0].error_number = reserve_bytes(job->output_fd, size) ? 0 : errno;
    send_reply(job->channel, &reply);
    return true;
}

static bool pass_notice_on(const struct confined *job, const struct packet *packet)
{
    const struct request *request = &packet->request;
    size_t subject_size = strlen(packet->body) + 1;

    if (request->subkind > NOTICE_LAST_OF_CHILD || request->input > count_inputs(job) ||
        subject_size >= packet->size)
        return false;
    notify(&job->listener, (enum notice_kind)request->subkind, .subject = packet->body,
           .detail = packet->body + subject_size, .count = request->count, .total = request->total,
           .input = (size_t)request->input, .tally = &request->tally);
    return true;
}

/* False for what the child has no business asking. */
static bool answer(const struct confined *job, const struct packet *packet, size_t *input)
{
    switch (packet->request.kind) {
    case ASK_TO_OPEN:
        open_paths(job, packet, input);
        return true;
    case ASK_FOR_SCRATCH:
        return give_scratch(job, packet->body);
    case ASK_FOR_ROOM:
        return tell_room(job, packet->body);
    case ASK_TO_RESERVE:
        return reserve(job, packet->request.count);
    case TELL_NOTICE:
        return pass_notice_on(job, packet);
    case TELL_STATUS:
        progress_show(packet->body);
        return true;
    default:
        return false;
    }
}

static enum service_end serve_packets(const struct confined *job, struct packet *packet,
                                      size_t *input)
{
    for (ssize_t size;
         (size = recv(job->channel, packet, sizeof packet->request + SENT_BYTES_MAX, 0)) != 0;) {
        if (size < 0)
            return CHANNEL_BROKE;
        if ((size_t)size < sizeof packet->request)
            return CHILD_MISBEHAVED;
        packet->size = (size_t)size - sizeof packet->request;
        packet->body[packet->size] = '\0';
        if (packet->request.kind == TELL_DATA && job->receive) {
            if (!job->receive(job->context, packet->body, packet->size))
                return ENOUGH_RECEIVED;
        } else if (!answer(job, packet, input)) {
            return CHILD_MISBEHAVED;
        }
    }
    return CHILD_HUNG_UP;
}

enum service_end serve(const struct confined *job, size_t *input)
{
    struct packet *packet AUTO_FREE = reallocate(NULL, 1, sizeof *packet);
    enum service_end end = serve_packets(job, packet, input);

    if (job->receive)
        explicit_bzero(packet, sizeof *packet);
    return end;
}
