/*
 * Usage: read-samples FILTER... <QUESTIONS
 * Prints a line for each question: a 1 or a 0 for each filter, a tab and the question. It links
 * src/filter alone, so that it can be cross-compiled.
 */
#include "filter/lookup.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv)
{
    static struct filter filters[16];
    static struct text room;
    struct fault fault = {.kind = FAULT_NONE};
    char line[PASSWORD_MAX];

    for (int i = 1; i < argc; i++)
        if (i == 16 || !filter_open(&filters[i], open(argv[i], O_RDONLY), argv[i], NULL, &fault))
            return 2;
    while (fgets(line, sizeof line, stdin)) {
        for (int i = 1; i < argc; i++) {
            struct key key = key_of(filters[i].header.kind, line, strcspn(line, "\n"), &room);
            printf("%d", filter_lookup(&filters[i], key, &fault));
        }
        printf("\t%s", line);
    }
    return fault.kind != FAULT_NONE;
}
