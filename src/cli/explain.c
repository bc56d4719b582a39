/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/explain.h"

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

    if (split->count == 0) {
        puts(reason == REASON_LISTED ? "  the whole of it is on a list"
                                     : "  that was clear from the whole, without a split");
        return;
    }
    for (int i = 0; i < split->count;) {
        struct piece piece = split->pieces[i++];

        while (piece.kind == PIECE_CHARACTER && i < split->count &&
               split->pieces[i].kind == PIECE_CHARACTER) {
            piece.cost += split->pieces[i].cost;
            piece.end = split->pieces[i++].end;
        }
        print_piece(&explanation->password, piece);
    }
    printf("  %5.1f bits  in all", (double)split->cost / BIT);
    if (settings->match == MATCH_EXACT)
        puts("; it is on no list, and match=exact asks no more");
    else if (split->cost >= settings->minbits * BIT)
        printf(", which meets minbits=%d\n", settings->minbits);
    else
        printf(", under minbits=%d%s\n", settings->minbits,
               reason == REASON_NONE ? ", but a random choice could split so by chance" : "");
}
