/* SPDX-License-Identifier: BSD-3-Clause */
/* What the servers' adapters share: their log lines, and the words of a refusal. */
#ifndef BLOOMPW_PLUGINS_LOG_H
#define BLOOMPW_PLUGINS_LOG_H

#include <bloompw.h>
#include <stdbool.h>

enum { RECORD_TEXT_SIZE = 1024 };

/* Logs that a change is denied because no verdict could be asked for. `user` may be NULL. */
void record_denial(const char *cause, const char *server, const char *user);

/* Logs ignored settings, a fault, and a refusal or what would have been one. */
void record_verdict(const bloompw_verdict *verdict, const char *server, const char *user);

/* The same for an adapter that may refuse what the verdict permits. */
void record_outcome(const bloompw_verdict *verdict, bool permits, const char *server,
                    const char *user);

/* The reason and the site's advice, for the user. Returns `out`. */
const char *refusal_text(const bloompw_verdict *verdict, char out[RECORD_TEXT_SIZE]);

#endif
