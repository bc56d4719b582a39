/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/accounts/host.h"

#include "util/string_lists.h"
#include "util/system.h"

#include <fcntl.h>
#include <grp.h>
#include <pwd.h>
#include <string.h>
#include <unistd.h>

#define HOSTS_PASSWD "/etc/passwd"

static bool read_file(struct accounts *accounts, const char *path, bool is_passwd,
                      struct listener listener, struct error *error)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);

    if (fd < 0)
        return fail_errno(error, "%s", path);

    bool ok = is_passwd ? accounts_read_passwd(accounts, fd, path, listener, error)
                        : accounts_read(accounts, fd, path, FORM_SHADOW, listener, error);

    close(fd);
    return ok;
}

bool host_read_accounts(struct accounts *accounts, const char *shadow, struct listener listener,
                        struct error *error)
{
    bool is_in_force = strcmp(shadow, HOSTS_SHADOW) == 0 || is_same_file(shadow, HOSTS_SHADOW);

    /* After pwunconv there is none. */
    if (!(is_in_force && is_absent(shadow)) && !read_file(accounts, shadow, false, listener, error))
        return false;
    return !is_in_force || read_file(accounts, HOSTS_PASSWD, true, listener, error);
}

/* The groups that may use sudo or su. */
struct admin_groups {
    struct string_list members;
    gid_t ids[2];
    size_t count;
};

static void add_group(struct admin_groups *groups, const char *name)
{
    const struct group *group = getgrnam(name);

    if (!group)
        return;
    groups->ids[groups->count++] = group->gr_gid;
    for (char *const *member = group->gr_mem; *member; member++)
        list_append(&groups->members, *member);
}

static bool is_privileged(const struct passwd *user, const struct admin_groups *groups)
{
    for (size_t i = 0; i < groups->count; i++)
        if (user->pw_gid == groups->ids[i])
            return true;
    return user->pw_uid == 0 || list_has(&groups->members, user->pw_name);
}

void host_describe_accounts(struct accounts *accounts)
{
    struct admin_groups groups = {.count = 0};

    add_group(&groups, "sudo");
    add_group(&groups, "wheel");
    for (size_t i = 0; i < accounts->count; i++) {
        struct audited *account = &accounts->items[i];
        const struct passwd *user = getpwnam(account->login);

        if (!user)
            continue;
        if (!account->full_name && user->pw_gecos)
            account->full_name =
                format_string("%.*s", (int)strcspn(user->pw_gecos, ","), user->pw_gecos);
        account->privileged = is_privileged(user, &groups) ? ANSWER_YES : ANSWER_NO;
        account_take_shell(account, user->pw_shell ? user->pw_shell : "");
    }
    list_clear(&groups.members);
}
