/* SPDX-License-Identifier: BSD-3-Clause */
/* Mistakes with the site's terms that the module cannot notice. */
#ifndef BLOOMPW_DOCTOR_WORDS_H
#define BLOOMPW_DOCTOR_WORDS_H

#include "doctor/findings.h"
#include "policy/messages.h"

/* Each does nothing for a setting of another kind. `place` is where it was written. */
void check_for_path(const struct setting *setting, const char *place, struct findings *findings);

/* That, and whether a banned term would refuse many good passwords. It reads a file of terms. */
void check_terms(const struct setting *setting, const char *place, uid_t owner,
                 struct findings *findings);

#endif
