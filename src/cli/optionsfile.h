/* SPDX-License-Identifier: BSD-3-Clause */
/* The NAME.options files of `update`: a few options, as on a command line. */
#ifndef BLOOMPW_CLI_OPTIONSFILE_H
#define BLOOMPW_CLI_OPTIONSFILE_H

#include "cli/options.h"

enum { OPTIONS_BYTES_MAX = 4096 };

/*
 * Takes those of the `allowed` options that the file has. `options` then points into `text`. The
 * only option of its own that it knows is OPTION_OWN, which is --case-sensitive.
 */
bool read_options_file(const char *path, const struct option *allowed, char text[OPTIONS_BYTES_MAX],
                       struct job_options *options, struct error *error);

#endif
