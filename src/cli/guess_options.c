/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/guess_options.h"

#include "cli/options_file.h"
#include "lists/input/filenames.h"
#include "paths.h"
#include "util/system.h"

void take_site_options(struct guess_request *request)
{
    static const char path[] = LISTS_DIR OPTIONS_SUFFIX;
    static char text[OPTIONS_BYTES_MAX]; /* the options point into it */
    struct error error = {.text = ""};

    request->of_site = default_options();
    request->read_list_options = read_list_options;
    if (!is_absent(path) && !read_lasting_options(path, text, &request->of_site, &error))
        notify(&request->of_site.lists.listener, NOTICE_WORDS_UNREAD, .detail = error.text);
    request->options.temp_dir = request->of_site.lists.temp_dir = default_temp_dir();
}

void note_thin_data(const struct guess_plan *plan)
{
    if (plan->has_thin_data)
        note("warning: the shipped data is thin, and lacks many common passwords; name a better "
             "list, or install bloompw from its packages or from a release archive");
}
