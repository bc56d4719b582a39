/* SPDX-License-Identifier: BSD-3-Clause */
#include "suggest/suggest.h"

#include "filter/bytes.h"
#include "policy/checks.h"
#include "policy/conffile.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>

enum { LIST_MIN = 1024, WORD_BYTES_MAX = 15, SAMPLES = 16, STYLES = 6 };

struct word_list {
    char *text, **words;
    uint32_t count;
};

/* That the words rise shows that they differ, on which the count of bits rests. */
static bool read_words(struct word_list *list, const char *path, const struct trust *trust,
                       struct fault *fault)
{
    char *rest = list->text = conffile_read(path, trust, fault);

    if (!rest)
        return false;
    list->words = calloc(strlen(rest) / 2 + 1, sizeof *list->words);
    if (!list->words)
        return fault_set(fault, FAULT_SYSTEM, path);
    for (char *word; rest && (word = strsep(&rest, "\n")) && (*word || rest);) {
        if (!*word || strlen(word) > WORD_BYTES_MAX || strchr(word, ' ') ||
            (list->count > 0 && strcmp(list->words[list->count - 1], word) >= 0))
            return fault_set(fault, FAULT_WORDS, path);
        list->words[list->count++] = word;
    }
    return list->count >= LIST_MIN || fault_set(fault, FAULT_WORDS, path);
}

/* The banned terms that are short enough to be in a word of the list. */
struct short_terms {
    struct short_term {
        uint64_t letters; /* a bit for each, by its number modulo 64 */
        struct term term;
        int32_t points[4 * WORD_BYTES_MAX];
    } * at;
    size_t count, capacity;
    bool out_of_memory;
};

static void keep_short_term(void *context, const struct term *term)
{
    struct short_terms *terms = context;

    if ((size_t)term->count > COUNT_OF(terms->at->points))
        return;
    if (terms->count == terms->capacity) {
        void *at = reallocarray(terms->at, 2 * terms->capacity + 16, sizeof *terms->at);

        terms->out_of_memory |= !at;
        if (!at)
            return;
        terms->at = at;
        terms->capacity = 2 * terms->capacity + 16;
    }

    struct short_term *kept = &terms->at[terms->count++];
    *kept = (struct short_term){.term = *term};
    for (int i = 0; i < term->count; i++) {
        kept->points[i] = term->points[i];
        if (term->points[i] != TERM_BREAK)
            kept->letters |= UINT64_C(1) << term->points[i] % 64;
    }
}

struct word_check {
    struct text room;
    struct glyphs word;
    struct term_reader reader;
    struct ban_search search;
};

static bool is_denied(struct word_check *check, const struct short_terms *terms, const char *word)
{
    uint64_t letters = 0;

    glyphs_read(&check->word, word, strlen(word), &check->room);
    ban_search_begin(&check->search, &check->word);
    for (const struct glyph *at = check->word.at; at < check->word.at + check->word.count; at++)
        letters |= UINT64_C(1) << at->bare % 64 | UINT64_C(1) << at->looks_like[0] % 64 |
                   UINT64_C(1) << at->looks_like[1] % 64;
    for (struct short_term *kept = terms->at; kept < terms->at + terms->count; kept++) {
        if (kept->letters & ~letters)
            continue;
        kept->term.points = kept->points;
        if (breaks_ban(&check->search, &kept->term))
            return true;
    }
    return false;
}

/* Drawing again would not do: a short denied word may be in most passphrases. */
static bool drop_denied(struct word_list *list, const struct settings *settings, const char *path,
                        struct fault *fault)
{
    struct word_check *check = malloc(sizeof *check);
    struct short_terms terms = {.count = 0};
    uint32_t kept = 0;

    if (!check)
        return fault_set(fault, FAULT_SYSTEM, path);
    term_reader_begin(&check->reader, &check->room, keep_short_term, &terms);
    read_denied_terms(&check->reader, settings);
    term_reader_end(&check->reader);
    if (terms.out_of_memory || check->reader.out_of_memory)
        fault_set(fault, FAULT_SYSTEM, path);
    for (uint32_t i = 0; i < list->count; i++)
        if (terms.count == 0 || !is_denied(check, &terms, list->words[i]))
            list->words[kept++] = list->words[i];
    list->count = kept;
    free(terms.at);
    free(check);
    return kept >= LIST_MIN || fault_set(fault, FAULT_NO_PHRASE, path);
}

static bool draw(const struct word_list *list, int words, char *text, struct fault *fault)
{
    /* With 64 bits for each, the remainder's bias is under one part in 2^40. */
    uint64_t numbers[SUGGEST_WORDS_MAX];
    ssize_t size;

    do
        size = getrandom(numbers, sizeof numbers, 0);
    while (size < 0 && errno == EINTR);
    if (size != sizeof numbers)
        return fault_set(fault, FAULT_SYSTEM, "the kernel's randomness");
    for (int i = 0; i < words; i++)
        text = stpcpy(stpcpy(text, i > 0 ? " " : ""), list->words[numbers[i] % list->count]);
    explicit_bzero(numbers, sizeof numbers);
    return true;
}

/*
 * Style 1 has a capital in front and a digit at the end. The others do so for each word, and the
 * higher ones repeat the capital ever more often, for rules against a long run of one class.
 */
static void decorate(const char *plain, int style, char out[PASSWORD_MAX + 1])
{
    int period = style > 2 ? STYLES + 1 - style : PASSWORD_MAX, size = 0;

    for (int i = 0, place = 0; plain[i] && size + 2 < PASSWORD_MAX; i++) {
        bool is_capital = style > 0 && place % period == 0 && plain[i] >= 'a' && plain[i] <= 'z';

        out[size++] = (char)(is_capital ? plain[i] - 'a' + 'A' : plain[i]);
        place = style > 1 && plain[i] == ' ' ? 0 : place + 1;
        if (style > 0 && (!plain[i + 1] || (style > 1 && plain[i + 1] == ' ')))
            out[size++] = (char)('2' + (plain[i] + i) % 8);
    }
    out[size] = '\0';
}

/* Keeps one candidate that passes. Returns how many of them did, or -1 with a fault. */
static int sample(const struct settings *settings, const struct filterset *set, const char *user,
                  const struct word_list *list, const struct other_rules *rules,
                  struct suggestion *suggestion)
{
    char plain[sizeof suggestion->text] = "", text[sizeof plain];
    int passed = 0;

    for (int i = 0; i < SAMPLES && suggestion->fault.kind == FAULT_NONE &&
                    draw(list, suggestion->words, plain, &suggestion->fault);
         i++) {
        struct verdict verdict;

        decorate(plain, suggestion->style, text);
        judge_here(settings, set,
                   (struct question){.password = text, .size = strlen(text), .account.user = user},
                   &verdict);
        if (settings->on_error == ON_ERROR_DENY)
            fault_keep(&suggestion->fault, &verdict.fault);
        if (verdict.reason == REASON_NONE && (!rules || rules->accept(rules->context, text)) &&
            passed++ == 0)
            memcpy(suggestion->text, text, strlen(text) + 1);
    }
    explicit_bzero(plain, sizeof plain);
    explicit_bzero(text, sizeof text);
    return suggestion->fault.kind == FAULT_NONE ? passed : -1;
}

bool suggest(const struct settings *settings, const struct filterset *set, const char *user,
             int words, const struct other_rules *rules, struct suggestion *suggestion)
{
    struct word_list list = {.count = 0};
    char path[PATH_MAX];
    int passed = 0;

    *suggestion = (struct suggestion){.words = (words > 0 ? words : SUGGEST_WORDS_DEFAULT) - 1};
    if (settings->on_error == ON_ERROR_DENY)
        suggestion->fault = set->fault;
    filterset_data_path(set, &settings->trust, SUGGEST_NAME, path);
    if (!read_words(&list, path, &settings->trust, &suggestion->fault) ||
        !drop_denied(&list, settings, path, &suggestion->fault) || list.count == 0)
        passed = -1;
    /* Where most are refused, those that pass are a small and unknown part of all. */
    while (passed >= 0 && passed < SAMPLES / 2 && ++suggestion->words <= SUGGEST_WORDS_MAX)
        for (int style = 0; style < (rules ? STYLES : 1) && passed >= 0 && passed < SAMPLES / 2;
             style++) {
            suggestion->style = style;
            passed = sample(settings, set, user, &list, rules, suggestion);
        }
    if (passed >= SAMPLES / 2)
        suggestion->bits = suggestion->words * log2(list.count) + log2((double)passed / SAMPLES);
    else
        fault_set(&suggestion->fault, FAULT_NO_PHRASE, path);
    free(list.words);
    free(list.text);
    return suggestion->fault.kind == FAULT_NONE;
}
