/* SPDX-License-Identifier: BSD-3-Clause */
#include "pamstack/stack.h"

#include "policy/settings.h"
#include "util/string_lists.h"
#include "util/system.h"

bool changes_passwords(const char *service)
{
    return name_is_in(service, "passwd chpasswd newusers " LOGIN_SERVICES);
}

void list_services(const struct dialect *dialect, struct string_list *names)
{
    struct string_list files AUTO(list_clear) = {.count = 0},
                             included AUTO(list_clear) = {.count = 0};

    if (dialect->confdir)
        list_directory(dialect->confdir, &files);
    for (size_t i = 0; !dialect->confdir && dialect->directories[i]; i++)
        list_directory(dialect->directories[i], &files);
    for (size_t i = 0; i < files.count; i++) {
        struct pam_service service AUTO(service_free) = {0};

        service_read(&service, dialect, files.items[i], &(struct error){.text = ""});
        for (size_t j = 0; j < service.included.count && !is_backup_name(files.items[i]); j++)
            list_append(&included, base_name(service.included.items[j]));
    }
    for (size_t i = 0; i < files.count; i++)
        if (!is_backup_name(files.items[i]) && !list_has(names, files.items[i]) &&
            (changes_passwords(files.items[i]) || !list_has(&included, files.items[i])))
            list_append(names, files.items[i]);
}
