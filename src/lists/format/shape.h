/* SPDX-License-Identifier: BSD-3-Clause */
/* Regular shapes in what would otherwise be read as a plain list, or as a dump of hashes. */
#ifndef BLOOMPW_LISTS_FORMAT_SHAPE_H
#define BLOOMPW_LISTS_FORMAT_SHAPE_H

#include "lists/format/plan.h"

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

#endif
