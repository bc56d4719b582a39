/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/model.h"

#include "filter/bytes.h"
#include "filter/format.h"

enum {
    AT_VERSION = 8,
    AT_TABLES = 12,
    AT_ROWS = 16,
    AT_EDGES = 20,
    AT_ROOT = 24,
    AT_SEAL = 32,
    HEADER_BYTES = 40
};

bool model_parse(struct model *model, const uint8_t *bytes, size_t size)
{
    if (size < HEADER_BYTES + CHECKSUM_BYTES || memcmp(bytes, "\211BLOOMPM", MAGIC_BYTES) != 0 ||
        load_le32(bytes + AT_VERSION) != 1)
        return false;
    *model = (struct model){.filter_seal = load_le64(bytes + AT_SEAL),
                            .tables = load_le32(bytes + AT_TABLES),
                            .rows = load_le32(bytes + AT_ROWS),
                            .edges = load_le32(bytes + AT_EDGES),
                            .root = load_le32(bytes + AT_ROOT)};

    uint64_t rows_at = HEADER_BYTES + UINT64_C(2) * MODEL_CONTEXTS * model->tables;
    uint64_t edges_at = rows_at + (uint64_t)MODEL_SYMBOLS * model->rows;
    if (model->tables > MODEL_TABLES_MAX || (model->tables > 0 && model->rows == 0) ||
        edges_at + UINT64_C(4) * model->edges + CHECKSUM_BYTES != size)
        return false;
    model->row_numbers = bytes + HEADER_BYTES;
    model->row_bytes = bytes + rows_at;
    model->edge_bytes = bytes + edges_at;
    return true;
}
