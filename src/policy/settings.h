/* SPDX-License-Identifier: BSD-3-Clause */
/* The settings in force, from the configuration files and the PAM line. See bloompw.conf(5). */
#ifndef BLOOMPW_POLICY_SETTINGS_H
#define BLOOMPW_POLICY_SETTINGS_H

#include "paths.h"
#include "policy/trust.h"

/* These answer a demand for a new password with a prompt. A mail server or a locker just fails. */
#define LOGIN_SERVICES "login remote su su-l sshd gdm-password lightdm"
#define LOGIN_NOTES STATE_DIR "/.login-notes"

enum { MATCH_VARIANTS, MATCH_EXACT };
enum { NAMES_IGNORED, NAMES_CHEAP, NAMES_ANYWHERE };
enum { ON_ERROR_DENY, ON_ERROR_ALLOW };

struct settings {
    struct string_list filters, badwords, deny_containing, denied_files, login_services;
    struct string_list denied_lines; /* the text of each of those files, less its comments */
    struct string_list model, advice, authtok_type, login_notes; /* at most one value each */
    struct string_list more_filters; /* come on top of `filters`, or of the default ones */
    int match, on_error, minlen, minbits, retry;
    int usercheck, gecoscheck, enforcing, enforce_for_root, local_users_only;
    int use_authtok, try_first_pass, silent, debug;
    bool has_sections;
    struct trust trust;
    struct fault fault; /* set when the settings are incomplete; every verdict then carries it */
};

/* One option as it was written. The strings last only as long as the call that is given them. */
struct setting {
    const char *file; /* NULL for the PAM line */
    unsigned line;
    const char *group; /* of its section, or NULL */
    const char *name, *value;
    const struct policy_option *option; /* NULL if the name is unknown */
    bool in_doubt;         /* whom it is for is not certain, so it may only tighten the rule */
    const char *complaint; /* why it is ignored, unless it is just unknown or malformed */
};

struct settings_source {
    int argc;
    const char *const *argv; /* the PAM line */
    struct trust trust;
    /* Whose groups' sections apply; NULL for none, "" to look the groups up too. */
    const char *user;
    bool every_group;       /* all apply, to examine them */
    const char *only_group; /* or this group's alone, likewise */
    const char *candidate;  /* optional: a file to try, wherever it is, in place of all others */
    /* Optional: are told of each option that is ignored, and of each that takes effect. */
    void (*ignored)(void *context, const struct setting *setting);
    void (*applied)(void *context, const struct setting *setting);
    void *context;
};

/* Call settings_free() whatever the outcome. */
void settings_load(struct settings *settings, const struct settings_source *source);

void settings_free(struct settings *settings);

/* May a new password be demanded at a login to this service? */
bool is_login_service(const struct settings *settings, const char *service);

#endif
