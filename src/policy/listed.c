/* SPDX-License-Identifier: BSD-3-Clause */
/* Is the whole password on a list? */
#include "policy/checks.h"

#include <string.h>

bool filter_holds(struct judging *judging, const struct filter *filter, lookup_function *look_up,
                  const char *bytes, size_t size)
{
    struct key key = key_of(filter->header.kind, bytes, size, &judging->room);
    enum lookup result = look_up(filter, key, judging->fault);

    explicit_bzero(&key, sizeof key);
    return result == LOOKUP_PRESENT;
}

static void note_listing(struct judging *judging, const struct filter *filter)
{
    judging->listing = filter;
    judging->is_breached |= is_of_breaches(&filter->header);
}

void find_listing(struct judging *judging, const char *password, size_t size)
{
    struct text *form = &judging->form;

    /* Every filter is asked, since others can see which files are read. */
    for (const struct trusted_filter *trusted = judging->set->first; trusted;
         trusted = trusted->next) {
        const struct filter *filter = &trusted->filter;

        if (filter_holds(judging, filter, filter_lookup, password, size))
            note_listing(judging, filter);
        for (enum text_form other = TEXT_NFC;
             filter->header.kind != KEY_FOLDED && other <= TEXT_NFD; other++) {
            text_normalise(other, password, size, form);
            if ((form->size != size || memcmp(form->bytes, password, size) != 0) &&
                filter_holds(judging, filter, filter_lookup, form->bytes, form->size))
                note_listing(judging, filter);
        }
    }
}
