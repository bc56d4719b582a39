/* SPDX-License-Identifier: BSD-3-Clause */
#include "transaction.h"

#include <fcntl.h>
#include <malloc.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#ifdef UNDER_ASAN
#include <sanitizer/allocator_interface.h>
#endif

const char NO_STRING[] = "no string", NO_ARRAY[] = "no array";
uid_t real_uid = 1000;
static const char *confdir;
static _Thread_local struct transaction *current;

EXPORTED uid_t getuid(void)
{
    return real_uid;
}

static __attribute__((format(printf, 1, 0))) void keep_line(const char *format, va_list arguments)
{
    char line[2048];

    if (!current)
        return;

    size_t used = strlen(current->log);
    vsnprintf(line, sizeof line, format, arguments);
    snprintf(current->log + used, sizeof current->log - used, "%s\n", line);
}

/* libpam calls one of these two, as it was built with _FORTIFY_SOURCE or not. */
EXPORTED __attribute__((format(printf, 2, 3))) void plain_syslog(int priority, const char *format,
                                                                 ...) __asm__("syslog");
EXPORTED __attribute__((format(printf, 3, 4))) void
checked_syslog(int priority, int flag, const char *format, ...) __asm__("__syslog_chk");

void plain_syslog(int priority, const char *format, ...)
{
    va_list arguments;

    (void)priority;
    va_start(arguments, format);
    keep_line(format, arguments);
    va_end(arguments);
}

void checked_syslog(int priority, int flag, const char *format, ...)
{
    va_list arguments;

    (void)priority, (void)flag;
    va_start(arguments, format);
    keep_line(format, arguments);
    va_end(arguments);
}

void write_usual_files(void)
{
    write_filter("f", KEY_FOLDED, 1e-6, STRINGS(LISTED, "marmalade"), 5000);
    write_text("conf", "");
}

const char *our_line(const char *type_and_control, const char *options)
{
    return text("%s %s/pam_bloompw.so filter=%s conf=%s model=none login_notes=%s %s",
                type_and_control, build_directory(), here("f"), here("conf"), here("notes"),
                options);
}

const char *helper_line(const char *type_and_control, const char *options)
{
    return text("%s %s/tests/pam_helper.so %s", type_and_control, build_directory(), options);
}

void write_stack(const char *const *lines)
{
    const char *stack = "";

    for (; *lines; lines++)
        stack = text("%s%s\n", stack, *lines);
    write_text("test", stack);
    write_text("login", stack);
    write_text("chpasswd", stack);
    write_text("sudo", stack);
    write_text("samba", stack);
    write_text("other", "");
    confdir = here("");
}

void write_usual_stack(const char *options)
{
    write_usual_files();
    write_stack(
        STRINGS(our_line("password required", options), helper_line("password required", "show")));
}

/* Of several messages, only the last is shown and answered. */
static int converse(int count, const struct pam_message **messages, struct pam_response **responses,
                    void *context)
{
    struct transaction *t = context;
    int last = count - 1, style = messages[last]->msg_style;
    size_t used = strlen(t->dialogue);

    snprintf(t->dialogue + used, sizeof t->dialogue - used, "%s: %s\n",
             style == PAM_ERROR_MSG         ? "error"
             : style == PAM_TEXT_INFO       ? "info"
             : style == PAM_PROMPT_ECHO_OFF ? "prompt"
                                            : "ECHO",
             messages[last]->msg);
    *responses = NULL;
    if (style == PAM_ERROR_MSG || style == PAM_TEXT_INFO)
        return PAM_SUCCESS;
    t->prompts++;

    const char *answer = t->next_answer ? NO_STRING : t->answers ? *t->answers : NULL;
    if (!answer)
        return PAM_CONV_ERR;
    if (t->answers)
        t->answers++;
    if (answer != NO_ARRAY && (*responses = calloc((size_t)count, sizeof **responses)))
        (*responses)[last].resp = t->next_answer        ? t->next_answer()
                                  : answer == NO_STRING ? NULL
                                                        : strdup(answer);
    return PAM_SUCCESS;
}

struct transaction *run(struct transaction *transaction)
{
    const struct pam_conv conversation = {.conv = converse, .appdata_ptr = transaction};
    struct transaction *t = current = transaction;
    pam_handle_t *pamh;

    t->result = pam_start_confdir(t->service ? t->service : "test", t->user ? t->user : "nemo-test",
                                  &conversation, confdir, &pamh);
    if (t->result == PAM_SUCCESS) {
        t->result = (t->steps ? t->steps : pam_chauthtok)(pamh, t->flags);
        const char *token = pam_getenv(pamh, "TOKEN");
        snprintf(t->token, sizeof t->token, "%s", token ? token : "");
        pam_end(pamh, t->result);
    }
    current = NULL;
    return t;
}

int occurrences(const char *string, const char *part)
{
    int count = 0;

    for (; (string = strstr(string, part)); string++)
        count++;
    return count;
}

size_t heap_in_use(void)
{
#ifdef UNDER_ASAN
    return __sanitizer_get_current_allocated_bytes();
#else
    /* glibc counts its cache of small blocks as in use, so fill that, and it counts the same. */
    for (size_t size = 24; size <= 1032; size += 16) {
        void *volatile blocks[64];

        for (size_t i = 0; i < COUNT_OF(blocks); i++)
            blocks[i] = malloc(size);
        for (size_t i = 0; i < COUNT_OF(blocks); i++)
            free(blocks[i]);
    }
    return mallinfo2().uordblks + mallinfo2().hblkhd;
#endif
}

int open_descriptors(void)
{
    int count = 0;

    for (int fd = 0; fd < 1024; fd++)
        count += fcntl(fd, F_GETFD) >= 0;
    return count;
}
