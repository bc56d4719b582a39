/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/input/unpack.h"

#include "filter/bytes.h"
#include "util/confined/requests.h"
#include "util/memory.h"
#include "util/system.h"

#include <archive.h>
#include <archive_entry.h>
#include <locale.h>
#include <stdlib.h>
#include <unistd.h>
#include <zlib.h>

enum { BUFFER_BYTES = 1 << 16, TAR_RECORD = 512 };

#define MAGIC(text) .magic = (text), .size = sizeof(text) - 1

/* Each has a byte that no text file would have there, or is too long to be chance. */
static const struct {
    const char *name;
    enum packing packing;
    size_t offset;
    const char *magic;
    size_t size;
} signatures[] = {
    {.name = "gzip", .packing = PACKING_GZIP, MAGIC("\x1F\x8B")},
    {.name = "xz", .packing = PACKING_COMPRESSED, MAGIC("\xFD\x37zXZ\0")},
    {.name = "zstd", .packing = PACKING_COMPRESSED, MAGIC("\x28\xB5\x2F\xFD")},
    {.name = "zstd", .packing = PACKING_COMPRESSED, MAGIC("\x50\x2A\x4D\x18")},
    {.name = "bzip2", .packing = PACKING_COMPRESSED, .offset = 4, MAGIC("1AY&SY")},
    {.name = "bzip2", .packing = PACKING_COMPRESSED, .offset = 4, MAGIC("\x17rE8P\x90")},
    {.name = "zip", .packing = PACKING_INDEXED, MAGIC("PK\3\4")},
    {.name = "zip", .packing = PACKING_INDEXED, MAGIC("PK\5\6")},
    {.name = "7z", .packing = PACKING_INDEXED, MAGIC("7z\xBC\xAF\x27\x1C")},
    {.name = "tar", .packing = PACKING_TAR, .offset = 257, MAGIC("ustar\0")},
    {.name = "tar", .packing = PACKING_TAR, .offset = 257, MAGIC("ustar  \0")},
};

enum packing packing_of(struct stream *stream, const char **name)
{
    struct span head = head_of(stream);

    for (size_t i = 0; i < COUNT_OF(signatures); i++) {
        size_t offset = signatures[i].offset, size = signatures[i].size;
        if (head.size >= offset + size &&
            memcmp(head.bytes + offset, signatures[i].magic, size) == 0 &&
            (offset != 4 || memcmp(head.bytes, "BZh", 3) == 0)) {
            *name = signatures[i].name;
            return signatures[i].packing;
        }
    }
    return PACKING_NONE;
}

/* libarchive does not verify gzip's checksum, so a damaged list would pass; zlib does. */
struct gzip_stream {
    struct stream stream;
    z_stream zlib;
    bool inside_member;
    char input[BUFFER_BYTES];
};

static size_t fill_from_gzip(struct stream *stream, char *buffer, size_t size)
{
    struct gzip_stream *gzip = (struct gzip_stream *)stream;
    z_stream *zlib = &gzip->zlib;

    zlib->next_out = (Bytef *)buffer;
    zlib->avail_out = (uInt)size;
    while (zlib->avail_out == size) {
        if (zlib->avail_in == 0) {
            zlib->next_in = (Bytef *)gzip->input;
            zlib->avail_in = (uInt)stream_read(stream->below, gzip->input, sizeof gzip->input);
        }
        if (!gzip->inside_member && zlib->avail_in == 0)
            break;
        if (!gzip->inside_member && *zlib->next_in == 0) { /* padding after a member */
            zlib->next_in++;
            zlib->avail_in--;
            continue;
        }
        int status = inflate(zlib, Z_NO_FLUSH);
        gzip->inside_member = status != Z_STREAM_END;
        if (status == Z_STREAM_END) {
            inflateReset(zlib);
        } else if (status != Z_OK) {
            error_set(stream->error, "the gzip data is %s",
                      status == Z_BUF_ERROR ? "truncated" : "damaged");
            break;
        }
    }
    return size - zlib->avail_out;
}

static void release_gzip(struct stream *stream)
{
    inflateEnd(&((struct gzip_stream *)stream)->zlib);
}

struct unpacker {
    struct stream *input;
    struct archive *archive;
    enum packing packing;
    int spool_fd;
    locale_t utf8; /* under which libarchive can spell any name */
    uint64_t fed,
        fed_before_zeros; /* the bytes that it was given, and those up to the last that is not 0 */
    char buffer[BUFFER_BYTES];
};

static void record_failure(const struct unpacker *unpacker)
{
    const char *cause = archive_error_string(unpacker->archive);

    error_set(unpacker->input->error, "the archive is truncated, damaged or unreadable (%s)",
              cause ? cause : "no detail");
}

static la_ssize_t feed_archive(struct archive *archive, void *context, const void **buffer)
{
    struct unpacker *unpacker = context;

    (void)archive;
    *buffer = unpacker->buffer;

    size_t size = stream_read(unpacker->input, unpacker->buffer, sizeof unpacker->buffer),
           end = size;
    while (end > 0 && unpacker->buffer[end - 1] == 0)
        end--;
    unpacker->fed_before_zeros = end > 0 ? unpacker->fed + end : unpacker->fed_before_zeros;
    unpacker->fed += size;
    return (la_ssize_t)size;
}

static int seekable_copy(struct unpacker *unpacker, const char *temp_dir)
{
    bool ok = (unpacker->spool_fd = open_scratch(temp_dir)) >= 0;

    for (uint64_t offset = 0; ok && !unpacker->input->error->text[0];) {
        size_t size = stream_read(unpacker->input, unpacker->buffer, sizeof unpacker->buffer);
        if (size == 0)
            break;
        ok = write_at(unpacker->spool_fd, unpacker->buffer, size, offset);
        offset += size;
    }
    if (!ok)
        error_set_errno(unpacker->input->error, "cannot copy the archive to %s", temp_dir);
    return unpacker->spool_fd;
}

struct unpacker *unpacker_open(struct stream *stream, enum packing packing, const char *temp_dir)
{
    struct unpacker *unpacker = allocate(1, sizeof *unpacker);
    struct archive *archive = archive_read_new();
    int status = ARCHIVE_FATAL;

    *unpacker = (struct unpacker){
        .input = stream,
        .archive = archive,
        .packing = packing,
        .spool_fd = -1,
        .utf8 = packing == PACKING_COMPRESSED ? NULL : newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL)};
    if (!archive) {
        error_set(stream->error, "out of memory");
        return unpacker;
    }
    if (packing == PACKING_INDEXED) {
        int fd = stream->seekable_fd >= 0 ? stream->seekable_fd : seekable_copy(unpacker, temp_dir);
        archive_read_support_format_zip_seekable(archive);
        archive_read_support_format_7zip(archive);
        if (fd >= 0 && lseek(fd, 0, SEEK_SET) == 0)
            status = archive_read_open_fd(archive, fd, BUFFER_BYTES);
    } else {
        if (packing == PACKING_TAR) {
            archive_read_support_format_tar(archive);
        } else {
            archive_read_support_filter_bzip2(archive);
            archive_read_support_filter_xz(archive);
            archive_read_support_filter_zstd(archive);
            archive_read_support_format_raw(archive);
            archive_read_support_format_empty(archive);
        }
        status = archive_read_open(archive, unpacker, NULL, feed_archive, NULL);
    }
    if (status != ARCHIVE_OK)
        record_failure(unpacker);
    return unpacker;
}

struct member_stream {
    struct stream stream;
    struct unpacker *unpacker;
};

/* libarchive takes anything strange after a stream, such as half a header, for the end. */
static void finish_compressed(struct unpacker *unpacker)
{
    const void *buffer;

    while (feed_archive(unpacker->archive, unpacker, &buffer) > 0)
        continue;
    if (unpacker->fed_before_zeros > (uint64_t)archive_filter_bytes(unpacker->archive, -1))
        error_set(unpacker->input->error,
                  "the compressed data is truncated, or other data follows it");
}

static size_t fill_from_member(struct stream *stream, char *buffer, size_t size)
{
    struct unpacker *unpacker = ((struct member_stream *)stream)->unpacker;
    /* Small steps, since libarchive drops what it had decoded when a call fails. */
    la_ssize_t got = archive_read_data(unpacker->archive, buffer,
                                       size < BUFFER_BYTES ? size : (size_t)BUFFER_BYTES);

    if (got < 0)
        record_failure(unpacker);
    if (got == 0 && unpacker->packing == PACKING_COMPRESSED)
        finish_compressed(unpacker);
    return got < 0 ? 0 : (size_t)got;
}

static void finish_tar(struct unpacker *unpacker)
{
    /* libarchive takes a tar file that stops between two members for a whole one. */
    if (archive_filter_bytes(unpacker->archive, 0) -
            archive_read_header_position(unpacker->archive) <
        TAR_RECORD)
        error_set(unpacker->input->error, "the tar archive is truncated");
    /* A compressor below checks its sum at its very end. */
    while (stream_read(unpacker->input, unpacker->buffer, sizeof unpacker->buffer) > 0)
        continue;
}

/* A member that was packed from a pipe has the pipe's type, or none. */
static bool holds_data(struct archive_entry *entry)
{
    mode_t type = archive_entry_filetype(entry);

    return !archive_entry_hardlink(entry) &&
           (type == AE_IFREG ||
            (type != AE_IFDIR && type != AE_IFLNK && archive_entry_size(entry) > 0));
}

struct stream *unpacker_next(struct unpacker *unpacker, const char **name, uint64_t *size)
{
    struct error *error = unpacker->input->error;
    struct archive_entry *entry;
    struct member_stream *member = NULL;
    locale_t before = uselocale(unpacker->utf8);

    while (!member && !error->text[0]) {
        int status = archive_read_next_header(unpacker->archive, &entry);

        if (status == ARCHIVE_EOF) {
            if (unpacker->packing == PACKING_TAR)
                finish_tar(unpacker);
            break;
        }
        /* A warning is about metadata, such as a name that the locale cannot spell. */
        if (status != ARCHIVE_OK && status != ARCHIVE_WARN) {
            record_failure(unpacker);
        } else if (holds_data(entry)) {
            member = stream_new(sizeof *member, fill_from_member, NULL, error);
            member->unpacker = unpacker;
            *name = archive_entry_pathname(entry) ? archive_entry_pathname(entry) : "(unnamed)";
            *size = (uint64_t)archive_entry_size(entry);
        }
    }
    uselocale(before);
    return member ? &member->stream : NULL;
}

void unpacker_close(struct unpacker *unpacker)
{
    archive_read_free(unpacker->archive);
    if (unpacker->utf8)
        freelocale(unpacker->utf8);
    if (unpacker->spool_fd >= 0)
        close(unpacker->spool_fd);
    stream_close(unpacker->input);
    free(unpacker);
}

static void release_unpacker(struct stream *stream)
{
    unpacker_close(((struct member_stream *)stream)->unpacker);
}

struct stream *decompress(struct stream *stream, enum packing packing)
{
    if (packing == PACKING_GZIP) {
        struct gzip_stream *gzip = stream_new(sizeof *gzip, fill_from_gzip, stream, stream->error);
        gzip->stream.release = release_gzip;
        if (inflateInit2(&gzip->zlib, MAX_WBITS + 16) != Z_OK)
            error_set(stream->error, "out of memory");
        return &gzip->stream;
    }

    /* To libarchive, a compressed file is an archive with one member, or none if it is empty. */
    struct unpacker *unpacker = unpacker_open(stream, packing, NULL);
    struct member_stream *member =
        stream_new(sizeof *member, fill_from_member, NULL, stream->error);
    const char *name;
    uint64_t size;
    struct stream *first = unpacker_next(unpacker, &name, &size);

    member->unpacker = unpacker;
    member->stream.release = release_unpacker;
    member->stream.ended = !first;
    stream_close(first);
    return &member->stream;
}
