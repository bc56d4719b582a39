/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/guesses/shipped.h"

#include "audit/guesses/model_words.h"
#include "audit/guesses/tables.h"
#include "lists/lines.h"
#include "paths.h"
#include "policy/filterset.h"
#include "util/memory.h"
#include "util/system.h"
#include "util/units.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define LIST_NAME "audit.txt"
#define TABLES_NAME "guesses.txt"

enum { FILE_BYTES_MOST = 256 << 20, SHORT_WORD_MAX = 3 };

/* As a word to build on, a password's rank matters less. */
enum { WORD_BITS_MIN = 3 };

/* The list's first entries are passwords by their rank. Further on, its order means little. */
enum { RANKED_ENTRIES = 1 << 15, LISTED_BITS_MAX = 16 };

/*
 * Most hosts ask for eight characters, so a shorter password counts for less, unless it is among
 * the very commonest.
 */
enum { USUAL_MINIMUM = 8, COMMONEST = 16, TOO_SHORT_BITS = 3 };

/*
 * The model's costs are for explaining passwords. Its cheapest words are too common to be chosen,
 * and it makes rare ones dear so that they explain no random string.
 */
enum {
    MODEL_BITS_MIN = 12,
    RARE_BITS = 14,
    MODEL_BITS_MAX = 16,
    PHRASE_BITS = 2,
    OTHER_SCRIPT_BITS = 5
};

char *shipped_path(const char *name)
{
    char *installed AUTO_FREE = format_string(DATA_DIR "/%s", name);
    char *self AUTO_FREE = is_absent(installed) ? realpath("/proc/self/exe", NULL) : NULL;
    char *directory AUTO_FREE = directory_of(self ? self : installed);
    char *beside AUTO_FREE = format_string("%s/%s", directory, name);

    return format_string("%s", access(beside, F_OK) == 0 ? beside : installed);
}

bool has_thin_data(void)
{
    char *path AUTO_FREE = shipped_path(MISSING_NAME);
    struct stat status;

    return stat(path, &status) == 0 && status.st_size > 1; /* more than an empty line */
}

/* The whole of a text file, for the caller to free; or NULL. */
static char *read_text(const char *path, struct error *error)
{
    FILE *file AUTO_CLOSE = fopen(path, "re");
    struct stat status;

    if (!file || fstat(fileno(file), &status) != 0) {
        error_set_errno(error, "%s", path);
        return NULL;
    }

    size_t size = (size_t)least_of((uint64_t)status.st_size, FILE_BYTES_MOST);
    char *text = allocate(size + 1, 1);

    if (size > 0 && fread(text, 1, size, file) == size && strlen(text) == size &&
        text[size - 1] == '\n')
        return text;
    error_set(error, "%s: damaged: not whole lines of text", path);
    free(text);
    return NULL;
}

bool read_shipped_list(struct texts *list, struct error *error)
{
    char *path AUTO_FREE = shipped_path(LIST_NAME), *text AUTO_FREE = read_text(path, error);

    for (const char *line = text; line && *line; line = strchr(line, '\n') + 1) {
        struct span entry = span_between(line, strchr(line, '\n'));

        if (entry.size > 0 && !is_comment(entry))
            texts_add(list, entry);
    }
    return text;
}

void stock_add_listed(struct stock *stock, const struct texts *list)
{
    struct part *listed = stock_part(stock, "listed");

    for (size_t rank = 0; rank < list->count; rank++) {
        struct span entry = texts_at(list, rank);
        unsigned bits = bits_of_rank(rank);

        if (rank >= COMMONEST && entry.size < USUAL_MINIMUM)
            bits += TOO_SHORT_BITS;
        stock_add(stock, listed, (unsigned)least_of(bits, LISTED_BITS_MAX), entry);
    }
    stock_add_recipe(stock,
                     (struct recipe){.heads = stock_part(stock, "nothing"), .tails = listed});
}

struct word_parts {
    struct stock *stock;
    struct part *word, *brief, *other;
};

static void add_word(const struct word_parts *parts, struct span word, unsigned bits)
{
    char joined[WORD_BYTES_MAX];
    struct part *part = parts->word;
    size_t size = 0;

    if (word.size >= sizeof joined)
        return;
    for (const char *at = word.bytes; at < word.bytes + word.size; at++) {
        if (*at != ' ')
            joined[size++] = *at;
        if (*at != ' ' && (*at & 0x80) == 0 && (*at < 'a' || *at > 'z'))
            part = parts->other;
    }
    if (part == parts->word && size <= SHORT_WORD_MAX)
        part = parts->brief;
    bits += size < word.size ? PHRASE_BITS : 0;
    bits += text_is_ascii(joined, size) ? 0 : OTHER_SCRIPT_BITS;
    if (size > 0)
        stock_add(parts->stock, part, bits, span_of(joined, size));
}

static void take_model_word(void *parts, const char *word, size_t size, unsigned bits)
{
    if (bits > RARE_BITS)
        bits = (bits + RARE_BITS) / 2;
    /* Those that begin so are the ends of addresses. */
    if (size > 0 && word[0] != '.' && word[0] != '@')
        add_word(parts, span_of(word, size),
                 (unsigned)least_of(most_of(bits, MODEL_BITS_MIN), MODEL_BITS_MAX));
}

/* Guesses do no harm whoever wrote them, so the file need not be trusted. */
static bool read_model_file(struct filterset *set, const char *path, struct error *error)
{
    struct fault fault = {.kind = FAULT_NONE};
    struct stat status;
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);

    if (fd < 0 || fstat(fd, &status) != 0)
        fault_set(&fault, FAULT_SYSTEM, path);
    else
        filterset_read_model(set, fd, &status, path, &fault);
    if (fd >= 0)
        close(fd);
    return fault.kind == FAULT_NONE || fail_fault(error, &fault);
}

bool stock_add_words(struct stock *stock, const struct texts *list, struct error *error)
{
    struct word_parts parts = {.stock = stock,
                               .word = stock_part(stock, "word"),
                               .brief = stock_part(stock, "short"),
                               .other = stock_part(stock, "other")};
    struct settings settings AUTO(settings_free) = {0};
    struct filterset set AUTO(filterset_close) = {0};
    char *shipped AUTO_FREE = shipped_path(MODEL_NAME);

    for (size_t rank = 0; rank < list->count && rank < RANKED_ENTRIES; rank++)
        add_word(&parts, texts_at(list, rank), WORD_BITS_MIN + bits_of_rank(rank) * 5 / 8);
    settings_load(&settings, &(struct settings_source){.trust.owner = geteuid()});

    const char *path = list_last(&settings.model, shipped);

    /* "none" is for verdicts; the guesses can still use it. */
    if (!read_model_file(&set, strcmp(path, "none") == 0 ? shipped : path, error))
        return false;
    list_model_words(&set.model, take_model_word, &parts);
    return true;
}

bool stock_add_tables(struct stock *stock, struct error *error)
{
    char *path AUTO_FREE = shipped_path(TABLES_NAME), *text AUTO_FREE = read_text(path, error);
    time_t now = time(NULL);
    struct tm date;

    gmtime_r(&now, &date);
    return text && read_tables(stock, text, path, 1900 + date.tm_year, error);
}
