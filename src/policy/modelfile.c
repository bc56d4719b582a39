/* SPDX-License-Identifier: BSD-3-Clause */
#include "policy/modelfile.h"

#include "filter/file.h"
#include "policy/trust.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { HUGE_PAGE = 2 << 20 };

static bool is_unchanged(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino && a->st_size == b->st_size &&
           a->st_ctim.tv_sec == b->st_ctim.tv_sec && a->st_ctim.tv_nsec == b->st_ctim.tv_nsec;
}

/* Faulting small pages in one by one would take several times as long as the rest of a verdict. */
static uint8_t *allocate_model(size_t size)
{
    size_t whole_pages = (size / HUGE_PAGE + 1) * HUGE_PAGE;
    uint8_t *bytes = aligned_alloc(HUGE_PAGE, whole_pages);

    if (bytes)
        madvise(bytes, whole_pages, MADV_HUGEPAGE);
    return bytes;
}

static bool read_model(struct model_file *model, int fd, const char *path, struct fault *fault)
{
    size_t size = (size_t)model->status.st_size;

    if (!S_ISREG(model->status.st_mode) || model->status.st_size > MODEL_BYTES_MAX)
        return fault_set(fault, FAULT_MODEL, path);
    model->bytes = allocate_model(size);
    if (!model->bytes)
        return fault_set(fault, FAULT_SYSTEM, path);
    return read_exactly(fd, model->bytes, size, 0, path, fault) &&
           (model_parse(&model->view, model->bytes, size) == FAULT_NONE ||
            fault_set(fault, FAULT_MODEL, path));
}

void model_load(struct model_file *model, const char *path, uid_t owner, struct fault *fault)
{
    struct fault cause = {.kind = FAULT_NONE};
    struct stat status;
    int fd = trust_open(path, owner, &status, &cause);

    if (fd < 0 || !model->bytes || !is_unchanged(&status, &model->status)) {
        model_free(model);
        if (fd >= 0)
            model->status = status;
        if (fd >= 0 && !read_model(model, fd, path, &cause))
            model_free(model);
    }
    if (fd >= 0)
        close(fd);
    if (!fault_is_absence(&cause))
        fault_keep(fault, &cause);
}

void model_free(struct model_file *model)
{
    free(model->bytes);
    model->bytes = NULL;
}
