/* SPDX-License-Identifier: BSD-3-Clause */
/* The list readers. The tuned and the portable path must give the same keys and errors. */
#include "filter/bytes.h"
#include "filter/place.h"
#include "fuzz.h"
#include "lists/reader.h"
#include "lists/tuned/tuned.h"

static enum read_status add_up(void *context, const struct batch *batch, struct error *error)
{
    uint64_t *sum = context;

    (void)error;
    for (size_t i = 0; i < batch->count; i++)
        *sum = mix(*sum ^ batch->keys[i].high) + batch->keys[i].low;
    return READ_GOES_ON;
}

static uint64_t digest_of(char *path, const struct list_options *options)
{
    char *paths[] = {path, NULL};
    struct reader *reader = reader_open(&(struct reader_setup){.paths = paths,
                                                               .options = options,
                                                               .threads = 1,
                                                               .chunk_bytes = CHUNK_BYTES_MIN,
                                                               .wants_lines = false});
    struct error error = {.text = ""};
    uint64_t sum = 0;
    enum read_status status =
        reader_run(reader, &(struct consumer){.context = &sum, .in_order = add_up}, &error);

    require((status == READ_FAILED) == (error.text[0] != '\0'));
    reader_close(reader);
    return sum + key_sha1(error.text, strlen(error.text)).low;
}

/* The first byte chooses the options. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct list_options choices[] = {
        {.format = FORMAT_AUTO},
        {.format = FORMAT_PLAIN, .case_sensitive = true},
        {.format = FORMAT_PLAIN, .kind = KEY_NTLM, .literal = true},
        {.format = FORMAT_COUNT_FIRST, .min_count = 2},
        {.format = FORMAT_COUNT_LAST},
        {.format = FORMAT_SHA1},
        {.format = FORMAT_NTLM},
        {.column = "password", .min_count = 2},
        {.column = "2", .no_quotes = true},
        {.encoding = "UTF-16"},
        {.encoding = "SHIFT_JIS", .column = "2"},
        {.may_be_typed = true, .passes_over_members = true},
        {.may_be_typed = true, .column = "2"},
    };

    if (size == 0)
        return 0;

    struct list_options options = choices[data[0] % COUNT_OF(choices)];
    char *path = as_file(data + 1, size - 1);
    options.temp_dir = ".";

    portable_code_only = false;
    uint64_t tuned = digest_of(path, &options);
    portable_code_only = true;
    require(digest_of(path, &options) == tuned);
    return 0;
}
