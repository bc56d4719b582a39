/* SPDX-License-Identifier: BSD-3-Clause */
/* The audit's readers of exports, and its schemes. */
#include "audit/accounts/read.h"
#include "audit/sharing.h"
#include "fuzz.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* More would only make a run slow. */
enum { FUZZED_WORK_MAX = 16 };

static void try_cheap_hashes(const struct targets *targets)
{
    static struct workspace *workspace;

    if (!workspace)
        workspace = workspace_new();
    for (size_t i = 0; i < targets->count; i++) {
        const struct hash *hash = targets->items[i].hash;

        require(hash->memory <= HASH_MEMORY_MAX);
        if (hash->scheme->try && (hash->scheme->digest || i == 0) && hash->work <= FUZZED_WORK_MAX)
            hash->scheme->try(hash, "guess", strlen("guess"), workspace);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    int fd = open(as_file(data, size), O_RDONLY);
    struct accounts accounts;
    struct targets targets;

    accounts_read(&accounts, fd, "input", FORM_UNKNOWN, (struct listener){.hear = NULL},
                  &(struct error){.text = ""});
    for (size_t i = 0; i < accounts.count; i++) {
        const char *name = accounts.items[i].login;

        require(name[0] && strlen(name) <= NAME_BYTES_MAX);
        require(accounts.form == FORM_LDIF || !strpbrk(name, "\r\n:"));
        free(short_name(&accounts.items[i]));
        free(domain_name(&accounts.items[i]));
    }
    targets_gather(&targets, &accounts);
    number_groups(&targets, &accounts);
    try_cheap_hashes(&targets);

    struct sharing sharing = settle_sharing(&targets, &accounts);
    require(2 * sharing.groups <= sharing.sharers &&
            sharing.sharers + sharing.hidden <= accounts.count);
    free(sharing.members);
    targets_free(&targets);
    accounts_free(&accounts);
    close(fd);
    return 0;
}
