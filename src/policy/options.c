/* SPDX-License-Identifier: BSD-3-Clause */
#include "policy/options.h"

#include "filter/bytes.h"
#include "filter/text.h"

#define OPTION(text, value_type, member)                                                           \
    .name = (text), .type = (value_type), .offset = offsetof(struct settings, member)
#define STRING(text, member, what) OPTION(text, VALUE_STRING, member), .expected = (what)
#define SWITCH(text, member) OPTION(text, VALUE_SWITCH, member), .expected = "0 or 1"
#define NAMES(text, member)                                                                        \
    OPTION(text, VALUE_SWITCH, member), .expected = "0, 1 or anywhere",                            \
                                        .choices = {[NAMES_ANYWHERE] = "anywhere"}
#define NUMBER(text, member, limit)                                                                \
    OPTION(text, VALUE_NUMBER, member), .expected = "a number from 0 to " #limit, .most = (limit)
#define CHOICE(text, member, first, second)                                                        \
    OPTION(text, VALUE_CHOICE, member), .expected = first " or " second, .choices = {first, second}

const struct policy_option policy_options[] = {
    {STRING("filter", filters, "a path")},
    {STRING("model", model, "a path, or none"), .loosened = BY_ANYTHING},
    {STRING("badwords", badwords, "a list of words")},
    {STRING("deny_containing", deny_containing, "a list of words")},
    {STRING("deny_containing_file", denied_files, "a path")},
    {STRING("advice", advice, "a line of text")},
    {STRING("authtok_type", authtok_type, "a word")},
    {STRING("login_services", login_services, "a list of services"), .loosened = BY_ANYTHING},
    {STRING("login_notes", login_notes, "a path"), .loosened = BY_ANYTHING},
    {.name = "conf", .type = VALUE_CONF, .expected = "a path, on the PAM line only"},
    {CHOICE("match", match, "variants", "exact"), .loosened = BY_MORE},
    {CHOICE("on_error", on_error, "deny", "allow"), .loosened = BY_MORE},
    {NUMBER("minlen", minlen, 512), .loosened = BY_LESS},
    {NUMBER("minbits", minbits, 128), .loosened = BY_LESS},
    {NUMBER("retry", retry, 100)},
    {NAMES("usercheck", usercheck), .loosened = BY_LESS},
    {NAMES("gecoscheck", gecoscheck), .loosened = BY_LESS},
    {SWITCH("enforcing", enforcing), .loosened = BY_LESS},
    {SWITCH("enforce_for_root", enforce_for_root), .loosened = BY_LESS},
    {SWITCH("local_users_only", local_users_only), .loosened = BY_MORE},
    {SWITCH("use_authtok", use_authtok)},
    {SWITCH("use_first_pass", use_authtok)},
    {SWITCH("try_first_pass", try_first_pass)},
    {SWITCH("debug", debug)},
    {.name = NULL},
};

bool starts_with_word(const char *text, const char *word)
{
    while (*word && ascii_lower(*text) == *word) {
        text++;
        word++;
    }
    return *word == '\0';
}

static bool is_word(const char *text, const char *word)
{
    return starts_with_word(text, word) && text[strlen(word)] == '\0';
}

const struct policy_option *option_named(const char *name)
{
    for (const struct policy_option *option = policy_options; option->name; option++)
        if (is_word(name, option->name))
            return option;
    return NULL;
}

static bool parse(const struct policy_option *option, const char *value, int *number)
{
    static const char switches[][6] = {"0", "1", "no", "yes", "off", "on", "false", "true"};

    for (*number = 0; value && *number < (int)COUNT_OF(option->choices); ++*number)
        if (option->choices[*number] && is_word(value, option->choices[*number]))
            return true;
    for (size_t i = 0; option->type == VALUE_SWITCH && i < COUNT_OF(switches); i++) {
        *number = (int)(i % 2);
        if (is_word(value ? value : "1", switches[i]))
            return true;
    }
    if (!value || option->type != VALUE_NUMBER)
        return value && (option->type == VALUE_STRING || option->type == VALUE_CONF);

    const char *at = value;

    for (*number = 0; ascii_is_digit(*at) && *number <= option->most; at++)
        *number = *number * 10 + (*at - '0');
    return at > value && *at == '\0' && *number <= option->most;
}

bool option_assign(struct setting *setting, struct settings *settings)
{
    const struct policy_option *option = setting->option;
    void *field = (char *)settings + option->offset;
    int number = 0;

    if (!parse(option, setting->value, &number))
        return false;
    if (option->type == VALUE_CONF)
        return !setting->file;
    if (setting->in_doubt && (option->loosened == BY_ANYTHING ||
                              (option->loosened == BY_LESS && number < *(int *)field) ||
                              (option->loosened == BY_MORE && number > *(int *)field))) {
        setting->complaint = "would loosen the rule, and it is not certain for whom";
        return false;
    }
    if (field == &settings->filters && !setting->file)
        list_clear(&settings->more_filters);
    if (field == &settings->filters && (setting->group || setting->in_doubt))
        field = &settings->more_filters;
    if (option->type != VALUE_STRING)
        *(int *)field = number;
    else if (!list_add(field, setting->value))
        fault_set(&settings->fault, FAULT_SYSTEM, option->name);
    return true;
}
