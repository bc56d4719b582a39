/* SPDX-License-Identifier: BSD-3-Clause */
#include "util/string_lists.h"

#include <string.h>

void list_take(struct string_list *list, char *value)
{
    list->items = reallocate(list->items, list->count + 1, sizeof *list->items);
    list->items[list->count++] = value;
}

void list_extend(struct string_list *list, const struct string_list *more)
{
    for (size_t i = 0; i < more->count; i++)
        list_append(list, more->items[i]);
}

size_t list_find(const struct string_list *list, const char *value)
{
    size_t i = 0;

    while (i < list->count && strcmp(list->items[i], value) != 0)
        i++;
    return i;
}
