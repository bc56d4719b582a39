/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/accounts/export.h"

#include <stdlib.h>
#include <string.h>

enum { LINES_NAMED_MAX = 20, HASH_DIGITS_MIN = 24 };

void export_complain(struct export *export, uint64_t line, const char *why)
{
    if (++export->accounts->lines.unreadable <= LINES_NAMED_MAX)
        notify(&export->listener, NOTICE_LINE_UNREAD, .subject = export->path, .count = line,
               .detail = why);
}

void export_doubt_end(struct export *export, uint64_t line, const char *why)
{
    export->accounts->may_be_cut_short = true;
    export_complain(export, line, why);
}

void export_add(struct export *export, struct audited *account)
{
    for (size_t i = 0; i < account->hash_count; i++)
        export->has_hashes |= account->hashes[i]->scheme && !account->is_in_clear;
    if (account->is_disabled)
        account_lock(account, 0);
    accounts_add(export->accounts, account);
    export->is_of_account = true;
}

/* Names are printed, so one that may have a hash in it, after a colon was lost, is not taken. */
const char *flaw_of_name(const char *name)
{
    const char *mark = strpbrk(name, "${:");

    if (name[0] == '\0')
        return "the account's name is empty";
    if (strlen(name) > NAME_BYTES_MAX)
        return "the account's name is longer than 1,024 bytes";
    if (mark && holds_hash(mark) && !strchr(mark, ','))
        return "a hash stands where the account's name should";
    return NULL;
}

const char *flaw_of_last_value(const struct export *export, struct hash *hash)
{
    bool is_bare = hash->scheme ? hash->scheme->speed == IN_CLEAR : hash->result == RESULT_EMPTY;

    if (hash->result != RESULT_UNKNOWN_SCHEME && !(is_bare && export->has_hashes))
        return NULL;
    hash->scheme = NULL;
    hash->result = RESULT_UNKNOWN_SCHEME;
    return ENDS_MIDWAY;
}

struct fields split_fields(char *line)
{
    struct fields fields = {.count = 1, .at = {line}};
    char *end = line + strlen(line);

    for (char *colon; fields.count < FIELDS_KEPT && (colon = strchr(line, ':')); fields.count++) {
        *colon = '\0';
        fields.at[fields.count] = line = colon + 1;
    }
    for (size_t i = fields.count; i < FIELDS_KEPT; i++)
        fields.at[i] = end;
    return fields;
}

const char *after_fields(const char *line, size_t skipped)
{
    for (; skipped > 0 && *line; skipped--) {
        line += strcspn(line, ":");
        line += *line == ':';
    }
    return line;
}

bool has_further_hash(const char *line, size_t skipped)
{
    for (line = after_fields(line, skipped); *line; line = after_fields(line, 1)) {
        const char *field = line + strspn(line, "!");

        if (strspn(field, HEX_DIGITS) >= HASH_DIGITS_MIN ||
            ((*field == '$' || *field == '{') && holds_hash(field)))
            return true;
    }
    return false;
}

bool is_number(const char *field)
{
    return field[0] && !field[strspn(field, "0123456789")];
}

time_t time_of_day(const char *text)
{
    struct tm day = {.tm_isdst = 0};
    char digits[sizeof "2026-03-04"];

    if (strlen(text) < strlen("20260304"))
        return 0;
    if (text[4] == '-')
        snprintf(digits, sizeof digits, "%.10s", text);
    else
        snprintf(digits, sizeof digits, "%.4s-%.2s-%.2s", text, text + 4, text + 6);
    return strptime(digits, "%Y-%m-%d", &day) ? timegm(&day) : 0;
}
