/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/notices.h"

#include "util/memory.h"
#include "util/tally.h"
#include "util/units.h"

#include <inttypes.h>
#include <string.h>

/* Beyond these, files are only counted. */
enum { FILES_NAMED_MAX = 20, STRAYS_NAMED_MAX = 10 };

/* Since the last NOTICE_ALL_READ. The reader tells of each kind from one thread at a time. */
static uint64_t files_read, files_skipped;

static void print_tally(const struct tally *tally, const char *subject)
{
    static const char *const reasons[FATES] = {
        [FATE_BLANK] = "empty",
        [FATE_COMMENT] = "of comment",
        [FATE_HEADING] = "of title and header",
        [FATE_TOO_LONG] = "too long (over 512 bytes)",
        [FATE_BINARY] = "with a zero byte",
        [FATE_PADDING] = "of padding (count 0)",
        [FATE_RARE] = "under --min-count",
    };
    char why[512] = "";
    uint64_t skipped = 0;

    for (int fate = FATE_KEPT + 1; fate < FATES; fate++) {
        if (tally->lines[fate] == 0)
            continue;
        snprintf(why + strlen(why), sizeof why - strlen(why), "%s%s %s", skipped ? ", " : ": ",
                 WITH_COMMAS(tally->lines[fate]), reasons[fate]);
        skipped += tally->lines[fate];
    }
    if (tally->readings > 0)
        snprintf(why + strlen(why), sizeof why - strlen(why),
                 "; %s more from other ways to read them", WITH_COMMAS(tally->readings));
    note("%s: %s read, %s kept, %s skipped%s", subject,
         WITH_COMMAS(tally->lines[FATE_KEPT] + skipped), WITH_COMMAS(tally->lines[FATE_KEPT]),
         WITH_COMMAS(skipped), why);
}

static void print_file_tally(const struct notice *notice)
{
    char *subject AUTO_FREE = format_string("%s (%s)", notice->subject, notice->detail);

    if (++files_read <= FILES_NAMED_MAX)
        print_tally(notice->tally, subject);
}

static void print_encoding(const struct notice *notice)
{
    const char *were = notice->count == 1 ? "was" : "were";
    bool is_western = strcmp(notice->detail, "WINDOWS-1252") == 0;

    if (files_read <= FILES_NAMED_MAX)
        note("%s of those %s not UTF-8 and %s read as Windows-1252%s%s; --encoding names another",
             WITH_COMMAS(notice->count), were, were, is_western ? "" : ", and also as ",
             is_western ? "" : notice->detail);
}

static void print_totals(const struct notice *notice)
{
    uint64_t ranges = notice->count, files = files_read + ranges;
    char *of_ranges AUTO_FREE =
        format_string("%s, with %s of the ranges of Pwned Passwords (%s hashes)",
                      COUNTED(files, "file"), WITH_COMMAS(ranges), notice->detail);

    if (ranges > 0)
        print_tally(notice->tally, of_ranges);
    else if (files > 1)
        print_tally(notice->tally, COUNTED(files, "file"));
    files_read = 0;
}

char *fetch_sizes_text(const struct fetch_sizes *sizes)
{
    return format_string(
        "download: about %s; filter: %s, for about %s hashes with a count of %s or more",
        BYTES(sizes->download_bytes), BYTES(sizes->filter_bytes), WITH_COMMAS(sizes->hashes),
        WITH_COMMAS(sizes->min_count));
}

/* What tells that all goes well. */
static void print_report(const struct notice *notice)
{
    const char *subject = notice->subject, *detail = notice->detail;

    switch (notice->kind) {
    case NOTICE_FILE_READ:
        print_file_tally(notice);
        break;
    case NOTICE_ALL_READ:
        print_totals(notice);
        break;
    case NOTICE_STREAMING:
        note("the hashes are in order: streaming about %s of them into a filter of %s",
             WITH_COMMAS(notice->count), BYTES(notice->total));
        break;
    case NOTICE_ENCODING_JUDGED:
        print_encoding(notice);
        break;
    case NOTICE_LIST_LEFT_OUT:
        note("warning: %s: left out: %s", subject, detail);
        break;
    case NOTICE_LIST_BEGINS:
        note("%s: its entries begin with %s", subject, detail);
        break;
    default:
        break;
    }
}

static void print_about_reading(const struct notice *notice)
{
    const char *subject = notice->subject, *detail = notice->detail;

    switch (notice->kind) {
    case NOTICE_FILE_SKIPPED:
        if (++files_skipped <= STRAYS_NAMED_MAX)
            note("%s: skipped, %s", subject, detail);
        break;
    case NOTICE_ALL_READ:
        if (files_skipped > STRAYS_NAMED_MAX)
            note("%s stray files were skipped in all", WITH_COMMAS(files_skipped));
        files_skipped = 0;
        break;
    case NOTICE_README_READ:
        note("warning: %s: looks like a README, and is read as a list: name the lists themselves "
             "to leave it out",
             subject);
        break;
    case NOTICE_FORM_IN_DOUBT:
        note("warning: %s: %s", subject, detail);
        break;
    case NOTICE_ENCODING_IN_DOUBT:
        note("warning: %s: %s in an encoding that cannot be told %s read only as Windows-1252; "
             "--encoding names another",
             subject, COUNTED(notice->count, "line"), notice->count == 1 ? "is" : "are");
        break;
    case NOTICE_NO_ENTRY:
        note("warning: %s: is not empty, but gives no entry", subject);
        break;
    case NOTICE_LIST_FAILED:
        note("%s", detail);
        break;
    case NOTICE_LIST_LAPSED:
        note("warning: %s: had entries at the last update, and is now left out: %s", subject,
             detail);
        break;
    case NOTICE_MEMBER_UNREAD:
        note("%s: %s", subject, detail);
        break;
    case NOTICE_ENTRY_MISSING:
        note("%s:%" PRIu64 ": not in the filter", subject, notice->count);
        break;
    case NOTICE_LINE_UNREAD:
        note("%s:%" PRIu64 ": %s", notice->subject, notice->count, notice->detail);
        break;
    case NOTICE_WORDS_UNREAD:
        note("warning: not all of the site's words are tried: %s", detail);
        break;
    default:
        break;
    }
}

static void print_about_filter(const struct notice *notice)
{
    const char *subject = notice->subject, *detail = notice->detail;

    switch (notice->kind) {
    case NOTICE_RESTARTING:
        note("%s: %s; starting again, with spill files", subject, detail);
        break;
    case NOTICE_PARTIAL_DUMP:
        note("warning: this is a partial dump: it covers only %s of the %s hash prefixes, and "
             "passwords in the others are not refused",
             WITH_COMMAS(notice->count), WITH_COMMAS(notice->total));
        break;
    case NOTICE_WAITING:
        note("%s: waiting for another writer to finish", subject);
        break;
    case NOTICE_OWNER_LOST:
        note("%s: cannot keep the old owner and group", subject);
        break;
    case NOTICE_NOT_SYNCED:
        note("warning: %s: cannot sync the directory: %s", subject, detail);
        break;
    case NOTICE_NEW_ENTRIES:
        note("%s of the entries %s new", WITH_COMMAS(notice->count),
             notice->count == 1 ? "is" : "are");
        break;
    case NOTICE_ADDING_TO_UPDATES:
        note("warning: %s: \"update\" makes this filter, and its next run moves it aside; to have "
             "these entries last, put them in a list",
             subject);
        break;
    case NOTICE_FILTER_HELD:
        note("until every list can be read, what the lists gave before stays in %s", subject);
        break;
    case NOTICE_NO_LISTS:
        note("warning: %s: has no list with entries, so nothing of its %s stays in force; is its "
             "volume mounted?",
             subject, COUNTED(notice->count, "filter"));
        break;
    case NOTICE_NO_INVENTORY:
        note("warning: %s: %s; so the loss of a filter would not be noticed", subject, detail);
        break;
    case NOTICE_FILTER_SET_ASIDE:
        note(
            "warning: %s: \"add\" has changed it, so it stays in force as %s until you remove that",
            subject, detail);
        break;
    default:
        break;
    }
}

static void print_about_fetching(const struct notice *notice)
{
    char *sizes AUTO_FREE = notice->sizes ? fetch_sizes_text(notice->sizes) : NULL;
    unsigned prefix = (unsigned)notice->count;

    switch (notice->kind) {
    case NOTICE_FETCH_SIZES:
        note("%s", sizes ? sizes : "");
        break;
    case NOTICE_RANGE_RETRIED:
        note("range %05X: %s; trying again in %.1f s", prefix, notice->detail, notice->seconds);
        break;
    case NOTICE_RANGE_PUT_OFF:
        note("range %05X: %s; putting it off until the end", prefix, notice->detail);
        break;
    case NOTICE_RANGE_FAILED:
        note("range %05X: %s", prefix, notice->detail);
        break;
    case NOTICE_RANGE_MISSING:
        note("warning: range %05X is missing, and its passwords are not refused", prefix);
        break;
    case NOTICE_ASKING_AGAIN:
        note("asking again for %s that failed", COUNTED(notice->count, "range"));
        break;
    case NOTICE_PART_DISCARDED:
        note("%s: is too old, or was begun with other options; starting again", notice->subject);
        break;
    case NOTICE_RESUMING:
        note("resuming: %s of %s ranges are in", WITH_COMMAS(notice->count),
             WITH_COMMAS(notice->total));
        break;
    case NOTICE_PART_KEPT:
        note("%s is unchanged; the same command goes on from %s", notice->subject, notice->detail);
        break;
    default:
        break;
    }
}

void print_notice(const struct notice *notice, enum verbosity verbosity)
{
    if (verbosity == SHOW_ALL)
        print_report(notice);
    print_about_reading(notice);
    print_about_filter(notice);
    print_about_fetching(notice);
}

static void print_any(void *context, const struct notice *notice)
{
    (void)context;
    print_notice(notice, SHOW_ALL);
}

static void print_warning(void *context, const struct notice *notice)
{
    (void)context;
    print_notice(notice, SHOW_WARNINGS);
}

struct listener notice_printer(enum verbosity verbosity)
{
    if (verbosity == SHOW_ALL)
        return (struct listener){.hear = print_any, .wants_progress = true};
    return (struct listener){.hear = print_warning};
}
