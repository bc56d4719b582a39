/* SPDX-License-Identifier: BSD-3-Clause */
#include "pamstack/services.h"

#include "policy/settings.h"
#include "util/child.h"
#include "util/system.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

bool changes_passwords(const char *service)
{
    return name_is_in(service, "passwd chpasswd newusers " LOGIN_SERVICES);
}

static void add_directory(const char *directory, struct string_list *names)
{
    DIR *listing = opendir(directory);

    for (const struct dirent *entry; listing && (entry = readdir(listing));)
        if (entry->d_name[0] != '.' && !is_backup_name(entry->d_name) &&
            !list_has(names, entry->d_name))
            list_append(names, entry->d_name);
    if (listing)
        closedir(listing);
}

void list_services(const struct dialect *dialect, struct string_list *names)
{
    struct string_list files AUTO(list_clear) = {.count = 0},
                             included AUTO(list_clear) = {.count = 0};

    if (dialect->confdir)
        add_directory(dialect->confdir, &files);
    for (size_t i = 0; !dialect->confdir && dialect->directories[i]; i++)
        add_directory(dialect->directories[i], &files);
    list_sort(&files);
    for (size_t i = 0; i < files.count; i++) {
        struct pam_service service AUTO(service_free);

        service_read(&service, dialect, files.items[i], &(struct error){.text = ""});
        for (size_t j = 0; j < service.included.count; j++)
            list_append(&included, base_name(service.included.items[j]));
    }
    for (size_t i = 0; i < files.count; i++)
        if (changes_passwords(files.items[i]) || !list_has(&included, files.items[i]))
            list_append(names, files.items[i]);
}

bool has_pam_auth_update(void)
{
    char *path AUTO_FREE = find_program("pam-auth-update");
    return path != NULL;
}
