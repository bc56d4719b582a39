/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/accounts/windows.h"

#include "audit/accounts/banners.h"
#include "policy/options.h"
#include "util/memory.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { HASH_BYTES = 16, HASH_DIGITS = 32, ADMINISTRATOR_RID = 500, SERVICE_RID = 502 };
enum { AT_NUMBER = 1, AT_LM = 2, AT_NT = 3, AT_REST = 4, AT_CHANGE = 5 };

#define LM_OF_NOTHING "aad3b435b51404eeaad3b435b51404ee"
#define DISABLED_MARK "*disabled* " /* samdump2's */
#define CLEAR_MARK "CLEARTEXT"
#define JOHNS_MARK "$NT$"
#define JOINED "it has a further hash: are two lines joined?"

static bool is_sid(const char *field)
{
    return strncmp(field, "S-1-", 4) == 0;
}

/* Ophcrack's form has no number, and the SID after the hashes. */
static bool has_hash_fields(const struct fields *fields)
{
    size_t nt_size = strlen(fields->at[AT_NT]);

    if (fields->at[AT_NUMBER][0])
        return is_number(fields->at[AT_NUMBER]) && nt_size == HASH_DIGITS;
    return strlen(fields->at[AT_LM]) % HASH_DIGITS == 0 &&
           (nt_size == HASH_DIGITS || (nt_size == 0 && is_sid(fields->at[AT_REST])));
}

static bool is_smbpasswd_line(const struct fields *fields)
{
    return has_hash_fields(fields) && fields->at[AT_REST][0] == '[';
}

static bool is_clear_line(const struct fields *fields)
{
    return fields->count > 2 && strcmp(fields->at[1], CLEAR_MARK) == 0;
}

static bool is_pwdump_line(const struct fields *fields)
{
    return (has_hash_fields(fields) && !is_smbpasswd_line(fields)) || is_clear_line(fields);
}

static const char *without_johns_mark(const char *value)
{
    return value + (strncmp(value, JOHNS_MARK, strlen(JOHNS_MARK)) == 0 ? strlen(JOHNS_MARK) : 0);
}

static bool is_nthash_line(const struct fields *fields)
{
    const char *digits = without_johns_mark(fields->at[1]);

    return fields->count == 2 && strlen(digits) == HASH_DIGITS &&
           strspn(digits, HEX_DIGITS) == HASH_DIGITS;
}

enum account_kind kind_by_name(const char *login)
{
    return login[0] && login[strlen(login) - 1] == '$' ? KIND_COMPUTER : KIND_PERSON;
}

bool take_samba_flags(struct audited *account, const char *flags)
{
    /* Samba then asks for no password, whatever the hash is. */
    if (strchr(flags, 'N'))
        account_add_hash(account, hash_with_result(RESULT_EMPTY));
    if (strpbrk(flags, "WSI"))
        account->kind = strchr(flags, 'I') ? KIND_SERVICE : KIND_COMPUTER;
    if (account->never_expires != ANSWER_YES)
        account->never_expires = strchr(flags, 'X') ? ANSWER_YES : ANSWER_NO;
    return strchr(flags, 'D');
}

/* An LM hash shows that there is a password, whatever stands in the NT hash's place. */
static struct hash *without_nt_hash(const struct audited *account, enum result result)
{
    return hash_with_result(account->has_lm_hash ? RESULT_UNKNOWN_SCHEME : result);
}

bool take_nt_field(struct audited *account, const char *field)
{
    uint8_t digest[HASH_BYTES];

    if (bytes_from_hex(field, digest, sizeof digest))
        account_add_hash(account, hash_from_nt(digest));
    else if (starts_with_word(field, "no password"))
        account_add_hash(account, without_nt_hash(account, RESULT_EMPTY));
    else if (starts_with_word(field, "no nt-hash") || !field[strspn(field, "X*")])
        account_add_hash(account, without_nt_hash(account, RESULT_NO_PASSWORD));
    else
        return false;
    explicit_bzero(digest, sizeof digest);
    return true;
}

void take_lm_field(struct audited *account, const char *field)
{
    account->has_lm_hash |= strspn(field, HEX_DIGITS) == HASH_DIGITS &&
                            !starts_with_word(field, LM_OF_NOTHING) &&
                            strspn(field, "0") < HASH_DIGITS;
}

/* Returns what is wrong, or NULL. */
static const char *take_hashes(struct audited *account, const struct fields *fields)
{
    const char *sid = fields->at[AT_REST], *flaw = flaw_of_name(fields->at[0]);

    if (flaw)
        return flaw;
    take_lm_field(account, fields->at[AT_LM]);
    if (!take_nt_field(account, fields->at[AT_NT]))
        return "the NT hash is not 32 hexadecimal digits";
    account->login = format_string("%s", fields->at[0]);
    account->kind = kind_by_name(account->login);
    account->number =
        (uint32_t)strtoul(is_sid(sid) ? strrchr(sid, '-') + 1 : fields->at[AT_NUMBER], NULL, 10);
    return NULL;
}

static const char *take_smbpasswd_line(struct export *export, char *line)
{
    bool is_joined = has_further_hash(line, AT_REST);
    struct fields fields = split_fields(line);
    struct audited account = {.login = NULL};

    if (!has_hash_fields(&fields))
        return line[0] == '#'
                   ? NULL
                   : "not an smbpasswd entry: it has no number and two hashes after the name";
    if (is_joined)
        return JOINED;
    /* The flags may disable the account. */
    if (export->lines.is_unended && !strchr(fields.at[AT_REST], ']'))
        return ENDS_MIDWAY;

    const char *flaw = take_hashes(&account, &fields);

    if (flaw)
        return flaw;
    if (fields.at[AT_REST][0] == '[')
        account.is_disabled = take_samba_flags(&account, fields.at[AT_REST]);
    if (strncmp(fields.at[AT_CHANGE], "LCT-", 4) == 0)
        account_set_date(&account, (time_t)strtoll(fields.at[AT_CHANGE] + 4, NULL, 16));
    if (strcmp(fields.at[AT_NUMBER], "0") == 0)
        account.privileged = ANSWER_YES;
    export_add(export, &account);
    return NULL;
}

/* The account of which this is "NAME_history3" or "NAME__history_3"; or NULL. */
static const struct audited *owner_of_history(const struct accounts *accounts, const char *name)
{
    size_t size = strlen(name);

    while (size > 0 && ascii_is_digit(name[size - 1]))
        size--;
    for (const char *const *mark = (const char *const[]){"_history", "__history_", NULL};
         *mark && name[size]; mark++)
        if (size > strlen(*mark) && strncmp(name + size - strlen(*mark), *mark, strlen(*mark)) == 0)
            return accounts_find(accounts, name, size - strlen(*mark));
    return NULL;
}

/* What follows "NAME=" among a line's remarks, or "". */
static const char *remark(const char *remarks, const char *name)
{
    for (const char *at = remarks; (at = strstr(at, name)); at++)
        if (at[strlen(name)] == '=' && (at == remarks || strchr(":,( ", at[-1])))
            return at + strlen(name) + 1;
    return "";
}

static enum answer answer_of(const char *remarks, const char *name)
{
    if (starts_with_word(remark(remarks, name), "true"))
        return ANSWER_YES;
    return starts_with_word(remark(remarks, name), "false") ? ANSWER_NO : UNTOLD;
}

/* Those of secretsdump are in brackets, and those of NtdsAudit and Metasploit have commas. */
static void take_remarks(struct audited *account, const char *remarks)
{
    static const char *const of_privilege[] = {"Admin", "IsAdministrator", "IsDomainAdmin",
                                               "IsEnterpriseAdmin", NULL};

    account->is_disabled |= starts_with_word(remark(remarks, "status"), "disabled") ||
                            answer_of(remarks, "Enabled") == ANSWER_NO ||
                            answer_of(remarks, "Disabled") == ANSWER_YES;
    for (const char *const *name = of_privilege; *name; name++)
        if (answer_of(remarks, *name) > account->privileged)
            account->privileged = answer_of(remarks, *name);
    if (answer_of(remarks, "PasswordNeverExpires") != UNTOLD)
        account->never_expires = answer_of(remarks, "PasswordNeverExpires");
    account_set_date(account, time_of_day(remark(remarks, "pwdLastSet")));
    account_set_date(account, time_of_day(remark(remarks, "PasswordLastChanged")));
}

/* Metasploit lists each account twice, and with remarks the second time. */
static struct audited *earlier_listing(const struct export *export, const struct audited *account)
{
    struct audited *earlier =
        accounts_find(export->accounts, account->login, strlen(account->login));

    if (!earlier || earlier->number != account->number || earlier->is_local != account->is_local ||
        !earlier->hashes[0]->scheme || !account->hashes[0]->scheme)
        return NULL;
    return hash_compare(earlier->hashes[0], account->hashes[0]) == 0 ? earlier : NULL;
}

static const char *take_pwdump_account(struct export *export, const struct fields *fields,
                                       const char *remarks, bool is_disabled)
{
    struct audited account AUTO(account_free) = {.is_local = export->section == IN_LOCAL_ACCOUNTS,
                                                 .is_disabled = is_disabled};
    const char *flaw = take_hashes(&account, fields);

    if (flaw)
        return flaw;

    const struct audited *owner = owner_of_history(export->accounts, account.login);
    struct audited *earlier = strchr(remarks, '=') ? earlier_listing(export, &account) : NULL;

    if (owner && owner->number == account.number && !strchr(remarks, '='))
        return NULL;
    if (earlier) {
        take_remarks(earlier, remarks);
        account_lock(earlier, earlier->is_disabled ? 0 : earlier->hash_count);
        export->is_of_account = true;
        return NULL;
    }
    take_remarks(&account, remarks);
    if (account.number == ADMINISTRATOR_RID)
        account.privileged = ANSWER_YES;
    if (account.number == SERVICE_RID && !account.is_local)
        account.kind = KIND_SERVICE;
    export_add(export, &account);
    return NULL;
}

/* "NAME:CLEARTEXT:PASSWORD", of an account that has reversible encryption. */
static const char *take_clear_password(struct export *export, const char *name,
                                       const char *password)
{
    struct audited *known = accounts_find(export->accounts, name, strlen(name));
    struct audited account = {.kind = kind_by_name(name)};

    if (flaw_of_name(name))
        return flaw_of_name(name);
    if (known && known->hash_count >= PASSWORDS_MAX)
        return "the account has more than 64 passwords";
    if (!known || known->is_local) {
        account.login = format_string("%s", name);
        known = accounts_add(export->accounts, &account);
    }
    account_add_hash(known, hash_in_clear(password, strlen(password)));
    account_lock(known, known->is_disabled ? 0 : known->hash_count);
    export->is_of_account = true;
    return NULL;
}

/* Such as "NAME:aes256-cts-hmac-sha1-96:KEY", where the type may be a number; or "NAME: SID". */
static bool is_other_fact(const struct fields *fields)
{
    const char *key = fields->at[2];

    if (fields->count == 2)
        return fields->at[1][0] == ' ' && is_sid(fields->at[1] + 1);
    return fields->count == 3 && strpbrk(fields->at[1], "-_x") && strlen(key) >= 16 &&
           !key[strspn(key, HEX_DIGITS)];
}

static const char *take_pwdump_fields(struct export *export, const struct fields *fields,
                                      const char *line, bool is_disabled)
{
    if (has_hash_fields(fields) && has_further_hash(line, AT_REST))
        return JOINED;
    if (has_hash_fields(fields))
        return take_pwdump_account(export, fields, after_fields(line, AT_REST), is_disabled);
    if (is_clear_line(fields))
        return take_clear_password(export, fields->at[0], after_fields(line, 2));
    if (take_banner(export, line) || export->section == IN_OTHER_SECRETS || is_other_fact(fields))
        return NULL;
    return "not a pwdump entry: it has no number and two hashes after the name";
}

static const char *take_pwdump_line(struct export *export, char *line)
{
    bool is_disabled = strncmp(line, DISABLED_MARK, strlen(DISABLED_MARK)) == 0;

    line += is_disabled ? strlen(DISABLED_MARK) : 0;

    char *copy AUTO_FREE = format_string("%s", line);
    struct fields fields = split_fields(copy);
    const char *flaw = take_pwdump_fields(export, &fields, line, is_disabled);

    explicit_bzero(copy, strlen(line));
    return flaw;
}

static const char *take_nthash_line(struct export *export, char *line)
{
    struct fields fields = split_fields(line);
    const char *value = fields.at[1];
    bool has_none = fields.count == 2 && !without_johns_mark(value)[0];
    bool has_other = fields.count == 2 && strchr("${", value[0]) && holds_hash(value) &&
                     without_johns_mark(value) == value;
    struct audited account = {.kind = kind_by_name(line)};

    if (!is_nthash_line(&fields) && !has_none && !has_other)
        return line[0] == '#' ? NULL : "it has no name, colon and 32 hexadecimal digits";
    if (has_none && export->lines.is_unended)
        return ENDS_MIDWAY;
    if (has_none && line[0] == '#')
        return NULL;
    if (flaw_of_name(line))
        return flaw_of_name(line);
    if (owner_of_history(export->accounts, line))
        return NULL;
    account.login = format_string("%s", line);
    if (is_short_lm_hash(value))
        take_lm_field(&account, value);
    account_add_hash(&account, has_none ? hash_with_result(RESULT_NO_PASSWORD)
                                        : hash_from_text(value, strlen(value), BARE_IS_UNKNOWN));
    export_add(export, &account);
    return NULL;
}

const struct line_form pwdump_form = {.fits = is_pwdump_line, .take = take_pwdump_line};
const struct line_form smbpasswd_form = {.fits = is_smbpasswd_line, .take = take_smbpasswd_line};
const struct line_form nthash_form = {.fits = is_nthash_line, .take = take_nthash_line};
