/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/accounts/unix.h"

#include "util/memory.h"

#include <stdlib.h>
#include <string.h>

enum { DIGEST_DIGITS_MIN = 32, ENDLESS_DAYS = 10000 /* as for chage */ };
enum { AT_CHANGE = 2, AT_MOST_DAYS = 4, SHADOW_FIELDS = 9 };
enum { AT_UID = 2, AT_GECOS = 4, AT_HOME = 5, AT_SHELL = 6 };

#define JOINED "it has a second hash: are two lines joined, or is this another form?"

static bool is_number_or_empty(const char *field)
{
    return field[strspn(field, "-0123456789")] == '\0';
}

static bool is_shadow_line(const struct fields *fields)
{
    return fields->count > 2 && is_number_or_empty(fields->at[2]) &&
           (fields->count > 3 ||
            (fields->at[2][0] && (!fields->at[1][0] || strchr("$!*", fields->at[1][0]))));
}

/* nginx allows a comment as a third field. A blank after the colon is prose, or LDIF. */
static bool is_htpasswd_line(const struct fields *fields)
{
    return fields->count > 1 && !is_shadow_line(fields) && fields->at[1][0] &&
           fields->at[1][0] != ' ';
}

enum answer never_expires_after(const char *days)
{
    return is_number(days) && strtoull(days, NULL, 10) < ENDLESS_DAYS ? ANSWER_NO : ANSWER_YES;
}

/* Dovecot's files have the fields of passwd(5). */
static void take_other_fields(struct audited *account, const struct fields *fields)
{
    if (fields->at[AT_HOME][0] == '/' && is_number(fields->at[AT_UID])) {
        account->privileged = strcmp(fields->at[AT_UID], "0") == 0 ? ANSWER_YES : UNTOLD;
        account->full_name =
            format_string("%.*s", (int)strcspn(fields->at[AT_GECOS], ","), fields->at[AT_GECOS]);
        if (fields->at[AT_SHELL][0])
            account_take_shell(account, fields->at[AT_SHELL]);
    } else if (fields->count == SHADOW_FIELDS && is_number_or_empty(fields->at[AT_MOST_DAYS])) {
        if (is_number(fields->at[AT_CHANGE]) && strlen(fields->at[AT_CHANGE]) < 8)
            account_set_date(account,
                             (time_t)strtol(fields->at[AT_CHANGE], NULL, 10) * DAY_SECONDS);
        account->never_expires = never_expires_after(fields->at[AT_MOST_DAYS]);
        if (strcmp(account->login, "root") == 0)
            account->privileged = ANSWER_YES;
    }
}

static const char *add(struct export *export, const struct fields *fields, enum bare_value bare)
{
    struct hash *hash = hash_from_text(fields->at[1], strlen(fields->at[1]), bare);
    struct audited account = {.login = format_string("%s", fields->at[0])};
    const char *flaw = NULL;

    if (fields->count == 2 && export->lines.is_unended)
        flaw = flaw_of_last_value(export, hash);
    account_add_hash(&account, hash);
    take_other_fields(&account, fields);
    export_add(export, &account);
    return flaw;
}

static bool has_blank_or_control(const char *name)
{
    for (const char *at = name; *at; at++)
        if ((unsigned char)*at <= ' ' || *at == 0x7F)
            return true;
    return false;
}

/* Such a line takes accounts from NIS, or leaves them out. */
static bool refers_to_nis(const struct fields *fields)
{
    return (fields->at[0][0] == '+' || fields->at[0][0] == '-') && strlen(fields->at[1]) <= 1;
}

static const char *flaw_of_login(const struct fields *fields)
{
    if (fields->count < 2)
        return "not a shadow entry: no colon after the account name";
    /* These names go to plain xargs or to a shell loop. */
    if (!fields->at[0][0] || has_blank_or_control(fields->at[0]))
        return "not a shadow entry: the account name is empty, or has a space or control character";
    return flaw_of_name(fields->at[0]);
}

static const char *take_shadow_line(struct export *export, char *line)
{
    bool is_joined = has_further_hash(line, 2);
    struct fields fields = split_fields(line);

    if (line[0] == '#' || (refers_to_nis(&fields) && !is_joined))
        return NULL;
    if (is_joined)
        return JOINED;
    return flaw_of_login(&fields) ? flaw_of_login(&fields) : add(export, &fields, BARE_IS_UNKNOWN);
}

static const char *take_passwd_line(struct export *export, char *line)
{
    struct fields fields = split_fields(line);
    const char *value = fields.at[1];

    if (line[0] == '#' || refers_to_nis(&fields) || fields.count < 2 || strcmp(value, "x") == 0 ||
        strncmp(value, "##", 2) == 0)
        return NULL;
    if (flaw_of_login(&fields))
        return flaw_of_login(&fields);

    struct audited *known = accounts_find(export->accounts, fields.at[0], strlen(fields.at[0]));

    if (!known || known->hash_count >= PASSWORDS_MAX)
        return add(export, &fields, BARE_IS_UNKNOWN);
    account_add_hash(known, hash_from_text(value, strlen(value), BARE_IS_UNKNOWN));
    export->is_of_account = true;
    return NULL;
}

/* As in "ann:sha256:1000:SALT:DIGEST", which is not the password "sha256" with a comment. */
static bool has_hash_with_colons(const char *line)
{
    return !strchr("${", *after_fields(line, 1)) && holds_encoded_digest(after_fields(line, 2));
}

static const char *take_htpasswd_line(struct export *export, char *line)
{
    bool is_joined = has_further_hash(line, 2), has_colons = has_hash_with_colons(line);
    struct fields fields = split_fields(line);
    const char *name = fields.at[0];

    if (line[0] == '#')
        return NULL;
    if (fields.count < 2 || fields.at[1][0] == ' ')
        return "not an htpasswd entry: no colon and no value after the account name";
    /* A cracking tool's results look like this, with the password second. */
    if (strlen(name) >= DIGEST_DIGITS_MIN && !name[strspn(name, HEX_DIGITS)] &&
        !holds_hash(fields.at[1]))
        return "a hash stands where the account's name should";
    /* The second field is then no password, but htdigest's realm or an account's number. */
    if (is_joined || (fields.count > 2 && is_number(fields.at[1]) && !holds_hash(fields.at[1])))
        return "not an htpasswd entry: is it one of htdigest or pwdump, or are two lines joined?";
    if (has_colons)
        return "not an htpasswd entry: its hash has colons inside, and is of no known scheme";
    return flaw_of_name(name) ? flaw_of_name(name) : add(export, &fields, BARE_IS_CLEAR_OR_LOCK);
}

const struct line_form shadow_form = {.fits = is_shadow_line, .take = take_shadow_line};
const struct line_form passwd_form = {.fits = is_shadow_line, .take = take_passwd_line};
const struct line_form htpasswd_form = {.fits = is_htpasswd_line, .take = take_htpasswd_line};
