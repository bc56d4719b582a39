/* SPDX-License-Identifier: BSD-3-Clause */
#include "util/confined/confined.h"

#include "util/confined/lockdown.h"
#include "util/confined/protocol.h"
#include "util/confined/serve.h"
#include "util/progress.h"

#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* In memory that both share. The parent reads it only when the child is gone. */
struct outcome {
    uint8_t has_ended, has_succeeded, names_option;
    size_t input;
    char error[sizeof((struct error *)NULL)->text];
    char result[];
};

static _Noreturn void be_child(const struct confined *job, int channel, int complaints)
{
    struct outcome *outcome = job->outcome;
    struct error error = {.text = ""};

    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        dup2(complaints, fd);
    close_all_but((int[]){channel, job->output_fd, job->filter_fd}, 3);
    requests_go_to(channel);
    lock_down();
    outcome->has_succeeded = job->work(job->context, &error);
    outcome->names_option = error.names_option;
    outcome->input = error.input;
    memcpy(outcome->error, error.text, sizeof outcome->error);
    if (job->result)
        memcpy(outcome->result, job->result, job->result_size);
    outcome->has_ended = true;
    _exit(0);
}

static void release(struct confined *job)
{
    if (job->channel >= 0)
        close(job->channel);
    if (job->complaints >= 0)
        close(job->complaints);
    if (job->outcome != MAP_FAILED)
        munmap(job->outcome, sizeof *job->outcome + job->result_size);
    job->pid = 0;
}

bool confined_start(struct confined *job, struct error *error)
{
    int channel[2] = {-1, -1}, complaints[2] = {-1, -1};

    /* If our caller ignored it, the child's number could pass to another process before kill(). */
    signal(SIGCHLD, SIG_DFL);
    job->outcome = mmap(NULL, sizeof *job->outcome + job->result_size, PROT_READ | PROT_WRITE,
                        MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    job->pid = -1;
    if (job->outcome != MAP_FAILED && pipe2(complaints, O_CLOEXEC | O_NONBLOCK) == 0 &&
        socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, channel) == 0)
        job->pid = fork();
    if (job->pid == 0)
        be_child(job, channel[1], complaints[1]);

    bool ok = job->pid > 0 || fail_errno(error, "cannot start the process that reads the lists");

    job->channel = channel[0];
    job->complaints = complaints[0];
    if (channel[1] >= 0)
        close(channel[1]);
    if (complaints[1] >= 0)
        close(complaints[1]);
    if (!ok)
        release(job);
    return ok;
}

void confined_cancel(struct confined *job)
{
    if (job->pid <= 0)
        return;
    kill(job->pid, SIGKILL);
    waitpid(job->pid, NULL, 0);
    release(job);
}

static bool fail_for_death(const struct confined *job, const char *cause, size_t input,
                           struct error *error)
{
    const char *path = job->inputs[input - 1];
    char said[sizeof error->text / 2];
    ssize_t size = read(job->complaints, said, sizeof said - 1);

    size -= size > 0 && said[size - 1] == '\n';
    said[size > 0 ? size : 0] = '\0';
    progress_show("");
    error->input = input;
    return fail(error, "%s: cannot be read: the process that was reading it ended early (%s)",
                strcmp(path, "-") == 0 ? "(standard input)" : path, said[0] ? said : cause);
}

static bool take_outcome(const struct confined *job, struct error *error)
{
    const struct outcome *outcome = job->outcome;

    if (outcome->has_succeeded) {
        if (job->result)
            memcpy(job->result, outcome->result, job->result_size);
        return true;
    }
    if (error->text[0])
        return false;
    error->names_option = outcome->names_option != 0;
    error->input = outcome->input <= count_inputs(job) ? outcome->input : 0;
    return fail(error, "%.*s", (int)sizeof outcome->error - 1,
                outcome->error[0] ? outcome->error : "the lists cannot be read");
}

bool confined_finish(struct confined *job, struct error *error)
{
    size_t input = 1;
    int status = 0;
    enum service_end end = serve(job, &input);
    bool ok = true;

    /* A child that has ended keeps its status. Any other could keep us waiting for ever. */
    kill(job->pid, SIGKILL);
    waitpid(job->pid, &status, 0);
    if (end == ENOUGH_RECEIVED)
        progress_show("");
    else if (end == CHILD_MISBEHAVED)
        ok = fail_for_death(job, "it asked for what it may not have", input, error);
    else if (end == CHANNEL_BROKE)
        ok = fail_for_death(job, "the connection to it broke", input, error);
    else if (WIFSIGNALED(status))
        ok = fail_for_death(job, strsignal(WTERMSIG(status)), input, error);
    else if (!job->outcome->has_ended)
        ok = fail_for_death(job, "it gave no result", input, error);
    else
        ok = take_outcome(job, error);
    release(job);
    return ok;
}
