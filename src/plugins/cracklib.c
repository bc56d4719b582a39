/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * A libcrack.so.2 that asks libbloompw, and then the real cracklib. See bloompw-cracklib(8).
 *
 * It is linked with the real one by its path, so that every other function is still found there.
 * libbloompw is loaded by hand: if it is missing, programs that need cracklib must still start.
 */
#include "paths.h"
#include "plugins/caller.h"
#include "policy/escape.h"

#include <bloompw.h>
#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <syslog.h>

/* Debian's addition, which its Python module calls. */
#define SAFE_CHECK __DEBIAN_SPECIFIC__SafeFascistCheck /* NOLINT: the name is theirs */

#pragma GCC visibility push(default)
const char *FascistCheck(const char *password, const char *dictionary);
const char *FascistCheckUser(const char *password, const char *dictionary, const char *user,
                             const char *gecos);
int SAFE_CHECK(const char *password, const char *dictionary, char *message, size_t size);
#pragma GCC visibility pop

/* libpwquality puts 42 bytes of its own in front, and cuts at 255, even inside a character. */
enum { MESSAGE_SHOWN = 255 - 42 };

#define UNCHECKED "it could not be checked"
#define NO_LIBRARY UNCHECKED ", since libbloompw is missing. Ask the administrator to install it"
#define LOAD(library, name, pointer) (*(void **)&(pointer) = dlsym(library, name))

static struct {
    __typeof__(FascistCheck) *check;
    __typeof__(FascistCheckUser) *check_user;
    __typeof__(SAFE_CHECK) *safe_check;
} real;

static struct {
    bloompw_policy *policy;
    __typeof__(bloompw_open) *open;
    __typeof__(bloompw_judge) *judge;
    __typeof__(bloompw_verdict_free) *free;
    __typeof__(bloompw_verdict_permits) *permits;
    __typeof__(bloompw_verdict_reason) *reason;
    __typeof__(bloompw_verdict_reason_name) *reason_name;
    __typeof__(bloompw_verdict_message) *message, *advice, *fault;
} ours;

/* Callers never free a message, so each different one is kept for good. */
static struct message {
    struct message *next;
    char text[];
} * messages;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

/* The real functions call each other, and so come here again. */
static _Thread_local bool inside_real;

static void record(int priority, const char *event, const char *detail)
{
    char safe[1024];

    syslog(LOG_AUTHPRIV | priority, "bloompw(cracklib): %s=%s", event,
           escape_for_log(detail ? detail : "", false, safe, sizeof safe));
}

/* The thread that held it is not in the child. */
static void renew_lock(void)
{
    pthread_mutex_init(&lock, NULL);
}

static __attribute__((constructor)) void begin(void)
{
    void *library = dlopen(REAL_CRACKLIB, RTLD_NOW | RTLD_NOLOAD);

    pthread_atfork(NULL, NULL, renew_lock);
    if (library) {
        LOAD(library, "FascistCheck", real.check);
        LOAD(library, "FascistCheckUser", real.check_user);
        LOAD(library, "__DEBIAN_SPECIFIC__SafeFascistCheck", real.safe_check);
    }
}

/* Is tried at each call until it works, since a server may outlast a broken upgrade. */
static bool load_ours(void)
{
    void *library = dlopen("libbloompw.so.1", RTLD_NOW);

    if (!library || !LOAD(library, "bloompw_open", ours.open) ||
        !LOAD(library, "bloompw_judge", ours.judge) ||
        !LOAD(library, "bloompw_verdict_free", ours.free) ||
        !LOAD(library, "bloompw_verdict_permits", ours.permits) ||
        !LOAD(library, "bloompw_verdict_reason", ours.reason) ||
        !LOAD(library, "bloompw_verdict_reason_name", ours.reason_name) ||
        !LOAD(library, "bloompw_verdict_message", ours.message) ||
        !LOAD(library, "bloompw_verdict_advice", ours.advice) ||
        !LOAD(library, "bloompw_verdict_fault", ours.fault)) {
        record(LOG_ERR, "cannot check, change denied: error", dlerror());
        return false;
    }
    ours.policy = ours.open(NULL, NULL);
    return true;
}

static const char *kept_message(const bloompw_verdict *verdict)
{
    const char *advice = ours.advice(verdict);
    char text[1024];
    int size =
        snprintf(text, sizeof text, "%s%s%s", ours.message(verdict), *advice ? ". " : "", advice);
    char *blank = size > MESSAGE_SHOWN ? memrchr(text, ' ', MESSAGE_SHOWN - strlen("...")) : NULL;

    if (blank)
        memcpy(blank, "...", sizeof "...");
    pthread_mutex_lock(&lock);

    struct message *message = messages;
    while (message && strcmp(message->text, text) != 0)
        message = message->next;
    if (!message && (message = malloc(sizeof *message + strlen(text) + 1))) {
        memcpy(message->text, text, strlen(text) + 1);
        message->next = messages;
        messages = message;
    }
    pthread_mutex_unlock(&lock);
    return message ? message->text : UNCHECKED;
}

/* NULL if the password may go on. `warning` then gets the reason that was not enforced, if any. */
static const char *objection(const char *password, const char *user, const char *gecos,
                             const char **warning)
{
    if (inside_real)
        return NULL;
    pthread_mutex_lock(&lock);

    bool loaded = ours.policy || load_ours();
    bloompw_policy *policy = ours.policy;
    pthread_mutex_unlock(&lock);
    if (!loaded)
        return NO_LIBRARY;

    bloompw_verdict *verdict = ours.judge(policy, password, user, gecos, NULL);
    const char *message = ours.permits(verdict) ? NULL : kept_message(verdict);
    if (ours.fault(verdict))
        record(LOG_ERR,
               message ? "cannot check, change denied: error" : "cannot check, going on: error",
               ours.fault(verdict));
    if (message && ours.reason(verdict) != BLOOMPW_REASON_NONE)
        record_change(ours.reason_name(verdict), true);
    else if (ours.reason(verdict) != BLOOMPW_REASON_NONE)
        *warning = ours.reason_name(verdict); /* a constant of the library's */
    ours.free(verdict);
    return message;
}

/* The module logs the same warning, if the password gets as far as that. */
static void record_warning(const char *warning, bool cracklib_refuses)
{
    if (warning && (cracklib_refuses || !has_pam_module("pam_bloompw.so")))
        record_change(warning, false);
}

const char *FascistCheck(const char *password, const char *dictionary)
{
    const char *warning = NULL, *message = objection(password, NULL, NULL, &warning);

    if (message || !real.check)
        return message ? message : UNCHECKED;
    inside_real = true;
    message = real.check(password, dictionary);
    inside_real = false;
    record_warning(warning, message != NULL);
    return message;
}

const char *FascistCheckUser(const char *password, const char *dictionary, const char *user,
                             const char *gecos)
{
    const char *warning = NULL, *message = objection(password, user, gecos, &warning);

    if (message || !real.check_user)
        return message ? message : UNCHECKED;
    message = real.check_user(password, dictionary, user, gecos);
    record_warning(warning, message != NULL);
    return message;
}

/* Returns 1 once it has a verdict, which is an empty message for a good password. */
int SAFE_CHECK(const char *password, const char *dictionary, char *message, size_t size)
{
    const char *warning = NULL, *refusal = objection(password, NULL, NULL, &warning);

    if (refusal || !real.safe_check) {
        snprintf(message, size, "%s", refusal ? refusal : UNCHECKED);
        return 1;
    }
    inside_real = true;
    int result = real.safe_check(password, dictionary, message, size);
    inside_real = false;
    record_warning(warning, size > 0 && message[0]);
    return result;
}
