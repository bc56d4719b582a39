/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/shadow.h"
#include "util/string_lists.h"

#include <stdlib.h>
#include <string.h>

static enum standing standing_of(const char *hash)
{
    size_t locks = strspn(hash, "!*");

    if (hash[0] == '\0')
        return STANDING_EMPTY;
    if (locks == 0)
        return STANDING_HASHED;
    return hash[locks] ? STANDING_LOCKED : STANDING_NO_PASSWORD;
}

/* Names go to a shell loop or to xargs, so one that could be taken for more is an error. */
static bool is_plain_name(const char *name)
{
    for (const char *at = name; *at; at++)
        if ((unsigned char)*at <= ' ' || *at == 0x7F)
            return false;
    return name[0] != '\0';
}

/* Returns what is wrong with the line, or NULL. */
static const char *take_line(struct shadow *shadow, const char *line, size_t size)
{
    if (strlen(line) != size)
        return "a zero byte";
    if (strncmp(line, "\xEF\xBB\xBF", 3) == 0)
        line += 3;
    /* "+" and "-" refer to NIS. */
    if (line[strspn(line, " \t\r\n")] == '\0' || strchr("#+-", line[0]))
        return NULL;
    if (!strchr(line, ':'))
        return "no colon after the account name";

    char *name = format_string("%s", line), *hash = strchr(name, ':');
    *hash++ = '\0';
    hash[strcspn(hash, ":\r\n")] = '\0';
    shadow->accounts = reallocate(shadow->accounts, shadow->count + 1, sizeof *shadow->accounts);
    shadow->accounts[shadow->count++] =
        (struct shadow_account){.name = name, .hash = hash, .standing = standing_of(hash)};
    return is_plain_name(name) ? NULL
                               : "the account name is empty, or has a space or control character";
}

bool shadow_read(struct shadow *shadow, FILE *stream, const char *path, struct error *error)
{
    const char *fault = NULL;
    char *line AUTO_FREE = NULL;
    size_t capacity = 0, number = 0;

    *shadow = (struct shadow){.accounts = NULL, .count = 0};
    for (ssize_t size; !fault && (size = getline(&line, &capacity, stream)) > 0; number++)
        fault = take_line(shadow, line, (size_t)size);
    if (fault)
        error_set(error, "%s:%zu: not a shadow entry: %s", path, number, fault);
    else if (ferror(stream))
        error_set_errno(error, "%s", path);
    else if (shadow->count == 0)
        error_set(error, "%s: holds no accounts", path);
    if (line)
        explicit_bzero(line, capacity);
    return !error->text[0];
}

static void wipe(struct shadow_account *account)
{
    explicit_bzero(account->name, strlen(account->name) + 1 + strlen(account->hash));
    free(account->name);
}

bool shadow_select(struct shadow *shadow, const struct string_list *names, const char *path,
                   struct error *error)
{
    struct string_list found AUTO(list_clear) = {.count = 0};

    for (size_t i = 0; i < shadow->count; i++) {
        if (list_has(names, shadow->accounts[i].name)) {
            shadow->accounts[found.count] = shadow->accounts[i];
            list_append(&found, shadow->accounts[i].name);
        } else {
            wipe(&shadow->accounts[i]);
        }
    }
    shadow->count = found.count;
    for (size_t i = 0; i < names->count; i++)
        if (!list_has(&found, names->items[i]))
            error_set(error, "%s: has no account \"%s\"", path, names->items[i]);
    return !error->text[0];
}

void shadow_free(struct shadow *shadow)
{
    for (size_t i = 0; i < shadow->count; i++)
        wipe(&shadow->accounts[i]);
    free(shadow->accounts);
}
