/* SPDX-License-Identifier: BSD-3-Clause */
/* Asking a filter about one key: the reader that runs with privilege. */
#ifndef BLOOMPW_FILTER_LOOKUP_H
#define BLOOMPW_FILTER_LOOKUP_H

#include "filter/file.h"

enum lookup { LOOKUP_FAULT = -1, LOOKUP_ABSENT = 0, LOOKUP_PRESENT = 1 };

/*
 * Reads the key's block through a one-page buffer and checks its checksum. The fault does not say
 * which block failed, since that number is derived from the password.
 */
enum lookup filter_lookup(const struct filter *filter, struct key key, struct fault *fault);

/*
 * For further keys of the same verdict. A filter that is one block, of up to 1 GiB, has just been
 * checked whole by filter_lookup(), so only this key's bits are read.
 */
enum lookup filter_lookup_again(const struct filter *filter, struct key key, struct fault *fault);

#endif
