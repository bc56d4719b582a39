/* SPDX-License-Identifier: BSD-3-Clause */
/* Which reason is true of a password that is too cheap. */
#include "policy/checks.h"

#include "guess/rule.h"

enum { LONG_WORD_MIN = 6, LETTER_OR_DIGIT_COST = 6 * BIT };
enum { SHORT_WORD_BITS = 18 }; /* with disguises, very many strings are some short word */
enum { CHOICE_MIN = 4 };       /* a shorter word in the middle of a run is there by chance */

enum reason reason_for_kind(enum piece_kind kind)
{
    static const enum reason reasons[PIECE_KINDS] = {
        [PIECE_WORD] = REASON_DISGUISED,    [PIECE_DATE] = REASON_DATE,
        [PIECE_KEYBOARD] = REASON_KEYBOARD, [PIECE_SEQUENCE] = REASON_SEQUENCE,
        [PIECE_REPEAT] = REASON_REPEAT,     [PIECE_ENTRY] = REASON_DISGUISED,
        [PIECE_HOST] = REASON_HOST,         [PIECE_BADWORD] = REASON_BADWORD,
        [PIECE_GECOS] = REASON_GECOS,       [PIECE_USER] = REASON_USER,
        [PIECE_OLD] = REASON_OLD,           [PIECE_DENIED] = REASON_CONTAINS,
    };

    return reasons[kind];
}

/* How much of the password each reason explains. */
struct shares {
    int of[REASONS];  /* in glyphs */
    int words;        /* pieces that are words or entries */
    int longest_word; /* of those, by word_length() */
    bool has_phrase;  /* one of them has a blank in it */
};

static int count_letters(const struct glyphs *password, int start, int end)
{
    int letters = 0;

    for (int i = start; i < end; i++)
        letters += password->at[i].class == CLASS_LETTER;
    return letters;
}

/* How many glyphs surely spell the word. A symbol or a number may only interrupt it. */
static int word_length(const struct glyphs *password, const struct piece *word)
{
    int length = 0;

    for (int i = word->start; i < word->end; i++)
        length += password->at[i].class == CLASS_LETTER ||
                  (password->at[i].class == CLASS_DIGIT && !glyphs_cut_a_run(password, i) &&
                   !glyphs_cut_a_run(password, i + 1));
    return length;
}

static bool has_blank(const struct glyphs *password, const struct piece *piece)
{
    for (int i = piece->start; i < piece->end; i++)
        if (password->at[i].folded == ' ')
            return true;
    return false;
}

/* A very short word that begins or ends in the middle of a run. */
static bool is_there_by_chance(const struct glyphs *password, const struct piece *word)
{
    return word->end - word->start < CHOICE_MIN &&
           (glyphs_cut_a_run(password, word->start) || glyphs_cut_a_run(password, word->end));
}

static void count_word(struct shares *shares, const struct glyphs *password,
                       const struct piece *word)
{
    if (has_blank(password, word))
        shares->has_phrase = true;
    if (is_there_by_chance(password, word))
        return;
    shares->of[REASON_DISGUISED] += word->end - word->start;
    shares->longest_word = larger(shares->longest_word, word_length(password, word));
    if (count_letters(password, word->start, word->end) > 1)
        shares->words++;
}

static struct shares measure(const struct glyphs *password, const struct split *split)
{
    struct shares shares = {.words = 0};

    for (const struct piece *piece = split->pieces; piece < split->pieces + split->count; piece++) {
        enum reason reason = reason_for_kind(piece->kind);

        if (reason == REASON_DISGUISED)
            count_word(&shares, password, piece);
        else
            shares.of[reason] += piece->end - piece->start;
    }
    return shares;
}

/* The reason from `first` to `last` that explains most. Of two that tie, it is the later. */
static enum reason largest_share(const struct shares *shares, enum reason first, enum reason last)
{
    enum reason largest = first;

    for (enum reason reason = first; reason <= last; reason++)
        if (shares->of[reason] >= shares->of[largest])
            largest = reason;
    return largest;
}

/* A name weighs twice as much as a word, and four times as much as a pattern. */
static bool is_based_on(const struct shares *shares, enum reason name, enum reason pattern)
{
    return shares->of[name] > 0 && 2 * shares->of[name] >= shares->of[REASON_DISGUISED] &&
           4 * shares->of[name] >= shares->of[pattern];
}

/* Do words make up a third of the password, and two thirds of its letters? */
static bool is_made_of_words(const struct shares *shares, const struct glyphs *password)
{
    int share = shares->of[REASON_DISGUISED];

    return share > 0 && 3 * share >= password->count &&
           3 * share >= 2 * count_letters(password, 0, password->count);
}

/* Does the pattern cover half of the password, and matter more than its words? */
static bool is_mostly(const struct shares *shares, const struct glyphs *password,
                      enum reason pattern)
{
    if (2 * shares->of[pattern] < password->count)
        return false;
    return pattern == REASON_REPEAT || !is_made_of_words(shares, password) ||
           shares->of[pattern] > 2 * shares->of[REASON_DISGUISED];
}

/* Has it nothing but letters, blanks and commas? */
static bool is_plain(const struct glyphs *password)
{
    for (const struct glyph *at = password->at; at < password->at + password->count; at++)
        if (at->class != CLASS_LETTER && at->folded != ' ' && at->folded != ',')
            return false;
    return true;
}

static enum reason reason_for_words(const struct glyphs *password, const struct split *split,
                                    const struct shares *shares)
{
    if (split->longest_word == password->count && is_plain(password))
        return REASON_WORD;
    if (shares->words < 2 || split->longest_word >= shares->of[REASON_DISGUISED])
        return REASON_DISGUISED;
    if (shares->has_phrase)
        return REASON_PHRASE;
    return REASON_JOINED;
}

/* Small letters, capitals, digits and symbols are the four kinds. */
static int count_kinds(const struct glyphs *password)
{
    bool has_class[CLASS_SYMBOL + 1] = {false}, has_capital = false;

    for (const struct glyph *at = password->at; at < password->at + password->count; at++) {
        if (at->upper)
            has_capital = true;
        else
            has_class[at->class] = true;
    }
    return has_capital + has_class[CLASS_LETTER] + has_class[CLASS_DIGIT] + has_class[CLASS_SYMBOL];
}

/* For a password of which no kind of piece explains much. */
static enum reason reason_for_the_unexplained(const struct glyphs *password,
                                              const struct split *split, int minbits)
{
    if (split->brute_force < (minbits - CHANCE_BITS) * BIT && count_kinds(password) <= 2)
        return REASON_LENGTH;
    return REASON_GUESSABLE;
}

/*
 * Would a random string often be explained as well? A part of one is often some word or pattern,
 * and saves a few bits. A long word is there less often, and the whole of it seldom is one piece.
 */
static bool is_luck(const struct glyphs *password, const struct split *split,
                    const struct shares *shares)
{
    /* Most symbols can be a disguise, so what they add to brute force is saved in any case. */
    int saving = smaller(split->brute_force, password->count * LETTER_OR_DIGIT_COST) - split->cost;

    if (split->count == 1)
        return saving <= 0;
    if (shares->longest_word >= LONG_WORD_MIN)
        return saving < CHANCE_BITS * BIT;
    if (shares->of[REASON_DISGUISED] > 0)
        return saving < SHORT_WORD_BITS * BIT;
    return saving < MARGIN_BITS * BIT;
}

enum reason reason_for_split(const struct glyphs *password, const struct split *split, int minbits)
{
    struct shares shares = measure(password, split);
    enum reason name = largest_share(&shares, REASON_HOST, REASON_OLD);
    enum reason pattern = largest_share(&shares, REASON_DATE, REASON_REPEAT);

    if (is_based_on(&shares, name, pattern))
        return name;
    if (is_luck(password, split, &shares))
        return reason_for_the_unexplained(password, split, minbits);
    if (is_mostly(&shares, password, pattern))
        return pattern;
    if (is_made_of_words(&shares, password))
        return reason_for_words(password, split, &shares);
    return reason_for_the_unexplained(password, split, minbits);
}
