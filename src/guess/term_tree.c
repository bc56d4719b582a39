/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/term_tree.h"

#include <stdlib.h>
#include <string.h>

enum { TERM_MIN = 3, PART_MIN = 4, TERM_COST = 1 * BIT, PART_COST = 4 * BIT };

/* A word has up to 820 parts. Only names that were made for the purpose have so many in all. */
enum { NODES_FOR_PARTS = 1 << 16 };

static uint32_t child_of(const struct term_tree *tree, uint32_t node, int32_t point)
{
    for (node = tree->nodes[node].child; node && tree->nodes[node].point != point;)
        node = tree->nodes[node].sibling;
    return node;
}

void term_tree_free(struct term_tree *tree)
{
    if (tree->nodes)
        explicit_bzero(tree->nodes, tree->count * sizeof *tree->nodes);
    free(tree->nodes);
}

/* False if there is no memory for that many more nodes. */
static bool make_room(struct term_tree *tree, int more)
{
    uint32_t needed = tree->count + 1 + (uint32_t)more;

    if (needed <= tree->capacity)
        return true;

    struct term_node *nodes = calloc(2 * (size_t)needed, sizeof *nodes);
    if (!nodes) {
        tree->out_of_memory = true;
        return false;
    }
    if (tree->nodes)
        memcpy(nodes, tree->nodes, tree->count * sizeof *nodes);
    term_tree_free(tree);
    tree->nodes = nodes;
    tree->capacity = 2 * needed;
    if (tree->count == 0)
        tree->count = 1;
    return true;
}

/* The node's child, which is added if it is not there. There must be room for it. */
static uint32_t descend(struct term_tree *tree, uint32_t node, int32_t point)
{
    uint32_t child = child_of(tree, node, point);

    if (child)
        return child;
    tree->nodes[tree->count] =
        (struct term_node){.point = point, .sibling = tree->nodes[node].child};
    tree->nodes[node].child = tree->count;
    return tree->count++;
}

/* How many of the points, from the first on, the password may have. */
static int count_present(const struct term_tree *tree, const int32_t *points, int count)
{
    int present = 0;

    while (present < count &&
           (points[present] == TERM_BREAK || letter_set_has(tree->letters, points[present])))
        present++;
    return present;
}

static void add_whole(struct term_tree *tree, const struct term *term)
{
    uint32_t node = 0;

    if (term->length < TERM_MIN || count_present(tree, term->points, term->count) < term->count ||
        !make_room(tree, term->count))
        return;
    for (int i = 0; i < term->count; i++)
        node = descend(tree, node, term->points[i]);
    tree->nodes[node].kind = (uint8_t)term->kind;
    tree->nodes[node].is_part = false;
}

/* Adds each long beginning of these points, unless it is a term already. */
static void add_parts(struct term_tree *tree, enum piece_kind kind, const int32_t *points,
                      int count)
{
    uint32_t node = 0;

    count = count_present(tree, points, count);
    if (count < PART_MIN || tree->count > NODES_FOR_PARTS || !make_room(tree, count))
        return;
    for (int length = 1; length <= count; length++) {
        node = descend(tree, node, points[length - 1]);
        if (length >= PART_MIN && !tree->nodes[node].kind) {
            tree->nodes[node].kind = (uint8_t)kind;
            tree->nodes[node].is_part = true;
        }
    }
}

void term_tree_add(struct term_tree *tree, const struct term *term)
{
    if (term->use != TERM_PARTS) {
        add_whole(tree, term);
        return;
    }
    for (int start = 0; start < term->count; start++)
        add_parts(tree, term->kind, term->points + start, term->count - start);
}

static uint32_t follow(const void *tree, uint32_t node, int32_t point)
{
    node = child_of(tree, node, point);
    if (node == 0)
        return NO_NODE;
    return node;
}

/* There are few terms, so one fits by chance only where something in it is passed over. */
static bool is_chance(const struct reading *reading, const struct glyphs *glyphs,
                      struct stretch word)
{
    return (reading->gap || (reading->traits & HAS_ECHO)) &&
           reading_is_chance(reading, glyphs, word);
}

static int own_cost(const struct term_node *term)
{
    if (term->is_part)
        return PART_COST;
    return TERM_COST;
}

static void reach(const struct search *search, const struct reading *reading, struct stretch word)
{
    const struct term_tree *tree = search->graph;
    const struct term_node *term = &tree->nodes[reading->node];

    if (term->kind && !is_chance(reading, search->glyphs, word))
        offer_reading(search->sink, term->kind, reading, search->glyphs, word, own_cost(term));
}

void find_terms(const struct term_tree *tree, struct search search, int first)
{
    if (tree->count == 0)
        return;
    search.follow = follow;
    search.reach = reach;
    search.graph = tree;
    search.has_bare_letters = true;
    search.longest = GLYPHS_MAX;
    match_from(&search, first);
}
