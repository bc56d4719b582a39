/* SPDX-License-Identifier: BSD-3-Clause */
#include "policy/listed.h"

#include <string.h>

bool filter_holds(struct asker *asker, const struct filter *filter, lookup_function *look_up,
                  const char *bytes, size_t size)
{
    struct key key = key_of(filter->header.kind, bytes, size, &asker->room);
    enum lookup result = look_up(filter, key, asker->fault);

    explicit_bzero(&key, sizeof key);
    return result == LOOKUP_PRESENT;
}

const struct filter *listing_filter(struct asker *asker, const char *password, size_t size)
{
    struct text *form = &asker->form;
    const struct filter *listing = NULL;

    /* Every filter is asked, since others can see which files are read. */
    for (const struct trusted_filter *trusted = asker->set->first; trusted;
         trusted = trusted->next) {
        const struct filter *filter = &trusted->filter;

        if (filter_holds(asker, filter, filter_lookup, password, size))
            listing = filter;
        for (enum text_form other = TEXT_NFC;
             filter->header.kind != KEY_FOLDED && other <= TEXT_NFD; other++) {
            text_normalise(other, password, size, form);
            if ((form->size != size || memcmp(form->bytes, password, size) != 0) &&
                filter_holds(asker, filter, filter_lookup, form->bytes, form->size))
                listing = filter;
        }
    }
    return listing;
}
