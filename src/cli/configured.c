/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/configured.h"

#include "policy/filterset.h"

#include <unistd.h>

bool configured_filters(struct string_list *paths, struct error *error)
{
    struct settings settings;
    struct filterset set;

    settings_load(&settings,
                  &(struct settings_source){.trust.owner = geteuid(), .every_group = true});
    filterset_open(&set, &settings);
    for (const struct trusted_filter *trusted = set.first; trusted; trusted = trusted->next)
        if (!list_add(paths, trusted->path))
            error_set(error, "out of memory");
    list_sort(paths);
    if (set.fault.kind != FAULT_NONE)
        error_set_fault(error, &set.fault);
    filterset_close(&set);
    settings_free(&settings);
    return !error->text[0];
}
