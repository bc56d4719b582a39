/* SPDX-License-Identifier: BSD-3-Clause */
#include "util/json.h"

#include "util/report.h"

void json_begin(struct json *json, const char *name)
{
    if (json->is_on_one_line)
        fputs(json->has_members ? ", " : "", stdout);
    else if (json->depth > 0)
        printf("%s\n%*s", json->has_members ? "," : "", 2 * json->depth, "");
    if (name)
        printf("\"%s\": ", name);
    json->has_members = true;
}

void json_open(struct json *json, const char *name, char bracket)
{
    json_begin(json, name);
    putchar(bracket);
    json->depth++;
    json->has_members = false;
}

void json_close(struct json *json, char bracket)
{
    json->depth--;
    if (json->has_members && !json->is_on_one_line)
        printf("\n%*s", 2 * json->depth, "");
    printf("%c%s", bracket, json->depth == 0 ? "\n" : "");
    json->has_members = true;
}

void json_string(struct json *json, const char *name, const char *value)
{
    json_begin(json, name);
    if (!value) {
        fputs("null", stdout);
        return;
    }
    putchar('"');
    print_escaped(value, FOR_JSON, stdout);
    putchar('"');
}
