/* SPDX-License-Identifier: BSD-3-Clause */
#include "lib/shared.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/*
 * A forked child takes over a lock that one of its parent's threads held: each step under the lock
 * leaves the shelf fit for use. It is held briefly, except while files are loaded.
 */
static void lock(struct shelf *shelf)
{
    enum { YIELDS = 100, PAUSE_MICROSECONDS = 200 };
    pid_t self = getpid();

    for (unsigned tries = 0; atomic_exchange(&shelf->locked_by, self) == self; tries++) {
        if (tries < YIELDS)
            sched_yield();
        else
            usleep(PAUSE_MICROSECONDS);
    }
}

static void add_warning(void *context, const struct setting *setting)
{
    char *warning = context, text[MESSAGE_MAX];
    size_t used = strlen(warning);

    if (snprintf(warning + used, MESSAGE_MAX - used, "%s%s", used ? "; " : "",
                 ignored_text(setting, text)) < 0)
        warning[used] = '\0';
}

void shelf_load_settings(const struct shelf *shelf, const char *user, struct trust trust,
                         struct settings *settings, char warning[MESSAGE_MAX])
{
    warning[0] = '\0';
    settings_load(settings,
                  &(struct settings_source){.argc = (int)shelf->options.count,
                                            .argv = (const char *const *)shelf->options.items,
                                            .trust = trust,
                                            .user = user,
                                            .ignored = add_warning,
                                            .context = warning});
}

static bool same_strings(const struct string_list *a, const struct string_list *b)
{
    for (size_t i = 0; i < a->count && i < b->count; i++)
        if (strcmp(a->items[i], b->items[i]) != 0)
            return false;
    return a->count == b->count;
}

bool name_same_data(const struct settings *a, const struct settings *b)
{
    return a->match == b->match && same_strings(&a->filters, &b->filters) &&
           same_strings(&a->more_filters, &b->more_filters) && same_strings(&a->model, &b->model);
}

static void copy_strings(struct string_list *to, const struct string_list *from,
                         struct fault *fault)
{
    for (size_t i = 0; i < from->count; i++)
        if (!list_add(to, from->items[i]))
            fault_set(fault, FAULT_SYSTEM, "memory");
}

static struct shared *load(const struct shelf *shelf, const struct settings *own)
{
    struct shared *shared = calloc(1, sizeof *shared);

    if (!shared)
        return NULL;

    struct settings *settings = &shared->settings;
    struct trust trust = stamps_begin(&shared->stamps);
    if (own) {
        *settings = (struct settings){.match = own->match, .trust = trust};
        copy_strings(&settings->filters, &own->filters, &settings->fault);
        copy_strings(&settings->more_filters, &own->more_filters, &settings->fault);
        copy_strings(&settings->model, &own->model, &settings->fault);
    } else {
        shelf_load_settings(shelf, NULL, trust, settings, shared->warning);
    }
    filterset_open(&shared->set, settings);
    for (struct trusted_filter **place = &shared->set.first; *place;) {
        if ((*place)->filter.fd < 0) {
            place = &(*place)->next;
            continue;
        }
        if (!list_add(&shared->large, (*place)->path))
            fault_set(&shared->set.fault, FAULT_SYSTEM, "memory");
        shared->large_seals += (*place)->filter.seal;
        filterset_remove(place);
    }
    /* A fault may pass without any file changing. */
    shared->stamps.incomplete |= shared->set.fault.kind != FAULT_NONE;
    shared->users = 1;
    return shared;
}

void shared_release(struct shared *shared)
{
    if (!shared || --shared->users > 0)
        return;
    filterset_close(&shared->set);
    list_clear(&shared->large);
    settings_free(&shared->settings);
    stamps_free(&shared->stamps);
    free(shared);
}

/* The place of the one that is wanted, or else an empty place, or else the last. */
static struct shared **find(struct shelf *shelf, const struct settings *own)
{
    size_t i = own != NULL;

    while (own && i < SHELF_PLACES - 1 && shelf->places[i] &&
           !name_same_data(&shelf->places[i]->settings, own))
        i++;
    return &shelf->places[i];
}

static bool serves(struct shared *shared, const struct settings *own)
{
    return shared && (!own || name_same_data(&shared->settings, own)) &&
           stamps_unchanged(&shared->stamps);
}

static struct shared *hold(struct shared *shared)
{
    if (shared)
        shared->users++;
    return shared;
}

struct shared *shelf_take(struct shelf *shelf, const struct settings *own)
{
    lock(shelf);
    struct shared *shared = hold(*find(shelf, own));
    shelf->locked_by = 0;
    if (serves(shared, own))
        return shared;
    shared_release(shared);

    /* One thread loads, and the others then find its work. */
    lock(shelf);
    struct shared **place = find(shelf, own);
    if (!serves(*place, own)) {
        shared = *place;
        *place = NULL;
        shared_release(shared);
        *place = load(shelf, own);
    }
    shared = hold(*place);
    shelf->locked_by = 0;
    return shared;
}

void shelf_clear(struct shelf *shelf)
{
    for (size_t i = 0; i < SHELF_PLACES; i++)
        shared_release(shelf->places[i]);
    list_clear(&shelf->options);
}
