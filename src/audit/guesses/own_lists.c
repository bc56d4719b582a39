/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/guesses/own_lists.h"

#include "lists/format/typed.h"
#include "policy/settings.h"
#include "util/memory.h"
#include "util/system.h"

#include <stdlib.h>
#include <unistd.h>

/* Takes over `options_text`, which the options may point into. */
static void add(struct own_lists *lists, const char *path, struct password_source source,
                char *options_text)
{
    lists->sources = reallocate(lists->sources, lists->count + 1, sizeof source);
    lists->options_texts = reallocate(lists->options_texts, lists->count + 1, sizeof(char *));
    source.path = format_string("%s", path);
    lists->options_texts[lists->count] = options_text;
    lists->sources[lists->count++] = source;
}

void own_lists_add(struct own_lists *lists, const char *path, struct list_options options)
{
    options.case_sensitive = options.needs_passwords = true;
    add(lists, path, (struct password_source){.options = options}, NULL);
}

static void hear(void *listener, const struct notice *notice)
{
    if (notice->kind == NOTICE_LIST_FAILED)
        notify(listener, NOTICE_WORDS_UNREAD, .detail = notice->detail);
}

static void add_of_filter(struct own_lists *lists, const struct site_filter *filter,
                          struct job_options options, options_reader *read_list_options)
{
    char *text = filter->options_file ? allocate(OPTIONS_BYTES_MAX, 1) : NULL;
    struct error error = {.text = ""};

    if (text && !read_list_options(filter->options_file, text, &options, &error)) {
        notify(&options.lists.listener, NOTICE_WORDS_UNREAD, .detail = error.text);
    } else {
        struct password_source source = {.options = site_options(options.lists),
                                         .is_optional = true};

        source.options.listener = (struct listener){.hear = NULL};
        source.options.passes_over_members = true;
        source.options.takes_only_headings = !text;
        for (size_t i = 0; i < filter->count; i++, text = NULL)
            add(lists, filter->lists[i].path, source, text);
    }
    free(text);
}

void own_lists_add_sites(struct own_lists *lists, const struct job_options *options,
                         options_reader *read_list_options)
{
    struct listener listener = options->lists.listener;
    struct site site AUTO(site_free) = {.directory = LISTS_DIR,
                                        .encoding = options->lists.encoding,
                                        .listener = {.hear = hear, .context = &listener}};
    struct error error = {.text = ""};

    if (!is_absent(LISTS_DIR) && !site_read(&site, &error))
        notify(&listener, NOTICE_WORDS_UNREAD, .detail = error.text);
    for (const struct site_filter *filter = site.first; filter; filter = filter->next)
        if (filter->options_file || strcmp(filter->name, WORDS_FILTER) == 0)
            add_of_filter(lists, filter, *options, read_list_options);
}

void own_lists_free(struct own_lists *lists)
{
    for (size_t i = 0; i < lists->count; i++) {
        free(lists->sources[i].path);
        free(lists->options_texts[i]);
    }
    free(lists->sources);
    free(lists->options_texts);
}

static void keep_reading(void *words, struct span reading)
{
    if (span_trim(reading).size > 0)
        texts_add(words, span_trim(reading));
}

static void read_setting(struct texts *words, const struct string_list *values)
{
    struct typed_reader reader = {.lines = 0};

    for (size_t i = 0; i < values->count; i++) {
        for (const char *line = values->items[i]; *line; line += strspn(line, "\n")) {
            struct span text = {.bytes = line, .size = strcspn(line, "\n")};
            char *western AUTO_FREE = allocate(3, text.size + 1);

            line += text.size;
            if (!text_is_utf8(text.bytes, text.size))
                text = span_of(western, text_from_cp1252(text.bytes, text.size, western));
            read_typed_line(&reader, text, keep_reading, words);
        }
    }
}

void read_words_of_settings(struct texts *words, struct listener listener)
{
    struct settings settings AUTO(settings_free) = {0};
    struct error error = {.text = ""};

    settings_load(&settings,
                  &(struct settings_source){.trust.owner = geteuid(), .every_group = true});
    read_setting(words, &settings.badwords);
    read_setting(words, &settings.deny_containing);
    read_setting(words, &settings.denied_lines);
    if (settings.fault.kind == FAULT_NONE)
        return;
    error_set_fault(&error, &settings.fault);
    notify(&listener, NOTICE_WORDS_UNREAD, .detail = error.text);
}
