/* SPDX-License-Identifier: BSD-3-Clause */
/* LDIF (RFC 2849), as OpenLDAP, Samba and 389 export it. */
#include "audit/accounts/forms.h"

#include "filter/bytes.h"
#include "util/memory.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { NT_BYTES = 16, ACCOUNT_DISABLED = 2 /* in userAccountControl */ };
#define LOCKED_FOR_GOOD "000001010000Z" /* any other pwdAccountLockedTime ends by itself */

/* Where an account's name and its holder's come from. An earlier one counts first. */
enum label { UID, SAM_NAME, DN, DISPLAY_NAME, GECOS, COMMON_NAME, LABELS };

struct entry {
    struct audited account;
    char *labels[LABELS];
    uint64_t line;
    bool is_account, is_deleted;
};

/* One line, unfolded. */
struct attribute {
    char text[EXPORT_LINE_MAX + 1];
    size_t size;
    uint64_t line;
    bool is_cut;
};

struct value {
    const char *bytes; /* with a zero byte after them */
    size_t size;
};

bool is_ldif_line(const struct fields *fields)
{
    const char *value = fields->at[1];

    return fields->count > 1 && strcasecmp(fields->at[0], "dn") == 0 &&
           (value[0] == ' ' || (!value[0] && fields->at[2][0] == ' ') ||
            (value[0] != '$' && value[0] != '{' && strchr(value, '=') && strchr(value, ',')));
}

/* Each of these returns what is wrong with the value, or NULL. */
static const char *take_user_password(struct entry *entry, struct value value)
{
    account_add_hash(&entry->account, hash_from_text(value.bytes, value.size, BARE_IS_CLEAR));
    return NULL;
}

static const char *take_nt_digits(struct entry *entry, struct value value)
{
    if (!take_nt_field(&entry->account, value.bytes))
        return "sambaNTPassword is not 32 hexadecimal digits";
    return NULL;
}

static const char *take_nt_bytes(struct entry *entry, struct value value)
{
    if (value.size != NT_BYTES)
        return "unicodePwd is not 16 bytes, so it is no NT hash";
    account_add_hash(&entry->account, hash_from_nt((const uint8_t *)value.bytes));
    return NULL;
}

static const char *take_lm_digits(struct entry *entry, struct value value)
{
    take_lm_field(&entry->account, value.bytes);
    return NULL;
}

static const char *take_lm_bytes(struct entry *entry, struct value value)
{
    static const char of_nothing[] =
        "\xAA\xD3\xB4\x35\xB5\x14\x04\xEE\xAA\xD3\xB4\x35\xB5\x14\x04\xEE";

    entry->account.has_lm_hash |=
        value.size == NT_BYTES && memcmp(value.bytes, of_nothing, NT_BYTES) != 0;
    return NULL;
}

static const char *take_control(struct entry *entry, struct value value)
{
    entry->is_account = true;
    entry->account.is_disabled |= (strtoull(value.bytes, NULL, 10) & ACCOUNT_DISABLED) != 0;
    return NULL;
}

static const char *take_flags(struct entry *entry, struct value value)
{
    take_samba_flags(&entry->account, value.bytes);
    return NULL;
}

static const char *take_lock(struct entry *entry, struct value value)
{
    entry->account.is_disabled |=
        strcasecmp(value.bytes, "true") == 0 || strcmp(value.bytes, LOCKED_FOR_GOOD) == 0;
    return NULL;
}

static const char *take_deletion(struct entry *entry, struct value value)
{
    entry->is_deleted |=
        strcasecmp(value.bytes, "true") == 0 || strcasecmp(value.bytes, "nsTombstone") == 0;
    return NULL;
}

/* ldapsearch ends with this, and gives part of the directory even if the search failed. */
static const char *take_search_result(struct entry *entry, struct value value)
{
    if (entry->labels[DN] || value.bytes[0] == '0')
        return NULL;
    return "the search failed or met a limit, so the export lacks accounts";
}

static const struct use {
    const char *name;
    const char *(*take)(struct entry *entry, struct value value); /* NULL for a label */
    enum label label;
    bool is_password;
} uses[] = {
    {"dn", .label = DN},
    {"uid", .label = UID},
    {"sAMAccountName", .label = SAM_NAME},
    {"displayName", .label = DISPLAY_NAME},
    {"gecos", .label = GECOS},
    {"cn", .label = COMMON_NAME},
    {"userPassword", take_user_password, .is_password = true},
    {"sambaNTPassword", take_nt_digits, .is_password = true},
    {"unicodePwd", take_nt_bytes, .is_password = true},
    {"ipaNTHash", take_nt_bytes, .is_password = true},
    {"sambaLMPassword", .take = take_lm_digits},
    {"dBCSPwd", .take = take_lm_bytes},
    {"userAccountControl", .take = take_control},
    {"sambaAcctFlags", .take = take_flags},
    {"nsAccountLock", .take = take_lock},
    {"pwdAccountLockedTime", .take = take_lock},
    {"isDeleted", .take = take_deletion},
    {"objectClass", .take = take_deletion},
    {"result", .take = take_search_result},
};

/* `description` is a name with its options. A replica's export keeps values that were deleted. */
static const struct use *use_of(const char *description)
{
    size_t size = strcspn(description, ";");

    if (strcasestr(description, ";deleted"))
        return NULL;
    for (size_t i = 0; i < COUNT_OF(uses); i++)
        if (strncasecmp(description, uses[i].name, size) == 0 && !uses[i].name[size])
            return &uses[i];
    return NULL;
}

static const char *first_label(const struct entry *entry, enum label from, enum label to)
{
    for (enum label label = from; label <= to; label++)
        if (entry->labels[label])
            return entry->labels[label];
    return NULL;
}

static void end_entry(struct export *export, struct entry *entry)
{
    const char *name = first_label(entry, UID, DN),
               *full_name = first_label(entry, DISPLAY_NAME, COMMON_NAME);
    bool is_account = entry->is_account || entry->labels[UID] || entry->account.hash_count > 0;
    const char *flaw = name ? flaw_of_name(name) : "the entry has no dn";

    if (is_account && !entry->is_deleted && flaw) {
        export_complain(export, entry->line, flaw);
    } else if (is_account && !entry->is_deleted) {
        entry->account.name = format_string("%s", name);
        entry->account.full_name = full_name ? format_string("%s", full_name) : NULL;
        accounts_add(export->accounts, &entry->account);
    }
    account_free(&entry->account);
    for (size_t i = 0; i < LABELS; i++)
        free(entry->labels[i]);
    *entry = (struct entry){.line = 0};
}

/* Decodes in place what follows the attribute's colon. Returns what is wrong, or NULL. */
static const char *decode(char *text, struct value *value)
{
    bool is_base64 = text[0] == ':';

    if (text[0] == '<')
        return "the value is in another file, which is not read";
    text += is_base64;
    text += strspn(text, " ");
    trim_end(text); /* a value that really ends in a blank is written in base64 */
    *value = (struct value){text, strlen(text)};
    if (!is_base64)
        return NULL;

    long size = strchr(text, '.') ? -1 : bytes_from_base64(text, value->size, (uint8_t *)text);
    if (size < 0)
        return "the value is not valid base64";
    text[size] = '\0';
    value->size = (size_t)size;
    return NULL;
}

static const char *take_value(struct entry *entry, const struct use *use, char *text)
{
    struct value value;
    const char *flaw = decode(text, &value);

    if (flaw)
        return flaw;
    if (use->is_password && entry->account.hash_count >= PASSWORDS_MAX)
        return "the entry has more than 64 passwords";
    if (use->take)
        return use->take(entry, value);
    if (strlen(value.bytes) != value.size)
        return "the name has a zero byte";
    if (!entry->labels[use->label])
        entry->labels[use->label] = format_string("%s", value.bytes);
    return NULL;
}

static const char *take_attribute(struct export *export, struct entry *entry,
                                  struct attribute *attribute)
{
    char *text = attribute->text, *colon = strchr(text, ':');

    if (text[0] == '#' || strcmp(text, "-") == 0 || strspn(text, " \t") == attribute->size)
        return NULL;
    if (strlen(text) != attribute->size)
        return "it has a zero byte";
    if (!colon || strcspn(text, " \t") < (size_t)(colon - text))
        return "not LDIF: no colon after an attribute's name";
    *colon = '\0';

    const struct use *use = use_of(text);
    if (!use)
        return NULL;
    if (!use->take && use->label == DN && entry->labels[DN]) /* a blank line is missing */
        end_entry(export, entry);
    if (entry->line == 0)
        entry->line = attribute->line;

    const char *flaw =
        attribute->is_cut ? "it is longer than 64 KiB" : take_value(entry, use, colon + 1);
    /* Its other passwords must not make the account look checked. */
    if (flaw && use->is_password && entry->account.hash_count <= PASSWORDS_MAX)
        account_add_hash(
            &entry->account,
            hash_with_result(attribute->is_cut ? RESULT_TOO_LONG : RESULT_UNKNOWN_SCHEME));
    return flaw;
}

static void end_attribute(struct export *export, struct entry *entry, struct attribute *attribute)
{
    const char *flaw = attribute->size > 0 ? take_attribute(export, entry, attribute) : NULL;

    if (flaw)
        export_complain(export, attribute->line, flaw);
    attribute->size = 0;
    attribute->is_cut = false;
}

static void extend(struct attribute *attribute, const struct export_lines *lines, size_t from)
{
    size_t size = lines->size - from, room = EXPORT_LINE_MAX - attribute->size;

    if (attribute->size == 0)
        attribute->line = lines->number;
    attribute->is_cut |= lines->is_cut || size > room;
    size = size < room ? size : room;
    memcpy(attribute->text + attribute->size, lines->text + from, size);
    attribute->size += size;
    attribute->text[attribute->size] = '\0';
}

void read_ldif(struct export *export)
{
    struct attribute *attribute AUTO_FREE = allocate(1, sizeof *attribute);
    struct export_lines *lines = &export->lines;
    struct entry entry = {.line = 0};

    while (export_next_line(lines)) {
        bool is_folded = lines->text[0] == ' ';

        if (!is_folded)
            end_attribute(export, &entry, attribute);
        if (lines->size == 0)
            end_entry(export, &entry);
        extend(attribute, lines, is_folded);
    }
    end_attribute(export, &entry, attribute);
    end_entry(export, &entry);
    explicit_bzero(attribute, sizeof *attribute);
}
