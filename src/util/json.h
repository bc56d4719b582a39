/* SPDX-License-Identifier: BSD-3-Clause */
/* Writing one JSON value to standard output, by default with a line for each member. */
#ifndef BLOOMPW_UTIL_JSON_H
#define BLOOMPW_UTIL_JSON_H

#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>

/* Zero it to start. In each call, `name` is NULL unless the value is a member of an object. */
struct json {
    int depth;
    bool has_members;
    bool is_on_one_line;
};

/* `bracket` is { or [, and then } or ]. */
void json_open(struct json *json, const char *name, char bracket);
void json_close(struct json *json, char bracket);

/* NULL is written as null. */
void json_string(struct json *json, const char *name, const char *value);

/* Writes what goes in front of a value. */
void json_begin(struct json *json, const char *name);

#define json_count(json, name, value)                                                              \
    (json_begin(json, name), printf("%" PRIu64, (uint64_t)(value)))
#define json_real(json, name, value) (json_begin(json, name), printf("%.6g", value))
#define json_bool(json, name, value)                                                               \
    (json_begin(json, name), fputs((value) ? "true" : "false", stdout))

#endif
