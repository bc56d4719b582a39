/* SPDX-License-Identifier: BSD-3-Clause */
/* The configuration file, and the same bytes as an option on the PAM line. */
#include "fuzz.h"
#include "policy/messages.h"
#include "util/memory.h"
#include "util/report.h"

#include <string.h>
#include <unistd.h>

static void put_into_words(void *context, const struct setting *setting)
{
    require(strlen(ignored_text(setting, context)) > 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *line = format_string("%.*s", (int)size, (const char *)data);
    char *conf = format_string("conf=%s", as_file(data, size));
    char text[MESSAGE_MAX];
    struct settings settings;

    settings_load(&settings, &(struct settings_source){.argc = 2,
                                                       .argv = (const char *const[]){line, conf},
                                                       .trust.owner = geteuid(),
                                                       .ignored = put_into_words,
                                                       .context = text});
    require(settings.fault.kind == FAULT_NONE || settings.fault.kind == FAULT_NOT_TEXT ||
            settings.fault.kind == FAULT_SECTION || settings.denied_files.count > 0);
    require(settings.minlen >= 0 && settings.minlen <= PASSWORD_MAX && settings.retry <= 100);
    settings_free(&settings);
    free(conf);
    free(line);
    return 0;
}
