/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/accounts/ldif.h"

#include "audit/accounts/entry.h"
#include "util/memory.h"

#include <string.h>
#include <strings.h>

/* What ldapsearch and ldbsearch write between entries. */
#define OUTSIDE_ENTRIES "version search result ref text matcheddn control pagedresults"

struct reading {
    struct export *export;
    struct ldif_reader reader;
    struct memberships memberships;
    struct entry entry;
    uint64_t first_line, lines; /* of the entry, less those that were complained of */
    bool is_in_entry;
    bool is_at_cut;   /* the line is the last, and has no end */
    bool awaits_last; /* the exporter is one that says when it is done */
};

bool is_ldif_line(const struct fields *fields)
{
    const char *value = fields->at[1];

    return fields->count > 1 && strcasecmp(fields->at[0], "dn") == 0 &&
           (value[0] == ' ' || (!value[0] && fields->at[2][0] == ' ') ||
            (value[0] != '$' && value[0] != '{' && strchr(value, '=') && strchr(value, ',')));
}

static void end_entry(struct reading *reading)
{
    struct export *export = reading->export;
    struct line_counts *counts = &export->accounts->lines;

    export->is_of_account = false;

    const char *flaw = entry_end(&reading->entry, export);

    if (flaw) {
        export_complain(export, reading->first_line, flaw);
        reading->lines--;
    }
    *(export->is_of_account ? &counts->of_accounts : &counts->other) += reading->lines;
    reading->lines = 0;
    reading->is_in_entry = false;
}

static void take_comment(struct reading *reading, const char *text)
{
    if (strcmp(text, "# extended LDIF") == 0 || strcmp(text, "# record 1") == 0)
        reading->awaits_last = true;
    if (strncmp(text, "# returned ", strlen("# returned ")) == 0)
        reading->awaits_last = false;
}

static const char *take_outside_entries(struct reading *reading, const struct ldif_line *line)
{
    if (!name_is_in(line->name, OUTSIDE_ENTRIES))
        return "this line belongs to no entry: a dn must come first";
    if (strcmp(line->name, "result") != 0)
        return NULL;
    reading->awaits_last = false;
    if (line->value[0] == '0')
        return NULL;
    /* ldapsearch gives part of the directory even then. */
    reading->export->accounts->may_be_cut_short = true;
    return "the search failed or met a limit, so the export lacks accounts";
}

/* Where cat has joined a file to one whose last line has no end. */
static bool runs_into_entry(const struct ldif_line *line)
{
    const char *dn = strstr(line->value, "dn: ");

    return dn && dn > line->value && dn[-1] != ' ' && strchr(dn, '=') && !line->is_encoded;
}

static const char *take_password(struct reading *reading, const struct ldif_line *line)
{
    struct audited *account = &reading->entry.account;
    size_t before = account->hash_count;
    const char *flaw = entry_take(&reading->entry, line);

    if (flaw || !reading->is_at_cut || account->hash_count == before)
        return flaw;
    flaw = flaw_of_last_value(reading->export, account->hashes[before]);
    account->is_in_clear &= !flaw;
    return flaw;
}

static const char *take_attribute(struct reading *reading, const struct ldif_line *line)
{
    bool is_password = is_password_attribute(line->name);

    if (strcmp(line->name, "dn") == 0) {
        end_entry(reading); /* a blank line may be missing */
        reading->is_in_entry = true;
        reading->first_line = line->number;
    }
    if (!reading->is_in_entry)
        return take_outside_entries(reading, line);
    /* What follows belongs to another entry, whose name is lost. */
    if (runs_into_entry(line) || (line->flaw && line->is_encoded && !line->is_cut && is_password)) {
        const char *flaw = line->flaw ? line->flaw : "another entry begins within this line";

        entry_take(&reading->entry, &(struct ldif_line){.name = line->name, .flaw = flaw});
        end_entry(reading);
        return flaw;
    }
    if (!is_password && !line->is_spaced && holds_hash(line->value))
        return "this is a line of another form, and no attribute";
    return is_password ? take_password(reading, line) : entry_take(&reading->entry, line);
}

static void take_line(void *context, const struct ldif_line *line)
{
    struct reading *reading = context;
    const char *flaw = line->kind == LDIF_JUNK ? line->flaw : NULL;

    if (line->kind == LDIF_BLANK)
        end_entry(reading);
    else if (line->kind == LDIF_COMMENT)
        take_comment(reading, line->value);
    else if (line->kind == LDIF_ATTRIBUTE)
        flaw = take_attribute(reading, line);
    if (flaw)
        export_complain(reading->export, line->number, flaw);
    *(reading->is_in_entry ? &reading->lines : &reading->export->accounts->lines.other) +=
        line->count - (flaw != NULL);
}

static void mark_administrators(struct accounts *accounts, struct memberships *memberships)
{
    memberships_follow(memberships);
    for (size_t i = 0; i < accounts->count; i++)
        if (is_administrator(memberships, member_key(BY_DN, accounts->items[i].dn)))
            accounts->items[i].privileged = ANSWER_YES;
}

void read_ldif(struct export *export)
{
    struct reading *reading AUTO_FREE = allocate(1, sizeof *reading);
    struct export_lines *lines = &export->lines;
    bool is_unended = false;

    reading->export = export;
    reading->reader.take = take_line;
    reading->reader.context = reading;
    reading->entry.memberships = &reading->memberships;
    while (export->accounts->count <= ACCOUNTS_MAX && export_next_line(lines)) {
        ldif_feed(&reading->reader, lines->text, lines->size, lines->number, lines->is_cut);
        is_unended = lines->is_unended;
    }
    reading->is_at_cut = is_unended;
    ldif_end(&reading->reader);
    end_entry(reading);
    export->accounts->may_be_cut_short |= reading->awaits_last;
    mark_administrators(export->accounts, &reading->memberships);
    memberships_free(&reading->memberships);
    explicit_bzero(reading, sizeof *reading);
}
