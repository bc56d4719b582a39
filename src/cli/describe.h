/* SPDX-License-Identifier: BSD-3-Clause */
/* A filter in an administrator's terms. */
#ifndef BLOOMPW_CLI_DESCRIBE_H
#define BLOOMPW_CLI_DESCRIBE_H

#include "filter/format.h"
#include "policy/stringlist.h"
#include "util/report.h"

/* Prints the geometry and what theory expects of it, as "label: value" lines on stdout. */
void describe_geometry(const struct header *header);

void print_rate(const char *label, double rate);

/* One note on a filter that was just written, and a warning if the module could not use it well. */
void announce_filter(const char *path, const struct header *header);

/* Is this file or directory among those that the configuration names? */
bool module_reads(const char *path);

/* The paths by which the default and the configuration name a directory of filters. Clear it. */
struct string_list names_in_settings(const char *directory);

/* The chance that any two of the entries share a key. */
double shared_key_chance(const struct header *header);

static inline uint64_t table_bytes(const struct geometry *geometry)
{
    return geometry->blocks * ((geometry->tables * geometry->table_bits + 7) / 8);
}

/* The bits that hold the entries. */
static inline double bits_in(const struct geometry *geometry)
{
    return (double)geometry->blocks * (double)(geometry->compact
                                                   ? 8 * geometry->block_bytes
                                                   : geometry->tables * geometry->table_bits);
}

/* Lists the filters that the configuration names. False if any cannot be used, or there is none. */
bool configured_filters(struct string_list *paths, struct error *error);

#endif
