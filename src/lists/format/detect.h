/* SPDX-License-Identifier: BSD-3-Clause */
/* Telling a file's format from its name and its first lines. */
#ifndef BLOOMPW_LISTS_DETECT_H
#define BLOOMPW_LISTS_DETECT_H

#include "lists/format/plan.h"
#include "util/report.h"

/* Fills `prefix` if the name is a range file's, such as "5/B/A/5BAA6.txt.bz2"; else clears it. */
void range_prefix_of(const char *path, char prefix[PREFIX_DIGITS + 1]);

/* Does the text begin with a line of a range reply, or with a whole hash and its count? */
bool looks_like_range(struct span head);

/*
 * Sets the format, and a table's layout; `prefix` and `is_typed` are set already. `head` is
 * whole lines. Where the lines allow two readings it fails, and names the flags that settle it. If
 * a plain list is likelier, it only sets the plan's `doubt`.
 */
bool detect_format(struct span head, const char *name, const struct list_options *options,
                   struct list_plan *plan, struct error *error);

/* False, with the format's name and the way out, if the file is known not to be a list. */
bool check_not_foreign(struct span head, const char *name, const struct list_options *options,
                       struct error *error);

/* What the lines may be, with the flags that settle it; NULL if they look like passwords. */
const char *doubt_about_plain(struct span head);

/* Does it begin as HTML or XML does? */
bool is_markup(struct span head);

/* Is it the password's MD5, SHA-1 or NTLM hash, in hexadecimal? `room` is scratch space. */
bool hash_proves(struct span hash, struct span password, struct text *room);

/* Is it a cracking tool's pot file: are the lines "HASH:password", with hashes that prove it? */
bool is_proven_pot_file(struct span head);

/* Are the "counts" of these "HASH:count" lines more like passwords? */
bool counts_look_like_passwords(struct span head);

/* How sure it is that the file is a spelling dictionary, from 0 to 1. `head` is whole lines. */
double dictionary_likelihood(struct span head, const char *name);

bool has_umlaut_notation(struct span head);

/* The encoding that the .aff file beside a .dic file declares, for the caller to free; or NULL. */
char *affix_file_encoding(const char *name);

/* Is it the number of words with which a .dic file begins? */
bool is_word_count(struct span line);

/* The line's word, which may be left in `room`. It is empty for a comment. */
struct span dictionary_word(struct span line, bool umlaut_notation, char room[2 * PASSWORD_MAX]);

#endif
