/* SPDX-License-Identifier: BSD-3-Clause */
#include "util/shell_words.h"

#include "filter/text.h"

#include <string.h>

char *next_shell_word(char **rest)
{
    char *word = *rest + strspn(*rest, " \t"), *at = word, *out = word;

    if (*word == '\0')
        return NULL;
    while (*at && !ascii_is_space(*at)) {
        bool may_quote = (*at == '"' || *at == '\'') && (at == word || out[-1] == '=');
        char *closing = may_quote ? strchr(at + 1, *at) : NULL;
        size_t size = closing ? (size_t)(closing - at - 1) : 1;

        memmove(out, closing ? at + 1 : at, size);
        out += size;
        at = closing ? closing + 1 : at + 1;
    }
    *rest = at + (*at != '\0');
    *out = '\0';
    return word;
}
