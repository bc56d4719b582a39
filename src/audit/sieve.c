/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/sieve.h"

#include "filter/bytes.h"
#include "util/memory.h"

#include <stdlib.h>

enum { MARKS_PER_TARGET = 32, SLOTS_PER_TARGET = 3, MARKS_MIN = 1 << 16, MARKS_MAX = 1 << 28 };

/* With fewer tails than this for each head, most lanes would be idle. */
enum { SHARED_TAILS_MIN = 6 };

/* The slot that has this beginning of a digest, or the empty one where it belongs. */
static uint32_t *slot_for(const struct sieve *sieve, uint32_t beginning)
{
    size_t at = (size_t)((uint64_t)beginning * sieve->slot_count >> 32);

    while (sieve->slots[at] != 0 && sieve->slots[at] != (beginning | 1))
        at = at + 1 < sieve->slot_count ? at + 1 : 0;
    return &sieve->slots[at];
}

void sieve_open(struct sieve *sieve, const struct target *items, size_t count)
{
    size_t marks = MARKS_MIN;

    while (marks < count * MARKS_PER_TARGET && marks < MARKS_MAX)
        marks *= 2;
    *sieve = (struct sieve){.items = items,
                            .count = count,
                            .scheme = items->hash->scheme,
                            .marks = allocate(marks / 8, 1),
                            .mask = (uint32_t)marks - 1,
                            .slots = allocate(count * SLOTS_PER_TARGET, sizeof(uint32_t)),
                            .slot_count = count * SLOTS_PER_TARGET};
    if (sieve->scheme->speed == SPEED_NT)
        sieve->kernel = nt_kernel_of(0);
    for (size_t i = 0; i < count; i++) {
        uint32_t beginning = load_le32(items[i].hash->bytes), mark = beginning & sieve->mask;

        sieve->marks[mark / 8] |= (uint8_t)(1U << mark % 8);
        *slot_for(sieve, beginning) = beginning | 1;
    }
}

void sieve_close(struct sieve *sieve)
{
    if (!sieve->marks)
        return;
    explicit_bzero(sieve->marks, ((size_t)sieve->mask + 1) / 8);
    explicit_bzero(sieve->slots, sieve->slot_count * sizeof *sieve->slots);
    free(sieve->marks);
    free(sieve->slots);
}

static inline bool is_marked(const uint8_t *marks, uint32_t mark)
{
    return marks[mark / 8] >> mark % 8 & 1;
}

static int compare_with_target(const void *digest, const void *item)
{
    const struct hash *hash = ((const struct target *)item)->hash;

    return memcmp(digest, hash->bytes, hash->size);
}

struct sifting {
    const struct sieve *sieve;
    struct workspace *workspace;
    struct rows rows;
    struct span tails[ROWS];
    uint32_t beginnings[ROWS];
    uint16_t marked[ROWS];
    struct units head;
    char waiting[ROWS][2 * UNITS_MAX];
    char spelt[SPELT_BYTES], guess[PASSWORD_MAX];
};

static void sift_one(const struct sifting *sifting, struct span guess)
{
    const struct sieve *sieve = sifting->sieve;
    uint8_t digest[DIGEST_MAX];
    const struct target *target = NULL;

    digest_of(sieve->scheme, guess.bytes, guess.size, sifting->workspace, digest);
    if (is_marked(sieve->marks, load_le32(digest) & sieve->mask) &&
        *slot_for(sieve, load_le32(digest)))
        target = bsearch(digest, sieve->items, sieve->count, sizeof *target, compare_with_target);
    if (!target)
        return;
    mark_guessed(target->hash, guess.size);
    explicit_bzero(digest, sizeof digest);
}

/* The kernel only picks the guesses that are worth a look. Nettle has the last word on those. */
static void sift_rows(struct sifting *sifting, struct span head)
{
    const struct sieve *sieve = sifting->sieve;
    const struct rows *rows = &sifting->rows;
    const uint8_t *marks = sieve->marks;
    const uint32_t mask = sieve->mask, *beginnings = sifting->beginnings;
    uint16_t *marked = sifting->marked;
    size_t count = 0;

    units_of(head, &sifting->head);

    const uint32_t units = sifting->head.count;

    if (units <= UNITS_MAX)
        sieve->kernel(&sifting->head, rows, sifting->beginnings);
    /* Without a branch, so that the processor fetches many marks at a time. */
    for (size_t i = 0, all = rows->count; i < all; i++) {
        marked[count] = (uint16_t)i;
        count += is_marked(marks, beginnings[i] & mask);
    }
    for (size_t i = 0; i < count; i++)
        if (*slot_for(sieve, beginnings[marked[i]]))
            sift_one(sifting, join_guess(head, sifting->tails[marked[i]], sifting->guess));
    for (size_t i = 0; units + rows->longest > UNITS_MAX && i < rows->count; i++)
        if (units + rows->counts[i] > UNITS_MAX)
            sift_one(sifting, join_guess(head, sifting->tails[i], sifting->guess));
}

static void add_tail(struct sifting *sifting, struct span tail)
{
    sifting->tails[sifting->rows.count] = tail;
    rows_add(&sifting->rows, tail);
}

/* Those from sift(), which are tails without a head. */
static void sift_waiting(struct sifting *sifting)
{
    if (sifting->rows.count > 0)
        sift_rows(sifting, span_of("", 0));
    sifting->rows.count = sifting->rows.longest = 0;
}

struct sifting *sifting_begin(const struct sieve *sieve, struct workspace *workspace)
{
    struct sifting *sifting = allocate(1, sizeof *sifting);

    sifting->sieve = sieve;
    sifting->workspace = workspace;
    return sifting;
}

void sift(struct sifting *sifting, struct span guess)
{
    if (!sifting->sieve->kernel || guess.size > sizeof *sifting->waiting) {
        sift_one(sifting, guess);
        return;
    }
    add_tail(sifting,
             span_of(memcpy(sifting->waiting[sifting->rows.count], guess.bytes, guess.size),
                     guess.size));
    if (sifting->rows.count == ROWS)
        sift_waiting(sifting);
}

static void sift_singly(struct sifting *sifting, const struct guess_grid *grid)
{
    for (size_t head = 0; head < grid->head_count; head++) {
        struct span spelt = grid_head(grid, head, sifting->spelt);

        for (size_t tail = 0; tail < grid->tail_count; tail++)
            sift(sifting, join_guess(spelt, grid_tail(grid, tail), sifting->guess));
    }
}

static void sift_grid(struct sifting *sifting, const struct guess_grid *grid)
{
    sift_waiting(sifting);
    for (size_t tail = 0; tail < grid->tail_count;) {
        while (tail < grid->tail_count && sifting->rows.count < ROWS)
            add_tail(sifting, grid_tail(grid, tail++));
        rows_finish(&sifting->rows);
        for (size_t head = 0; head < grid->head_count; head++)
            sift_rows(sifting, grid_head(grid, head, sifting->spelt));
        sifting->rows.count = sifting->rows.longest = 0;
    }
}

void sift_all(struct sifting *sifting, struct guess_cursor *cursor)
{
    for (struct guess_grid grid; cursor_next_grid(cursor, &grid);) {
        if (sifting->sieve->kernel && grid.tail_count >= SHARED_TAILS_MIN)
            sift_grid(sifting, &grid);
        else
            sift_singly(sifting, &grid);
    }
}

void sifting_end(struct sifting *sifting)
{
    sift_waiting(sifting);
    explicit_bzero(sifting, sizeof *sifting);
    free(sifting);
}
