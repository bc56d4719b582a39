/* SPDX-License-Identifier: BSD-3-Clause */
/* The log lines that the servers' adapters share. */
#ifndef BLOOMPW_PLUGINS_RECORD_H
#define BLOOMPW_PLUGINS_RECORD_H

#include <bloompw.h>

/* Logs a fault, and a refusal or what would have been one. `user` may be NULL. */
void record_verdict(const bloompw_verdict *verdict, const char *server, const char *user);

#endif
