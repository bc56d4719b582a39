/* SPDX-License-Identifier: BSD-3-Clause */
/* A list's entries as text, read by a confined child. */
#ifndef BLOOMPW_LISTS_PASSWORDS_H
#define BLOOMPW_LISTS_PASSWORDS_H

#include "lists/reader.h"
#include "util/confined/confined.h"

/* False if no more are wanted. The entry has no zero byte, and at most 3 * PASSWORD_MAX others. */
typedef bool password_taker(void *context, struct span password);

/* Without `take`, the list is read only for its notices and errors. */
bool read_passwords(const char *path, struct list_options options, password_taker *take,
                    void *context, struct error *error);

/* Runs a job that may open this one list. */
bool confine_to_list(const char *path, struct confined *job, struct error *error);

#endif
