/* SPDX-License-Identifier: BSD-3-Clause */
/* Answering a confined child, as far as its job allows. */
#ifndef BLOOMPW_UTIL_CONFINED_SERVE_H
#define BLOOMPW_UTIL_CONFINED_SERVE_H

#include "util/confined/confined.h"

enum service_end { CHILD_HUNG_UP, CHILD_MISBEHAVED, CHANNEL_BROKE, ENOUGH_RECEIVED };

/* `*input` is set to each input that the child opens, from 1. */
enum service_end serve(const struct confined *job, size_t *input);

size_t count_inputs(const struct confined *job);

#endif
