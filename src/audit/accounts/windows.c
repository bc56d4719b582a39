/* SPDX-License-Identifier: BSD-3-Clause */
/* The forms "name:number:LM:NT:...": pwdump, as secretsdump and its like write it, and
 * smbpasswd(5). */
#include "audit/accounts/forms.h"

#include "policy/options.h"
#include "util/memory.h"

#include <string.h>

enum { HASH_BYTES = 16, HASH_DIGITS = 32 };
#define DIGITS "0123456789"
#define LM_OF_NOTHING "aad3b435b51404eeaad3b435b51404ee"
#define DISABLED_MARK "*disabled* " /* samdump2's */

static bool is_number(const char *field)
{
    return field[0] && !field[strspn(field, DIGITS)];
}

static bool has_hash_fields(const struct fields *fields)
{
    return fields->count >= 4 && is_number(fields->at[1]) && strlen(fields->at[3]) == HASH_DIGITS;
}

bool is_smbpasswd_line(const struct fields *fields)
{
    return has_hash_fields(fields) && fields->at[4][0] == '[';
}

bool is_pwdump_line(const struct fields *fields)
{
    return has_hash_fields(fields) && !is_smbpasswd_line(fields);
}

void take_samba_flags(struct audited *account, const char *flags)
{
    account->is_disabled |= strchr(flags, 'D') != NULL;
}

bool take_nt_field(struct audited *account, const char *field)
{
    uint8_t digest[HASH_BYTES];

    if (bytes_from_hex(field, digest, sizeof digest))
        account_add_hash(account, hash_from_nt(digest));
    else if (starts_with_word(field, "no password"))
        account_add_hash(account, hash_with_result(RESULT_EMPTY));
    else if (!field[strspn(field, "X*")])
        account_add_hash(account, hash_with_result(RESULT_NO_PASSWORD));
    else
        return false;
    explicit_bzero(digest, sizeof digest);
    return true;
}

void take_lm_field(struct audited *account, const char *field)
{
    account->has_lm_hash |= strspn(field, DIGITS "abcdefABCDEF") == HASH_DIGITS &&
                            !starts_with_word(field, LM_OF_NOTHING) &&
                            strspn(field, "0") < HASH_DIGITS;
}

/* Takes over the account, which has only its marks so far. */
static const char *add(struct export *export, struct audited account, const char *name,
                       const struct fields *fields)
{
    if (flaw_of_name(name))
        return flaw_of_name(name);
    if (!take_nt_field(&account, fields->at[3]))
        return "the NT hash is not 32 hexadecimal digits";
    take_lm_field(&account, fields->at[2]);
    account.name = format_string("%s", name);
    accounts_add(export->accounts, &account);
    return NULL;
}

const char *take_smbpasswd_line(struct export *export, char *line)
{
    struct fields fields = split_fields(line);
    struct audited account = {.name = NULL};

    if (!has_hash_fields(&fields))
        return "not an smbpasswd entry: it has no number and two hashes after the name";
    if (fields.at[4][0] == '[')
        take_samba_flags(&account, fields.at[4]);
    return add(export, account, fields.at[0], &fields);
}

/* Most often it is the last one. */
static struct audited *find_account(const struct accounts *accounts, const char *name, size_t size)
{
    for (size_t i = accounts->count; i-- > 0;)
        if (strncmp(accounts->items[i].name, name, size) == 0 && !accounts->items[i].name[size])
            return &accounts->items[i];
    return NULL;
}

/* Is it "NAME_history3", where NAME is an account? */
static bool is_history(const struct accounts *accounts, const char *name)
{
    const char *ending = strrchr(name, '_');

    return ending && strncmp(ending, "_history", strlen("_history")) == 0 &&
           is_number(ending + strlen("_history")) &&
           find_account(accounts, name, (size_t)(ending - name));
}

/* Such as "NAME:aes256-cts-hmac-sha1-96:KEY". The type may be just a number. */
static bool is_kerberos_key(const struct fields *fields)
{
    const char *key = fields->at[2];

    return fields->count == 3 && strpbrk(fields->at[1], "-_x") && strlen(key) >= 16 &&
           !key[strspn(key, DIGITS "abcdefABCDEF")];
}

/* secretsdump's "[*] Dumping ..." lines also tell which kind of secret follows. */
static bool take_banner(struct export *export, const char *line)
{
    if (strncmp(line, "[*] Dumping ", strlen("[*] Dumping ")) == 0)
        export->is_in_other_secrets = strstr(line, "LSA Secrets") || strstr(line, "cached domain");
    return (line[0] == '[' && line[1] && line[2] == ']') ||
           strncmp(line, "Impacket v", strlen("Impacket v")) == 0;
}

/* "NAME:CLEARTEXT:PASSWORD", of an account that has reversible encryption. */
static bool take_clear_password(struct export *export, const char *line)
{
    const char *colon = strchr(line, ':');

    if (!colon || strncmp(colon, ":CLEARTEXT:", strlen(":CLEARTEXT:")) != 0)
        return false;

    const char *password = colon + strlen(":CLEARTEXT:");
    struct audited *account = find_account(export->accounts, line, (size_t)(colon - line));
    if (account && account->hash_count < PASSWORDS_MAX)
        account_add_hash(account, hash_in_clear(password, strlen(password)));
    return account != NULL;
}

const char *take_pwdump_line(struct export *export, char *line)
{
    struct audited account = {.is_disabled = strstr(line, "(status=Disabled)") != NULL};
    bool has_status = strstr(line, "(status=") != NULL;

    if (take_banner(export, line) || take_clear_password(export, line))
        return NULL;
    if (strncmp(line, DISABLED_MARK, strlen(DISABLED_MARK)) == 0) {
        account.is_disabled = true;
        line += strlen(DISABLED_MARK);
    }

    struct fields fields = split_fields(line);
    if (has_hash_fields(&fields) && !has_status && is_history(export->accounts, fields.at[0]))
        return NULL;
    if (has_hash_fields(&fields))
        return add(export, account, fields.at[0], &fields);
    if (export->is_in_other_secrets || is_kerberos_key(&fields))
        return NULL;
    return "not a pwdump entry: it has no number and two hashes after the name";
}
