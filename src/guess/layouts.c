/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/layouts.h"

#include "filter/bytes.h"

#include <wchar.h>

static const char latin[] = "qwertyuiop[]asdfghjkl;'zxcvbnm,./`@#$^&?";

/* What each of those keys gives. A space stands where it gives the same, or nothing by itself. */
static const wchar_t layouts[][sizeof latin] = {
    /* Russian */
    L"йцукенгшщзхъфывапролджэячсмитьбю.ё\" ;:?,",
    /* Greek */
    L";ςερτυθιοπ  ασδφγηξκλ  ζχψωβνμ          ",
    /* Hebrew, by number, since an editor would show it from right to left */
    L"/'\u05E7\u05E8\u05D0\u05D8\u05D5\u05DF\u05DD\u05E4  \u05E9\u05D3"
    L"\u05D2\u05DB\u05E2\u05D9\u05D7\u05DC\u05DA\u05E3,\u05D6\u05E1\u05D1\u05D4\u05E0"
    L"\u05DE\u05E6\u05EA\u05E5.       ",
    /* Arabic, likewise */
    L"\u0636\u0635\u062B\u0642\u0641\u063A\u0639\u0647\u062E\u062D\u062C\u062F\u0634\u0633"
    L"\u064A\u0628\u0644\u0627\u062A\u0646\u0645\u0643\u0637\u0626\u0621\u0624\u0631 "
    L"\u0649\u0629\u0648\u0632\u0638\u0630      ",
};

/* The Arabic layout's B gives these two letters. */
enum { LAM = 0x644, ALEF = 0x627, FINAL_SIGMA = 0x3C2 };

/* The key's place in the table, or NULL. Folding loses the final sigma, which has its own key. */
static const wchar_t *key_on(const wchar_t *layout, const struct glyph *glyph)
{
    if (glyph->folded <= ' ')
        return NULL;
    if (glyph->typed == FINAL_SIGMA)
        return wcschr(layout, FINAL_SIGMA);
    return wcschr(layout, (wchar_t)glyph->folded);
}

/* That of the first letter which one of them has, or NULL. */
static const wchar_t *layout_of(const struct glyphs *glyphs)
{
    for (const struct glyph *glyph = glyphs->at; glyph < glyphs->at + glyphs->count; glyph++)
        for (size_t i = 0;
             glyph->class == CLASS_LETTER && glyph->folded > 'z' && i < COUNT_OF(layouts); i++)
            if (key_on(layouts[i], glyph))
                return layouts[i];
    return NULL;
}

void find_latin_keys(struct glyphs *glyphs)
{
    const wchar_t *layout = layout_of(glyphs);

    for (int i = 0; layout && i < glyphs->count; i++) {
        struct glyph *glyph = &glyphs->at[i];
        const wchar_t *key = key_on(layout, glyph);

        if (key)
            glyph->latin_key[0] = latin[key - layout];
        if (i > 0 && glyph->folded == ALEF && glyph[-1].folded == LAM) {
            glyph[-1].latin_key[1] = 'b';
            glyph->ends_key = true;
        }
    }
}
