/* SPDX-License-Identifier: BSD-3-Clause */
/* The settings and filters of the commands that judge as the module does. */
#ifndef BLOOMPW_CLI_POLICY_H
#define BLOOMPW_CLI_POLICY_H

#include "cli/command.h"
#include "policy/filterset.h"

/* clang-format off */
#define POLICY_OPTIONS(policy) \
    {"filter", 'f', .take = take_filter, .target = &(policy).options}, \
    {"set", .take = take_setting, .target = &(policy).options}, \
    {"user", .text = &(policy).user}
/* clang-format on */
#define POLICY_HELP                                                                                \
    "  -f, --filter PATH    use this filter or directory, not the configured ones\n"               \
    "  --user NAME          judge it as this account's password\n"                                 \
    "  --set OPTION         any option of pam_bloompw(8), such as minlen=12\n"

struct policy {
    struct string_list options;
    const char *user;
    bool is_for_no_group; /* so the name service is not asked about any */
    struct settings settings;
    struct filterset set;
};

/* Both add to a list of options for the module. */
void take_filter(void *options, struct error *error);
void take_setting(void *options, struct error *error);

/* A callback for the settings that are ignored. */
void warn_of_setting(void *context, const struct setting *setting);

/* For its `applied`. With any context but NULL, it also weighs each banned term. */
void warn_of_terms(void *is_thorough, const struct setting *setting);

/*
 * Without -f or conf=, the options on the PAM line of passwd count too. False for a mistake in
 * --set. Call policy_close() whatever the outcome.
 */
bool policy_open(struct policy *policy, struct error *error);

void policy_close(struct policy *policy);

#endif
