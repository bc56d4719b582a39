/* SPDX-License-Identifier: BSD-3-Clause */
#include "site/keeping.h"

#include "builder/filterfile.h"
#include "util/system.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

void keeping_open(struct keeping *keeping, const struct site *site, const char *directory)
{
    *keeping = (struct keeping){.site = site, .directory = directory};
    record_read(&keeping->old, directory);
    site_made_filters(directory, &keeping->at_start);
}

/* Its place in the list, or the list's length. */
static size_t place_in(const struct string_list *list, const char *name)
{
    size_t i = 0;

    while (i < list->count && strcmp(list->items[i], name) != 0)
        i++;
    return i;
}

/* Without a record, any filter may have its entries. So may one that a killed run set aside. */
static struct string_list holders_of(const struct keeping *keeping, const char *path)
{
    struct string_list named = {.count = 0}, holders = {.count = 0};

    record_holders(&keeping->old, keeping->site, path, &named);
    for (size_t i = 0; i < keeping->at_start.count; i++) {
        const char *name = keeping->at_start.items[i];
        bool is_stray = strstr(name, KEPT_PREFIX) == name && !record_names(&keeping->old, name);

        if (keeping->old.is_missing || is_stray || place_in(&named, name) < named.count)
            list_append(&holders, name);
    }
    list_clear(&named);
    return holders;
}

bool keeping_set_aside(struct keeping *keeping, const char *name, struct error *error)
{
    const struct string_list *failures = &keeping->site->failures;
    char *path = format_string("%s/%s", keeping->directory, name);
    struct header header;
    bool is_needed = false, ok = true;

    for (size_t i = 0; i < failures->count; i++) {
        struct string_list holders = holders_of(keeping, failures->items[i]);

        is_needed |= place_in(&holders, name) < holders.count;
        list_clear(&holders);
    }
    if (is_needed && read_header(path, &header)) {
        char *aside = format_string("%s/" KEPT_PREFIX "%016" PRIx64 ".bloom", keeping->directory,
                                    header.sources);

        ok = link(path, aside) == 0 || errno == EEXIST ||
             fail_errno(error, "%s: cannot be kept as %s", path, aside);
        if (ok) {
            list_append(&keeping->names, name);
            list_append(&keeping->asides, base_name(aside));
        }
        free(aside);
    }
    free(path);
    return ok;
}

void keeping_record(const struct keeping *keeping, struct record *record)
{
    const struct site *site = keeping->site;

    for (size_t i = 0; i < site->failures.count; i++) {
        const char *path = site->failures.items[i];
        struct string_list holders = holders_of(keeping, path);

        if (holders.count == 0)
            record_add(record, site, path, "-", 0);
        for (size_t j = 0; j < holders.count; j++) {
            size_t place = place_in(&keeping->names, holders.items[j]);
            const char *holder =
                place < keeping->names.count ? keeping->asides.items[place] : holders.items[j];

            record_add(record, site, path, holder, 0);
            note("%s: until it is mended or removed, what it gave before stays in %s/%s", path,
                 keeping->directory, holder);
        }
        list_clear(&holders);
    }
}

void keeping_close(struct keeping *keeping)
{
    record_free(&keeping->old);
    list_clear(&keeping->at_start);
    list_clear(&keeping->names);
    list_clear(&keeping->asides);
}
