# SPDX-License-Identifier: BSD-3-Clause
"""Runs of words that come together far more often than their words would by chance."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator

from spelling import bare, folded

WORDS_MAX = 5
SEEN_MIN = 2
GAIN_MIN = 3  # bits that a run must save, to be worth its room
LIKING_BITS = 2  # people choose a familiar run for a password more often than they write it


def clauses(texts: Iterable[str]) -> Iterator[list[str]]:
    for text in texts:
        text = re.sub(
            r"\{.*?\}|\[.*?\]|\(.*?\)|<.*?>|\b(sb|sth|jdn|jdm|jds|etw)\.", ";", bare(folded(text))
        )
        for clause in re.split(r"[^a-z\s,-]", re.sub("['’]", "", text)):
            words = re.findall("[a-z]+", clause)
            if len(words) > 1:
                yield words


def runs(texts: Iterable[str], word_bits: dict[str, int], most: int) -> dict[str, float]:
    """Each run's cost: by how often it is seen, as a share of all runs of two words."""
    counts: Counter[tuple[str, ...]] = Counter()
    known = list(clauses(texts))
    total = sum(len(words) - 1 for words in known)
    for size in range(2, WORDS_MAX + 1):
        known = [words for words in known if len(words) >= size]
        found = Counter(run for words in known for run in zip(*(words[i:] for i in range(size))))
        counts.update({run: count for run, count in found.items() if count >= SEEN_MIN})

    bits: dict[tuple[str, ...], float] = {
        (word,): word_bits[word] for words in counts for word in words if word in word_bits
    }
    worth = []
    for run, count in counts.items():  # the shorter ones come first
        apart = min(bits.get(run[:cut], 99) + bits.get(run[cut:], 99) for cut in range(1, len(run)))
        together = math.log2(total / count) - LIKING_BITS
        bits[run] = min(apart, together)
        if GAIN_MIN <= apart - together < 40:
            worth.append((-count * (apart - together), run))
    return {" ".join(run): bits[run] for _, run in sorted(worth)[:most]}
