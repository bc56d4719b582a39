/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * A model that is damaged, and whose checksum is right all the same. The input is a password of 12
 * bytes, the header's 32-bit tables, rows, edges and root, and then the end of the file.
 */
#include "filter/bytes.h"
#include "fuzz.h"
#include "guess/rule.h"
#include "policy/verdict.h"
#include "util/memory.h"
#include "util/report.h"
#include "util/units.h"

enum { PASSWORD_BYTES = 12, FIELD_BYTES = 16, HEADER_BYTES = 40, FILE_MAX = 1 << 16 };

static void keep_estimate(void *cost, const struct glyphs *password, const struct split *split)
{
    (void)password;
    *(int *)cost = estimate(split);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const uint8_t start[] = {0x89, 'B', 'L', 'O', 'O', 'M', 'P', 'M', 1, 0, 0, 0};

    if (size <= PASSWORD_BYTES + FIELD_BYTES)
        return 0;

    /* The length is what the header asks for, even if that wrapped round, or one byte more. */
    const uint8_t *fields = data + PASSWORD_BYTES, *body = fields + FIELD_BYTES;
    size_t body_size = size - PASSWORD_BYTES - FIELD_BYTES;
    uint32_t length = HEADER_BYTES + 2U * 27 * 27 * 27 * load_le32(fields) +
                      27 * load_le32(fields + 4) + 4 * load_le32(fields + 8) + CHECKSUM_BYTES +
                      (data[0] == '+');
    if (length > FILE_MAX || length < HEADER_BYTES + CHECKSUM_BYTES)
        return 0;

    uint8_t *file = allocate(length, 1);
    struct filterset set = {.model_image = {.bytes = file, .size = length}};
    size_t copied = (size_t)least_of(body_size, length - HEADER_BYTES - CHECKSUM_BYTES);

    memcpy(file, start, sizeof start);
    memcpy(file + sizeof start, fields, FIELD_BYTES);
    memcpy(file + length - CHECKSUM_BYTES - copied, body, copied);
    if (model_parse(&set.model, file, length)) {
        struct verdict verdict;
        int cost = -1;

        judge(&(struct settings){.minbits = 48}, &set,
              &(struct question){.password = (const char *)data,
                                 .size = strnlen((const char *)data, PASSWORD_BYTES),
                                 .explain = keep_estimate,
                                 .context = &cost},
              &verdict);
        require(verdict.fault.kind == FAULT_NONE && cost >= 0);
    }
    free(file);
    return 0;
}
