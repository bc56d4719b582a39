/* SPDX-License-Identifier: BSD-3-Clause */
/* Where UTF-8 stands in a file of another encoding, as after "echo >>" or "cat". */
#ifndef BLOOMPW_LISTS_ENCODING_UTF8_RUNS_H
#define BLOOMPW_LISTS_ENCODING_UTF8_RUNS_H

#include "lists/lines.h"

/* Do more of the lines that are not ASCII read as UTF-8 than not? */
bool is_mostly_utf8(struct span text);

/* Is this valid UTF-8 too regular to be a word of another encoding that is valid by chance? */
bool is_surely_utf8(struct span line);

struct narrow_text {
    size_t start, size; /* no size if there is none; `start` is then how far that is certain */
};

/* The first stretch of UTF-8 in UTF-16. `is_last` says that nothing follows `bytes`. */
struct narrow_text find_narrow_text(struct span bytes, bool big_endian, bool is_last);

#endif
