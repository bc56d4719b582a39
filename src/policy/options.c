/* SPDX-License-Identifier: BSD-3-Clause */
#include "policy/options.h"

#include "filter/bytes.h"
#include "filter/text.h"
#include "policy/filterset.h"

#define OPTION(text, value_type, member)                                                           \
    .name = (text), .type = (value_type), .offset = offsetof(struct settings, member)
#define STRING(text, member, what) OPTION(text, VALUE_STRING, member), .expected = (what)
#define PATH(text, member, what) STRING(text, member, what), .is_path = true
#define SWITCH(text, member) OPTION(text, VALUE_SWITCH, member), .expected = "0 or 1"
#define NAMES(text, member)                                                                        \
    OPTION(text, VALUE_SWITCH, member), .expected = "0, 1 or anywhere",                            \
                                        .choices = {[NAMES_ANYWHERE] = "anywhere"}
#define NUMBER(text, member, limit)                                                                \
    OPTION(text, VALUE_NUMBER, member), .expected = "a number from 0 to " #limit, .most = (limit)
#define CHOICE(text, member, first, second)                                                        \
    OPTION(text, VALUE_CHOICE, member), .expected = first " or " second, .choices = {first, second}

const struct policy_option policy_options[] = {
    {PATH("filter", filters, "a path"), .accumulates = true, .defaults = {DATA_DIR, STATE_DIR},
     .section_offset = offsetof(struct settings, more_filters)},
    {PATH("model", model, "a path, or none"), .choices = {"none"}, .loosened = BY_ANYTHING,
     .defaults = {DATA_DIR "/" MODEL_NAME}},
    {STRING("badwords", badwords, "a list of words"), .accumulates = true},
    {STRING("deny_containing", deny_containing, "a list of words"), .accumulates = true},
    {PATH("deny_containing_file", denied_files, "a path"), .accumulates = true},
    {STRING("advice", advice, "a line of text")},
    {STRING("authtok_type", authtok_type, "a word")},
    {STRING("login_services", login_services, "a list of services"), .accumulates = true,
     .loosened = BY_ANYTHING, .defaults = {LOGIN_SERVICES}},
    {PATH("login_notes", login_notes, "a path"), .loosened = BY_ANYTHING,
     .defaults = {LOGIN_NOTES}},
    {.name = "conf",
     .type = VALUE_CONF,
     .is_path = true,
     .expected = "a path, on the PAM line only"},
    {CHOICE("match", match, "variants", "exact"), .loosened = BY_MORE, .defaults = {"variants"}},
    {CHOICE("on_error", on_error, "deny", "allow"), .loosened = BY_MORE, .defaults = {"deny"}},
    {NUMBER("minlen", minlen, 512), .loosened = BY_LESS, .defaults = {"8"}},
    {NUMBER("minbits", minbits, 128), .loosened = BY_LESS, .defaults = {"48"}},
    {NUMBER("retry", retry, 100), .defaults = {"1"}},
    {NAMES("usercheck", usercheck), .loosened = BY_LESS, .defaults = {"1"}},
    {NAMES("gecoscheck", gecoscheck), .loosened = BY_LESS, .defaults = {"1"}},
    {SWITCH("enforcing", enforcing), .loosened = BY_LESS, .defaults = {"1"}},
    {SWITCH("enforce_for_root", enforce_for_root), .loosened = BY_LESS},
    {SWITCH("local_users_only", local_users_only), .loosened = BY_MORE},
    {SWITCH("use_authtok", use_authtok)},
    {SWITCH("use_first_pass", use_authtok)},
    {SWITCH("try_first_pass", try_first_pass)},
    {SWITCH("silent", silent)},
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

/* Each of these returns the value's number, or MALFORMED. */
enum { MALFORMED = -1 };

static int parse_choice(const struct policy_option *option, const char *value)
{
    for (int i = 0; i < (int)COUNT_OF(option->choices); i++)
        if (option->choices[i] && is_word(value, option->choices[i]))
            return i;
    return MALFORMED;
}

static int parse_switch(const struct policy_option *option, const char *value)
{
    static const char words[][6] = {"0", "1", "no", "yes", "off", "on", "false", "true"};

    for (int i = 0; i < (int)COUNT_OF(words); i++)
        if (is_word(value, words[i]))
            return i % 2;
    return parse_choice(option, value);
}

static int parse_number(const struct policy_option *option, const char *value)
{
    const char *at = value;
    int number = 0;

    for (; ascii_is_digit(*at) && number <= option->most; at++)
        number = number * 10 + (*at - '0');
    if (at == value || *at != '\0' || number > option->most)
        return MALFORMED;
    return number;
}

/* A string has the number 0. `value` is NULL after a bare name. */
static int parse(const struct policy_option *option, const char *value)
{
    if (!value && option->type == VALUE_SWITCH)
        return 1;
    if (!value)
        return MALFORMED;
    switch (option->type) {
    case VALUE_SWITCH:
        return parse_switch(option, value);
    case VALUE_NUMBER:
        return parse_number(option, value);
    case VALUE_CHOICE:
        return parse_choice(option, value);
    default:
        return 0;
    }
}

static void *member_at(struct settings *settings, size_t offset)
{
    return (char *)settings + offset;
}

static int *option_number(const struct policy_option *option, struct settings *settings)
{
    return member_at(settings, option->offset);
}

struct string_list *option_list(const struct policy_option *option, struct settings *settings)
{
    return member_at(settings, option->offset);
}

void options_set_defaults(struct settings *settings)
{
    for (const struct policy_option *option = policy_options; option->name; option++)
        if (option->type != VALUE_STRING && option->defaults[0])
            *option_number(option, settings) = parse(option, option->defaults[0]);
}

static bool would_loosen(const struct policy_option *option, struct settings *settings, int number)
{
    if (option->loosened == BY_LESS)
        return number < *option_number(option, settings);
    if (option->loosened == BY_MORE)
        return number > *option_number(option, settings);
    return option->loosened == BY_ANYTHING;
}

static void assign_string(const struct setting *setting, struct settings *settings)
{
    const struct policy_option *option = setting->option;
    struct string_list *list = option_list(option, settings);

    if (option->section_offset && !setting->file)
        list_clear(member_at(settings, option->section_offset));
    if (option->section_offset && (setting->group || setting->in_doubt))
        list = member_at(settings, option->section_offset);
    if (!option->accumulates)
        list_clear(list);
    if (!list_add(list, setting->value))
        fault_set(&settings->fault, FAULT_SYSTEM, option->name);
}

bool option_assign(struct setting *setting, struct settings *settings)
{
    const struct policy_option *option = setting->option;
    int number = parse(option, setting->value);

    if (number == MALFORMED)
        return false;
    if (option->type == VALUE_CONF)
        return !setting->file;
    if (setting->in_doubt && would_loosen(option, settings, number)) {
        setting->complaint = "would loosen the rule, and it is not certain for whom";
        return false;
    }
    if (option->type == VALUE_STRING)
        assign_string(setting, settings);
    else
        *option_number(option, settings) = number;
    return true;
}
