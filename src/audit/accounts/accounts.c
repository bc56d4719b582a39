/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/accounts/accounts.h"

#include "audit/schemes/strength.h"
#include "filter/format.h"
#include "util/string_lists.h"
#include "util/system.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LAST_DAY = 2932896 /* of the year 9999 */ };

void account_add_hash(struct audited *account, struct hash *hash)
{
    for (; hash; hash = hash->also) {
        account->hashes =
            reallocate(account->hashes, account->hash_count + 1, sizeof(struct hash *));
        account->hashes[account->hash_count++] = hash;
        account->is_in_clear |= hash->scheme && hash->scheme->speed == IN_CLEAR;
    }
}

/* The slot that has this login, or the empty one where it belongs. */
static uint32_t *slot_for(const struct accounts *accounts, const char *login, size_t size)
{
    size_t at = checksum_continue(0, (const uint8_t *)login, size) % accounts->index_size;

    for (; accounts->index[at]; at = (at + 1) % accounts->index_size) {
        const char *other = accounts->items[accounts->index[at] - 1].login;

        if (strncmp(other, login, size) == 0 && !other[size])
            break;
    }
    return &accounts->index[at];
}

struct audited *accounts_add(struct accounts *accounts, struct audited *account)
{
    size_t place = accounts->count++, first = place;

    accounts->items = grow_array(accounts->items, place, sizeof *account);
    accounts->items[place] = *account;
    *account = (struct audited){.login = NULL};
    if (2 * accounts->count > accounts->index_size) {
        free(accounts->index);
        accounts->index_size = 4 * accounts->count;
        accounts->index = allocate(accounts->index_size, sizeof *accounts->index);
        first = 0;
    }
    for (size_t i = first; i <= place; i++)
        *slot_for(accounts, accounts->items[i].login, strlen(accounts->items[i].login)) =
            (uint32_t)i + 1;
    return &accounts->items[place];
}

struct audited *accounts_find(const struct accounts *accounts, const char *login, size_t size)
{
    uint32_t place = accounts->count > 0 ? *slot_for(accounts, login, size) : 0;

    return place > 0 ? &accounts->items[place - 1] : NULL;
}

void account_lock(struct audited *account, size_t first)
{
    for (size_t i = first; i < account->hash_count; i++)
        account->hashes[i]->result = RESULT_LOCKED;
}

void account_set_date(struct audited *account, time_t seconds)
{
    if (seconds / DAY_SECONDS > account->password_day && seconds / DAY_SECONDS <= LAST_DAY)
        account->password_day = (int32_t)(seconds / DAY_SECONDS);
}

void account_take_shell(struct audited *account, const char *shell)
{
    if (name_is_in(base_name(shell), "nologin false true"))
        account->kind = KIND_SERVICE;
    else if (account->kind == KIND_UNTOLD)
        account->kind = KIND_PERSON;
}

/* Directories and Windows ignore the case of a name. */
static int compare_logins(const void *a, const void *b)
{
    return strcasecmp((*(struct audited *const *)a)->login, (*(struct audited *const *)b)->login);
}

static void name_apart(struct audited *account)
{
    if (account->dn)
        account->own_name = format_string("%s", account->dn);
    else if (account->is_local)
        account->own_name = format_string(".\\%s", account->login);
}

/* Would name_apart() give them different names? */
static bool can_tell_apart(const struct audited *a, const struct audited *b)
{
    return a->dn && b->dn ? strcasecmp(a->dn, b->dn) != 0 : a->is_local != b->is_local;
}

void accounts_tell_apart(struct accounts *accounts)
{
    struct audited **sorted AUTO_FREE = allocate(accounts->count, sizeof(struct audited *));

    for (size_t i = 0; i < accounts->count; i++)
        sorted[i] = &accounts->items[i];
    qsort(sorted, accounts->count, sizeof(struct audited *), compare_logins);
    for (size_t first = 0, end = 0; first < accounts->count; first = end) {
        bool helps = false;

        for (; end < accounts->count && compare_logins(&sorted[first], &sorted[end]) == 0; end++)
            helps |= can_tell_apart(sorted[first], sorted[end]);
        for (size_t i = first; helps && i < end; i++)
            name_apart(sorted[i]);
    }
}

bool accounts_name_by_dn(struct accounts *accounts)
{
    for (size_t i = 0; i < accounts->count; i++)
        if (accounts->items[i].dn && !accounts->items[i].own_name)
            name_apart(&accounts->items[i]);
    return accounts->form == FORM_LDIF;
}

void accounts_keep(struct accounts *accounts, const bool *is_kept)
{
    size_t kept = 0;

    for (size_t i = 0; i < accounts->count; i++) {
        if (is_kept[i])
            accounts->items[kept++] = accounts->items[i];
        else
            account_free(&accounts->items[i]);
    }
    accounts->count = kept;
}

static bool goes_by(const struct audited *account, const char *name)
{
    return strcmp(name, account->login) == 0 || strcmp(name, name_of(account)) == 0 ||
           (account->dn && strcasecmp(name, account->dn) == 0);
}

bool accounts_select(struct accounts *accounts, const struct string_list *names, const char *path,
                     struct error *error)
{
    bool *is_kept AUTO_FREE = allocate(accounts->count, sizeof *is_kept);

    for (size_t i = 0; i < names->count; i++) {
        bool is_there = false;

        for (size_t j = 0; j < accounts->count; j++)
            if (goes_by(&accounts->items[j], names->items[i]))
                is_there = is_kept[j] = true;
        if (!is_there)
            return fail(error, "%s: has no account \"%s\"", path, names->items[i]);
    }
    accounts_keep(accounts, is_kept);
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

    if (hash)
        return hash->result;
    return account->is_disabled ? RESULT_LOCKED : RESULT_NO_PASSWORD;
}

bool lacked_memory(const struct audited *account)
{
    for (size_t i = 0; i < account->hash_count; i++)
        if (account->hashes[i]->lacks_memory)
            return result_of(account) == RESULT_UNFINISHED;
    return false;
}

const char *weakest_scheme(const struct audited *account)
{
    const char *weakest = NULL;

    if (account->is_in_clear || account->has_lm_hash)
        return account->is_in_clear ? "clear" : "lm";
    for (size_t i = 0; i < account->hash_count; i++) {
        const struct scheme *scheme = account->hashes[i]->scheme;

        if (scheme && (!weakest || strength_of(scheme->name) < strength_of(weakest)))
            weakest = scheme->name;
    }
    return weakest;
}

static char *first_value_of(const char *dn)
{
    const char *value = dn + strcspn(dn, "=");

    value += *value == '=';
    return format_string("%.*s", (int)strcspn(value, ",+"), value);
}

char *short_name(const struct audited *account)
{
    const char *name = account->login, *backslash = strrchr(name, '\\');

    if (account->dn && strcmp(name, account->dn) == 0)
        return first_value_of(name);
    if (backslash)
        name = backslash + 1;
    return format_string("%.*s", (int)strcspn(name, "@$"), name);
}

char *domain_name(const struct audited *account)
{
    const char *name = account->login, *at = strchr(name, '@');
    const char *component = account->dn ? strcasestr(account->dn, ",dc=") : NULL;

    if (component)
        return first_value_of(component);
    if (!account->dn && strchr(name, '\\'))
        return format_string("%.*s", (int)strcspn(name, ".\\"), name);
    return at ? format_string("%.*s", (int)strcspn(at + 1, "."), at + 1) : NULL;
}

void account_free(struct audited *account)
{
    for (size_t i = 0; i < account->hash_count; i++)
        hash_free(account->hashes[i]);
    free(account->hashes);
    free(account->login);
    free(account->own_name);
    free(account->dn);
    free(account->full_name);
    *account = (struct audited){.login = NULL};
}

void accounts_free(struct accounts *accounts)
{
    for (size_t i = 0; i < accounts->count; i++)
        account_free(&accounts->items[i]);
    free(accounts->items);
    free(accounts->index);
}
