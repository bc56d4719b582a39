/* SPDX-License-Identifier: BSD-3-Clause */
#include "policy/stringlist.h"

#include <stdlib.h>
#include <string.h>

void list_clear(struct string_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    *list = (struct string_list){0};
}

bool list_add(struct string_list *list, const char *value)
{
    if (list->inherited)
        list_clear(list);
    char **items = reallocarray(list->items, list->count + 1, sizeof *items);
    if (!items)
        return false;
    list->items = items;
    items[list->count] = strdup(value);
    if (!items[list->count])
        return false;
    list->count++;
    return true;
}

static int compare(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

void list_sort(struct string_list *list)
{
    if (list->count > 1)
        qsort(list->items, list->count, sizeof *list->items, compare);
}

bool name_is_in(const char *name, const char *names)
{
    for (size_t size; *names; names += size + strspn(names + size, " ,")) {
        size = strcspn(names, " ,");
        if (size == strlen(name) && memcmp(names, name, size) == 0)
            return true;
    }
    return false;
}
