/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/accounts/entry.h"

#include "audit/accounts/unix.h"
#include "audit/accounts/windows.h"
#include "filter/bytes.h"
#include "util/memory.h"

#include <stdlib.h>
#include <strings.h>

enum { NT_BYTES = 16, ADMINISTRATOR_RID = 500, SERVICE_RID = 502 };

/* The bits of userAccountControl. */
enum { DISABLED = 0x2, OF_TRUST = 0x800, OF_COMPUTER = 0x3000, NEVER_EXPIRES = 0x10000 };

/* Windows counts tenths of a microsecond from 1601. */
#define TICKS_A_SECOND 10000000
#define SECONDS_BEFORE_1970 INT64_C(11644473600)

/* Each takes an attribute's value, and returns what is wrong with it, or NULL. */
typedef const char *value_taker(struct entry *entry, const char *value, size_t size);

static void raise_kind(struct entry *entry, enum account_kind kind)
{
    if (kind > entry->account.kind)
        entry->account.kind = kind;
}

static void tell_privilege(struct entry *entry, bool is_privileged)
{
    if (entry->account.privileged != ANSWER_YES)
        entry->account.privileged = is_privileged ? ANSWER_YES : ANSWER_NO;
}

static const char *take_user_password(struct entry *entry, const char *value, size_t size)
{
    account_add_hash(&entry->account, hash_from_text(value, size, BARE_IS_CLEAR));
    return NULL;
}

static const char *take_nt_digits(struct entry *entry, const char *value, size_t size)
{
    if (strlen(value) != size || !take_nt_field(&entry->samba, value))
        return "sambaNTPassword is not 32 hexadecimal digits";
    return NULL;
}

/* An LDIF that sets a password has it there in clear, between quotes and in UTF-16. */
static const char *take_nt_bytes(struct entry *entry, const char *value, size_t size)
{
    if (size != NT_BYTES || (memcmp(value, "\"", 2) == 0 && memcmp(value + size - 2, "\"", 2) == 0))
        return "the value is no NT hash, which has 16 bytes";
    account_add_hash(&entry->account, hash_from_nt((const uint8_t *)value));
    return NULL;
}

static const char *take_lm_bytes(struct entry *entry, const char *value, size_t size)
{
    static const char of_nothing[] =
        "\xAA\xD3\xB4\x35\xB5\x14\x04\xEE\xAA\xD3\xB4\x35\xB5\x14\x04\xEE";

    entry->account.has_lm_hash |= size == NT_BYTES && memcmp(value, of_nothing, NT_BYTES) != 0;
    return NULL;
}

static const char *take_sid(struct entry *entry, const char *value, size_t size)
{
    uint64_t rid = 0;

    if (strncmp(value, "S-1-", 4) == 0)
        rid = strtoull(strrchr(value, '-') + 1, NULL, 10);
    else if (size >= 16 && value[0] == 1)
        rid = load_le32(value + size - 4);
    if (is_admin_rid(rid))
        memberships_add(entry->memberships, ADMINISTRATORS, entry->key);
    if (rid == SERVICE_RID)
        raise_kind(entry, KIND_SERVICE);
    tell_privilege(entry, rid == ADMINISTRATOR_RID);
    return NULL;
}

/* These take a value that is text, and find nothing wrong. */
typedef void fact_taker(struct entry *entry, const char *value);

static void take_lm_digits(struct entry *entry, const char *value)
{
    take_lm_field(&entry->account, value);
}

static void take_other_secret(struct entry *entry, const char *value)
{
    (void)value;
    entry->has_other_secret = true;
}

static void take_control(struct entry *entry, const char *value)
{
    uint64_t bits = strtoull(value, NULL, 10);

    entry->is_account = true;
    entry->account.is_disabled |= (bits & DISABLED) != 0;
    entry->account.never_expires = bits & NEVER_EXPIRES ? ANSWER_YES : ANSWER_NO;
    if (bits & (OF_TRUST | OF_COMPUTER))
        raise_kind(entry, bits & OF_TRUST ? KIND_SERVICE : KIND_COMPUTER);
}

static void take_flags(struct entry *entry, const char *value)
{
    if (entry->samba.hash_count < PASSWORDS_MAX)
        entry->samba.is_disabled |= take_samba_flags(&entry->samba, value);
}

static void take_lock(struct entry *entry, const char *value)
{
    entry->is_locked |= strcasecmp(value, "true") == 0;
}

static void take_deletion(struct entry *entry, const char *value)
{
    entry->is_deleted |= strcasecmp(value, "true") == 0;
}

static void take_class(struct entry *entry, const char *value)
{
    entry->is_deleted |= strcasecmp(value, "nsTombstone") == 0;
    if (strcasestr(value, "ManagedServiceAccount") || strcasecmp(value, "applicationProcess") == 0)
        raise_kind(entry, KIND_SERVICE);
    else if (strcasecmp(value, "computer") == 0)
        raise_kind(entry, KIND_COMPUTER);
}

static void take_shell(struct entry *entry, const char *value)
{
    account_take_shell(&entry->account, value);
}

static void take_user_id(struct entry *entry, const char *value)
{
    tell_privilege(entry, strcmp(value, "0") == 0);
}

static void take_admin_count(struct entry *entry, const char *value)
{
    tell_privilege(entry, strcmp(value, "0") != 0);
}

static void take_primary_group(struct entry *entry, const char *value)
{
    const char *dash = strrchr(value, '-');

    tell_privilege(entry, is_admin_rid(strtoull(dash ? dash + 1 : value, NULL, 10)));
}

static void take_group_id(struct entry *entry, const char *value)
{
    entry->group_id = member_key(BY_GROUP_ID, value);
}

static void take_own_group(struct entry *entry, const char *value)
{
    tell_privilege(entry, false);
    memberships_add(entry->memberships,
                    names_admin_group(value) ? ADMINISTRATORS : member_key(BY_DN, value),
                    entry->key);
}

static void take_member(struct entry *entry, const char *value)
{
    memberships_add(entry->memberships, entry->key, member_key(BY_DN, value));
}

static void take_member_login(struct entry *entry, const char *value)
{
    memberships_add(entry->memberships, entry->key, member_key(BY_LOGIN, value));
}

static void take_ticks(struct entry *entry, const char *value)
{
    account_set_date(&entry->account,
                     (time_t)(strtoll(value, NULL, 10) / TICKS_A_SECOND - SECONDS_BEFORE_1970));
}

static void take_seconds(struct entry *entry, const char *value)
{
    account_set_date(&entry->account, (time_t)strtoll(value, NULL, 10));
}

static void take_days(struct entry *entry, const char *value)
{
    if (is_number(value) && strlen(value) < 8)
        account_set_date(&entry->account, (time_t)strtol(value, NULL, 10) * DAY_SECONDS);
}

static void take_time(struct entry *entry, const char *value)
{
    account_set_date(&entry->account, time_of_day(value));
}

static void take_most_days(struct entry *entry, const char *value)
{
    if (entry->account.never_expires == UNTOLD)
        entry->account.never_expires = never_expires_after(value);
}

/*
 * Each has its names in lower case, and its OID. pwdAccountLockedTime is not here: whether that
 * bars a password depends on a policy that the export need not have.
 */
static const struct use {
    const char *names;
    value_taker *take_value;
    fact_taker *take_fact;
    enum label label; /* if it has neither of those */
    bool is_password;
} uses[] = {
    {"dn", .label = DN},
    {"uid userid 0.9.2342.19200300.100.1.1", .label = UID},
    {"samaccountname 1.2.840.113556.1.4.221", .label = SAM_NAME},
    {"displayname 2.16.840.1.113730.3.1.241 1.2.840.113556.1.2.13", .label = DISPLAY_NAME},
    {"gecos 1.3.6.1.1.1.1.2", .label = GECOS},
    {"cn commonname 2.5.4.3", .label = COMMON_NAME},
    {"userpassword 2.5.4.35", .take_value = take_user_password, .is_password = true},
    {"sambantpassword 1.3.6.1.4.1.7165.2.1.25", .take_value = take_nt_digits, .is_password = true},
    {"unicodepwd 1.2.840.113556.1.4.90 ipanthash 2.16.840.1.113730.3.8.11.8",
     .take_value = take_nt_bytes, .is_password = true},
    {"dbcspwd 1.2.840.113556.1.4.55", .take_value = take_lm_bytes},
    {"objectsid 1.2.840.113556.1.4.146 sambasid 1.3.6.1.4.1.7165.2.1.20", .take_value = take_sid},
    {"sambalmpassword 1.3.6.1.4.1.7165.2.1.24", .take_fact = take_lm_digits},
    {"authpassword 1.3.6.1.4.1.4203.1.3.4 supplementalcredentials 1.2.840.113556.1.4.125 "
     "krbprincipalkey 2.16.840.1.113719.1.301.4.39.1 krb5key 1.3.6.1.4.1.5322.10.1.10",
     .take_fact = take_other_secret},
    {"useraccountcontrol 1.2.840.113556.1.4.8", .take_fact = take_control},
    {"sambaacctflags 1.3.6.1.4.1.7165.2.1.26", .take_fact = take_flags},
    {"nsaccountlock 2.16.840.1.113730.3.1.610", .take_fact = take_lock},
    {"isdeleted 1.2.840.113556.1.2.48", .take_fact = take_deletion},
    {"objectclass 2.5.4.0", .take_fact = take_class},
    {"loginshell 1.3.6.1.1.1.1.4", .take_fact = take_shell},
    {"uidnumber 1.3.6.1.1.1.1.0", .take_fact = take_user_id},
    {"gidnumber 1.3.6.1.1.1.1.1", .take_fact = take_group_id},
    {"admincount 1.2.840.113556.1.4.150", .take_fact = take_admin_count},
    {"primarygroupid 1.2.840.113556.1.4.98 sambaprimarygroupsid 1.3.6.1.4.1.7165.2.1.23",
     .take_fact = take_primary_group},
    {"memberof 1.2.840.113556.1.2.102", .take_fact = take_own_group},
    {"member 2.5.4.31 uniquemember 2.5.4.50", .take_fact = take_member},
    {"memberuid 1.3.6.1.1.1.1.12", .take_fact = take_member_login},
    {"pwdlastset 1.2.840.113556.1.4.96", .take_fact = take_ticks},
    {"sambapwdlastset 1.3.6.1.4.1.7165.2.1.27", .take_fact = take_seconds},
    {"shadowlastchange 1.3.6.1.1.1.1.5", .take_fact = take_days},
    {"pwdchangedtime 1.3.6.1.4.1.42.2.27.8.1.16 pwdupdatetime krblastpwdchange",
     .take_fact = take_time},
    {"shadowmax 1.3.6.1.1.1.1.7", .take_fact = take_most_days},
};

/* `description` is a name with its options. A replica's export keeps values that were deleted. */
static const struct use *use_of(const char *description)
{
    size_t size = strcspn(description, ";");
    char name[32];

    if (size >= sizeof name || strstr(description, ";deleted"))
        return NULL;
    memcpy(name, description, size);
    name[size] = '\0';
    for (size_t i = 0; i < COUNT_OF(uses); i++)
        if (strstr(uses[i].names, name) && name_is_in(name, uses[i].names))
            return &uses[i];
    return NULL;
}

bool is_password_attribute(const char *name)
{
    return use_of(name) && use_of(name)->is_password;
}

/* With what cannot be printed escaped as RFC 4514 has it, so that it still names its entry. */
static char *printable_dn(const char *dn, size_t size)
{
    char *text = allocate(3 * size + 1, 1), *end = text;

    for (size_t at = 0; at < size;) {
        size_t start = at;
        bool is_printable = text_is_printable(text_next(dn, size, &at));

        for (; start < at; start++)
            end += snprintf(end, 4, is_printable ? "%c" : "\\%02X", (uint8_t)dn[start]);
    }
    return text;
}

static const char *take_label(struct entry *entry, enum label label, const struct ldif_line *line)
{
    if (strlen(line->value) != line->size)
        return "the name has a zero byte";
    if (label == DN) {
        entry->labels[DN] = printable_dn(line->value, line->size);
        entry->key = member_key(BY_DN, line->value);
    } else if (!entry->labels[label]) {
        entry->labels[label] = format_string("%s", line->value);
    }
    return NULL;
}

static const char *take_use(struct entry *entry, const struct use *use,
                            const struct ldif_line *line)
{
    if (line->flaw)
        return line->flaw;
    if (use->take_value)
        return use->take_value(entry, line->value, line->size);
    if (!use->take_fact)
        return take_label(entry, use->label, line);
    use->take_fact(entry, line->value);
    return NULL;
}

const char *entry_take(struct entry *entry, const struct ldif_line *line)
{
    const struct use *use = use_of(line->name);
    size_t passwords = entry->account.hash_count + entry->samba.hash_count;

    if (!use)
        return NULL;

    const char *flaw = use->is_password && passwords >= PASSWORDS_MAX
                           ? "the entry has more than 64 passwords"
                           : take_use(entry, use, line);

    /* Its other passwords must not make the account look checked. */
    if (flaw && use->is_password && passwords <= PASSWORDS_MAX + 1)
        account_add_hash(&entry->account,
                         hash_with_result(line->is_cut ? RESULT_TOO_LONG : RESULT_UNKNOWN_SCHEME));
    return flaw;
}

static const char *first_label(const struct entry *entry, enum label from, enum label to)
{
    for (enum label label = from; label <= to; label++)
        if (entry->labels[label])
            return entry->labels[label];
    return NULL;
}

static bool has_password(const struct audited *account)
{
    const struct hash *hash = deciding_hash(account);

    return hash && hash->result != RESULT_NO_PASSWORD;
}

/* An account has a password even if that is stored only in ways that cannot be tried. */
static void stand_in_for_secrets(struct entry *entry)
{
    if (has_password(&entry->account) || has_password(&entry->samba))
        return;
    if (entry->has_other_secret)
        account_add_hash(&entry->account, hash_with_result(RESULT_UNKNOWN_SCHEME));
    if (entry->account.has_lm_hash)
        account_add_hash(&entry->samba, hash_with_result(RESULT_UNKNOWN_SCHEME));
}

/* Each lock bars only the hashes of the server that heeds it. */
static void join_samba(struct entry *entry)
{
    struct audited *account = &entry->account, *samba = &entry->samba;

    if (entry->is_locked)
        account_lock(account, 0);
    if (samba->is_disabled)
        account_lock(samba, 0);
    for (size_t i = 0; i < samba->hash_count; i++)
        account_add_hash(account, samba->hashes[i]);
    samba->hash_count = 0;
    account->is_disabled |= account->hash_count == 0 && (entry->is_locked || samba->is_disabled);
    raise_kind(entry, samba->kind);
    if (samba->never_expires > account->never_expires)
        account->never_expires = samba->never_expires;
}

static void add_account(struct entry *entry, const char *login, struct export *export)
{
    const char *full_name = first_label(entry, DISPLAY_NAME, COMMON_NAME);
    struct audited *account = &entry->account;

    account->login = format_string("%s", login);
    account->full_name = full_name ? format_string("%s", full_name) : NULL;
    account->dn = format_string("%s", entry->labels[DN]);
    raise_kind(entry, login == entry->labels[DN] ? KIND_UNTOLD : kind_by_name(login));
    if (entry->labels[UID])
        memberships_add(entry->memberships, member_key(BY_LOGIN, entry->labels[UID]), entry->key);
    if (entry->group_id)
        memberships_add(entry->memberships, entry->group_id, entry->key);
    export_add(export, account);
}

const char *entry_end(struct entry *entry, struct export *export)
{
    const char *login = first_label(entry, SAM_NAME, DN), *flaw = NULL;
    bool is_account = entry->is_account || entry->labels[UID] ||
                      entry->account.hash_count + entry->samba.hash_count > 0;

    stand_in_for_secrets(entry);
    join_samba(entry);
    if (!entry->labels[DN] || entry->is_deleted) {
        /* Nothing of it counts. */
    } else if (is_account) {
        flaw = flaw_of_name(login) ? flaw_of_name(login) : flaw_of_name(entry->labels[DN]);
        if (!flaw)
            add_account(entry, login, export);
    } else {
        if (names_admin_group(entry->labels[DN]))
            memberships_add(entry->memberships, ADMINISTRATORS, entry->key);
        if (entry->group_id)
            memberships_add(entry->memberships, entry->key, entry->group_id);
    }
    account_free(&entry->account);
    account_free(&entry->samba);
    for (size_t i = 0; i < LABELS; i++)
        free(entry->labels[i]);
    *entry = (struct entry){.memberships = entry->memberships};
    return flaw;
}
