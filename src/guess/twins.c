/* SPDX-License-Identifier: BSD-3-Clause */
#include "guess/twins.h"

#include "filter/bytes.h"

#include <stdlib.h>

/*
 * In order: each folded letter, and the Latin ones that it resembles, that of its capital first.
 * They are the letters that Unicode names "LATIN ... WITH" something that does not decompose, and
 * the Latin, Greek and Cyrillic confusables of UTS #39. tests/tool/test_twins.py derives them.
 */
static const wchar_t twins[][4] = {
    L"\u00F0d", L"\u00F8o", L"\u0111d",  L"\u0127h", L"\u0131i",  L"\u0142l", L"\u0167t",
    L"\u0180b", L"\u0183b", L"\u0185b",  L"\u0188c", L"\u018Cd",  L"\u018Dg", L"\u0192f",
    L"\u0199k", L"\u019Al", L"\u019En",  L"\u01A5p", L"\u01ABt",  L"\u01ADt", L"\u01B4y",
    L"\u01B6z", L"\u01BDs", L"\u01C0il", L"\u01E5g", L"\u0221d",  L"\u0225z", L"\u0234l",
    L"\u0235n", L"\u0236t", L"\u023Cc",  L"\u023Fs", L"\u0240z",  L"\u0247e", L"\u0249j",
    L"\u024Bq", L"\u024Dr", L"\u024Fy",  L"\u0251a", L"\u0253b",  L"\u0255c", L"\u0256d",
    L"\u0257d", L"\u0260g", L"\u0261g",  L"\u0263y", L"\u0266h",  L"\u0268i", L"\u0269il",
    L"\u026Ai", L"\u026Bl", L"\u026Cl",  L"\u026Dl", L"\u026Fw",  L"\u0271m", L"\u0272n",
    L"\u0273n", L"\u0275o", L"\u027Cr",  L"\u027Dr", L"\u027Er",  L"\u0280r", L"\u0282s",
    L"\u0288t", L"\u0289u", L"\u028Bv",  L"\u028Fy", L"\u0290z",  L"\u0291z", L"\u029Dj",
    L"\u02A0q", L"\u03B1a", L"\u03B2b",  L"\u03B5e", L"\u03B6z",  L"\u03B7h", L"\u03B9il",
    L"\u03BAk", L"\u03BCm", L"\u03BDnv", L"\u03BFo", L"\u03C1p",  L"\u03C4t", L"\u03C5yu",
    L"\u03C7x", L"\u03DDf", L"\u03F3j",  L"\u03FBm", L"\u0430a",  L"\u0432b", L"\u0433r",
    L"\u0435e", L"\u043Ak", L"\u043Cm",  L"\u043Dh", L"\u043Eo",  L"\u0440p", L"\u0441c",
    L"\u0442t", L"\u0443y", L"\u0445x",  L"\u0455s", L"\u0456il", L"\u0458j", L"\u0461w",
    L"\u0475v", L"\u04AFy", L"\u04BBh",  L"\u04BDe", L"\u04CFil", L"\u0501d", L"\u050Dg",
    L"\u051Bq", L"\u051Dw", L"\u1D04c",  L"\u1D0Fo", L"\u1D11o",  L"\u1D1Cu", L"\u1D20v",
    L"\u1D21w", L"\u1D22z", L"\u1D26r",  L"\u1D6Cb", L"\u1D6Dd",  L"\u1D6Ef", L"\u1D6Fm",
    L"\u1D70n", L"\u1D71p", L"\u1D72r",  L"\u1D73r", L"\u1D74s",  L"\u1D75t", L"\u1D76z",
    L"\u1D7Bi", L"\u1D7Ci", L"\u1D7Dp",  L"\u1D7Eu", L"\u1D80b",  L"\u1D81d", L"\u1D82f",
    L"\u1D83g", L"\u1D84k", L"\u1D85l",  L"\u1D86m", L"\u1D87n",  L"\u1D88p", L"\u1D89r",
    L"\u1D8As", L"\u1D8Cv", L"\u1D8Dx",  L"\u1D8Ez", L"\u1D8Fa",  L"\u1D91d", L"\u1D92e",
    L"\u1D96i", L"\u1D99u", L"\u1E9Df",  L"\u1EFFy", L"\u2C61l",  L"\u2C65a", L"\u2C66t",
    L"\u2C68h", L"\u2C6Ak", L"\u2C6Cz",  L"\u2C71v", L"\u2C73w",  L"\u2C74v", L"\u2C78e",
    L"\u2C7Ao", L"\uA647i", L"\uA731s",  L"\uA741k", L"\uA743k",  L"\uA745k", L"\uA749l",
    L"\uA74Bo", L"\uA74Do", L"\uA751p",  L"\uA753p", L"\uA755p",  L"\uA757q", L"\uA759q",
    L"\uA75Fv", L"\uA761w", L"\uA78El",  L"\uA791n", L"\uA793c",  L"\uA794c", L"\uA795h",
    L"\uA797b", L"\uA799f", L"\uA79Fu",  L"\uA7A1g", L"\uA7A3k",  L"\uA7A5n", L"\uA7A7r",
    L"\uA7A9s", L"\uA7B5b", L"\uA7B9u",  L"\uA7C8d", L"\uA7CAs",  L"\uAB32e", L"\uAB34e",
    L"\uAB35f", L"\uAB37l", L"\uAB38l",  L"\uAB39l", L"\uAB3Am",  L"\uAB3Bn", L"\uAB3Do",
    L"\uAB3Eo", L"\uAB47r", L"\uAB48r",  L"\uAB49r", L"\uAB4Eu",  L"\uAB52u", L"\uAB53x",
    L"\uAB56x", L"\uAB57x", L"\uAB58x",  L"\uAB59x", L"\uAB5Ay",
};

static int compare(const void *point, const void *row)
{
    return *(const int32_t *)point - (int32_t) * (const wchar_t *)row;
}

const wchar_t *latin_twins(int32_t point)
{
    const wchar_t *row = bsearch(&point, twins, COUNT_OF(twins), sizeof *twins, compare);

    if (!row)
        return L"\0";
    return row + 1;
}
