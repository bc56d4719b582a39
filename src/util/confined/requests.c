/* SPDX-License-Identifier: BSD-3-Clause */
#include "util/confined/protocol.h"

#include "util/memory.h"
#include "util/system.h"

#include <fcntl.h>
#include <pthread.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

static int parent = -1;

void requests_go_to(int channel)
{
    parent = channel;
}

bool is_confined(void)
{
    return parent >= 0;
}

/* Without its parent, a child is of no use. */
static void tell(struct request request, const char *bytes, size_t size)
{
    union {
        const char *given;
        void *taken;
    } body = {.given = bytes};
    struct iovec parts[] = {{.iov_base = &request, .iov_len = sizeof request},
                            {.iov_base = body.taken, .iov_len = size}};

    if (sendmsg(parent, &(struct msghdr){.msg_iov = parts, .msg_iovlen = 2}, MSG_NOSIGNAL) < 0)
        _exit(2);
}

static void take_descriptors(struct reply *reply, struct msghdr *message)
{
    const struct cmsghdr *control = CMSG_FIRSTHDR(message);
    size_t came = control ? (control->cmsg_len - CMSG_LEN(0)) / sizeof(int) : 0, used = 0;

    for (struct opened *file = reply->files; file < reply->files + reply->count; file++) {
        if (file->fd < 0)
            continue;
        if (used < came)
            memcpy(&file->fd, (const char *)control + CMSG_LEN(0) + used++ * sizeof(int),
                   sizeof(int));
        else
            *file = (struct opened){.error_number = EMFILE, .fd = -1};
    }
}

static void ask(struct request request, const char *bytes, size_t size, struct reply *reply)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    union {
        struct cmsghdr aligned;
        char bytes[CMSG_SPACE(PATHS_MAX * sizeof(int))];
    } control;
    struct msghdr message = {.msg_iov =
                                 &(struct iovec){.iov_base = reply, .iov_len = sizeof *reply},
                             .msg_iovlen = 1,
                             .msg_control = &control,
                             .msg_controllen = sizeof control};

    pthread_mutex_lock(&lock);
    tell(request, bytes, size);
    if (recvmsg(parent, &message, 0) <= 0)
        _exit(2);
    pthread_mutex_unlock(&lock);
    take_descriptors(reply, &message);
}

static bool is_to_be_opened(mode_t mode, enum opening opening)
{
    if (S_ISDIR(mode))
        return opening == OPEN_DIRECTORY;
    return opening == OPEN_FILE || (opening == OPEN_REGULAR && S_ISREG(mode));
}

struct opened open_directly(const char *path, enum opening opening)
{
    bool is_stdin = strcmp(path, "-") == 0;
    struct opened file = {.fd = -1};

    if ((is_stdin ? fstat(STDIN_FILENO, &file.status) : stat(path, &file.status)) != 0) {
        file.error_number = errno;
    } else if (is_stdin ? opening == OPEN_FILE : is_to_be_opened(file.status.st_mode, opening)) {
        file.fd = is_stdin ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
        file.error_number = file.fd < 0 ? errno : 0;
    }
    return file;
}

struct opened open_input(const char *path, enum opening opening)
{
    struct reply reply;

    if (!is_confined())
        return open_directly(path, opening);
    if (strlen(path) >= SENT_BYTES_MAX)
        return (struct opened){.error_number = ENAMETOOLONG, .fd = -1};
    ask((struct request){.kind = ASK_TO_OPEN, .subkind = opening}, path, strlen(path) + 1, &reply);
    return reply.files[0];
}

bool look_at_input(const char *path, struct stat *status)
{
    struct opened file = open_input(path, ONLY_LOOK);

    *status = file.status;
    errno = file.error_number;
    return errno == 0;
}

/* The members that came with the last request, and have not been taken. */
static struct {
    char paths[SENT_BYTES_MAX];
    const char *path; /* the next of them */
    struct reply reply;
    size_t used;
} ahead;

static struct opened take_next_member(void)
{
    ahead.path += strlen(ahead.path) + 1;
    return ahead.reply.files[ahead.used++];
}

static void ask_for_members(const char *path, char *const *next, size_t count)
{
    int stem = (int)(base_name(path) - path);
    size_t size = (size_t)snprintf(ahead.paths, sizeof ahead.paths, "%s", path) + 1;

    for (size_t i = 0; i < count && i + 1 < PATHS_MAX; i++) {
        if (size + (size_t)stem + strlen(next[i]) >= sizeof ahead.paths)
            break;
        size += (size_t)snprintf(ahead.paths + size, sizeof ahead.paths - size, "%.*s%s", stem,
                                 path, next[i]) +
                1;
    }
    ask((struct request){.kind = ASK_TO_OPEN, .subkind = OPEN_REGULAR}, ahead.paths, size,
        &ahead.reply);
    ahead.path = ahead.paths;
    ahead.used = 0;
}

struct opened open_member(const char *path, char *const *next, size_t count)
{
    if (!is_confined() || strlen(path) >= sizeof ahead.paths)
        return open_input(path, OPEN_REGULAR);
    while (ahead.used < ahead.reply.count && strcmp(ahead.path, path) != 0) {
        int unwanted = take_next_member().fd;

        if (unwanted >= 0)
            close(unwanted);
    }
    if (ahead.used == ahead.reply.count)
        ask_for_members(path, next, count);

    struct opened file = take_next_member();

    /* The others may have used up the descriptors that this process is allowed. */
    return file.error_number == EMFILE ? open_input(path, OPEN_REGULAR) : file;
}

int open_scratch(const char *directory)
{
    struct reply reply;

    if (!is_confined())
        return open_unlinked(directory);
    ask((struct request){.kind = ASK_FOR_SCRATCH}, directory, strlen(directory) + 1, &reply);
    errno = reply.files[0].error_number;
    return reply.files[0].fd;
}

uint64_t room_in(const char *directory)
{
    struct reply reply;

    if (!is_confined())
        return free_space(directory);
    ask((struct request){.kind = ASK_FOR_ROOM}, directory, strlen(directory) + 1, &reply);
    return reply.room;
}

bool reserve_bytes(int fd, uint64_t size)
{
    struct reply reply;

    if (!is_confined())
        return fallocate(fd, 0, 0, (off_t)size) == 0;
    ask((struct request){.kind = ASK_TO_RESERVE, .count = size}, "", 0, &reply);
    errno = reply.files[0].error_number;
    return errno == 0;
}

static void tell_notice(void *context, const struct notice *notice)
{
    char text[SENT_BYTES_MAX / 4];
    int size =
        snprintf(text, sizeof text, "%.4096s%c%.4096s", notice->subject ? notice->subject : "",
                 '\0', notice->detail ? notice->detail : "");
    struct request request = {.kind = TELL_NOTICE,
                              .subkind = notice->kind,
                              .count = notice->count,
                              .total = notice->total,
                              .input = notice->input};

    (void)context;
    if (notice->tally)
        request.tally = *notice->tally;
    tell(request, text, (size_t)size + 1);
}

struct listener parent_listener(struct listener listener)
{
    return (struct listener){.hear = listener.hear ? tell_notice : NULL,
                             .wants_progress = listener.wants_progress};
}

void send_status(const char *line)
{
    tell((struct request){.kind = TELL_STATUS}, line, strlen(line) + 1);
}

void send_to_parent(const char *bytes, size_t size)
{
    tell((struct request){.kind = TELL_DATA}, bytes, size);
}
