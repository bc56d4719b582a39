/* SPDX-License-Identifier: BSD-3-Clause */
/* Settings together with the lines that set them, so that a finding can name its line. */
#ifndef BLOOMPW_DOCTOR_FINDINGS_ORIGINS_H
#define BLOOMPW_DOCTOR_FINDINGS_ORIGINS_H

#include "policy/options.h"

struct traced {
    struct settings settings;
    const char *line; /* the place of the PAM line, or whatever stands for it */
    /* Each option that took effect, in order. */
    struct string_list names, values, places;
};

/* As settings_load(), but ignores the source's callbacks. Call traced_free() afterwards. */
void traced_load(struct traced *traced, struct settings_source source, const char *line);
void traced_free(struct traced *traced);

/* "FILE:LINE" of a setting, or `line` if it is not in a file. The caller frees it. */
char *place_of_setting(const struct setting *setting, const char *line);

/* Where this option was set last, or the PAM line if it has its default. */
const char *origin_of_option(const struct traced *traced, const char *name);

/* Where this path was named, or else a path above or below it; or NULL. */
const char *origin_of_path(const struct traced *traced, const char *path);

/* Adds each group whose section sets something. */
void list_sections(struct settings_source source, struct string_list *groups);

#endif
