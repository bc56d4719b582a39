/* SPDX-License-Identifier: BSD-3-Clause */
/* Text from elsewhere, made safe for a line of a log. */
#ifndef BLOOMPW_POLICY_ESCAPE_H
#define BLOOMPW_POLICY_ESCAPE_H

#include <stdbool.h>
#include <stddef.h>

/* Writes bytes outside printable ASCII as \xNN, and spaces too if the text must stay one field. */
const char *escape_for_log(const char *text, bool one_field, char *out, size_t size);

#endif
