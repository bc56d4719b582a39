/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/guesses/candidates.h"

#include "lists/passwords.h"
#include "util/string_lists.h"

struct head {
    struct string_list *candidates;
    size_t limit;
};

static bool keep_password(void *context, struct span password)
{
    const struct head *head = context;

    /* crypt(3) takes nothing longer, so no account can have it. */
    if (password.size < PASSWORD_MAX)
        list_printf(head->candidates, "%.*s", (int)password.size, password.bytes);
    return head->candidates->count < head->limit;
}

bool candidates_read(struct string_list *candidates, char *path, struct list_options options,
                     uint64_t top, struct error *error)
{
    size_t before = candidates->count;
    struct head head = {.candidates = candidates, .limit = before + (size_t)top};

    options.case_sensitive = true;
    options.needs_passwords = true;
    return read_passwords(path, options, keep_password, &head, error) &&
           (candidates->count > before || fail(error, "%s: holds no passwords", path));
}
