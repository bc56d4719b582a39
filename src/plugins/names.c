/* SPDX-License-Identifier: BSD-3-Clause */
#include "plugins/names.h"

#include <stdlib.h>
#include <string.h>

/* Far past the library's limit, where the verdict is a fault however much more there is. */
enum { ENOUGH = 1 << 20 };

void names_add(struct names *names, const char *name, size_t size)
{
    if (size == 0 || names->size >= ENOUGH)
        return;
    if (size > ENOUGH)
        size = ENOUGH;

    char *text = realloc(names->text, names->size + size + 2);
    if (!text) {
        names->out_of_memory = true;
        return;
    }
    names->text = text;
    if (names->size > 0)
        text[names->size++] = ',';
    memcpy(text + names->size, name, size);
    for (; size > 0; size--, names->size++)
        if (text[names->size] == '\0')
            text[names->size] = ',';
    text[names->size] = '\0';
}

const char *names_text(const struct names *names)
{
    if (!names->text)
        return "";
    return names->text;
}
