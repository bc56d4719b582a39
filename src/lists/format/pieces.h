/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * Which short pieces of a list's lines are not stored. A long list of passwords with symbols in
 * them falls into nearly every string of three letters, and those would then refuse good passwords.
 */
#ifndef BLOOMPW_LISTS_FORMAT_PIECES_H
#define BLOOMPW_LISTS_FORMAT_PIECES_H

#include "lists/lines.h"

#define FIELD_SEPARATORS "\t,;:|= "

/* From the part of a line that is always stored, to the one that is the first to be left out. */
enum piece_role {
    AS_COLUMN, /* the line, or what lies between separators that nearly every line has */
    AS_FIELD,  /* between other separators */
    AS_PIECE,  /* a word, a part of one, or another spelling */
    PIECE_ROLES,
};

/* One that is all zero leaves nothing out. */
struct piece_rule {
    char regular[sizeof FIELD_SEPARATORS]; /* the separators of columns */
    unsigned left_out[PIECE_ROLES];        /* bit N stands for pieces of N characters of ASCII */
};

/* `text` is the whole list, and is followed by TEXT_PADDING. */
struct piece_rule survey_pieces(struct span text);

/* Of what begins or ends at this character. A line's ends count as a line feed. */
enum piece_role role_at(const struct piece_rule *rule, char bound);

bool is_left_out(const struct piece_rule *rule, struct span piece, enum piece_role role);

/* 0 if nothing is left out. */
unsigned longest_left_out(const struct piece_rule *rule);

#endif
