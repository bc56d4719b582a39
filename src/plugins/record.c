/* SPDX-License-Identifier: BSD-3-Clause */
#include "plugins/record.h"

#include "policy/escape.h"

#include <syslog.h>

void record_verdict(const bloompw_verdict *verdict, const char *server, const char *user)
{
    const char *fault = bloompw_verdict_fault(verdict);
    bool permits = bloompw_verdict_permits(verdict);
    char name[256], cause[1024];

    escape_for_log(user ? user : "", true, name, sizeof name);
    if (fault)
        syslog(LOG_AUTHPRIV | LOG_ERR, "bloompw(%s): cannot check, %s: user=%s error=%s", server,
               permits ? "going on" : "change denied", name,
               escape_for_log(fault, false, cause, sizeof cause));
    if (bloompw_verdict_result(verdict) == BLOOMPW_REFUSED)
        syslog(LOG_AUTHPRIV | LOG_NOTICE, "bloompw(%s): %s: user=%s reason=%s", server,
               permits ? "warned" : "refused", name, bloompw_verdict_reason_name(verdict));
}
