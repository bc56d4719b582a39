/* SPDX-License-Identifier: BSD-3-Clause */
/* Choosing a geometry, and the textbook formulas behind it. */
#ifndef BLOOMPW_BUILDER_SIZING_H
#define BLOOMPW_BUILDER_SIZING_H

#include "filter/format.h"

#define DEFAULT_RATE 1e-6
#define RATE_MIN 1e-15

/* A filter this many times past its promised rate is overfull. */
#define OVERFULL_FACTOR 2.0

/* At most one of the three ways is set; none means DEFAULT_RATE. */
struct sizing {
    double rate;
    uint64_t size; /* of the file */
    uint64_t tables, table_bits;
    uint64_t capacity; /* size for at least this many entries */
    bool compact;
};

/* Sets the header's geometry, capacity and target rate. False if no valid filter would do. */
bool size_filter(const struct sizing *sizing, uint64_t entries, struct header *header);

/* The rate that the filter was sized for. */
double promised_rate(const struct header *header);

bool is_overfull(const struct header *header);

/* In these, n entries fall into m bits (or bins), which are split into h tables. */
double textbook_rate(double n, double m, double h);
double best_tables(double n, double m);
double empty_bins(double n, double m);
double bins_with(double r, double n, double m);
double chance_of_collision(double n, double m);

#endif
