/* SPDX-License-Identifier: BSD-3-Clause */
/* A list that owns its strings. Zero it to start. */
#ifndef BLOOMPW_POLICY_STRINGLIST_H
#define BLOOMPW_POLICY_STRINGLIST_H

#include <stdbool.h>
#include <stddef.h>

struct string_list {
    char **items;
    size_t count;
    bool inherited; /* the next string that is added replaces all of these */
};

/* Adds a copy. False when out of memory. */
bool list_add(struct string_list *list, const char *value);

/* For an option whose last value wins. */
static inline const char *list_last(const struct string_list *list, const char *otherwise)
{
    return list->count > 0 ? list->items[list->count - 1] : otherwise;
}

/* In byte order. */
void list_sort(struct string_list *list);

void list_clear(struct string_list *list);

/* `names` are separated by spaces or commas. */
bool name_is_in(const char *name, const char *names);

#endif
