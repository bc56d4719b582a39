/*
 * Writing a filter front to back from keys in rising order. The header is not known until the last
 * key, so the blocks get DRAFT_SEAL first and their real seal in a second pass.
 */
#ifndef BLOOMPW_BUILDER_SEQUENTIAL_H
#define BLOOMPW_BUILDER_SEQUENTIAL_H

#include "builder/output.h"

enum { DRAFT_SEAL = 0 };

struct sequential {
    const struct output *output;
    struct block_window window;
    bool portable;
};

/* Starts at the first block. `geometry` must outlive the writer. */
void sequential_open(struct sequential *writer, const struct output *output,
                     const struct geometry *geometry);

/* Goes on from a block that is in the file already, as are those before it. */
bool sequential_resume(struct sequential *writer, uint64_t block, struct error *error);

bool sequential_add(struct sequential *writer, const struct key *keys, size_t count,
                    struct error *error);

/* The same for keys whose bits another thread has set in blocks of its own. */
bool sequential_merge(struct sequential *writer, const struct block_window *part,
                      struct error *error);

/* Writes the blocks in hand, and keeps them for further keys. */
bool sequential_flush(const struct sequential *writer, struct error *error);

/* Writes the remaining blocks. */
bool sequential_finish(struct sequential *writer, struct error *error);

/*
 * Gives every block the header's seal. It may be interrupted and repeated. `*damaged` is set if a
 * block has neither that seal nor the draft's.
 */
bool sequential_reseal(struct sequential *writer, const struct header *header, bool *damaged,
                       struct error *error);

/* Safe on a zeroed writer. */
void sequential_close(struct sequential *writer);

#endif
