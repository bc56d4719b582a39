/* SPDX-License-Identifier: BSD-3-Clause */
#include "plugins/log.h"

#include "policy/escape.h"

#include <stdio.h>
#include <syslog.h>

static void record(int priority, const char *server, const char *event, const char *user,
                   const char *key, const char *value)
{
    char name[256], safe_value[RECORD_TEXT_SIZE];

    syslog(LOG_AUTHPRIV | priority, "bloompw(%s): %s: user=%s %s=%s", server, event,
           escape_for_log(user ? user : "", true, name, sizeof name), key,
           escape_for_log(value, false, safe_value, sizeof safe_value));
}

void record_denial(const char *cause, const char *server, const char *user)
{
    record(LOG_ERR, server, "cannot check, change denied", user, "error", cause);
}

static void record_reason(const char *reason, bool permits, const char *server, const char *user)
{
    char text[RECORD_TEXT_SIZE];

    snprintf(text, sizeof text, "%s%s", reason, permits ? " cause=not-enforcing" : "");
    record(LOG_NOTICE, server, permits ? "warned" : "refused", user, "reason", text);
}

void record_outcome(const bloompw_verdict *verdict, bool permits, const char *server,
                    const char *user)
{
    const char *fault = bloompw_verdict_fault(verdict), *ignored = bloompw_verdict_warning(verdict);

    if (ignored)
        record(LOG_ERR, server, "option ignored", user, "error", ignored);
    if (fault && permits)
        record(LOG_ERR, server, "cannot check, going on", user, "error", fault);
    else if (fault)
        record_denial(fault, server, user);
    if (bloompw_verdict_result(verdict) == BLOOMPW_REFUSED)
        record_reason(bloompw_verdict_reason_name(verdict), permits, server, user);
}

void record_verdict(const bloompw_verdict *verdict, const char *server, const char *user)
{
    record_outcome(verdict, bloompw_verdict_permits(verdict), server, user);
}

const char *refusal_text(const bloompw_verdict *verdict, char out[RECORD_TEXT_SIZE])
{
    const char *advice = bloompw_verdict_advice(verdict);

    snprintf(out, RECORD_TEXT_SIZE, "Password refused: %s%s%s", bloompw_verdict_message(verdict),
             *advice ? ". " : "", advice);
    return out;
}
