/* SPDX-License-Identifier: BSD-3-Clause */
#include "filter/key.h"

#include "filter/bytes.h"

#include <nettle/md4.h>
#include <nettle/sha1.h>

static struct key take_key(uint8_t *digest, size_t size)
{
    struct key key = {.high = load_be64(digest), .low = load_be64(digest + 8)};
    explicit_bzero(digest, size);
    return key;
}

struct key key_sha1(const char *bytes, size_t size)
{
    struct sha1_ctx context;
    uint8_t digest[SHA1_DIGEST_SIZE];

    sha1_init(&context);
    sha1_update(&context, size, (const uint8_t *)bytes);
    NETTLE_FINISH(sha1_digest, &context, digest);
    explicit_bzero(&context, sizeof context);
    return take_key(digest, sizeof digest);
}

static struct key key_ntlm(const char *bytes, size_t size, struct text *room)
{
    struct md4_ctx context;
    uint8_t digest[MD4_DIGEST_SIZE];
    size_t used = 0;

    if (!text_is_utf8(bytes, size)) {
        size = text_from_cp1252(bytes, size, room->bytes);
        bytes = room->bytes;
    }
    for (size_t at = 0; at < size;) {
        int32_t point = text_next(bytes, size, &at);
        if (point > 0xFFFF) {
            room->utf16[used++] = htole16((uint16_t)(0xD800 + ((point - 0x10000) >> 10)));
            point = 0xDC00 + (point & 0x3FF);
        }
        room->utf16[used++] = htole16((uint16_t)point);
    }
    md4_init(&context);
    md4_update(&context, 2 * used, (const uint8_t *)room->utf16);
    NETTLE_FINISH(md4_digest, &context, digest);
    explicit_bzero(&context, sizeof context);
    return take_key(digest, sizeof digest);
}

struct key key_of(enum key_kind kind, const char *bytes, size_t size, struct text *room)
{
    if (kind == KEY_NTLM)
        return key_ntlm(bytes, size, room);
    if (kind == KEY_SHA1)
        return key_sha1(bytes, size);
    text_normalise(TEXT_FOLDED, bytes, size, room);
    return key_sha1(room->bytes, room->size);
}
