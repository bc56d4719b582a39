/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/accounts/accounts.h"

#include "util/string_lists.h"

#include <stdlib.h>
#include <string.h>

void account_add_hash(struct audited *account, struct hash *hash)
{
    account->hashes = reallocate(account->hashes, account->hash_count + 1, sizeof(struct hash *));
    account->hashes[account->hash_count++] = hash;
    account->is_in_clear |= hash->scheme && hash->scheme->speed == IN_CLEAR;
}

void accounts_add(struct accounts *accounts, struct audited *account)
{
    size_t count = accounts->count++;

    accounts->items = grow_array(accounts->items, count, sizeof *account);
    accounts->items[count] = *account;
    *account = (struct audited){.name = NULL};
}

void account_free(struct audited *account)
{
    for (size_t i = 0; i < account->hash_count; i++)
        hash_free(account->hashes[i]);
    free(account->hashes);
    free(account->name);
    free(account->full_name);
    *account = (struct audited){.name = NULL};
}

void accounts_free(struct accounts *accounts)
{
    for (size_t i = 0; i < accounts->count; i++)
        account_free(&accounts->items[i]);
    free(accounts->items);
}

bool accounts_select(struct accounts *accounts, const struct string_list *names, const char *path,
                     struct error *error)
{
    struct string_list found AUTO(list_clear) = {.count = 0};

    for (size_t i = 0; i < accounts->count; i++) {
        if (list_has(names, accounts->items[i].name)) {
            accounts->items[found.count] = accounts->items[i];
            list_append(&found, accounts->items[i].name);
        } else {
            account_free(&accounts->items[i]);
        }
    }
    accounts->count = found.count;
    for (size_t i = 0; i < names->count; i++)
        if (!list_has(&found, names->items[i]))
            return fail(error, "%s: has no account \"%s\"", path, names->items[i]);
    return true;
}

const struct hash *deciding_hash(const struct audited *account)
{
    const struct hash *deciding = NULL;

    for (size_t i = 0; i < account->hash_count; i++)
        if (!deciding || account->hashes[i]->result > deciding->result)
            deciding = account->hashes[i];
    return deciding;
}

enum result result_of(const struct audited *account)
{
    const struct hash *hash = deciding_hash(account);

    if (account->is_disabled)
        return RESULT_LOCKED;
    return hash ? hash->result : RESULT_NO_PASSWORD;
}

char *short_name(const struct audited *account)
{
    const char *name = account->name, *equals = strchr(name, '='), *backslash = strrchr(name, '\\');

    if (equals)
        return format_string("%.*s", (int)strcspn(equals + 1, ",+"), equals + 1);
    if (backslash)
        name = backslash + 1;
    return format_string("%.*s", (int)strcspn(name, "@$"), name);
}
