/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/accounts/forms.h"

#include "util/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { HASH_CHARACTERS_MIN = 20, SCHEME_NAME_MAX = 16 };

static const struct {
    const char *name;
    bool (*fits)(const struct fields *fields);
    const char *(*take)(struct export *export, char *line);
    bool is_telling; /* no other form has such a line, so one is enough */
} forms[FORMS] = {
    [FORM_SHADOW] = {"shadow", is_shadow_line, take_shadow_line, false},
    [FORM_PWDUMP] = {"pwdump", is_pwdump_line, take_pwdump_line, true},
    [FORM_SMBPASSWD] = {"smbpasswd", is_smbpasswd_line, take_smbpasswd_line, true},
    [FORM_LDIF] = {"ldif", is_ldif_line, NULL, true},
    [FORM_HTPASSWD] = {"htpasswd", is_htpasswd_line, take_htpasswd_line, false},
};

const char *form_name(enum form form)
{
    return forms[form].name;
}

void export_complain(struct export *export, uint64_t line, const char *why)
{
    export->accounts->unreadable_lines++;
    notify(&export->listener, NOTICE_LINE_UNREAD, .subject = export->path, .count = line,
           .detail = why);
}

/* Is there something like "$6$salt$" or "{SHA}digest" in it? */
static bool holds_hash(const char *name)
{
    const char *dollar = strchr(name, '$'), *brace = strchr(name, '{');
    const char *second = dollar ? strchr(dollar + 1, '$') : NULL;
    const char *closing = brace ? strchr(brace, '}') : NULL;

    return (second && strlen(second) > HASH_CHARACTERS_MIN) ||
           (closing && closing - brace <= SCHEME_NAME_MAX &&
            strlen(closing) > HASH_CHARACTERS_MIN && !strchr(closing, ','));
}

/* Names are printed, so one that may have a hash in it, after a colon was lost, is not taken. */
const char *flaw_of_name(const char *name)
{
    if (name[0] == '\0')
        return "the account's name is empty";
    if (strlen(name) > NAME_BYTES_MAX)
        return "the account's name is longer than 1,024 bytes";
    if (holds_hash(name))
        return "a hash stands where the account's name should";
    return NULL;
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

void trim_end(char *text)
{
    size_t size = strlen(text);

    while (size > 0 && ascii_is_space(text[size - 1]))
        text[--size] = '\0';
}

static bool is_remark(const char *line)
{
    return line[strspn(line, " \t")] == '\0' || line[0] == '#';
}

/* What the lines of an export's beginning look like. */
struct census {
    uint64_t votes[FORMS];
    uint64_t lines, binary, hashed;
};

static void count_line(struct census *census, struct export_lines *lines)
{
    census->lines++;
    if (strlen(lines->text) != lines->size) {
        census->binary++;
        return;
    }
    trim_end(lines->text);

    struct fields fields = split_fields(lines->text);
    census->hashed += fields.at[1][0] == '$' || fields.at[1][0] == '{';
    for (enum form form = FORM_SHADOW; form < FORMS; form++)
        if (forms[form].fits(&fields))
            census->votes[form] += forms[form].is_telling ? LOOK_AHEAD_BYTES : 1;
}

/* Any text with a colon in it could be an htpasswd file that has its passwords in clear. */
static bool is_credible(const struct census *census, enum form form)
{
    if (forms[form].is_telling)
        return true;
    if (2 * census->binary > census->lines)
        return false;
    return form != FORM_HTPASSWD || census->hashed > 0 || 2 * census->votes[form] >= census->lines;
}

/* The form that most lines of the beginning have. */
static enum form detect_form(struct export_lines *lines)
{
    struct census census = {.lines = 0};
    enum form best = FORM_UNKNOWN;

    export_look_ahead(lines);
    while (export_next_line(lines))
        if (!is_remark(lines->text) || strlen(lines->text) != lines->size)
            count_line(&census, lines);
    export_rewind(lines);
    for (enum form form = FORM_SHADOW; form < FORMS; form++)
        if (census.votes[form] > census.votes[best])
            best = form;
    return is_credible(&census, best) ? best : FORM_UNKNOWN;
}

/* The account still gets a result, if the line begins with what could be its name. */
static const char *take_long_line(struct export *export, char *line)
{
    struct fields fields = split_fields(line);

    if (fields.count > 1 && !flaw_of_name(fields.at[0])) {
        struct audited account = {.name = format_string("%s", fields.at[0])};

        account_add_hash(&account, hash_with_result(RESULT_TOO_LONG));
        accounts_add(export->accounts, &account);
    }
    return "it is longer than 64 KiB";
}

static const char *take_line(struct export *export, struct export_lines *lines)
{
    if (strlen(lines->text) != lines->size)
        return "it has a zero byte";
    if (is_remark(lines->text) && !lines->is_cut)
        return NULL;
    if (lines->is_cut)
        return take_long_line(export, lines->text);
    trim_end(lines->text);
    return forms[export->accounts->form].take(export, lines->text);
}

static void read_lines(struct export *export)
{
    while (export_next_line(&export->lines)) {
        const char *flaw = take_line(export, &export->lines);

        if (flaw)
            export_complain(export, export->lines.number, flaw);
    }
}

static bool has_any_hash(const struct accounts *accounts)
{
    for (size_t i = 0; i < accounts->count; i++)
        if (accounts->items[i].hash_count > 0)
            return true;
    return false;
}

static bool read_export(struct export *export, struct error *error)
{
    struct accounts *accounts = export->accounts;

    if (accounts->form == FORM_UNKNOWN)
        accounts->form = detect_form(&export->lines);
    if (accounts->form == FORM_LDIF)
        read_ldif(export);
    else if (accounts->form != FORM_UNKNOWN)
        read_lines(export);

    if (export->lines.error.text[0])
        return fail(error, "%s:%" PRIu64 ": %s", export->path, export->lines.number,
                    export->lines.error.text);
    if (accounts->form == FORM_UNKNOWN)
        return fail(
            error,
            "%s: holds no accounts in a known form: shadow, pwdump, smbpasswd, LDIF or htpasswd",
            export->path);
    if (accounts->count == 0)
        return fail(error, "%s: holds no accounts", export->path);
    if (accounts->form == FORM_LDIF && !has_any_hash(accounts))
        return fail(error,
                    "%s: holds no passwords; ask for them by name, as a user who may read them",
                    export->path);
    return true;
}

bool accounts_read(struct accounts *accounts, int fd, const char *path, enum form form,
                   struct listener listener, struct error *error)
{
    struct export *export AUTO_FREE = allocate(1, sizeof *export);

    *accounts = (struct accounts){.form = form};
    export->accounts = accounts;
    export->path = path;
    export->listener = listener;
    export_open(&export->lines, fd);

    bool ok = read_export(export, error);
    export_close(&export->lines);
    explicit_bzero(export, sizeof *export);
    return ok;
}
