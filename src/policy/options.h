/* SPDX-License-Identifier: BSD-3-Clause */
/* The table of options: their names, their values, and where each goes in the settings. */
#ifndef BLOOMPW_POLICY_OPTIONS_H
#define BLOOMPW_POLICY_OPTIONS_H

#include "policy/settings.h"

enum value_type { VALUE_SWITCH, VALUE_NUMBER, VALUE_CHOICE, VALUE_STRING, VALUE_CONF };

/* Which change of an option loosens the rule. */
enum loosened { BY_NOTHING, BY_LESS, BY_MORE, BY_ANYTHING };

struct policy_option {
    const char *name;
    size_t offset;          /* in struct settings: an int, or a string_list */
    const char *expected;   /* its values in words */
    const char *choices[3]; /* the values that have a name, by their numbers */
    enum value_type type;
    int most;
    enum loosened loosened;
    bool is_path;     /* unless the value is one of `choices` */
    bool accumulates; /* otherwise its last value counts */
    /* If not 0: the list that takes the values of sections, which come on top of the others. */
    size_t section_offset;
    /* As they would be written. A list that is not set stays empty, and stands for these. */
    const char *defaults[2];
};

/* The last has no name. */
extern const struct policy_option policy_options[];

/* The option of this name in any case, or NULL. */
const struct policy_option *option_named(const char *name);

/* Gives each number its default. */
void options_set_defaults(struct settings *settings);

/* The list in which an option of type VALUE_STRING keeps its values. */
struct string_list *option_list(const struct policy_option *option, struct settings *settings);

/* False if the setting is not taken: its value is malformed, or else it gets a complaint. */
bool option_assign(struct setting *setting, struct settings *settings);

/* Not strncasecmp(): in a Turkish locale "FILTER" would not match. `word` is in lower case. */
bool starts_with_word(const char *text, const char *word);

#endif
