/* SPDX-License-Identifier: BSD-3-Clause */
/* A mistake with the site's words that the module cannot notice. */
#ifndef BLOOMPW_DOCTOR_WORDS_H
#define BLOOMPW_DOCTOR_WORDS_H

#include "policy/messages.h"

/* Describes a setting of words whose value is a file's path; NULL for any other. Returns `out`. */
const char *path_taken_for_word(const struct setting *setting, char out[MESSAGE_MAX]);

#endif
