# SPDX-License-Identifier: BSD-3-Clause
"""What each word and phrase costs to guess."""

import math
from collections import Counter
from collections.abc import Iterable

import ngrams
import sources
from sources import Packages
from spelling import bare, folded, romaji, typed_forms, vietnamese_syllables, wordings
from topics import listed_topics, own_words, series

# An attacker must also guess the language. Without this floor, the short words of so many languages
# would explain random strings. English words and passwords have none.
FOREIGN_BITS_MIN = 12
# Above this, costs go in steps of two. Words that cost the same share their endings in the model.
EXACT_BITS_MAX = 14
ENTRY_BYTES_MAX = 96
TOPIC_LETTERS_MIN = 6  # for a rare word of topics.txt; shorter ones would explain random strings
THREE_WORDS_MIN = 14  # a shorter beginning of a phrase is cheap enough as three words

RANKED = "de_DE nl_NL sv_SE da_DK es_ES pt_BR it_IT fr_FR ro_RO pl_PL tr_TR"
LESS_RANKED = {"ru_RU": 18000, "pt_PT": 12000, "el_GR": 12000, "bg_BG": 12000}
PROSE = "de_DE nl_NL nl_BE es_ES pt_BR fr_FR cs_CZ pl_PL hu_HU"
TRANSLATIONS = "nb fi cs sk hr sl uk hu tr id ms vi ko"
NAMES = (
    "bg cs da de el_GR en es et fi fr hr hu id it ko lt ms nb ne nl pl pt ro ru sk sl sv tr uk vi"
)
WEB = "ces deu eng fra hun ind ita nld pol por spa tur vie"
WEB_GAIN, RARE_GAIN = 10, 22  # bits that such a word must save, to be worth its room
FRAGMENTS, CUT_LENGTH, CUT_BITS_MAX = 3000, 8, 18
WEB_LONGEST, WEB_RARE_LONGEST, WEB_BITS = 12, 8, 22
# Each package's files, those of them with proverbs, and how many runs of words are taken.
FORTUNES = {
    "fortunes-de": ("de/*", "de/sprichworte", 9000),
    "fortunes-es": ("es/*", "es/[pr][re][of][vr]*", 5000),
    "fortunes-it": ("*", "", 2000),
    "fortunes-br": ("brasil", "", 1000),
    "fortunes-pl": ("pl/*", "", 1000),
    "fortunes-cs": ("cs/*", "cs/prislovi", 1000),
}
STRETCH_MIN, STRETCH_MAX = 2, 6
PROVERB_BITS, PROVERB_LETTERS_MAX = 18, 38


class Corpus:
    def __init__(self) -> None:
        self.bits: dict[str, int] = {}

    def add(self, word: str, bits: float, least: int = FOREIGN_BITS_MIN) -> None:
        cost = max(round(bits), least)
        if cost > EXACT_BITS_MAX:
            cost = 2 * round(bits / 2)
        for form in typed_forms(folded(word)):
            # A short word with a high cost would never be the cheapest reading of its letters.
            if (
                cost < min(self.bits.get(form, 99), 4 * len(form) + 3)
                and len(form.encode()) <= ENTRY_BYTES_MAX
            ):
                self.bits[form] = cost

    def add_ranked(
        self, words: list[str], extra_bits: float, least: int = FOREIGN_BITS_MIN
    ) -> None:
        """A word costs its rank, and `extra_bits` for choosing this list."""
        for rank, word in enumerate(words, 1):
            self.add(word, math.log2(rank) + extra_bits, least)

    def add_all(self, words: Iterable[str], bits: float) -> None:
        for word in words:
            self.add(word, bits)

    def add_phrases(self, phrases: list[str]) -> None:
        """People cut a long phrase short, so its beginnings count too."""
        for phrase in phrases:
            for words in map(str.split, wordings(phrase)):
                self.add(" ".join(words), 14)
                for count in range(3, len(words)):
                    beginning = " ".join(words[:count])
                    if count > 3 or len(beginning) >= THREE_WORDS_MIN:
                        self.add(beginning, 18)

    def cost(self, word: str) -> float:
        """As one known word or two, or else as letters."""
        parts = [
            self.bits.get(word[:cut], 99) + self.bits.get(word[cut:], 99) + 3
            for cut in range(2, len(word) - 1)
        ]
        return min(
            self.bits.get(word, 99), self.bits.get(word[:-1], 99) + 4.7, 4.7 * len(word), *parts
        )

    def add_missing(self, costs: dict[str, int], gain: int) -> None:
        """Adds those words, shortest first, that would otherwise cost `gain` bits more."""
        for word in sorted(costs, key=lambda word: (len(word), word)):
            if self.cost(word) >= costs[word] + gain:
                self.add(word, costs[word])


def add_languages(corpus: Corpus, packages: Packages) -> None:
    for locale, count in {**dict.fromkeys(RANKED.split(), 33000), **LESS_RANKED}.items():
        corpus.add_ranked(sources.by_count(sources.onboard(packages, locale))[:count], 2)
    for locale in PROSE.split():
        corpus.add_ranked(sources.faker_prose(packages, locale)[:8000], 2)
    for language in TRANSLATIONS.split():
        corpus.add_ranked(sources.django_translations(packages, language), 5)
    corpus.add_all(sources.hunspell(packages, "hunspell-id", "id_ID"), 17)
    corpus.add_all(
        (word for word in sources.hunspell(packages, "hunspell-hu", "hu_HU") if len(word) <= 9), 18
    )
    for word in map(folded, sources.hunspell(packages, "hunspell-ko", "ko")):
        if len(word) <= 3:
            corpus.add(word, 15 + len(word))
    corpus.add_ranked(sources.pinyin(packages)[:20000], 2)
    corpus.add_all(vietnamese_syllables(), FOREIGN_BITS_MIN)


def add_names(corpus: Corpus, packages: Packages) -> None:
    for locale in NAMES.split():
        corpus.add_all(
            sources.faker_names(packages, locale if "_" in locale else f"{locale}_*"), 14
        )
    corpus.add_ranked(list(map(romaji, sources.japanese_names(packages)))[:12000], 3)
    for rank, names in enumerate(sources.cities(packages), 1):
        corpus.add(names[0], math.log2(rank) + 4)


def add_everyday_words(corpus: Corpus, packages: Packages) -> None:
    """What people see when they choose a password, in every script, and what they work with."""
    messages = sources.django_messages(
        packages, ["Password", "password", "New password", "Welcome,"]
    )
    for word in messages + own_words("words.txt"):
        corpus.add(word, FOREIGN_BITS_MIN)
        corpus.bits[folded(word)] = min(corpus.bits.get(folded(word), 99), FOREIGN_BITS_MIN)
    corpus.add_all((word for word in sources.technical_text(packages) if len(word) > 3), 15)
    for line in own_words("habits.txt"):
        bits, _, words = line.partition(" ")
        for word in words.split(", "):
            corpus.add(word, int(bits), least=1)
    for _, cost, word in listed_topics():
        if cost < FOREIGN_BITS_MIN or len(word) >= TOPIC_LETTERS_MIN:
            corpus.add(word, cost, least=1)


def add_series(corpus: Corpus) -> None:
    """Every short stretch. A longer one is then two or three of them."""
    for kind, _, words in series():
        for items in [words, words[::-1]] if kind == "count" else [words]:
            endless = items * 2 if kind == "round" else items
            for start in range(len(items)):
                for end in range(start + STRETCH_MIN, min(start + STRETCH_MAX, len(endless)) + 1):
                    corpus.add(" ".join(endless[start:end]), FOREIGN_BITS_MIN)


def add_fragments(corpus: Corpus, words: Iterable[str]) -> None:
    """The commonest runs of letters in a language's words, which explain much of an unknown word."""
    counts = Counter(
        word[at : at + size]
        for word in words
        for size in (4, 5, 6)
        for at in range(len(word) - size + 1)
    )
    total = sum(counts.values()) / 3
    for fragment, count in sorted(counts.items(), key=lambda pair: (-pair[1], pair[0]))[:FRAGMENTS]:
        if fragment.isascii():
            corpus.add(fragment, math.log2(total / count) + 1)


def add_cut_words(corpus: Corpus) -> None:
    """Systems that took only eight characters taught people to stop there."""
    for word, bits in list(corpus.bits.items()):
        if len(word) > CUT_LENGTH and bits <= CUT_BITS_MAX and word.isascii() and word.isalpha():
            corpus.add(word[:CUT_LENGTH], CUT_BITS_MAX + 4)


def add_rare_words(corpus: Corpus, packages: Packages) -> None:
    """Call it after the ranked words. A word that many languages use is mostly a well-known name."""
    seen: Counter[str] = Counter()
    for language in WEB.split():
        seen.update(
            {bare(folded(word)) for word in sources.web_words(packages, language, WEB_LONGEST)}
        )
    costs = {
        word: WEB_BITS - 2 * min(count // 2, 3)
        for word, count in seen.items()
        if word.isascii() and len(word) >= 5 and (count > 1 or len(word) <= WEB_RARE_LONGEST)
    }
    add_cut_words(corpus)
    russian = [
        typed_forms(word) for word in sorted(sources.web_words(packages, "rus", WEB_LONGEST))[::4]
    ]
    for form in 1, 2:  # by its keys, and in Latin letters
        add_fragments(corpus, (forms[form] for forms in russian if len(forms) > form))
    corpus.add_missing(costs, WEB_GAIN)
    corpus.add_missing(
        dict.fromkeys(map(str.lower, sources.rare_english(packages)), WEB_BITS), RARE_GAIN
    )


def add_runs(corpus: Corpus, packages: Packages) -> None:
    """Call it last: a run is kept only where it is cheaper than the words that are known."""
    pairs = sources.expressions(packages)
    german, english = [de for de, _ in pairs], [en for _, en in pairs]
    whole = [text for text in english if "[prov.]" in text or "work title" in text]
    corpus.add_phrases([" ".join(words) for words in ngrams.clauses(whole)])
    sayings = sources.fortunes(packages, "fortunes", "*") + sources.fortunes(
        packages, "fortunes-min", "*"
    )
    texts = [(list(dict.fromkeys(sayings)) * 2 + english, 50000)]
    proverbs = [text for text in german if "[Sprw.]" in text]
    idioms = [text for text in german if text.partition(" {")[0].count(" ") >= 2]
    for package, (files, proverb_files, count) in FORTUNES.items():
        found = sources.fortunes(packages, package, files)
        texts.append((found * 2 + idioms if package == "fortunes-de" else found, count))
        proverbs += sources.fortunes(packages, package, proverb_files) if proverb_files else []
    for source, count in texts:
        for run, bits in ngrams.runs(source, corpus.bits, count).items():
            corpus.add(run, bits)
    for words in ngrams.clauses(proverbs):
        if len(words) >= 3 and len("".join(words)) <= PROVERB_LETTERS_MAX:
            corpus.add(" ".join(words), PROVERB_BITS)
