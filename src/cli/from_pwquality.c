/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/from_pwquality.h"

#include "pamstack/modules.h"
#include "policy/options.h"
#include "util/string_lists.h"
#include "util/units.h"

#include <stdlib.h>
#include <string.h>

enum { TERM_BYTES_MIN = 3 };

#define OUR_SEPARATORS ",;\t"

static const char *const instead[PWQ_NAMES] = {
    [PWQ_MINCLASS] = "a higher minbits makes the rule stricter",
    [PWQ_DCREDIT] = "digits count like any character",
    [PWQ_UCREDIT] = "capitals count like any character",
    [PWQ_LCREDIT] = "small letters count like any character",
    [PWQ_OCREDIT] = "symbols count like any character",
    [PWQ_DIFOK] = "a part of the old password always counts as easy to guess",
    [PWQ_MAXREPEAT] = "repetition always counts as easy to guess",
    [PWQ_MAXCLASSREPEAT] = "there is no rule about kinds of characters",
    [PWQ_MAXSEQUENCE] = "a sequence always counts as easy to guess",
    [PWQ_USERSUBSTR] = "a part of the name always counts as easy to guess",
    [PWQ_DICTCHECK] = "the filters are always asked",
    [PWQ_DICTPATH] = ("a dictionary counts once it is unpacked into " LISTS_DIR),
};

/* The setting has the same name in both. */
static void print_kept(const struct pwquality *from, enum pwquality_name name, const char *value,
                       bool is_milder)
{
    const char *place = from->of[name].place ? from->of[name].place : "its default";

    print_line("# From %s%s", place, is_milder ? ". This is milder than bloompw's default." : "");
    print_line("%s = %s", pwquality_names[name], value);
    if (is_milder)
        note("warning: %s = %s is milder than bloompw's default; take it out unless it is meant",
             pwquality_names[name], value);
}

static void print_number(const struct pwquality *from, enum pwquality_name name, int usual)
{
    const struct policy_option *option = option_named(pwquality_names[name]);
    int number = from->of[name].number;

    if (!from->of[name].text)
        return;
    if (option->type == VALUE_SWITCH)
        number = number != 0;
    else
        number = number < 1 ? 1 : (int)least_of((uint64_t)number, (uint64_t)option->most);
    print_kept(from, name, WITH_COMMAS((uint64_t)number),
               option->loosened == BY_LESS ? number < usual
                                           : option->loosened == BY_MORE && number > usual);
}

static void print_names(const struct pwquality *from, enum pwquality_name name)
{
    if (from->of[name].number != 0)
        print_kept(from, name, "anywhere", false);
    else if (from->of[name].text)
        print_kept(from, name, "0", true);
}

/* We would split "a,b,c" at its commas, and so ban every password with an "a". */
static void keep_whole(char *word)
{
    bool has_short_part = false;

    for (const char *at = word; *at; at += strspn(at, OUR_SEPARATORS)) {
        size_t size = strcspn(at, OUR_SEPARATORS);

        has_short_part |= size > 0 && size < TERM_BYTES_MIN;
        at += size;
    }
    for (char *at = word; has_short_part && (at = strpbrk(at, OUR_SEPARATORS));)
        *at = '-';
}

static void print_words(const struct pwquality *from)
{
    struct string_list banned AUTO(list_clear) = {.count = 0},
                              ignored AUTO(list_clear) = {.count = 0};

    pwquality_words(from, &banned, &ignored);
    if (banned.count > 0) {
        print_line("# From badwords, in %s", from->of[PWQ_BADWORDS].place);
        fputs("deny_containing =", stdout);
    }
    for (size_t i = 0; i < banned.count; i++) {
        keep_whole(banned.items[i]);
        printf(" %s%s", banned.items[i], i + 1 == banned.count ? "\n" : "");
    }
    for (size_t i = 0; i < ignored.count; i++)
        print_line("# Left out: \"%s\" of badwords, which was too short to count there.",
                   ignored.items[i]);
}

static void print_drop_in(const struct pwquality *from)
{
    struct settings usual = {.minlen = 0};

    options_set_defaults(&usual);
    puts("# The settings of pam_pwquality, as far as bloompw has an equivalent.");
    if (from->stopped_at) {
        print_line("# libpwquality cannot read %s, and so ignores all further lines.",
                   from->stopped_at);
        note("warning: %s: libpwquality cannot read this line, and so ignores all further lines; "
             "they are left out here too",
             from->stopped_at);
    }
    print_number(from, PWQ_MINLEN, usual.minlen);
    print_words(from);
    print_names(from, PWQ_USERCHECK);
    print_names(from, PWQ_GECOSCHECK);
    print_number(from, PWQ_ENFORCING, usual.enforcing);
    print_number(from, PWQ_ENFORCE_FOR_ROOT, usual.enforce_for_root);
    print_number(from, PWQ_LOCAL_USERS_ONLY, usual.local_users_only);
    print_number(from, PWQ_RETRY, usual.retry);
    if (from->of[PWQ_AUTHTOK_TYPE].text)
        print_kept(from, PWQ_AUTHTOK_TYPE, from->of[PWQ_AUTHTOK_TYPE].text, false);
    for (enum pwquality_name name = PWQ_MINCLASS; name < PWQ_NAMES; name++)
        if (from->of[name].text)
            print_line("# No equivalent: %s = %s, in %s. Here %s.", pwquality_names[name],
                       from->of[name].text, from->of[name].place, instead[name]);
}

bool print_pwquality_drop_in(const char *path, const struct dialect *dialect, const char *name,
                             struct error *error)
{
    struct pam_service service AUTO(service_free) = {0};
    struct pwquality settings AUTO(pwquality_free) = {.stopped_at = NULL};
    const struct rule *rule = NULL;

    if (!path) {
        if (!service_read(&service, dialect, name, error))
            return false;
        rule = find_module(&service.stacks[STACK_PASSWORD], PWQUALITY_MODULE);
        if (!rule)
            note(PWQUALITY_MODULE " is not in the password stack of %s; these are the settings of "
                                  "its files alone",
                 name);
    }
    if (!pwquality_read(&settings, path ? path : PWQUALITY_CONF, rule, error))
        return false;
    print_drop_in(&settings);
    return true;
}
