/* SPDX-License-Identifier: BSD-3-Clause */
#include "policy/options.h"

#include "filter/bytes.h"
#include "filter/text.h"

#define OPTION(text, value_type, member)                                                           \
    .name = (text), .type = (value_type), .offset = offsetof(struct settings, member)
#define STRING(text, member, what) OPTION(text, VALUE_STRING, member), .expected = (what)
#define SWITCH(text, member) OPTION(text, VALUE_SWITCH, member), .expected = "0 or 1"
#define NUMBER(text, member, limit)                                                                \
    OPTION(text, VALUE_NUMBER, member), .expected = "a number from 0 to " #limit, .most = (limit)
#define CHOICE(text, member, first, second)                                                        \
    OPTION(text, VALUE_CHOICE, member), .expected = first " or " second, .choices = {first, second}

static const struct policy_option options[] = {
    {STRING("filter", filters, "a path")},
    {STRING("badwords", badwords, "a list of words")},
    {STRING("authtok_type", authtok_type, "a word")},
    {STRING("login_services", login_services, "a list of services")},
    {.name = "conf", .type = VALUE_CONF, .expected = "a path, on the PAM line only"},
    {CHOICE("match", match, "variants", "exact")},
    {CHOICE("on_error", on_error, "deny", "allow")},
    {NUMBER("minlen", minlen, 512)},
    {NUMBER("minbits", minbits, 128)},
    {NUMBER("retry", retry, 100)},
    {SWITCH("usercheck", usercheck)},
    {SWITCH("gecoscheck", gecoscheck)},
    {SWITCH("enforcing", enforcing)},
    {SWITCH("enforce_for_root", enforce_for_root)},
    {SWITCH("local_users_only", local_users_only)},
    {SWITCH("use_authtok", use_authtok)},
    {SWITCH("use_first_pass", use_authtok)},
    {SWITCH("try_first_pass", try_first_pass)},
    {SWITCH("debug", debug)},
};

const struct policy_option *option_at(size_t index)
{
    return index < COUNT_OF(options) ? &options[index] : NULL;
}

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
    for (size_t i = 0; i < COUNT_OF(options); i++)
        if (is_word(name, options[i].name))
            return &options[i];
    return NULL;
}

static bool parse_switch(const char *value, int *field)
{
    static const char words[][6] = {"0", "1", "no", "yes", "off", "on", "false", "true"};

    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (is_word(value ? value : "1", words[i])) {
            *field = (int)(i % 2);
            return true;
        }
    }
    return false;
}

static bool parse_number(const struct policy_option *option, const char *value, int *field)
{
    const char *at = value;
    int number = 0;

    while (ascii_is_digit(*at) && number <= option->most)
        number = number * 10 + (*at++ - '0');
    if (at == value || *at != '\0' || number > option->most)
        return false;
    *field = number;
    return true;
}

bool option_assign(const struct policy_option *option, const char *value, struct settings *settings)
{
    void *field = (char *)settings + option->offset;

    if (option->type == VALUE_SWITCH)
        return parse_switch(value, field);
    if (!value)
        return false;
    if (option->type == VALUE_NUMBER)
        return parse_number(option, value, field);
    if (option->type == VALUE_CHOICE) {
        bool second = is_word(value, option->choices[1]);
        if (!second && !is_word(value, option->choices[0]))
            return false;
        *(int *)field = second;
    }
    if (option->type == VALUE_STRING && !list_add(field, value))
        fault_set(&settings->fault, FAULT_SYSTEM, option->name);
    return true;
}
