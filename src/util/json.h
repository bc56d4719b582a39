/* SPDX-License-Identifier: BSD-3-Clause */
/* Writing one JSON value to standard output, with a line for each member. */
#ifndef BLOOMPW_UTIL_JSON_H
#define BLOOMPW_UTIL_JSON_H

#include <stdbool.h>
#include <stdint.h>

/* Zero it to start. In each call, `name` is NULL unless the value is a member of an object. */
struct json {
    int depth;
    bool has_members;
};

/* `bracket` is { or [, and then } or ]. */
void json_open(struct json *json, const char *name, char bracket);
void json_close(struct json *json, char bracket);

/* NULL is written as null. */
void json_string(struct json *json, const char *name, const char *value);
void json_count(struct json *json, const char *name, uint64_t value);
void json_real(struct json *json, const char *name, double value);
void json_bool(struct json *json, const char *name, bool value);

#endif
