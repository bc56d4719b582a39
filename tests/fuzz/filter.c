/* SPDX-License-Identifier: BSD-3-Clause */
/* The filter readers. Checksums are put right, or the fuzzer would never get past them. */
#include "builder/bulk.h"
#include "builder/filterfile.h"
#include "builder/sizing.h"
#include "filter/bytes.h"
#include "filter/format.h"
#include "filter/place.h"
#include "fuzz.h"
#include "util/units.h"

#include <unistd.h>

enum { FIELD_BYTES = 88, FILE_MAX = 1 << 15 };

static void ask(const struct filter *filter, struct key key)
{
    struct fault fault = {.kind = FAULT_NONE};
    struct error error = {.text = ""};
    struct bulk bulk = {0};
    struct fill fill;
    enum lookup result = filter_lookup(filter, key, &fault);

    key = key_placed(&filter->header, key);
    if (bulk_lookup(&bulk, filter, &key, 1, &error))
        require(result == (bulk.found[0] ? LOOKUP_PRESENT : LOOKUP_ABSENT));
    bulk_free(&bulk);
    if (measure_fill(filter, &fill, &error))
        require(result != LOOKUP_FAULT);

    double rate = expected_rate(&filter->header.geometry, filter->header.entries);
    require(rate >= 0 && rate <= 1.000001 && promised_rate(&filter->header) > 0);
}

/* The input is a byte of flags, the header's fields, and the blocks. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static uint8_t file[FILE_MAX];
    struct header header;
    struct filter filter;
    uint64_t seal;

    if (size <= FIELD_BYTES)
        return 0;

    size_t length = (size_t)least_of(PAGE_BYTES + size - 1 - FIELD_BYTES, FILE_MAX);
    memset(file, 0, sizeof file);
    memcpy(file, data + 1, FIELD_BYTES);
    memcpy(file + PAGE_BYTES, data + 1 + FIELD_BYTES, length - PAGE_BYTES);
    store_le64(file + PAGE_BYTES - 8, checksum_continue(data[0] == 1, file, PAGE_BYTES - 8));
    if (data[0] > 2 && header_decode(file, &header, &seal) == FAULT_NONE &&
        file_bytes(&header.geometry) <= FILE_MAX) {
        length = (size_t)file_bytes(&header.geometry);
        window_seal(&(struct block_window){.geometry = &header.geometry,
                                           .first = 0,
                                           .count = header.geometry.blocks,
                                           .bytes = file + PAGE_BYTES},
                    seal + (data[0] == 3));
    }
    if (open_filter(&filter, as_file(file, length), &(struct error){.text = ""})) {
        ask(&filter, key_sha1((const char *)data, size));
        close(filter.fd);
    }
    return 0;
}
