/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/guesses/candidates.h"

#include "lists/reader.h"
#include "util/string_lists.h"

struct head {
    struct string_list *candidates;
    size_t limit;
};

static void keep_password(void *context, struct span password, bool is_first_of_line)
{
    const struct head *head = context;

    (void)is_first_of_line;
    /* crypt(3) takes nothing longer, so no account can have it. */
    if (head->candidates->count < head->limit && password.size < PASSWORD_MAX)
        list_printf(head->candidates, "%.*s", (int)password.size, password.bytes);
}

static enum read_status stop_at_limit(void *context, const struct batch *batch, struct error *error)
{
    const struct head *head = context;

    if (is_hashed(batch->chunk->plan.format) || batch->chunk->plan.table.hashes) {
        error_set(error, "%s: holds hashes, and an audit needs the passwords", batch->chunk->name);
        return READ_FAILED;
    }
    return head->candidates->count == head->limit ? READ_PAUSED : READ_GOES_ON;
}

bool candidates_read(struct string_list *candidates, char *path, struct list_options options,
                     uint64_t top, struct error *error)
{
    size_t before = candidates->count;
    struct head head = {.candidates = candidates, .limit = before + (size_t)top};

    options.case_sensitive = true;
    options.on_password = keep_password;
    options.context = &head;
    return read_one_list(path, options, stop_at_limit, error) &&
           (candidates->count > before || fail(error, "%s: holds no passwords", path));
}
