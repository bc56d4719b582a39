/* SPDX-License-Identifier: BSD-3-Clause */
#include "doctor/checks.h"
#include "util/string_lists.h"

static void note_path(void *context, const char *path, const struct stat *status, bool is_last)
{
    struct host *host = context;

    if (!status)
        return;

    struct string_list *list = is_last && !S_ISLNK(status->st_mode) ? &host->opened : &host->passed;
    if (!list_has(list, path))
        list_append(list, path);
}

struct trust watching_trust(struct host *host)
{
    return (struct trust){.owner = host->owner, .saw = note_path, .context = host};
}

static void check_path(const struct host *host, const char *path, bool is_opened)
{
    struct stat status;

    if (lstat(path, &status) != 0)
        return;

    mode_t needed = (is_opened ? S_IROTH : 0) | (S_ISDIR(status.st_mode) ? S_IXOTH : 0);
    if ((status.st_mode & needed) == needed)
        return;

    char *mend AUTO_FREE = format_string("run \"chmod o+%s %s\"",
                                         !is_opened                ? "x"
                                         : S_ISDIR(status.st_mode) ? "rx"
                                                                   : "r",
                                         path);
    if (host->has_wrapper)
        problem(host->findings, "closed-to-users", path, mend,
                "ordinary users cannot read it, so bloompw-cracklib cannot judge for their "
                "programs, such as pwscore and desktop dialogs, or for a database server");
    else
        warning(host->findings, "closed-to-users", path,
                "ordinary users cannot read it, so \"bloompw check\" fails for them, as does any "
                "program of theirs that uses libbloompw; %s",
                mend);
}

void check_ordinary_access(const struct host *host)
{
    for (size_t i = 0; i < host->opened.count; i++)
        check_path(host, host->opened.items[i], true);
    for (size_t i = 0; i < host->passed.count; i++)
        if (!list_has(&host->opened, host->passed.items[i]))
            check_path(host, host->passed.items[i], false);
}
