/* SPDX-License-Identifier: BSD-3-Clause */
/* Stands in for fetch.c where there is no libcurl. */
#include "cli/job_options.h"

#define ABSENT "this bloompw was built without libcurl, which fetch needs"

static bool run(const struct arguments *arguments, struct error *error)
{
    (void)arguments;
    return fail(error,
                ABSENT "; \"bloompw build\" reads a dump that was downloaded some other way");
}

const struct command fetch_command = {
    .name = "fetch",
    .summary = "not in this build, for want of libcurl",
    .help = ABSENT "\n",
    .run = run,
};
