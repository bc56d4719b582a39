# SPDX-License-Identifier: BSD-3-Clause
"""Tables of how likely each letter is after the three before it."""

import math
import re
from array import array
from collections import Counter, defaultdict

SYMBOLS = "`abcdefghijklmnopqrstuvwxyz"  # the first stands for the start and the end of a word
ORDER = 4
WORDS_MIN = 2000  # fewer do not make a table
ROWS_MAX = 1 << 16
SEEN_MIN = 8  # a context that is rarer than this shares the row of a shorter one


def _count(words: set[str]) -> dict[str, Counter[str]]:
    """The letters that follow each context of up to three."""
    runs = re.findall("[a-z]{3,}", " ".join(words))
    text = "```" + "```".join(runs) + "`"
    following: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for (first, second, third, letter), count in Counter(
        zip(text, text[1:], text[2:], text[3:])
    ).items():
        if third == "`":
            if first + second != "``" or letter == "`":
                continue
        context = first + second + third
        for size in range(ORDER):
            following[context[size:]][letter] += count
    return following


class Tables:
    def __init__(self) -> None:
        self.index = array("H")
        self.rows = bytearray()
        self.count = 0

    def _add_row(self, chances: list[float]) -> int:
        self.rows += bytes(min(round(-10 * math.log2(chance)), 255) for chance in chances)
        if len(self.rows) > ROWS_MAX * len(SYMBOLS):
            raise OverflowError("the tables of letters have too many rows")
        return len(self.rows) // len(SYMBOLS) - 1

    def add(self, words: set[str]) -> None:
        """Each context is blended with the next shorter one, by Witten and Bell's rule."""
        if len(words) < WORDS_MIN:
            return
        following = _count(words)
        chances: dict[str, list[float]] = {}
        row = {}
        for context in sorted(following, key=lambda context: (len(context), context)):
            seen = following[context]
            total, trust = sum(seen.values()), 2 * len(seen)
            if context and total < SEEN_MIN:
                continue
            shorter: list[float] = (
                chances[context[1:]] if context else [1 / len(SYMBOLS)] * len(SYMBOLS)
            )
            chances[context] = [
                (seen[symbol] + trust * chance) / (total + trust)
                for symbol, chance in zip(SYMBOLS, shorter)
            ]
            row[context] = self._add_row(chances[context])
        for context in (a + b + c for a in SYMBOLS for b in SYMBOLS for c in SYMBOLS):
            while context not in row:
                context = context[1:]
            self.index.append(row[context])
        self.count += 1
