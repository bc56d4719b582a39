# SPDX-License-Identifier: BSD-3-Clause
"""What each word costs to guess, and which words train which table of letters."""

import math
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

import ngrams
import sources
from sources import Packages
from spelling import folded, romaji, typed_forms, vietnamese_syllables, wordings

# An attacker must also guess the language. Without this floor, the short words of so many languages
# would explain random strings. English words and passwords have none.
FOREIGN_BITS_MIN = 12
# Above this, costs go in steps of two. Words that cost the same share their endings in the model.
EXACT_BITS_MAX = 14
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
    "hungarian": ["hu_HU"],
}
TRANSLATIONS = {
    "germanic": ["nb", "fi"],
    "west slavic": ["cs", "sk", "hr", "sl"],
    "east slavic": ["uk"],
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
        cost = max(round(bits), 1 if table == "english" else FOREIGN_BITS_MIN)
        if cost > EXACT_BITS_MAX:
            cost = 2 * round(bits / 2)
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


def add_languages(corpus: Corpus, packages: Packages) -> None:
    for entries, tables in (36000, ONBOARD), (12000, SMALLER_ONBOARD):
        for table, locales in tables.items():
            for locale in locales:
                words = sources.by_count(sources.onboard(packages, locale))
                corpus.add_ranked(
                    words[: entries + 19000],
                    2,
                    table,
                    entries // 2 if locale == "ru_RU" else entries,
                )
    for table, locales in PROSE.items():
        for locale in locales:
            corpus.add_ranked(sources.faker_prose(packages, locale), 2, table, 8000)
    for table, languages in TRANSLATIONS.items():
        for language in languages:
            corpus.add_ranked(sources.django_translations(packages, language), 5, table)
    corpus.add_all(sources.hunspell(packages, "hunspell-id", "id_ID"), 17, "southern")
    for word in sources.hunspell(packages, "hunspell-hu", "hu_HU"):
        corpus.add(word, 18, "hungarian", len(word) <= 9)
    for word in map(folded, sources.hunspell(packages, "hunspell-ko", "ko")):
        corpus.add(word, 15 + len(word), "korean keys", len(word) <= 3)
    corpus.add_ranked(sources.pinyin(packages), 2, "eastern", 20000)
    corpus.add_all(vietnamese_syllables(), FOREIGN_BITS_MIN, "eastern")


def add_names(corpus: Corpus, packages: Packages) -> None:
    for table, patterns in NAMES.items():
        for pattern in patterns:
            corpus.add_all(sources.faker_names(packages, pattern), 14, table)
    corpus.add_ranked(list(map(romaji, sources.japanese_names(packages))), 3, "southern", 12000)
    for rank, (city, country) in enumerate(sources.cities(packages), 1):
        corpus.add(city, math.log2(rank) + 4, COUNTRIES.get(country, "none"))


def own_words(name: str) -> list[str]:
    """One of the lists beside this file."""
    return sources.plain_list(sources.read_text(Path(__file__).with_name(name)))


def add_everyday_words(corpus: Corpus, packages: Packages) -> None:
    """What people see when they choose a password, in every script, and what they work with."""
    messages = sources.django_messages(
        packages, ["Password", "password", "New password", "Welcome,"]
    )
    for word in messages + own_words("words.txt"):
        corpus.add(word, FOREIGN_BITS_MIN, "none")
        corpus.bits[folded(word)] = min(corpus.bits.get(folded(word), 99), FOREIGN_BITS_MIN)
    corpus.add_all((word for word in sources.technical_text(packages) if len(word) > 3), 15, "none")


def add_english_runs(corpus: Corpus, packages: Packages) -> None:
    """Call it last: a run is kept only where it is cheaper than the words that are known."""
    sayings, expressions = sources.english_sayings(packages), sources.english_expressions(packages)
    whole = [text for text in expressions if "[prov.]" in text or "work title" in text]
    corpus.add_phrases([" ".join(words) for words in ngrams.clauses(whole)])
    for run, bits in ngrams.runs(sayings * 2 + expressions, corpus.bits).items():
        corpus.add(run, bits, "none")
