/* SPDX-License-Identifier: BSD-3-Clause */
/* The forms that begin "name:hash": shadow(5), and the htpasswd of Apache and nginx. */
#include "audit/accounts/forms.h"

#include "util/memory.h"

#include <string.h>

enum { DIGEST_DIGITS_MIN = 32 };

static bool is_number_or_empty(const char *field)
{
    return field[strspn(field, "-0123456789")] == '\0';
}

bool is_shadow_line(const struct fields *fields)
{
    return fields->count > 2 && is_number_or_empty(fields->at[2]) &&
           (fields->count > 3 || !fields->at[1][0] || strchr("$!*", fields->at[1][0]));
}

/* nginx allows a comment as a third field. A blank after the colon is prose, or LDIF. */
bool is_htpasswd_line(const struct fields *fields)
{
    return fields->count > 1 && !is_shadow_line(fields) && fields->at[1][0] != ' ';
}

static void add(struct export *export, const struct fields *fields, enum bare_value bare)
{
    struct audited account = {.name = format_string("%s", fields->at[0])};

    account_add_hash(&account, hash_from_text(fields->at[1], strlen(fields->at[1]), bare));
    accounts_add(export->accounts, &account);
}

static bool has_blank_or_control(const char *name)
{
    for (const char *at = name; *at; at++)
        if ((unsigned char)*at <= ' ' || *at == 0x7F)
            return true;
    return false;
}

const char *take_shadow_line(struct export *export, char *line)
{
    if (line[0] == '+' || line[0] == '-') /* these refer to NIS */
        return NULL;

    struct fields fields = split_fields(line);
    if (fields.count < 2)
        return "not a shadow entry: no colon after the account name";
    /* These names go to plain xargs or to a shell loop. */
    if (!fields.at[0][0] || has_blank_or_control(fields.at[0]))
        return "not a shadow entry: the account name is empty, or has a space or control character";
    if (!flaw_of_name(fields.at[0]))
        add(export, &fields, BARE_IS_CRYPT);
    return flaw_of_name(fields.at[0]);
}

const char *take_htpasswd_line(struct export *export, char *line)
{
    struct fields fields = split_fields(line);
    const char *name = fields.at[0];

    if (fields.count < 2)
        return "not an htpasswd entry: no colon after the account name";
    /* A cracking tool's results look like this, with the password second. */
    if (strlen(name) >= DIGEST_DIGITS_MIN && !name[strspn(name, "0123456789abcdefABCDEF")])
        return "a hash stands where the account's name should";
    /* Otherwise the realm of htdigest's file would be taken for a password. */
    if (fields.count == 3 && bytes_from_hex(fields.at[2], (uint8_t *)fields.at[2], 16))
        return "not an htpasswd entry, but one of htdigest";
    if (!flaw_of_name(name))
        add(export, &fields, BARE_IS_EITHER);
    return flaw_of_name(name);
}
