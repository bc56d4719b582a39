/* SPDX-License-Identifier: BSD-3-Clause */
/* A verdict as the library's callers see it. */
#include "lib/public.h"
#include "policy/messages.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

_Static_assert((int)BLOOMPW_REASON_WORD == REASONS - 1, "bloompw.h has every reason");

#define UNCHECKED N_("it could not be checked")

struct bloompw_verdict {
    enum reason reason;
    bool permits;
    double bits;
    char message[MESSAGE_MAX], advice[MESSAGE_MAX], fault[MESSAGE_MAX], warning[MESSAGE_MAX];
};

bloompw_verdict *public_verdict(const struct settings *settings, const struct verdict *verdict,
                                double bits, const char *warning)
{
    bloompw_verdict *out = calloc(1, sizeof *out);
    bool has_fault = verdict->fault.kind != FAULT_NONE;

    if (!out)
        return NULL;
    out->reason = verdict->reason;
    out->permits = !settings->enforcing || (verdict->reason == REASON_NONE &&
                                            (!has_fault || settings->on_error == ON_ERROR_ALLOW));
    out->bits = has_fault && verdict->reason == REASON_NONE ? 0 : bits;
    memcpy(out->warning, warning, strlen(warning) + 1);
    if (has_fault)
        fault_text(&verdict->fault, out->fault);
    if (verdict->reason != REASON_NONE)
        reason_text(verdict, settings, out->message);
    else if (has_fault)
        snprintf(out->message, sizeof out->message, "%s", translate(UNCHECKED));
    if (out->message[0])
        site_advice(settings, "", out->advice);
    return out;
}

void bloompw_verdict_free(bloompw_verdict *verdict)
{
    if (verdict)
        explicit_bzero(verdict, sizeof *verdict);
    free(verdict);
}

enum bloompw_result bloompw_verdict_result(const bloompw_verdict *verdict)
{
    if (verdict && verdict->reason != REASON_NONE)
        return BLOOMPW_REFUSED;
    return bloompw_verdict_fault(verdict) ? BLOOMPW_FAULT : BLOOMPW_ACCEPTED;
}

int bloompw_verdict_permits(const bloompw_verdict *verdict)
{
    return verdict && verdict->permits;
}

enum bloompw_reason bloompw_verdict_reason(const bloompw_verdict *verdict)
{
    return verdict ? (enum bloompw_reason)verdict->reason : BLOOMPW_REASON_NONE;
}

const char *bloompw_verdict_reason_name(const bloompw_verdict *verdict)
{
    return reason_name(verdict ? verdict->reason : REASON_NONE);
}

const char *bloompw_verdict_message(const bloompw_verdict *verdict)
{
    return verdict ? verdict->message : translate(UNCHECKED);
}

const char *bloompw_verdict_advice(const bloompw_verdict *verdict)
{
    return verdict ? verdict->advice : "";
}

const char *bloompw_verdict_fault(const bloompw_verdict *verdict)
{
    if (!verdict)
        return "no verdict: there was no memory, or an argument was not valid";
    return verdict->fault[0] ? verdict->fault : NULL;
}

const char *bloompw_verdict_warning(const bloompw_verdict *verdict)
{
    return verdict && verdict->warning[0] ? verdict->warning : NULL;
}

double bloompw_verdict_bits(const bloompw_verdict *verdict)
{
    return verdict ? verdict->bits : 0;
}
