/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/explain.h"

#include "guess/rule.h"
#include "util/report.h"

#include <stdio.h>
#include <string.h>

static const char *const piece_names[PIECE_KINDS] = {
    [PIECE_CHARACTER] = "unexplained",
    [PIECE_ENDING] = "usual ending",
    [PIECE_WORD] = "known word",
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
    explanation->split.pieces =
        memcpy(explanation->pieces, split->pieces, (size_t)split->count * sizeof *split->pieces);
}

static void print_piece(const struct glyphs *password, struct piece piece)
{
    char bytes[4];

    printf("  %5.1f bits  %-15s\"", (double)piece.cost / BIT, piece_names[piece.kind]);
    for (int i = piece.start; i < piece.end; i++) {
        int32_t typed = password->at[i].typed;
        if (typed != 0)
            fwrite(bytes, 1, text_put(text_is_printable(typed) ? typed : '?', bytes), stdout);
    }
    putchar('"');
    if (piece.source)
        print_line(", in %s", piece.source);
    else
        putchar('\n');
    explicit_bzero(bytes, sizeof bytes);
}

static bool is_blank(const struct glyphs *password, struct piece piece)
{
    return piece.kind == PIECE_CHARACTER && password->at[piece.start].folded == ' ';
}

static void print_conclusion(const struct split *split, const struct settings *settings,
                             const struct verdict *verdict)
{
    int minbits = settings->minbits, floor = minbits - CHANCE_BITS;

    printf("  %5.1f bits  in all", (double)estimate(split) / BIT);
    if (verdict->reason == REASON_LISTED)
        print_line("; the whole of it is on a list%s%s", verdict->listed_in ? ", in " : "",
                   verdict->listed_in ? verdict->listed_in : "");
    else if (verdict->reason != REASON_NONE &&
             (settings->match == MATCH_EXACT || !is_too_cheap(split, minbits)))
        puts("; it is refused whatever it costs");
    else if (settings->match == MATCH_EXACT)
        puts("; it is on no list, and match=exact asks no more");
    else if (estimate(split) >= minbits * BIT)
        printf(", which meets minbits=%d\n", minbits);
    else if (verdict->reason != REASON_NONE)
        printf(", under minbits=%d\n", minbits);
    else
        printf("; it looks random, and a random password needs only %d bits, not minbits=%d\n",
               floor, minbits);
}

void explanation_print(const struct explanation *explanation, const struct settings *settings,
                       const struct verdict *verdict)
{
    const struct split *split = &explanation->split;
    const struct glyphs *password = &explanation->password;

    /* Unexplained characters share a line, and a blank is counted with the piece before it. */
    for (int i = 0; i < split->count;) {
        struct piece piece = split->pieces[i++];

        while (i < split->count &&
               (is_blank(password, split->pieces[i]) ||
                (piece.kind == PIECE_CHARACTER && split->pieces[i].kind == PIECE_CHARACTER))) {
            piece.end = piece.kind == PIECE_CHARACTER ? split->pieces[i].end : piece.end;
            piece.cost += split->pieces[i++].cost;
        }
        print_piece(password, piece);
    }
    if (split->brute_force < split->cost)
        printf("  %5.1f bits  for these pieces; trying every such string is quicker\n",
               (double)split->cost / BIT);
    print_conclusion(split, settings, verdict);
}
