# SPDX-License-Identifier: BSD-3-Clause
"""What each word costs to guess, and which words train which table of letters."""

import math
from collections import defaultdict
from collections.abc import Iterable

import sources
from sources import Packages
from spelling import folded, typed_forms, vietnamese_syllables, wordings

# Four words must never be cheap, so only the very commonest English ones cost less than this.
WORD_BITS = 12
FUNCTION_WORDS = 150
ENTRY_BYTES_MAX = 96
THREE_WORDS_MIN = 14  # a shorter beginning of a phrase is cheap enough as three words

# Languages that spell alike share a table.
ONBOARD = {
    "germanic": ["de_DE", "nl_NL", "sv_SE", "da_DK"],
    "romance": ["es_ES", "pt_BR", "it_IT", "fr_FR", "ro_RO"],
    "west slavic": ["pl_PL"],
    "east slavic": ["ru_RU"],
    "turkic": ["tr_TR"],
}
SMALLER_ONBOARD = {"romance": ["pt_PT", "el_GR"], "east slavic": ["bg_BG"]}
PROSE = {
    "germanic": ["de_DE", "nl_NL", "nl_BE"],
    "romance": ["es_ES", "pt_BR", "fr_FR"],
    "west slavic": ["cs_CZ", "pl_PL"],
    "east slavic": ["ru_RU", "uk_UA"],
    "hungarian": ["hu_HU"],
    "korean keys": ["ko_KR"],
}
TRANSLATIONS = {
    "germanic": ["nb", "fi"],
    "west slavic": ["cs", "sk", "hr", "sl"],
    "hungarian": ["hu"],
    "turkic": ["tr"],
    "southern": ["id", "ms"],
    "eastern": ["vi"],
    "korean keys": ["ko"],
}
NAMES = {
    "english": ["en_[A-HJ-Z]*"],
    "germanic": ["de_*", "nl_*", "sv_*", "da_*", "nb_*", "fi_*", "et_*"],
    "romance": ["es_*", "pt_*", "it_*", "fr_*", "ro_*", "el_GR"],
    "west slavic": ["cs_*", "sk_*", "pl_*", "hr_*", "sl_*", "lt_*"],
    "east slavic": ["ru_*", "uk_*", "bg_*"],
    "hungarian": ["hu_*"],
    "turkic": ["tr_*"],
    "southern": ["id_*", "ms_*", "en_IN", "ne_*"],
    "eastern": ["vi_*"],
    "korean keys": ["ko_*"],
}
COUNTRIES = {
    "IN": "southern",
    "PK": "southern",
    "BD": "southern",
    "ID": "southern",
    "VN": "eastern",
    "CN": "eastern",
    "TR": "turkic",
    "HU": "hungarian",
    "CZ": "west slavic",
}


class Corpus:
    def __init__(self) -> None:
        self.bits: dict[str, int] = {}
        self.training: defaultdict[str, set[str]] = defaultdict(set)

    def add(self, word: str, bits: float, table: str, is_entry: bool = True) -> None:
        cost = max(round(bits), WORD_BITS)
        for form, own_table in typed_forms(folded(word)):
            self.training[own_table or table].add(form)
            # A short word with a high cost would never be the cheapest reading of its letters.
            if (
                is_entry
                and cost < min(self.bits.get(form, 99), 4 * len(form) + 3)
                and len(form.encode()) <= ENTRY_BYTES_MAX
            ):
                self.bits[form] = cost

    def add_ranked(
        self, words: list[str], extra_bits: float, table: str, entries: int = 1 << 30
    ) -> None:
        """A word costs its rank, and `extra_bits` for choosing this list. The rest only train."""
        for rank, word in enumerate(words, 1):
            self.add(word, math.log2(rank) + extra_bits, table, rank <= entries)

    def add_all(self, words: Iterable[str], bits: float, table: str) -> None:
        for word in words:
            self.add(word, bits, table)

    def add_phrases(self, phrases: list[str]) -> None:
        """People cut a long phrase short, so its beginnings count too."""
        for phrase in phrases:
            for words in map(str.split, wordings(phrase)):
                self.add(" ".join(words), 14, "none")
                for count in range(3, len(words)):
                    beginning = " ".join(words[:count])
                    if count > 3 or len(beginning) >= THREE_WORDS_MIN:
                        self.add(beginning, 18, "none")

    def add_function_words(self, lists: list[list[str]]) -> None:
        """The commonest English words, from rankings that each lack those of the others."""
        ranked = [word for group in zip(*lists) for word in group if word.isalpha()]
        for rank, word in enumerate(ranked[:FUNCTION_WORDS], 1):
            self.bits[word] = min(round(math.log2(rank) + 3.5), WORD_BITS)


def add_languages(corpus: Corpus, packages: Packages) -> None:
    for entries, tables in (45000, ONBOARD), (12000, SMALLER_ONBOARD):
        for table, locales in tables.items():
            for locale in locales:
                words = sources.by_count(sources.onboard(packages, locale))
                corpus.add_ranked(
                    words[: entries + 10000],
                    3,
                    table,
                    entries // 2 if locale == "ru_RU" else entries,
                )
    for table, locales in PROSE.items():
        for locale in locales:
            corpus.add_ranked(sources.faker_prose(packages, locale), 3, table, 8000)
    for table, languages in TRANSLATIONS.items():
        for language in languages:
            corpus.add_ranked(sources.django_translations(packages, language), 5, table)
    corpus.add_all(sources.hunspell(packages, "hunspell-id", "id_ID"), 17, "southern")
    for word in sources.hunspell(packages, "hunspell-hu", "hu_HU"):
        corpus.add(word, 18, "hungarian", len(word) <= 9)
    for word in map(folded, sources.hunspell(packages, "hunspell-ko", "ko")):
        corpus.add(word, 15 + len(word), "korean keys", len(word) <= 3)
    corpus.add_ranked(sources.pinyin(packages), 3, "eastern", 20000)
    corpus.add_all(vietnamese_syllables(), WORD_BITS, "eastern")


def add_names(corpus: Corpus, packages: Packages) -> None:
    for table, patterns in NAMES.items():
        for pattern in patterns:
            corpus.add_all(sources.faker_names(packages, pattern), 14, table)
    corpus.add_ranked(sources.japanese_names(packages)[:30000], 3, "southern", 12000)
    for rank, (city, country) in enumerate(sources.cities(packages), 1):
        corpus.add(city, math.log2(rank) + 4, COUNTRIES.get(country, "none"))
