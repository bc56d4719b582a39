/* SPDX-License-Identifier: BSD-3-Clause */
/* The guessing model in private memory. It is read whole, so it leaves no trace of a password. */
#ifndef BLOOMPW_POLICY_MODELFILE_H
#define BLOOMPW_POLICY_MODELFILE_H

#include "guess/model.h"

#include <sys/stat.h>

struct model_file {
    uint8_t *bytes; /* NULL if there is none */
    struct stat status;
    struct model view;
};

/*
 * Loads a trusted model into `model`, unless that holds this very file already. Where there is no
 * such file it holds none, and that is no fault.
 */
void model_load(struct model_file *model, const char *path, uid_t owner, struct fault *fault);

void model_free(struct model_file *model);

#endif
