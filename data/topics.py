# SPDX-License-Identifier: BSD-3-Clause
"""The words that people pick when they must think of a password at once, by topic."""

import math
import re
from collections.abc import Iterator
from pathlib import Path

import sources
from spelling import bare, folded, typed_forms

CITIES, LARGE_CITIES, CITY_BITS_MIN, FAME_BITS = 6000, 1000, 7, 3
ACCENT_BITS = 4  # few who choose a city type its accents
SERIES_BITS = {"round": 10, "line": 14}  # the first kind are those of the largest languages


def own_words(name: str) -> list[str]:
    """One of the lists beside this file."""
    return sources.plain_list(sources.read_text(Path(__file__).with_name(name)))


def series() -> Iterator[tuple[str, str, list[str]]]:
    """Each one's kind, its topic if it has one, and its words."""
    for line in own_words("series.txt"):
        name, *words = line.split()
        kind, _, topic = name.partition("/")
        yield kind, topic, words


def listed_topics() -> Iterator[tuple[str, int, str]]:
    """The topic, the model's cost and the word, for each in topics.txt."""
    for line in own_words("topics.txt"):
        topic, bits, words = line.split(" ", 2)
        for word in words.split(", "):
            yield topic, int(bits), word


def priced_cities(cities: list[list[str]], common: set[str]) -> Iterator[tuple[int, str]]:
    """A city is famous if its name is a common word. A large one may be so under another name."""
    for rank, (plain, usual, *others) in enumerate(cities, 1):
        bits = round(math.log2(rank))
        own = [plain, usual, re.sub(r" City$", "", plain)]
        for name in own + (others if rank <= LARGE_CITIES else []):
            is_common = len(name) > 3 and re.sub(r"\W", "", bare(folded(name))) in common
            if name not in own and is_common:
                yield max(bits, CITY_BITS_MIN + FAME_BITS), name
            elif name in own and (is_common or rank <= CITIES):
                yield max(bits - (FAME_BITS if is_common else 0), CITY_BITS_MIN), name


def priced(cities: list[list[str]], common: set[str]) -> Iterator[tuple[str, int, str]]:
    """Among the words of one topic, the choice is worth about half the model's cost."""
    for topic, bits, word in listed_topics():
        yield topic, bits // 2, word
    for kind, topic, words in series():
        for word in words if topic else []:
            yield topic, SERIES_BITS[kind] // 2, word
    for bits, name in priced_cities(cities, common):
        yield "city", bits, name


def spellings(name: str) -> list[str]:
    """In lower case and joined; a name of several words also with a capital on each."""
    forms = [folded(name), *typed_forms(folded(name))]
    words = [re.split(r"[ -]", re.sub(r"[.'’`]", "", form)) for form in forms]
    joined = ["".join(parts) for parts in words]
    camel = ["".join(map(str.capitalize, parts)) for parts in words if len(parts) > 1]
    return [form for form in dict.fromkeys(joined + camel) if re.fullmatch(r"[^\s{}]{1,24}", form)]


def guess_tables(cities: list[list[str]], common: set[str]) -> list[str]:
    """The lines of the installed guesses.txt: the topics' parts, and then the tables that use them."""
    parts: dict[tuple[int, str], list[str]] = {}
    for topic, bits, word in priced(cities, common):
        for form in spellings(word):
            extra = ACCENT_BITS if topic == "city" and not form.isascii() else 0
            parts.setdefault((bits + extra, topic), []).append(form)
    lines = [
        f"texts {topic} {bits} {' '.join(dict.fromkeys(words))}"
        for (bits, topic), words in sorted(parts.items())
    ]
    tables = sources.read_text(Path(__file__).with_name("guesses.txt")).splitlines()
    return (
        ["# Made of data/topics.txt, data/series.txt, and cities: see data-notices."]
        + lines
        + tables
    )
