/* SPDX-License-Identifier: BSD-3-Clause */
#include "judging.h"

#include <stdlib.h>
#include <unistd.h>

enum { WORDS_MAX = 64, EDGES_MAX = 1024, HEADER_WORDS = 10, OPTIONS_MAX = 16 };

struct graph {
    uint32_t words[HEADER_WORDS + EDGES_MAX + 2];
    uint32_t edges;
};

static int compare_words(const void *a, const void *b)
{
    return strcmp(((const struct model_word *)a)->text, ((const struct model_word *)b)->text);
}

/* Adds the node for sorted words that share `depth` bytes, and returns its first edge. */
/* NOLINTNEXTLINE(misc-no-recursion): as deep as the longest word */
static uint32_t add_node(struct graph *graph, const struct model_word *words, size_t count,
                         size_t depth)
{
    uint32_t edges[WORDS_MAX], used = 0;

    for (size_t first = 0, end = 0; first < count; first = end) {
        uint8_t byte = (uint8_t)words[first].text[depth];
        uint32_t target = (uint32_t)words[first].bits;

        while (end < count && (uint8_t)words[end].text[depth] == byte)
            end++;
        if (byte != 0)
            target = add_node(graph, words + first, end - first, depth + 1);
        edges[used++] = byte | (uint32_t)(end == count) << 8 | target << 9;
    }
    ck_assert_uint_le(graph->edges + used, EDGES_MAX);
    for (uint32_t i = 0; i < used; i++)
        graph->words[HEADER_WORDS + graph->edges++] = htole32(edges[i]);
    return graph->edges - used;
}

void write_model(const char *name, const struct model_word *words)
{
    struct model_word sorted[WORDS_MAX];
    struct graph graph = {.edges = 0};
    size_t count = 0;

    for (; words[count].text; count++) {
        ck_assert_uint_lt(count, WORDS_MAX);
        sorted[count] = words[count];
    }
    qsort(sorted, count, sizeof *sorted, compare_words);
    graph.words[6] = htole32(add_node(&graph, sorted, count, 0));
    graph.words[5] = htole32(graph.edges);
    graph.words[2] = htole32(1);
    memcpy(graph.words, "\211BLOOMPM", MAGIC_BYTES);

    size_t size = sizeof(uint32_t) * (HEADER_WORDS + graph.edges);
    uint64_t sum = htole64(checksum_continue(0, (const uint8_t *)graph.words, size));
    memcpy((uint8_t *)graph.words + size, &sum, sizeof sum);
    write_bytes(name, graph.words, size + sizeof sum);
}

void policy_prepare(struct policy *policy, const char *const *options)
{
    static const char *argv[OPTIONS_MAX];
    int argc = 3;

    if (!argv[0]) {
        argv[0] = text("filter=%s", here("f"));
        argv[1] = text("conf=%s", here("conf"));
        argv[2] = "model=none";
    }
    if (access("conf", F_OK) != 0)
        write_text("conf", "");
    if (access("f", F_OK) != 0)
        write_filter("f", KEY_SHA1, 1e-9, STRINGS("in no test"), 0);
    while (*options && argc < OPTIONS_MAX)
        argv[argc++] = *options++;
    ck_assert_ptr_null(*options);
    filterset_close(&policy->set);
    settings_free(&policy->settings);
    settings_load(&policy->settings,
                  &(struct settings_source){.argc = argc, .argv = argv, .trust.owner = geteuid()});
    filterset_open(&policy->set, &policy->settings);
}

const char *reason_under(const struct policy *policy, struct account account, const char *password)
{
    struct verdict verdict;

    judge(&policy->settings, &policy->set,
          &(struct question){.password = password, .size = strlen(password), .account = account},
          &verdict);
    if (verdict.fault.kind != FAULT_NONE)
        ck_abort_msg("a fault with %s", verdict.fault.path);
    return reason_name(verdict.reason);
}
