#include "builder/sequential.h"

#include "filter/bytes.h"
#include "filter/place.h"
#include "util/progress.h"
#include "util/system.h"
#include "util/units.h"

#include <stdlib.h>
#include <string.h>

#define WINDOW_BYTES (MIB / 2)

static void move_window(struct block_window *window, uint64_t first)
{
    window->first = first;
    window->count =
        least_of(blocks_in(window->geometry, WINDOW_BYTES), window->geometry->blocks - first);
    memset(window->bytes, 0, window_size(window));
}

void sequential_open(struct sequential *writer, const struct output *output,
                     const struct geometry *geometry)
{
    size_t size = (size_t)(blocks_in(geometry, WINDOW_BYTES) * geometry->block_bytes);

    *writer = (struct sequential){output, {.geometry = geometry, .bytes = allocate_large(size)}};
    move_window(&writer->window, 0);
}

static bool read_back(const struct sequential *writer, const struct block_window *window,
                      struct error *error)
{
    return read_at(writer->output->fd, window->bytes, window_size(window),
                   block_offset(window->geometry, window->first)) ||
           fail_errno(error, "%s: cannot read the new filter back", writer->output->path);
}

bool sequential_resume(struct sequential *writer, uint64_t block, struct error *error)
{
    struct block_window first = {writer->window.geometry, block, 1, writer->window.bytes};

    move_window(&writer->window, block);
    return read_back(writer, &first, error) &&
           (window_seal_of(&first, block) == DRAFT_SEAL ||
            fail(error, "%s: the unfinished filter is damaged", writer->output->path));
}

bool sequential_flush(const struct sequential *writer, struct error *error)
{
    window_seal(&writer->window, DRAFT_SEAL);
    return output_write(writer->output, &writer->window, error);
}

static bool advance(struct sequential *writer, struct error *error)
{
    if (!sequential_flush(writer, error))
        return false;
    move_window(&writer->window, writer->window.first + writer->window.count);
    return true;
}

bool sequential_add(struct sequential *writer, const struct key *keys, size_t count,
                    struct error *error)
{
    const struct block_window *window = &writer->window;

    for (;;) {
        size_t inside = 0;

        while (inside < count &&
               block_of(window->geometry, keys[inside]) < window->first + window->count)
            inside++;
        window_insert(window, keys, inside, writer->portable);
        if (inside == count)
            return true;
        if (!advance(writer, error))
            return false;
        keys += inside;
        count -= inside;
    }
}

bool sequential_merge(struct sequential *writer, const struct block_window *part,
                      struct error *error)
{
    const struct block_window *window = &writer->window;
    const size_t size = (size_t)part->geometry->block_bytes;

    for (uint64_t index = part->first; index < part->first + part->count; index++) {
        while (index >= window->first + window->count)
            if (!advance(writer, error))
                return false;

        uint8_t *to = block_at(window, index);
        const uint8_t *from = block_at(part, index);
        for (size_t at = 0; at < size; at += 8) /* a streamed block is a page */
            store_le64(to + at, load_le64(to + at) | load_le64(from + at));
    }
    return true;
}

bool sequential_finish(struct sequential *writer, struct error *error)
{
    while (writer->window.count > 0)
        if (!advance(writer, error))
            return false;
    return true;
}

bool sequential_reseal(struct sequential *writer, const struct header *header, bool *damaged,
                       struct error *error)
{
    struct block_window *window = &writer->window;
    uint8_t page[PAGE_BYTES];
    uint64_t seal = header_encode(header, page);
    struct progress progress;

    progress_start(&progress, "sealing", "blocks");
    for (move_window(window, 0); window->count > 0;
         move_window(window, window->first + window->count)) {
        if (!read_back(writer, window, error))
            return false;
        for (uint64_t index = window->first; index < window->first + window->count; index++) {
            uint64_t found = window_seal_of(window, index);
            *damaged = found != DRAFT_SEAL && found != seal;
            if (*damaged)
                return fail(error, "%s: the unfinished filter is damaged", writer->output->path);
        }
        window_seal(window, seal);
        if (!output_write(writer->output, window, error))
            return false;
        output_start_sync(writer->output, window);
        progress_update(&progress, window->first,
                        (double)window->first / (double)window->geometry->blocks);
    }
    progress_end(&progress);
    return true;
}

void sequential_close(struct sequential *writer)
{
    free(writer->window.bytes);
    writer->window.bytes = NULL;
}
