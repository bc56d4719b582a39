/* SPDX-License-Identifier: BSD-3-Clause */
/* The packets between a confined child and its parent. */
#ifndef BLOOMPW_UTIL_CONFINED_PROTOCOL_H
#define BLOOMPW_UTIL_CONFINED_PROTOCOL_H

#include "util/confined/requests.h"
#include "util/tally.h"

enum { PATHS_MAX = 64 };

/* Each comment says what follows the request in its packet. A string ends with a zero byte. */
enum request_kind {
    ASK_TO_OPEN,     /* paths */
    ASK_FOR_SCRATCH, /* a directory */
    ASK_FOR_ROOM,    /* a directory */
    ASK_TO_RESERVE,  /* nothing; the count is the size */
    TELL_NOTICE,     /* the subject and the detail */
    TELL_STATUS,     /* a line */
    TELL_DATA,       /* any bytes */
};

struct request {
    uint32_t kind;
    uint32_t subkind; /* the opening, or the kind of notice */
    uint64_t count, total, input;
    struct tally tally;
};

/* Only what asks gets one. The descriptors travel beside it, in the order of the files. */
struct reply {
    uint64_t room;
    size_t count;
    struct opened files[PATHS_MAX];
};

/* Makes this process the child's side of `channel`. */
void requests_go_to(int channel);

/* What the parent does for ASK_TO_OPEN. */
struct opened open_directly(const char *path, enum opening opening);

#endif
