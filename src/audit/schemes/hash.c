/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/schemes/schemes.h"

#include "util/memory.h"

#include <stdlib.h>
#include <string.h>

struct workspace *workspace_new(void)
{
    return allocate(1, sizeof(struct workspace));
}

void workspace_free(struct workspace *workspace)
{
    explicit_bzero(workspace, sizeof *workspace);
    free(workspace);
}

struct hash *hash_new(const struct scheme *scheme, const void *bytes, size_t size)
{
    struct hash *hash = allocate(1, sizeof *hash + size + 1);

    hash->scheme = scheme;
    hash->result = RESULT_UNFINISHED;
    hash->work = 1;
    hash->size = size;
    memcpy(hash->bytes, bytes, size);
    return hash;
}

struct hash *hash_with_result(enum result result)
{
    struct hash *hash = hash_new(NULL, "", 0);

    hash->result = result;
    return hash;
}

struct hash *hash_too_costly(const struct scheme *scheme)
{
    struct hash *hash = hash_with_result(RESULT_TOO_COSTLY);

    hash->scheme = scheme;
    return hash;
}

struct hash *hash_in_clear(const char *password, size_t size)
{
    static const struct scheme clear = {.name = "clear", .speed = IN_CLEAR};

    if (size == 0)
        return hash_with_result(RESULT_EMPTY);
    return hash_new(&clear, password, size);
}

void hash_free(struct hash *hash)
{
    explicit_bzero(hash, sizeof *hash + hash->size);
    free(hash);
}

int hash_compare(const struct hash *a, const struct hash *b)
{
    if (a->scheme != b->scheme)
        return strcmp(a->scheme->name, b->scheme->name);
    if (a->size != b->size)
        return a->size < b->size ? -1 : 1;
    if (a->rounds != b->rounds)
        return a->rounds < b->rounds ? -1 : 1;
    return memcmp(a->bytes, b->bytes, a->size);
}
