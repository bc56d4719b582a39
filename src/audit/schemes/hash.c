/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/schemes/schemes.h"

#include "util/memory.h"

#include <nettle/base16.h>
#include <nettle/base64.h>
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

bool bytes_from_hex(const char *text, uint8_t *bytes, size_t size)
{
    struct base16_decode_ctx state;
    size_t room = size;

    if (strlen(text) != 2 * size || strspn(text, "0123456789abcdefABCDEF") != 2 * size)
        return false;
    base16_decode_init(&state);
    return base16_decode_update(&state, &room, bytes, 2 * size, text);
}

long bytes_from_base64(const char *text, size_t size, uint8_t *bytes)
{
    struct base64_decode_ctx state;
    long count = 0;

    base64_decode_init(&state);
    for (size_t i = 0; i < size && count >= 0; i++) {
        /* OpenLDAP's PBKDF2 writes a dot for the plus. */
        char digit = (char)(text[i] == '.' ? '+' : text[i]);
        int got = base64_decode_single(&state, bytes + count, digit);

        count = got < 0 ? -1 : count + got;
    }
    explicit_bzero(&state, sizeof state);
    return count;
}
