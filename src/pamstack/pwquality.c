/* SPDX-License-Identifier: BSD-3-Clause */
#include "pamstack/pwquality.h"

#include "util/string_lists.h"
#include "util/system.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LINE_BYTES = 1024, LEAST_MINLEN = 6, WORD_BYTES_MIN = 4 };

#define BLANKS " \t\n\v\f\r"

const char *const pwquality_names[PWQ_NAMES] = {
    [PWQ_MINLEN] = "minlen",
    [PWQ_BADWORDS] = "badwords",
    [PWQ_USERCHECK] = "usercheck",
    [PWQ_GECOSCHECK] = "gecoscheck",
    [PWQ_ENFORCING] = "enforcing",
    [PWQ_ENFORCE_FOR_ROOT] = "enforce_for_root",
    [PWQ_LOCAL_USERS_ONLY] = "local_users_only",
    [PWQ_RETRY] = "retry",
    [PWQ_AUTHTOK_TYPE] = "authtok_type",
    [PWQ_MINCLASS] = "minclass",
    [PWQ_DCREDIT] = "dcredit",
    [PWQ_UCREDIT] = "ucredit",
    [PWQ_LCREDIT] = "lcredit",
    [PWQ_OCREDIT] = "ocredit",
    [PWQ_DIFOK] = "difok",
    [PWQ_MAXREPEAT] = "maxrepeat",
    [PWQ_MAXCLASSREPEAT] = "maxclassrepeat",
    [PWQ_MAXSEQUENCE] = "maxsequence",
    [PWQ_USERSUBSTR] = "usersubstr",
    [PWQ_DICTCHECK] = "dictcheck",
    [PWQ_DICTPATH] = "dictpath",
};

/* False if the name is unknown, or if it takes a number and the text is none. */
static bool assign(struct pwquality *settings, enum pwquality_name name, const char *text,
                   const char *place)
{
    bool is_text = name == PWQ_BADWORDS || name == PWQ_DICTPATH || name == PWQ_AUTHTOK_TYPE;
    bool is_flag = name == PWQ_ENFORCE_FOR_ROOT || name == PWQ_LOCAL_USERS_ONLY;
    char *end;
    long number = strtol(text, &end, 10);

    if (name == PWQ_NAMES ||
        (!is_text && !is_flag && (!text[0] || *end || number >= INT_MAX || number <= INT_MIN)))
        return false;
    if (is_text || is_flag) /* even "enforce_for_root = 0" turns that on */
        number = 1;
    if (name == PWQ_MINLEN && number < LEAST_MINLEN)
        number = LEAST_MINLEN;
    free(settings->of[name].text);
    free(settings->of[name].place);
    settings->of[name] = (struct pwquality_value){.text = format_string("%s", text),
                                                  .place = format_string("%s", place),
                                                  .number = (int)number};
    return true;
}

/* PWQ_NAMES if the library does not know it. */
static enum pwquality_name name_of_setting(const char *text, size_t size)
{
    enum pwquality_name name = PWQ_MINLEN;

    while (name < PWQ_NAMES &&
           (strncasecmp(text, pwquality_names[name], size) != 0 || pwquality_names[name][size]))
        name++;
    return name == PWQ_AUTHTOK_TYPE ? PWQ_NAMES : name;
}

static bool take_line(struct pwquality *settings, char *line, const char *place)
{
    size_t size = strcspn(line, "#");

    while (size > 0 && strchr(BLANKS, line[size - 1]))
        size--;
    line[size] = '\0';
    line += strspn(line, BLANKS);
    size = strcspn(line, BLANKS "=");

    const char *value = line + size + strspn(line + size, BLANKS);

    if (*value == '=')
        value += 1 + strspn(value + 1, BLANKS);
    return !line[0] || assign(settings, name_of_setting(line, size), value, place);
}

static bool read_file(struct pwquality *settings, const char *path, bool may_be_absent,
                      struct error *error)
{
    FILE *file AUTO_CLOSE = fopen(path, "re");
    char line[LINE_BYTES];

    if (!file)
        return (may_be_absent && errno == ENOENT) || fail_errno(error, "%s", path);
    for (unsigned number = 1; !settings->stopped_at && fgets(line, sizeof line, file); number++) {
        char *place AUTO_FREE = format_string("%s:%u", path, number);

        if ((!strchr(line, '\n') && !feof(file)) || !take_line(settings, line, place))
            settings->stopped_at = format_string("%s", place);
    }
    return !ferror(file) || fail_errno(error, "%s", path);
}

static bool read_drop_ins(struct pwquality *settings, const char *path, struct error *error)
{
    char *directory AUTO_FREE = format_string("%s.d", path);
    struct string_list names AUTO(list_clear) = {.count = 0};

    if (!list_directory(directory, &names))
        return errno != EACCES || fail_errno(error, "%s", directory);
    for (size_t i = 0; i < names.count; i++) {
        char *drop_in AUTO_FREE = format_string("%s/%s", directory, names.items[i]);
        const char *ending = strstr(names.items[i], ".conf");

        if (ending && strcmp(ending, ".conf") == 0 && !read_file(settings, drop_in, true, error))
            return false;
    }
    return true;
}

bool pwquality_read(struct pwquality *settings, const char *path, const struct rule *rule,
                    struct error *error)
{
    settings->of[PWQ_USERCHECK].number = settings->of[PWQ_DICTCHECK].number = 1;
    settings->of[PWQ_ENFORCING].number = 1;

    bool ok = read_drop_ins(settings, path, error) &&
              read_file(settings, path, strcmp(path, PWQUALITY_CONF) == 0, error);

    for (int i = 0; rule && i < rule->argc; i++) {
        const char *option = rule->argv[i];
        size_t size = strcspn(option, "=");
        bool is_type = strncmp(option, "type=", size + 1) == 0 ||
                       strncmp(option, "authtok_type=", size + 1) == 0;

        assign(settings, is_type ? PWQ_AUTHTOK_TYPE : name_of_setting(option, size),
               option + size + (option[size] == '='), rule->place);
    }
    return ok;
}

bool pwquality_has_own_rule(const struct pwquality *settings, enum pwquality_name name)
{
    int number = settings->of[name].number;

    if (!settings->of[name].text || name < PWQ_MINCLASS || name == PWQ_DICTCHECK)
        return false;
    if (name >= PWQ_DCREDIT && name <= PWQ_OCREDIT)
        return number < 0;
    return number > (name == PWQ_DIFOK || name == PWQ_MINCLASS);
}

void pwquality_words(const struct pwquality *settings, struct string_list *banned,
                     struct string_list *ignored)
{
    const char *text = settings->of[PWQ_BADWORDS].text;
    char *words AUTO_FREE = format_string("%s", text ? text : "");

    for (char *rest = words, *word; (word = strsep(&rest, " "));)
        if (word[0])
            list_append(strlen(word) >= WORD_BYTES_MIN ? banned : ignored, word);
}

void pwquality_free(struct pwquality *settings)
{
    for (enum pwquality_name name = PWQ_MINLEN; name < PWQ_NAMES; name++) {
        free(settings->of[name].text);
        free(settings->of[name].place);
    }
    free(settings->stopped_at);
}
