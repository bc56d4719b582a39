/* SPDX-License-Identifier: BSD-3-Clause */
#include "report/matching.h"

#include "util/memory.h"

#include <stdlib.h>
#include <string.h>

struct keyed_row {
    const char *key;
    size_t place;
};

static int compare_keys(const void *a, const void *b)
{
    const struct keyed_row *first = a, *second = b;
    int order = strcmp(first->key, second->key);

    return order != 0 ? order : (first->place > second->place) - (first->place < second->place);
}

/* By their DNs, as far as they have one, or by their names. The caller frees the array. */
static struct keyed_row *sort_rows(const struct result_rows *rows, bool by_dn)
{
    struct keyed_row *sorted = allocate(rows->count, sizeof *sorted);

    for (size_t i = 0; i < rows->count; i++) {
        const struct result_row *row = &rows->items[i];

        sorted[i] = (struct keyed_row){.key = by_dn && row->dn ? row->dn : row->name, .place = i};
    }
    qsort(sorted, rows->count, sizeof *sorted, compare_keys);
    return sorted;
}

bool join_parts(struct result_rows *rows, struct error *error)
{
    struct keyed_row *sorted AUTO_FREE = sort_rows(rows, true);
    bool *is_repeated AUTO_FREE = allocate(rows->count, sizeof *is_repeated);
    size_t kept = 0;

    for (size_t i = 1, first = 0; i < rows->count; i++) {
        if (strcmp(sorted[i].key, sorted[first].key) != 0)
            first = i;

        const struct result_row *one = &rows->items[sorted[first].place];
        const struct result_row *other = &rows->items[sorted[i].place];

        if (one->path != other->path && one->result != other->result)
            return fail(
                error,
                "%s and %s differ about \"%s\", so they are not parts of one audit; name an "
                "earlier one with --since",
                one->path, other->path, one->name);
        is_repeated[sorted[i].place] = one->path != other->path;
    }
    for (size_t i = 0; i < rows->count; i++) {
        if (is_repeated[i])
            row_free(&rows->items[i]);
        else
            rows->items[kept++] = rows->items[i];
    }
    rows->count = kept;
    return true;
}

/* Pairs off the rows that have the same key, in their order, as far as they have no match yet. */
static void match_by(bool by_dn, const struct result_rows *rows, const struct result_rows *earlier,
                     const struct result_row **match_of, bool *is_taken)
{
    struct keyed_row *now AUTO_FREE = sort_rows(rows, by_dn);
    struct keyed_row *then AUTO_FREE = sort_rows(earlier, by_dn);

    for (size_t i = 0, j = 0; i < rows->count && j < earlier->count;) {
        int order = strcmp(now[i].key, then[j].key);

        if (order < 0 || match_of[now[i].place]) {
            i++;
        } else if (order > 0 || is_taken[then[j].place]) {
            j++;
        } else {
            match_of[now[i].place] = &earlier->items[then[j].place];
            is_taken[then[j].place] = true;
        }
    }
}

struct matches match_with_earlier(const struct result_rows *rows, const struct result_rows *earlier)
{
    struct matches matches = {.earlier = allocate(rows->count, sizeof(struct result_row *))};
    bool *is_taken AUTO_FREE = allocate(earlier->count, sizeof *is_taken);

    match_by(true, rows, earlier, matches.earlier, is_taken);
    match_by(false, rows, earlier, matches.earlier, is_taken);
    for (size_t i = 0; i < earlier->count; i++)
        matches.weak_and_gone += !is_taken[i] && is_weak(earlier->items[i].result);
    return matches;
}
