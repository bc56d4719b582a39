/* SPDX-License-Identifier: BSD-3-Clause */
/* Reading the model's words out, which the module never needs to do. */
#ifndef BLOOMPW_AUDIT_GUESSES_MODEL_WORDS_H
#define BLOOMPW_AUDIT_GUESSES_MODEL_WORDS_H

#include "guess/model.h"

/* Calls `take` for each word, in the order of their bytes. A graph that is no model's is cut short.
 */
void list_model_words(const struct model *model,
                      void (*take)(void *context, const char *word, size_t size, unsigned bits),
                      void *context);

#endif
