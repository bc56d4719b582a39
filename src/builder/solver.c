/* SPDX-License-Identifier: BSD-3-Clause */
#include "builder/solver.h"

#include "builder/tuned/tuned.h"
#include "filter/format.h"
#include "util/memory.h"
#include "util/report.h"

#include <stdlib.h>

enum { TABLE_BITS = 17, SLOTS_MAX = UINT16_MAX, SEEDS = 256 };

/* A page touches only as much of each as its keys need. */
struct solver_room {
    uint64_t hashes[HASHES_MAX];
    uint16_t table[1 << TABLE_BITS];
    struct pivot pivots[SLOTS_MAX];
};

static struct solver_room *room_of(struct block_maker *maker)
{
    if (!maker->room)
        maker->room = allocate(1, sizeof *maker->room);
    return maker->room;
}

size_t distinct_hashes(struct block_maker *maker, uint64_t *hashes, size_t count)
{
    uint16_t *table = room_of(maker)->table;
    unsigned bits = 4;
    size_t kept = 0;

    while (bits < TABLE_BITS && (size_t)1 << bits < 8 * count)
        bits++;
    memset(table, 0, sizeof *table << bits);
    for (size_t i = 0; i < count; i++) {
        size_t slot = (size_t)(hashes[i] * MIX_FIRST >> (64 - bits));

        while (table[slot] && hashes[table[slot] - 1] != hashes[i])
            slot = (slot + 1) & (((size_t)1 << bits) - 1);
        if (!table[slot]) {
            hashes[kept] = hashes[i];
            table[slot] = (uint16_t)++kept;
        }
    }
    return kept;
}

/*
 * Gives each segment its slots, and returns their number. Since slots follow the keys, equations
 * never queue up far, which makes the solver quick and lets it do with few spare slots.
 */
static uint32_t lay_out(const uint64_t *hashes, size_t count, uint32_t seed, uint32_t *bounds)
{
    uint32_t keys[RIBBON_SEGMENTS] = {0};

    for (size_t i = 0; i < count; i++) {
        uint64_t state = ribbon_state(hashes[i], seed);
        keys[multiply_high(next_word(&state), RIBBON_SEGMENTS)]++;
    }
    bounds[0] = 0;
    for (size_t i = 0; i < RIBBON_SEGMENTS; i++)
        bounds[i + 1] = bounds[i] + segment_slots(keys[i]) + keys[i] * (seed / 2) / 256;
    return bounds[RIBBON_SEGMENTS] + TAIL_SLOTS + 2 * seed;
}

/* Gaussian elimination, one equation at a time. False if this one contradicts the others. */
static bool eliminate(struct pivot *pivots, struct equation equation)
{
    for (struct pivot *pivot = &pivots[equation.start];;) {
        if (pivot->slots == 0) {
            *pivot = (struct pivot){.slots = equation.slots, .fingerprint = equation.fingerprint};
            return true;
        }
        equation.slots ^= pivot->slots;
        equation.fingerprint ^= pivot->fingerprint;
        if (equation.slots == 0)
            return equation.fingerprint == 0;

        int skipped = __builtin_ctzll(equation.slots);
        equation.slots >>= skipped;
        pivot += skipped;
    }
}

static bool try_seed(struct block_maker *maker, const uint64_t *hashes, size_t count, uint32_t seed,
                     uint8_t *page)
{
    uint32_t bounds[RIBBON_SEGMENTS + 1], slots = lay_out(hashes, count, seed, bounds);
    struct pivot *pivots = maker->room->pivots;

    if (slots > SLOTS_MAX)
        return false;
    memset(pivots, 0, slots * sizeof *pivots);
    for (size_t i = 0; i < count; i++)
        if (!eliminate(pivots, ribbon_equation(ribbon_state(hashes[i], seed), bounds, slots)))
            return false;
    store_le16(page + RIBBON_AT_SEED, (uint16_t)seed);
    store_le16(page + RIBBON_AT_SLOTS, (uint16_t)slots);
    for (size_t i = 0; i < RIBBON_SEGMENTS; i++)
        store_le16(page + RIBBON_AT_ENDS + 2 * i, (uint16_t)bounds[i + 1]);
    if (!TUNED(tuned_substitute(pivots, slots, page)))
        substitute(pivots, slots, page);
    return true;
}

void solve_page(struct block_maker *maker, uint64_t *hashes, size_t count, uint8_t *page)
{
    memset(page, 0, PAGE_BYTES);
    if (count <= HASHES_MAX)
        count = distinct_hashes(maker, hashes, count);
    for (uint32_t seed = 0; count <= RIBBON_KEYS_MAX && seed < SEEDS; seed++)
        if (try_seed(maker, hashes, count, seed, page))
            return;
}

void solve_page_of_keys(struct block_maker *maker, const struct key *keys, size_t count,
                        uint8_t *page)
{
    uint64_t *hashes = room_of(maker)->hashes;

    for (size_t i = 0; i < count && count <= HASHES_MAX; i++)
        hashes[i] = position_seed(keys[i]);
    solve_page(maker, hashes, count, page);
}

void block_maker_free(struct block_maker *maker)
{
    free(maker->room);
    maker->room = NULL;
}
