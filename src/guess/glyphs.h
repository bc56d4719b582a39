/* SPDX-License-Identifier: BSD-3-Clause */
/* A string as the model reads it: folded characters that remember their disguises. */
#ifndef BLOOMPW_GUESS_GLYPHS_H
#define BLOOMPW_GUESS_GLYPHS_H

#include "guess/piece.h"

#include <string.h>

/* One byte of input folds to two characters at most; longer expansions are left as typed. */
enum { GLYPHS_MAX = 2 * PASSWORD_MAX };

/* Any few characters are some short word in disguise, so a disguise needs a word of some length. */
enum { DISGUISED_MIN = 4 };

/* Where some of Unicode's blocks begin. */
enum {
    ACCENTS = 0x300,
    GREEK = 0x370,
    ARMENIAN = 0x530,
    MORE_LATIN = 0x1E00,
    FIRST_IDEOGRAPH = 0x2E80
};

enum glyph_class { CLASS_LETTER, CLASS_DIGIT, CLASS_SYMBOL };

enum { LOOK_ALIKES = 2 };

struct glyph {
    int32_t folded;
    int32_t typed;                /* 0 for the second half of an expansion */
    int32_t bare;                 /* bare_letter() of `folded` */
    int32_t key;                  /* `folded`, without the shift that makes "!" of "1" */
    char looks_like[LOOK_ALIKES]; /* the letters it may stand for, or 0 */
    char second_twin;             /* beside `bare`, as the v of a Greek nu; or 0 */
    uint8_t class;
    bool upper : 1;
    bool is_mark : 1;
    bool is_of_sign : 1; /* it was typed as a symbol, such as the trade mark sign */
    /* The rest are for the estimate alone, and widen no ban. */
    bool hides_vowel : 1; /* it may stand for any */
    bool ends_key : 1;    /* it may have come from one key with the glyph before it */
    bool is_inside : 1;   /* a digit of a number that has a letter on both sides */
    bool is_plain : 1;    /* a letter that can only be itself */
    bool is_habit : 1;    /* it is an echo, as the glyphs just before it have them too */
    char latin_key[2];    /* what its key gives on a Latin layout, or 0; the second, with the next
                             glyph */
    /* glyphs_set_costs() fills in these, and the two flags above. */
    int16_t cost;         /* as an unexplained character at this place */
    int16_t echo_cost;    /* as the one before it, typed again; 0 if it is another */
    int16_t opening_cost; /* of any piece that begins here, for the change of class */
    int16_t letters_before, capitals_before; /* in the whole string */
};

struct glyphs {
    int count;
    struct glyph at[GLYPHS_MAX];
};

/* Reads at most PASSWORD_MAX bytes. `room` is scratch space that the caller wipes. */
void glyphs_read(struct glyphs *glyphs, const char *bytes, size_t size, struct text *room);

/* Writes what a character folds to, and returns how many that is: none, one or two. */
enum { FOLDED_ROOM = 20 };
int fold_point(int32_t typed, int32_t parts[FOLDED_ROOM]);

/* For a folded character. */
static inline bool is_latin(int32_t point)
{
    return point >= 'a' && point <= 'z';
}

/* `set` is in ASCII. */
static inline bool is_one_of(int32_t point, const char *set)
{
    return point > 0 && point < 0x80 && strchr(set, point);
}

enum glyph_class class_of(int32_t point);

/* An accent that no letter has taken up, as that of a folded İ. Its class is that of symbols. */
bool is_accent(int32_t point);

/* A mark of any script that stands above, below or round its letter, and takes no room. */
bool is_mark(int32_t point);

/* A symbol that folds to letters, such as the trade mark sign. */
bool is_sign_of_letters(int32_t typed);

/* In lower case, without its accents, and the Latin letter for a twin of one. */
int32_t bare_letter(int32_t point);

#endif
