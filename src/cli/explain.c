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

/* As it was typed, with "?" for what cannot be shown. The caller wipes it. */
struct piece_text {
    char bytes[4 * GLYPHS_MAX + 1];
};

static const char *text_of(const struct glyphs *password, struct piece piece,
                           struct piece_text *text)
{
    size_t size = 0;

    for (int i = piece.start; i < piece.end; i++) {
        int32_t typed = password->at[i].typed;

        if (typed != 0)
            size += text_put(text_is_printable(typed) ? typed : '?', text->bytes + size);
    }
    text->bytes[size] = '\0';
    return text->bytes;
}

static void print_piece(const struct glyphs *password, struct piece piece)
{
    struct piece_text text;

    printf("  %5.1f bits  %-15s\"%s\"", (double)piece.cost / BIT, piece_names[piece.kind],
           text_of(password, piece, &text));
    if (piece.source)
        print_line(", in %s", piece.source);
    else
        putchar('\n');
    explicit_bzero(&text, sizeof text);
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

/* Unexplained characters are shown together, and a blank is counted with the piece before it. */
static struct piece next_shown(const struct explanation *explanation, int *at)
{
    const struct split *split = &explanation->split;
    struct piece piece = split->pieces[(*at)++];

    for (; *at < split->count; ++*at) {
        struct piece next = split->pieces[*at];
        bool joins = piece.kind == PIECE_CHARACTER && next.kind == PIECE_CHARACTER;

        if (!joins && !is_blank(&explanation->password, next))
            break;
        if (joins)
            piece.end = next.end;
        piece.cost += next.cost;
    }
    return piece;
}

void explanation_print_json(const struct explanation *explanation, struct json *json)
{
    struct piece_text text;

    json_open(json, "pieces", '[');
    for (int at = 0; at < explanation->split.count;) {
        struct piece piece = next_shown(explanation, &at);

        json_open(json, NULL, '{');
        json_string(json, "kind", piece_names[piece.kind]);
        json_string(json, "text", text_of(&explanation->password, piece, &text));
        json_real(json, "bits", (double)piece.cost / BIT);
        json_close(json, '}');
    }
    json_close(json, ']');
    explicit_bzero(&text, sizeof text);
}

void explanation_print(const struct explanation *explanation, const struct settings *settings,
                       const struct verdict *verdict)
{
    const struct split *split = &explanation->split;

    for (int at = 0; at < split->count;)
        print_piece(&explanation->password, next_shown(explanation, &at));
    if (split->brute_force < split->cost)
        printf("  %5.1f bits  for these pieces; trying every such string is quicker\n",
               (double)split->cost / BIT);
    print_conclusion(split, settings, verdict);
}
