/* SPDX-License-Identifier: BSD-3-Clause */
#include "report/page.h"

#include "audit/schemes/strength.h"
#include "filter/bytes.h"
#include "paths.h"
#include "report/charts.h"
#include "report/matching.h"
#include "util/memory.h"
#include "util/units.h"

#include <stdlib.h>

enum { ROWS_SHOWN_MAX = 1000 };

/* The page's lists. An account is in the first of the upper six that fits, and in one of the rest.
 */
enum list {
    PRIVILEGED_WEAK,
    EMPTY,
    WEAK,
    SHARED,
    STORED_BADLY,
    NOT_CHECKED,
    NEWLY_WEAK,
    STILL_WEAK,
    IN_DOUBT, /* it was weak, and was not checked now */
    MENDED,
    NO_LIST,
};

static const char *const list_names[NO_LIST] = {[PRIVILEGED_WEAK] = "of_privileged_weak",
                                                [EMPTY] = "of_empty",
                                                [WEAK] = "of_weak",
                                                [SHARED] = "of_shared",
                                                [STORED_BADLY] = "of_stored_badly",
                                                [NOT_CHECKED] = "of_not_checked",
                                                [NEWLY_WEAK] = "of_newly_weak",
                                                [STILL_WEAK] = "of_still_weak",
                                                [IN_DOUBT] = "of_in_doubt",
                                                [MENDED] = "of_mended"};

static bool is_stored_badly(const struct result_row *row)
{
    return row->is_in_clear || row->has_lm_hash ||
           (row->scheme && is_too_weak_to_keep(row->scheme));
}

static enum list list_by_urgency(const struct result_row *row)
{
    if (is_weak(row->result) && row->privileged == ANSWER_YES)
        return PRIVILEGED_WEAK;
    if (is_weak(row->result))
        return row->result == RESULT_EMPTY ? EMPTY : WEAK;
    if (row->group)
        return SHARED;
    if (is_stored_badly(row))
        return STORED_BADLY;
    return is_unchecked(row->result) ? NOT_CHECKED : NO_LIST;
}

static enum list list_by_change(const struct result_row *row, const struct result_row *earlier)
{
    bool was_weak = earlier && is_weak(earlier->result);

    if (is_weak(row->result))
        return was_weak ? STILL_WEAK : NEWLY_WEAK;
    if (!was_weak)
        return NO_LIST;
    return is_unchecked(row->result) ? IN_DOUBT : MENDED;
}

static void add_flag(struct fact *owner, const char *name, bool is_true)
{
    if (is_true)
        fact_add(owner, name);
}

static void add_row(struct fact *list, const struct result_row *row)
{
    static const char *const results[RESULTS_OF_AUDIT] = {
        [RESULT_NO_PASSWORD] = "is_without",   [RESULT_LOCKED] = "is_locked",
        [RESULT_NOT_FOUND] = "is_not_found",   [RESULT_UNKNOWN_SCHEME] = "is_unknown",
        [RESULT_TOO_COSTLY] = "is_too_costly", [RESULT_TOO_LONG] = "is_too_long",
        [RESULT_UNFINISHED] = "is_unfinished", [RESULT_EMPTY] = "is_empty",
        [RESULT_COMMON] = "is_common"};
    struct fact *fact = fact_add(list, "row");

    fact_with_text(fact, "name", row->name);
    if (row->dn && strcmp(row->dn, row->name) != 0)
        fact_with_text(fact, "dn", row->dn);
    fact_add(fact, results[row->result]);
    add_flag(fact, "is_privileged", row->privileged == ANSWER_YES);
    add_flag(fact, "is_computer", row->kind == KIND_COMPUTER);
    add_flag(fact, "is_service", row->kind == KIND_SERVICE);
    add_flag(fact, "never_expires", row->never_expires == ANSWER_YES);
    add_flag(fact, "is_in_clear", row->is_in_clear);
    add_flag(fact, "has_lm_hash", row->has_lm_hash);
    if (is_stored_badly(row) && !row->is_in_clear && !row->has_lm_hash)
        fact_with_text(fact, "weak_scheme", row->scheme);
    if (row->group)
        fact_add(fact, "group")->text = format_string("%u", (unsigned)row->group);
    if (row->password_day)
        fact_with_text(fact, "date", format_day(row->password_day, (char[DATE_BYTES]){0}));
}

/* A row's place in a list. */
struct listing {
    enum list list;
    bool is_urgent; /* it is privileged or, among those that share, one of its group is */
    const struct result_row *row;
};

static int compare_listings(const void *a, const void *b)
{
    const struct listing *first = a, *second = b;

    if (first->list != second->list)
        return first->list < second->list ? -1 : 1;
    if (first->is_urgent != second->is_urgent)
        return first->is_urgent ? -1 : 1;
    if (first->list == SHARED && first->row->group != second->row->group)
        return first->row->group < second->row->group ? -1 : 1;
    return (first->row > second->row) - (first->row < second->row);
}

/* Each list is a "list" of the page, and also a count there by its own name. */
static void add_lists(struct fact *page, struct listing *listings, size_t count)
{
    qsort(listings, count, sizeof *listings, compare_listings);
    for (size_t first = 0, end = 0; first < count && listings[first].list != NO_LIST; first = end) {
        while (end < count && listings[end].list == listings[first].list)
            end++;

        struct fact *list = fact_count(page, "list", end - first);
        size_t shown = (size_t)least_of(end - first, ROWS_SHOWN_MAX);

        fact_count(page, list_names[listings[first].list], end - first);
        fact_add(list, list_names[listings[first].list] + strlen("of_"));
        for (size_t i = first; i < first + shown; i++)
            add_row(list, listings[i].row);
        fact_count(list, "left_out", end - first - shown);
    }
}

struct group {
    bool has_privileged, has_ordinary;
};

/* By their numbers. The caller frees the array. */
static struct group *find_groups(const struct result_rows *rows)
{
    struct group *groups = allocate(ACCOUNTS_MAX + 1, sizeof *groups);

    for (const struct result_row *row = rows->items; row < rows->items + rows->count; row++) {
        groups[row->group].has_privileged |= row->privileged == ANSWER_YES;
        groups[row->group].has_ordinary |= row->privileged != ANSWER_YES;
    }
    return groups;
}

static void add_standing(struct fact *page, const struct result_rows *rows,
                         const struct group *groups)
{
    size_t with[RESULTS_OF_AUDIT] = {0}, unchecked = 0, sharing = 0, exposed = 0, stored_badly = 0;
    bool tells_privilege = false;

    for (const struct result_row *row = rows->items; row < rows->items + rows->count; row++) {
        with[row->result]++;
        unchecked += is_unchecked(row->result);
        sharing += row->group > 0;
        exposed +=
            row->group > 0 && row->privileged == ANSWER_YES && groups[row->group].has_ordinary;
        stored_badly += is_stored_badly(row);
        tells_privilege |= row->privileged != UNTOLD;
    }

    size_t weak = with[RESULT_COMMON] + with[RESULT_EMPTY], checked = weak + with[RESULT_NOT_FOUND];

    fact_count(page, "all_accounts", rows->count);
    fact_count(page, "all_checked", checked);
    fact_count(page, "all_unchecked", unchecked);
    fact_count(page, "all_unfinished", with[RESULT_UNFINISHED]);
    fact_count(page, "all_locked", with[RESULT_LOCKED]);
    fact_count(page, "all_without_password", with[RESULT_NO_PASSWORD]);
    fact_count(page, "all_sharing", sharing);
    fact_count(page, "all_exposed", exposed);
    fact_count(page, "all_stored_badly", stored_badly);
    add_flag(page, "has_tasks", weak + sharing + stored_badly + unchecked > 0);
    add_flag(page, "tells_privilege", tells_privilege);
    if (weak > 0)
        fact_add(fact_count(page, "all_weak", weak), "percent")->text =
            format_string("%.3g", 100.0 * (double)weak / (double)checked);
}

void print_report(const struct result_rows *rows, const struct result_rows *earlier, int32_t today)
{
    struct fact page AUTO(facts_free) = {.name = ""};
    struct group *groups AUTO_FREE = find_groups(rows);
    struct listing *listings AUTO_FREE = allocate(2 * rows->count, sizeof *listings);
    struct matches matches = {.earlier = NULL};
    size_t count = 0;

    if (earlier) {
        matches = match_with_earlier(rows, earlier);
        fact_count(fact_add(&page, "since"), "gone", matches.weak_and_gone);
    }
    for (size_t i = 0; i < rows->count; i++) {
        const struct result_row *row = &rows->items[i];
        struct listing listing = {
            .list = list_by_urgency(row), .is_urgent = row->privileged == ANSWER_YES, .row = row};

        if (listing.list == SHARED)
            listing.is_urgent = groups[row->group].has_privileged;
        listings[count++] = listing;
        listing.list = matches.earlier ? list_by_change(row, matches.earlier[i]) : NO_LIST;
        listings[count++] = listing;
    }
    free(matches.earlier);
    fact_with_text(&page, "version", VERSION);
    fact_with_text(&page, "today", format_day(today, (char[DATE_BYTES]){0}));
    add_standing(&page, rows, groups);
    add_charts(&page, rows, today);
    add_lists(&page, listings, count);
    print_template((const char *)page_template, &page);
}
