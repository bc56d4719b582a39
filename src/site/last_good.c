/* SPDX-License-Identifier: BSD-3-Clause */
#include "site/manifest.h"

#include "builder/filterfile.h"
#include "util/system.h"

#include <errno.h>
#include <inttypes.h>
#include <unistd.h>

void last_good_open(struct last_good *last_good, const struct site *site, const char *directory)
{
    *last_good = (struct last_good){.site = site, .directory = directory};
    manifest_read(&last_good->old, directory);
    site_made_filters(directory, &last_good->at_start);
}

/* Without a manifest, any filter may have its entries. So may one that a killed run set aside. */
static struct string_list holders_of(const struct last_good *last_good, const char *path)
{
    struct string_list named AUTO(list_clear) = {.count = 0}, holders = {.count = 0};

    manifest_holders(&last_good->old, last_good->site, path, &named);
    for (size_t i = 0; i < last_good->at_start.count; i++) {
        const char *name = last_good->at_start.items[i];
        bool is_stray = strstr(name, KEPT_PREFIX) == name && !manifest_names(&last_good->old, name);

        if (last_good->old.is_missing || is_stray || list_has(&named, name))
            list_append(&holders, name);
    }
    return holders;
}

bool keep_filter_as(const char *path, const char *aside, struct error *error)
{
    return link(path, aside) == 0 || errno == EEXIST ||
           fail_errno(error, "%s: cannot be kept as %s", path, aside);
}

bool last_good_set_aside(struct last_good *last_good, const char *name, struct error *error)
{
    const struct string_list *failures = &last_good->site->failures;
    char *path AUTO_FREE = format_string("%s/%s", last_good->directory, name);
    struct header header;
    bool is_needed = false;

    for (size_t i = 0; i < failures->count; i++) {
        struct string_list holders AUTO(list_clear) = holders_of(last_good, failures->items[i]);

        is_needed |= list_has(&holders, name);
    }
    if (!is_needed || !read_header(path, &header))
        return true;

    char *aside AUTO_FREE = format_string("%s/" KEPT_PREFIX "%016" PRIx64 ".bloom",
                                          last_good->directory, header.sources);
    if (!keep_filter_as(path, aside, error))
        return false;
    list_append(&last_good->names, name);
    list_append(&last_good->asides, base_name(aside));
    return true;
}

void last_good_note(const struct last_good *last_good, struct manifest *manifest, bool is_silent)
{
    const struct site *site = last_good->site;

    for (size_t i = 0; i < site->failures.count; i++) {
        const char *path = site->failures.items[i];
        struct string_list holders AUTO(list_clear) = holders_of(last_good, path);

        if (holders.count == 0)
            manifest_add(manifest, site, path, "-", 0);
        for (size_t j = 0; j < holders.count; j++) {
            size_t place = list_find(&last_good->names, holders.items[j]);
            const char *holder =
                place < last_good->names.count ? last_good->asides.items[place] : holders.items[j];

            manifest_add(manifest, site, path, holder, 0);
            if (!is_silent)
                note("%s: until it is mended or removed, what it gave before stays in %s/%s", path,
                     last_good->directory, holder);
        }
    }
}

void last_good_close(struct last_good *last_good)
{
    manifest_free(&last_good->old);
    list_clear(&last_good->at_start);
    list_clear(&last_good->names);
    list_clear(&last_good->asides);
}
