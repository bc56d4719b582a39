/* SPDX-License-Identifier: BSD-3-Clause */
/* What is worth telling while work goes on, as values. cli/notices.c has the words. */
#ifndef BLOOMPW_UTIL_NOTICE_H
#define BLOOMPW_UTIL_NOTICE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Each comment names the members that the notice has, beside its subject. */
enum notice_kind {
    /* Reading. The subject is a file. */
    NOTICE_FILE_READ,    /* tally; detail is its form */
    NOTICE_ALL_READ,     /* tally; count of range files; detail is their kind of hash */
    NOTICE_FILE_SKIPPED, /* detail is why */
    NOTICE_README_READ,
    NOTICE_FORM_IN_DOUBT,     /* detail */
    NOTICE_ENCODING_JUDGED,   /* count of lines; detail is the encoding */
    NOTICE_ENCODING_IN_DOUBT, /* count of lines */
    NOTICE_NO_ENTRY,
    NOTICE_MEMBER_UNREAD, /* of an archive; detail is why */
    NOTICE_WORDS_UNREAD,  /* an audit lacks some of the site's; detail is the error */
    NOTICE_ENTRY_MISSING, /* from the filter that is verified; count is the line */

    /* Building. The subject is a filter. */
    NOTICE_STREAMING,  /* count of hashes; total bytes */
    NOTICE_RESTARTING, /* the subject is the input; detail is why */
    NOTICE_ADDING_TO_UPDATES,
    NOTICE_NEW_ENTRIES, /* count */
    /* A confined child may give no notice below this one. */
    NOTICE_LAST_OF_CHILD = NOTICE_NEW_ENTRIES,
    NOTICE_PARTIAL_DUMP, /* count and total of prefixes */
    NOTICE_WAITING,
    NOTICE_OWNER_LOST,
    NOTICE_NOT_SYNCED, /* the subject is the directory; detail is why */

    /* Updating. The subject is a list. */
    NOTICE_LIST_FAILED,      /* detail is the error, which names the list */
    NOTICE_LIST_LEFT_OUT,    /* detail is why */
    NOTICE_LIST_LAPSED,      /* likewise, of one that had entries at the last run */
    NOTICE_LIST_BEGINS,      /* detail is its first entries */
    NOTICE_FILTER_HELD,      /* the subject is the filter */
    NOTICE_FILTER_SET_ASIDE, /* likewise; detail is its new path */
    NOTICE_NO_LISTS,         /* the subject is their directory; count of filters that go */
    NOTICE_NO_INVENTORY,     /* the subject is its path; detail is why */

    /* Fetching. Where it is about a range, count is the prefix and detail the cause. */
    NOTICE_FETCH_SIZES,   /* sizes */
    NOTICE_RANGE_RETRIED, /* seconds */
    NOTICE_RANGE_PUT_OFF,
    NOTICE_RANGE_FAILED,
    NOTICE_RANGE_MISSING,
    NOTICE_ASKING_AGAIN, /* count of ranges */
    NOTICE_PART_DISCARDED,
    NOTICE_RESUMING,  /* count and total of ranges */
    NOTICE_PART_KEPT, /* detail is the part's path */

    /* Auditing. */
    NOTICE_LINE_UNREAD, /* the subject is the export; count is the line; detail is why */
};

struct fetch_sizes {
    uint64_t download_bytes, filter_bytes, hashes, min_count;
};

struct notice {
    enum notice_kind kind;
    const char *subject, *detail;
    uint64_t count, total;
    double seconds;
    size_t input; /* the list that it is about, from 1; or 0 */
    const struct tally *tally;
    const struct fetch_sizes *sizes;
};

/* One that is all zero hears nothing. Several threads of a job may call it at once. */
struct listener {
    void (*hear)(void *context, const struct notice *notice);
    void *context;
    bool wants_progress; /* a bar, while lists are read */
};

static inline void listener_tell(const struct listener *listener, const struct notice *notice)
{
    if (listener->hear)
        listener->hear(listener->context, notice);
}

#define notify(listener, ...) listener_tell(listener, &(struct notice){.kind = __VA_ARGS__})

#endif
