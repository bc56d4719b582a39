# SPDX-License-Identifier: BSD-3-Clause
"""How people type words: without accents, in Latin letters, or by the keys that bear the letters."""

import re
import unicodedata


class _Bare(dict[int, str]):
    """A table for str.translate() that takes the accents off Latin letters."""

    def __missing__(self, point: int) -> str:
        first = unicodedata.normalize("NFD", chr(point))[0]
        self[point] = first if "a" <= first <= "z" else chr(point)
        return self[point]


# The same as src/guess/glyphs.c takes for look-alikes.
_BARE = _Bare(str.maketrans({"ł": "l", "ø": "o", "ı": "i", "đ": "d", "\u0307": "", "’": "'"}))
_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "æ": "ae", "ø": "oe", "å": "aa"})

_CYRILLIC = "абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїє"
_RUSSIAN_KEYS = str.maketrans(_CYRILLIC, "f,dult`;pbqrkvyjghcnea[wxio]sm'.zs]'")
_LATIN = "a b v g d e e zh z i j k l m n o p r s t u f h c ch sh sch _ y _ e ju ja i i e"
_OTHER_LATIN = "a b v g d e e zh z i y k l m n o p r s t u f kh ts ch sh shch _ y _ e yu ya i yi ye"
_TRANSLITERATIONS = [
    str.maketrans(dict(zip(_CYRILLIC, (part.strip("_") for part in latin.split()))))
    for latin in (_LATIN, _OTHER_LATIN)
]
_GREEKLISH = str.maketrans(
    dict(
        zip(
            "αβγδεζηθικλμνξοπρστυφχψωάέήίόύώϊϋ",
            "a v g d e z i th i k l m n x o p r s t u f x ps o a e i i o u o i u".split(),
        )
    )
)

# The Korean two-set layout, in Unicode's order of initials, vowels and finals.
_INITIALS = "r r s e e f a q q t t d w w c z x v g".split()
_VOWELS = "k o i o j p u p h hk ho hl y n nj np nl b m ml l".split()
_FINALS = [""] + "r r rt s sw sg e f fr fa fq ft fx fv fg a q qt t t d w c z x v g".split()
_KOREAN_KEYS = {
    0xAC00 + number: _INITIALS[number // 588] + _VOWELS[number // 28 % 21] + _FINALS[number % 28]
    for number in range(19 * 588)
}


def folded(word: str) -> str:
    return word.lower() if word.isascii() else unicodedata.normalize("NFKC", word).casefold()


def bare(word: str) -> str:
    return word if word.isascii() else word.translate(_BARE)


def typed_forms(word: str) -> list[str]:
    """Each way to type a folded word."""
    if word.isascii():
        return [word]
    if "а" <= word[0] <= "ї":
        return [word, word.translate(_RUSSIAN_KEYS), *map(word.translate, _TRANSLITERATIONS)]
    if "ά" <= word[0] <= "ώ":
        return [word, word.translate(_GREEKLISH)]
    if "가" <= word[0] <= "힣":
        return [word.translate(_KOREAN_KEYS)]
    return [bare(word), bare(word.translate(_SPELT_OUT))]


_HEPBURN = {"si": "shi", "ti": "chi", "tu": "tsu", "hu": "fu", "zi": "ji", "di": "ji", "du": "zu"}


def romaji(hiragana: str) -> str:
    """Unicode's name for each sign has its sound. A small one changes its neighbour's."""
    text = ""
    for sign in hiragana:
        *words, sound = unicodedata.name(sign).lower().split()
        text += ("_" if "small" in words else "") + _HEPBURN.get(sound, sound)
    text = re.sub(r"(sh|ch|j)i_y", r"\1", text).replace("i_y", "y")
    return re.sub(r"_tsu(.)", r"\1\1", text).replace("_", "")


def vietnamese_syllables() -> list[str]:
    """Every onset with every rime, without tone marks."""
    onsets = "b c ch d g gh gi h k kh l m n ng ngh nh ph qu r s t th tr v x".split() + [""]
    rimes = """a ac ach ai am an ang anh ao ap at au ay e em en eo ep et eu i ich iem ien ieng iep iet
        ieu im in inh it iu o oa oai oan oang oanh oc oi om on ong op ot u ua uan uat uc ue ui um un
        ung uoc uoi uon uong uot ut uu uy uyen uyet uynh y yen yeu""".split()
    front = ("e", "i", "y")
    return [
        onset + rime
        for onset in onsets
        for rime in rimes
        if (onset not in ("k", "gh", "ngh") or rime.startswith(front))
        and (onset not in ("c", "g", "ng") or not rime.startswith(front))
    ]


_CONTRACTIONS = {
    "do not": "dont",
    "does not": "doesnt",
    "did not": "didnt",
    "cannot": "cant",
    "is not": "isnt",
    "are not": "arent",
    "was not": "wasnt",
    "will not": "wont",
    "it is": "its",
    "i am": "im",
    "i will": "ill",
    "i have": "ive",
    "you are": "youre",
    "you will": "youll",
    "you have": "youve",
    "there is": "theres",
    "that is": "thats",
    "what is": "whats",
    "let us": "lets",
    "going to": "gonna",
    "want to": "wanna",
}


def wordings(phrase: str) -> list[str]:
    """An English phrase as it is, with and without contractions, and without its article."""
    full = short = f" {phrase} "
    for apart, joined in _CONTRACTIONS.items():
        full = full.replace(f" {joined} ", f" {apart} ")
        short = short.replace(f" {apart} ", f" {joined} ")
    forms = {phrase, full.strip(), short.strip()}
    if phrase.startswith(("the ", "a ")) and phrase.count(" ") >= 3:
        forms.add(phrase.split(" ", 1)[1])
    return sorted(forms)
