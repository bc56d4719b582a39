/* Hand-tuned ways to set and test many keys. blocks.c has their portable twins. */
#ifndef BLOOMPW_BUILDER_DENSE_H
#define BLOOMPW_BUILDER_DENSE_H

#include "builder/blocks.h"

/* With fewer keys than the least, its fixed cost is not repaid. */
enum { DENSE_KEYS_MIN = 64, DENSE_KEYS_MAX = 1024 };

/* Each returns false, having done nothing, if it does not suit this processor or geometry. */
bool dense_insert(uint8_t *block, const struct geometry *geometry, const struct key *keys,
                  size_t count);
bool dense_test(const struct block_window *window, const struct key *keys, size_t count,
                bool *found);

#endif
