/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/explain.h"

#include "guess/rule.h"

#include <stdio.h>
#include <string.h>

static const char *const piece_names[PIECE_KINDS] = {
    [PIECE_CHARACTER] = "unexplained",
    [PIECE_LETTERS] = "word-like",
    [PIECE_WORD] = "list entry",
    [PIECE_ENTRY] = "list entry",
    [PIECE_DATE] = "date",
    [PIECE_KEYBOARD] = "keyboard walk",
    [PIECE_SEQUENCE] = "sequence",
    [PIECE_REPEAT] = "repetition",
    [PIECE_HOST] = "host name",
    [PIECE_BADWORD] = "forbidden word",
    [PIECE_GECOS] = "holder's name",
    [PIECE_USER] = "account name",
    [PIECE_OLD] = "old password",
    [PIECE_DENIED] = "forbidden word",
};

void explanation_keep(void *context, const struct glyphs *password, const struct split *split)
{
    struct explanation *explanation = context;

    explanation->password = *password;
    explanation->split = *split;
}

static void print_piece(const struct glyphs *password, struct piece piece)
{
    char bytes[4];

    printf("  %5.1f bits  %-15s\"", (double)piece.cost / BIT, piece_names[piece.kind]);
    for (int i = piece.start; i < piece.end; i++) {
        int32_t typed = password->at[i].typed;
        if (typed != 0)
            fwrite(bytes, 1, text_put(typed < ' ' || typed == 0x7F ? '?' : typed, bytes), stdout);
    }
    puts("\"");
    explicit_bzero(bytes, sizeof bytes);
}

void explanation_print(const struct explanation *explanation, const struct settings *settings,
                       enum reason reason)
{
    const struct split *split = &explanation->split;

    for (int i = 0; i < split->count;) {
        struct piece piece = split->pieces[i++];

        while (piece.kind == PIECE_CHARACTER && i < split->count &&
               split->pieces[i].kind == PIECE_CHARACTER) {
            piece.cost += split->pieces[i].cost;
            piece.end = split->pieces[i++].end;
        }
        print_piece(&explanation->password, piece);
    }
    if (split->brute_force < split->cost)
        printf("  %5.1f bits  saved by trying every string of this length and alphabet\n",
               (double)(split->brute_force - split->cost) / BIT);
    printf("  %5.1f bits  in all", (double)estimate(split) / BIT);
    if (reason == REASON_LISTED)
        puts("; the whole of it is on a list");
    else if (reason != REASON_NONE &&
             (settings->match == MATCH_EXACT || !is_too_cheap(split, settings->minbits)))
        puts("; it is refused whatever it costs");
    else if (settings->match == MATCH_EXACT)
        puts("; it is on no list, and match=exact asks no more");
    else if (estimate(split) >= settings->minbits * BIT)
        printf(", which meets minbits=%d\n", settings->minbits);
    else if (reason != REASON_NONE)
        printf(", under minbits=%d\n", settings->minbits);
    else
        printf(", less than %d under minbits=%d, and less than %d under brute force (%.1f bits)\n",
               CHANCE_BITS, settings->minbits, MARGIN_BITS, (double)split->brute_force / BIT);
}
