/* SPDX-License-Identifier: BSD-3-Clause */
#include "site/inventory.h"

#include "policy/conffile.h"
#include "policy/escape.h"
#include "policy/inventory.h"
#include "util/string_lists.h"
#include "util/system.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#define HEADING "# \"bloompw update\" has made these filters. It is a fault if one is gone.\n"
#define LISTS_WORD "lists "

static char *line_of(const char *start, const char *text)
{
    char escaped[4 * PATH_MAX];

    return format_string("%s%s", start, escape_for_log(text, false, escaped, sizeof escaped));
}

/* One that is damaged counts as empty, so that a run mends it. False if it is. */
static bool read_inventory(struct string_list *lines)
{
    struct fault fault = {.kind = FAULT_NONE};
    char *text AUTO_FREE = conffile_read(INVENTORY_PATH, NULL, &fault);

    for (char *rest = text, *line; (line = strsep(&rest, "\n"));)
        if (line[0] && line[0] != '#')
            list_append(lines, line);
    return text || fault_is_absence(&fault);
}

/* A link may be made to lead elsewhere, and a directory may be named through a link. */
static void add_lines_for_lists(const char *directory, struct string_list *lines)
{
    char *resolved AUTO_FREE = realpath(directory, NULL);

    if (resolved)
        list_take(lines, line_of(LISTS_WORD, resolved));
    if (directory[0] == '/' && (!resolved || strcmp(directory, resolved) != 0))
        list_take(lines, line_of(LISTS_WORD, directory));
}

static bool is_about_lists(const char *line)
{
    return strncmp(line, LISTS_WORD, strlen(LISTS_WORD)) == 0;
}

static size_t names_known_in(const char *directory, const struct manifest *manifest)
{
    struct string_list names AUTO(list_clear) = {.count = 0};
    size_t known = 0;

    list_directory(directory, &names);
    for (size_t i = 0; i < names.count; i++) {
        char *path AUTO_FREE = format_string("%s/%s", directory, names.items[i]);

        known += manifest_has_entries_of(manifest, &(struct site){.directory = directory}, path);
    }
    return known;
}

/* Before release 1.5.0, only the lists' names were recorded, and before 1.2.0 not even those. */
static bool has_same_names(const struct plan *plan)
{
    const char *lists = plan->setup->lists;

    if (plan->present.count == 0)
        return true;
    if (is_same_file(lists, LISTS_DIR))
        return plan->old.count == 0 || names_known_in(lists, &plan->old) > 0;
    return names_known_in(lists, &plan->old) > names_known_in(LISTS_DIR, &plan->old);
}

bool check_same_lists(const struct plan *plan, struct error *error)
{
    struct string_list recorded AUTO(list_clear) = {.count = 0};
    struct string_list ours AUTO(list_clear) = {.count = 0};
    const char *other = NULL;

    read_inventory(&recorded);
    add_lines_for_lists(plan->setup->lists, &ours);
    for (size_t i = 0; i < recorded.count; i++) {
        if (list_has(&ours, recorded.items[i]))
            return true;
        if (is_about_lists(recorded.items[i]))
            other = recorded.items[i] + strlen(LISTS_WORD);
    }
    if (!other && has_same_names(plan))
        return true;
    return fail(error,
                "the filters in force were made from %s, and not from %s; name another directory "
                "with -o, or replace them with \"-o " STATE_DIR "\"",
                other ? other : "lists of other names", plan->setup->lists);
}

static bool is_in_any(const char *line, const struct string_list *directories)
{
    for (size_t i = 0; i < directories->count; i++) {
        char *prefix AUTO_FREE = inventory_prefix(directories->items[i]);

        if (prefix && inventory_line_is_in(line, prefix))
            return true;
    }
    return false;
}

static void add_lines_for_filters(const struct plan *plan, const char *directory,
                                  struct string_list *lines)
{
    char *prefix AUTO_FREE = inventory_prefix(directory);

    for (size_t i = 0; prefix && i < plan->count; i++)
        if (plan_backs(plan, plan->steps[i].filter->name))
            list_take(lines, line_of(prefix, plan->steps[i].filter->name));
}

/* While a list cannot be read, a filter that is lost may have had its entries. So it stays. */
static void list_new_lines(const struct plan *plan, const struct string_list *old,
                           struct string_list *lines)
{
    const struct string_list *names = plan->setup->names_in_settings;
    struct string_list all AUTO(list_clear) = {.count = 0};
    bool is_default = list_has(names, STATE_DIR);

    for (size_t i = 0; i < names->count; i++)
        add_lines_for_filters(plan, names->items[i], &all);
    if (is_default && (all.count > 0 || plan_holds_all(plan)))
        add_lines_for_lists(plan->setup->lists, &all);
    for (size_t i = 0; i < old->count; i++) {
        const char *line = old->items[i];

        if (is_about_lists(line) ? !is_default : plan_holds_all(plan) || !is_in_any(line, names))
            list_append(&all, line);
    }
    list_sort(&all);
    for (size_t i = 0; i < all.count; i++)
        if (i == 0 || strcmp(all.items[i], all.items[i - 1]) != 0)
            list_append(lines, all.items[i]);
}

/* Every caller of the module reads it, so its mode does not depend on the umask. */
static bool write_inventory(const struct string_list *lines)
{
    char draft[] = INVENTORY_PATH ".XXXXXX";

    if (lines->count == 0)
        return unlink(INVENTORY_PATH) == 0 && sync_directory(CONF_PATH ".d");
    if (mkdir(CONF_PATH ".d", 0755) == 0)
        chmod(CONF_PATH ".d", 0755);

    int fd = mkostemp(draft, O_CLOEXEC);
    FILE *file AUTO_CLOSE = fd >= 0 ? fdopen(fd, "w") : NULL;

    if (!file)
        return false;
    fputs(HEADING, file);
    for (size_t i = 0; i < lines->count; i++)
        fprintf(file, "%s\n", lines->items[i]);
    if (fflush(file) == 0 && !ferror(file) && fchmod(fd, 0644) == 0 && fsync(fd) == 0 &&
        rename(draft, INVENTORY_PATH) == 0)
        return sync_directory(CONF_PATH ".d");

    int cause = errno;
    unlink(draft);
    errno = cause;
    return false;
}

static bool has_all(const struct string_list *list, const struct string_list *wanted)
{
    for (size_t i = 0; i < wanted->count; i++)
        if (!list_has(list, wanted->items[i]))
            return false;
    return true;
}

bool take_inventory(const struct plan *plan, struct error *error)
{
    struct string_list old AUTO(list_clear) = {.count = 0}, now AUTO(list_clear) = {.count = 0};

    if (plan->setup->names_in_settings->count == 0)
        return true;

    bool is_whole = read_inventory(&old);
    list_new_lines(plan, &old, &now);
    if ((is_whole && old.count == now.count && has_all(&now, &old)) || write_inventory(&now))
        return true;
    if (!has_all(&now, &old))
        return fail_errno(error, INVENTORY_PATH ": cannot be written, so no filter is removed");
    notify(&plan->setup->options.lists.listener, NOTICE_NO_INVENTORY, .subject = INVENTORY_PATH,
           .detail = strerror(errno));
    return true;
}

bool inventory_has(const char *path)
{
    struct string_list lines AUTO(list_clear) = {.count = 0};
    char *line AUTO_FREE = line_of("", path);

    read_inventory(&lines);
    return list_has(&lines, line);
}
