/* SPDX-License-Identifier: BSD-3-Clause */
/* The terms of the settings and of the account: does the password break a ban on one of them? */
#include "policy/checks.h"

#include <string.h>

/* The shortest names that pam_pwquality looks for have these lengths. */
enum { USER_BANNED_FROM = 3, GECOS_BANNED_FROM = 4 };

void read_denied_terms(struct term_reader *reader, const struct settings *settings)
{
    for (size_t i = 0; i < settings->deny_containing.count; i++)
        read_banned_words(reader, settings->deny_containing.items[i]);
    for (size_t i = 0; i < settings->denied_lines.count; i++)
        read_banned_lines(reader, settings->denied_lines.items[i]);
}

static void read_site_names(struct term_reader *reader, const struct settings *settings,
                            const char *host)
{
    read_names(reader, &(struct name_rule){.kind = PIECE_HOST, .separators = ""}, host);
    for (size_t i = 0; i < settings->badwords.count; i++)
        read_names(reader, &(struct name_rule){.kind = PIECE_BADWORD, .separators = " \t,"},
                   settings->badwords.items[i]);
}

/* The name if it is within what is `left` of NAMES_BYTES_MAX. Otherwise NULL, with a fault. */
static const char *within_limit(const char *name, size_t *left, struct fault *fault)
{
    if (!name)
        return NULL;

    size_t size = strnlen(name, *left + 1);
    if (size > *left) {
        fault_set(fault, FAULT_NAMES, "the account's names");
        return NULL;
    }
    *left -= size;
    return name;
}

static void read_account_names(struct term_reader *reader, const struct settings *settings,
                               const struct account *account, struct fault *fault)
{
    struct name_rule of_user = {.kind = PIECE_USER, .separators = "", .gives_parts = true};
    struct name_rule of_gecos = {
        .kind = PIECE_GECOS, .separators = ",", .bans_words = true, .gives_parts = true};
    const char *user = NULL, *gecos = NULL;
    size_t left = NAMES_BYTES_MAX;

    if (settings->usercheck)
        user = within_limit(account->user, &left, fault);
    if (settings->gecoscheck)
        gecos = within_limit(account->gecos, &left, fault);
    if (settings->usercheck == NAMES_ANYWHERE)
        of_user.banned_from = USER_BANNED_FROM;
    if (settings->gecoscheck == NAMES_ANYWHERE)
        of_gecos.banned_from = GECOS_BANNED_FROM;
    read_names(reader, &of_gecos, gecos);
    read_names(reader, &of_user, user);
}

static void take_term(void *context, const struct term *term)
{
    struct judging *judging = context;

    if (term->kind > judging->banned && breaks_ban(&judging->bans, term))
        judging->banned = term->kind;
    term_tree_add(&judging->terms, term);
}

enum reason judge_by_terms(const struct settings *settings, const struct account *account,
                           struct judging *judging)
{
    struct term_reader *reader = &judging->term_reader;

    judging->banned = PIECE_CHARACTER;
    ban_search_begin(&judging->bans, &judging->splitter.password);
    letter_set_fill(&judging->letters, &judging->splitter.password);
    judging->terms = (struct term_tree){.letters = &judging->letters};
    term_reader_begin(reader, &judging->form, take_term, judging);
    reader->letters = &judging->letters;

    read_site_names(reader, settings, account->host);
    read_account_names(reader, settings, account, judging->fault);
    read_denied_terms(reader, settings);
    if (reader->out_of_memory || judging->terms.out_of_memory)
        fault_set(judging->fault, FAULT_SYSTEM, "memory");
    term_reader_end(reader);
    return reason_for_kind(judging->banned);
}
