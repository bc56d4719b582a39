/* SPDX-License-Identifier: BSD-3-Clause */
/* The module's lists of strings, with what the tool needs beyond that. */
#ifndef BLOOMPW_UTIL_STRING_LISTS_H
#define BLOOMPW_UTIL_STRING_LISTS_H

#include "policy/stringlist.h"
#include "util/memory.h"

void list_take(struct string_list *list, char *value);
void list_extend(struct string_list *list, const struct string_list *more);
#define list_printf(list, ...) list_take(list, format_string(__VA_ARGS__))
#define list_append(list, value) list_printf(list, "%s", value)

/* The string's place in the list, or the list's length if it is not there. */
size_t list_find(const struct string_list *list, const char *value);
#define list_has(list, value) (list_find(list, value) < (list)->count)

#endif
