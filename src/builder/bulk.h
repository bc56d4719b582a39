/* SPDX-License-Identifier: BSD-3-Clause */
/* Looking up many keys at once, so that each block is read and checked once for all of them. */
#ifndef BLOOMPW_BUILDER_BULK_H
#define BLOOMPW_BUILDER_BULK_H

#include "builder/blocks.h"

/* Bytes of working memory for each key, with room to grow. */
enum { BULK_BYTES_PER_KEY = 30 };

/* One for each thread. Zero it to start. */
struct bulk {
    bool *found; /* the last call's answers, in the order of its keys */
    struct key *sorted;
    bool *answers;    /* in the order of `sorted` */
    uint32_t *places; /* of each key in `sorted` */
    size_t capacity, used;
    uint8_t *buffer;
};

/* `keys` are in their placed form. One bulk serves one filter. */
bool bulk_lookup(struct bulk *bulk, const struct filter *filter, const struct key *keys,
                 size_t count, struct error *error);

/* Wipes the keys too. */
void bulk_free(struct bulk *bulk);

#endif
