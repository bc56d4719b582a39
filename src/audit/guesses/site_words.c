/* SPDX-License-Identifier: BSD-3-Clause */
/* The words that this site bans, which its users are the likeliest to have chosen. */
#include "audit/guesses/candidates.h"

#include "lists/format/typed.h"
#include "lists/passwords.h"
#include "policy/settings.h"
#include "site/lists.h"
#include "util/string_lists.h"
#include "util/system.h"

#include <unistd.h>

enum { WORD_MIN = 3, WORD_MAX = 40, WORDS_BYTES_MAX = 8 << 20 };

struct collection {
    struct string_list *words;
    size_t most;
    bool is_cut_short;
};

/* People join the words of a name, and the reader gives that spelling too. */
static bool keep_word(void *context, struct span word)
{
    struct collection *collection = context;
    char text[WORD_MAX + 1];

    if (collection->is_cut_short || word.size < WORD_MIN || word.size > WORD_MAX)
        return !collection->is_cut_short;
    snprintf(text, sizeof text, "%.*s", (int)word.size, word.bytes);
    if (strpbrk(text, " \t") || list_has(collection->words, text))
        return true;
    collection->is_cut_short = collection->words->count == collection->most;
    if (!collection->is_cut_short)
        list_append(collection->words, text);
    return !collection->is_cut_short;
}

static void keep_reading(void *context, struct span reading)
{
    keep_word(context, reading);
}

static void read_setting(struct collection *collection, const struct string_list *values)
{
    struct typed_reader reader = {.lines = 0};

    for (size_t i = 0; i < values->count; i++)
        for (const char *line = values->items[i]; *line; line += strspn(line, "\n")) {
            struct span text = {.bytes = line, .size = strcspn(line, "\n")};

            if (text_is_utf8(text.bytes, text.size))
                read_typed_line(&reader, text, keep_reading, collection);
            line += text.size;
        }
}

static void hear(void *listener, const struct notice *notice)
{
    if (notice->kind == NOTICE_LIST_FAILED)
        notify(listener, NOTICE_WORDS_UNREAD, .detail = notice->detail);
}

void read_site_words(struct string_list *words, size_t most, struct listener listener)
{
    struct collection collection = {.words = words, .most = most};
    struct list_options options = {.format = FORMAT_AUTO};
    struct site site AUTO(site_free) = {.directory = LISTS_DIR,
                                        .listener = {.hear = hear, .context = &listener}};
    struct error error = {.text = ""};
    struct settings settings AUTO(settings_free) = {0};

    settings_load(&settings,
                  &(struct settings_source){.trust.owner = geteuid(), .every_group = true});
    read_setting(&collection, &settings.badwords);
    read_setting(&collection, &settings.deny_containing);
    read_setting(&collection, &settings.denied_lines);
    if (settings.fault.kind != FAULT_NONE)
        error_set_fault(&error, &settings.fault);
    if (!is_absent(LISTS_DIR))
        site_read(&site, &error);
    /* The short lists come first: a site's own words are few, and a leak is long. */
    for (uint64_t limit = 1 << 10, below = 0; below <= WORDS_BYTES_MAX; below = limit, limit *= 8)
        for (const struct site_filter *filter = site.first; filter; filter = filter->next)
            for (size_t i = 0; i < filter->count && !collection.is_cut_short; i++)
                if (input_size(filter->lists[i].path, false) - below - 1 < limit - below)
                    read_passwords(filter->lists[i].path, site_options(options), keep_word, &collection, &error);
    if (error.text[0])
        notify(&listener, NOTICE_WORDS_UNREAD, .detail = error.text);
    if (collection.is_cut_short)
        notify(&listener, NOTICE_WORDS_CUT_SHORT, .count = most);
}
