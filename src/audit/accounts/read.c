/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/accounts/read.h"

#include "audit/accounts/ldif.h"
#include "audit/accounts/unix.h"
#include "audit/accounts/windows.h"
#include "util/memory.h"
#include "util/units.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* No other form has such a line, so one is enough. */
enum { TELLING = LOOK_AHEAD_BYTES };

static const struct {
    const char *name;
    const struct line_form *lines;
    uint64_t weight; /* of a line as evidence */
} forms[FORMS] = {
    [FORM_SHADOW] = {.name = "shadow", .lines = &shadow_form, .weight = 2},
    [FORM_PWDUMP] = {.name = "pwdump", .lines = &pwdump_form, .weight = TELLING},
    [FORM_SMBPASSWD] = {.name = "smbpasswd", .lines = &smbpasswd_form, .weight = TELLING},
    [FORM_LDIF] = {.name = "ldif",
                   .lines = &(const struct line_form){.fits = is_ldif_line},
                   .weight = TELLING},
    [FORM_HTPASSWD] = {.name = "htpasswd", .lines = &htpasswd_form, .weight = 2},
    [FORM_NTHASH] = {.name = "nthash", .lines = &nthash_form, .weight = 1},
};

const char *form_name(enum form form)
{
    return forms[form].name;
}

/* Cuts off the white space that an editor or a terminal may have added. */
static void trim_end(struct export_lines *lines)
{
    while (lines->size > 0 && ascii_is_space(lines->text[lines->size - 1]))
        lines->text[--lines->size] = '\0';
}

/* What the lines of an export's beginning look like. */
struct census {
    uint64_t fitting[FORMS];
    uint64_t lines, binary, hashed;
};

static void count_line(struct census *census, struct export_lines *lines)
{
    bool is_remark = lines->text[0] == '#';

    census->lines += !is_remark;
    if (strlen(lines->text) != lines->size) {
        census->binary++;
        return;
    }

    struct fields fields = split_fields(lines->text);

    census->hashed += fields.at[1][0] == '$' || fields.at[1][0] == '{' || holds_hash(fields.at[1]);
    /* A Windows name may begin as a comment does. A later form is the narrower one. */
    for (enum form form = FORMS - 1; form > FORM_UNKNOWN; form--) {
        if ((is_remark && form != FORM_PWDUMP && form != FORM_SMBPASSWD && form != FORM_NTHASH) ||
            !forms[form].lines->fits(&fields))
            continue;
        census->fitting[form]++;
        if (form == FORM_NTHASH)
            break;
    }
}

/* Any text with a colon in it could be an htpasswd file that has its passwords in clear. */
static bool is_credible(const struct census *census, enum form form)
{
    if (forms[form].weight == TELLING)
        return true;
    if (2 * census->binary > census->lines)
        return false;
    return form != FORM_HTPASSWD || census->hashed > 0 || 2 * census->fitting[form] > census->lines;
}

/* The form that the beginning has the most evidence of. */
static enum form detect_form(struct export_lines *lines)
{
    struct census census = {.lines = 0};
    enum form best = FORM_UNKNOWN;

    export_look_ahead(lines);
    while (export_next_line(lines)) {
        trim_end(lines);
        if (lines->size > 0)
            count_line(&census, lines);
    }
    export_rewind(lines);
    for (enum form form = FORM_SHADOW; form < FORMS; form++)
        if (census.fitting[form] * forms[form].weight > census.fitting[best] * forms[best].weight)
            best = form;
    return is_credible(&census, best) ? best : FORM_UNKNOWN;
}

/* The account still gets a result, if the line begins with what could be its name. */
static const char *take_long_line(struct export *export, char *line)
{
    struct fields fields = split_fields(line);

    if (fields.count > 1 && !flaw_of_name(fields.at[0])) {
        struct audited account = {.login = format_string("%s", fields.at[0])};

        account_add_hash(&account, hash_with_result(RESULT_TOO_LONG));
        export_add(export, &account);
    }
    return "it is longer than 64 KiB";
}

static const char *take_line(struct export *export, const struct line_form *form)
{
    struct export_lines *lines = &export->lines;

    if (strlen(lines->text) != lines->size)
        return "it has a zero byte";
    if (lines->is_cut)
        return take_long_line(export, lines->text);
    trim_end(lines);
    return lines->size > 0 ? form->take(export, lines->text) : NULL;
}

static void read_lines(struct export *export, const struct line_form *form)
{
    struct line_counts *counts = &export->accounts->lines;

    while (export->accounts->count <= ACCOUNTS_MAX && export_next_line(&export->lines)) {
        uint64_t unreadable = counts->unreadable;

        export->is_of_account = false;

        const char *flaw = take_line(export, form);

        if (flaw)
            export_complain(export, export->lines.number, flaw);
        if (counts->unreadable == unreadable)
            ++*(export->is_of_account ? &counts->of_accounts : &counts->other);
    }
}

/* Has the exporter left out every hash, as it does for a user who may not read them? */
static bool lacks_all_hashes(const struct accounts *accounts)
{
    if (accounts->form == FORM_SHADOW || accounts->form == FORM_HTPASSWD)
        return false;
    for (size_t i = 0; i < accounts->count; i++) {
        for (size_t j = 0; j < accounts->items[i].hash_count; j++) {
            const struct hash *hash = accounts->items[i].hashes[j];

            if (hash->scheme || hash->result > RESULT_LOCKED ||
                (accounts->form == FORM_LDIF && hash->result == RESULT_LOCKED))
                return false;
        }
    }
    return true;
}

static bool check_end(const struct export *export, struct error *error)
{
    if (export->lines.error.text[0])
        return fail(error, "%s:%" PRIu64 ": %s", export->path, export->lines.number,
                    export->lines.error.text);
    return export->accounts->count <= ACCOUNTS_MAX ||
           fail(error, "%s: has more than %s accounts, which is the limit; export them in parts",
                export->path, WITH_COMMAS(ACCOUNTS_MAX));
}

static bool read_export(struct export *export, struct error *error)
{
    struct accounts *accounts = export->accounts;

    if (export->lines.packing)
        return fail(error, "%s: is packed with %s: unpack it into a pipe, for \"--accounts -\"",
                    export->path, export->lines.packing);
    if (accounts->form == FORM_UNKNOWN)
        accounts->form = detect_form(&export->lines);
    if (accounts->form == FORM_LDIF)
        read_ldif(export);
    else if (accounts->form != FORM_UNKNOWN)
        read_lines(export, forms[accounts->form].lines);

    if (!check_end(export, error))
        return false;
    if (accounts->form == FORM_UNKNOWN)
        return fail(
            error,
            "%s: holds no accounts in a known form: shadow, pwdump, smbpasswd, nthash, LDIF "
            "or htpasswd",
            export->path);
    if (accounts->count == 0)
        return fail(error, "%s: holds no accounts", export->path);
    if (lacks_all_hashes(accounts))
        return fail(error,
                    "%s: holds no passwords; ask for them by name, as a user who may read them",
                    export->path);
    accounts_tell_apart(accounts);
    return true;
}

static struct export *export_new(struct accounts *accounts, int fd, const char *path,
                                 struct listener listener)
{
    struct export *export = allocate(1, sizeof *export);

    export->accounts = accounts;
    export->path = path;
    export->listener = listener;
    export_open(&export->lines, fd);
    return export;
}

static void export_free(struct export **export)
{
    export_close(&(*export)->lines);
    free(*export);
}

bool accounts_read(struct accounts *accounts, int fd, const char *path, enum form form,
                   struct listener listener, struct error *error)
{
    struct export *export AUTO(export_free) = export_new(accounts, fd, path, listener);

    *accounts = (struct accounts){.form = form};
    return read_export(export, error);
}

bool accounts_read_passwd(struct accounts *accounts, int fd, const char *path,
                          struct listener listener, struct error *error)
{
    struct export *export AUTO(export_free) = export_new(accounts, fd, path, listener);

    accounts->form = FORM_SHADOW;
    read_lines(export, &passwd_form);
    return check_end(export, error);
}
