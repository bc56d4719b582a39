#!/usr/bin/env python3
# SPDX-License-Identifier: BSD-3-Clause
"""Usage: edits.py DIRECTORY UNSEEN COMMON
Writes a list for each kind of edit that people make after a refusal. UNSEEN has the passwords to
edit, and COMMON, commonest first, those that are joined to them. Another list has the names of
firms as their staff use them."""

import random
import sys
from collections.abc import Callable
from pathlib import Path

COUNT = 2000
# Model-written. None of them is in data/habits.txt.
FIRMS = """Acerinox Amadeus Amcor Arkema Ashtead Avnet Balfour Barilla Bechtel Brenntag Bunzl Cemex
    Cintas Coloplast Deichmann Eiffage Ericsson Fastenal Ferrero Fujitsu Givaudan Grundfos Haribo
    Heineken Hilti Hormel Husqvarna Kaercher Komatsu Legrand Liebherr Lufthansa Mapfre Michelin Orkla
    Pirelli Rentokil Securitas Siemens Solvay Textron Unilever Valeo Vodafone Wolters"""
SHAPES = "{}123! {}2027! {}@2027 {}#1234 Welcome2{}2027! Winter{}27 I<3{}"


def alternating(word: str) -> str:
    return "".join(c.upper() if i % 2 else c.lower() for i, c in enumerate(word))


def one_doubled(word: str, at: int) -> str:
    return word[: at + 1] + word[at:]


def main() -> None:
    directory, unseen, common = map(Path, sys.argv[1:])
    generator = random.Random(28)
    pick = generator.choice
    partners = common.read_text().split()[:1000]
    edits: dict[str, Callable[[str], str]] = {
        "a usual ending": lambda word: word.capitalize() + pick(["1!", "@2027!", "#123"]),
        "twice, with an ending": lambda word: word * 2 + pick(["1", "!", "1!", "123"]),
        "twice, with a separator": lambda word: word + pick(" -._@!") + word,
        "padded": lambda word: word + pick("!*.#$") * generator.randint(3, 8),
        "wrapped": lambda word: word.join([pick("!*#$") * generator.randint(1, 3)] * 2),
        "mirrored": lambda word: word + word[::-1],
        "alternating case": alternating,
        "joined to another": lambda word: word + pick(partners),
        "each letter doubled": lambda word: "".join(c * 2 for c in word),
        "one letter doubled": lambda word: one_doubled(word, generator.randrange(len(word))),
        "MyPasswordIs": lambda word: "MyPasswordIs" + word.capitalize(),
    }
    words = unseen.read_text().split()
    for name, edit in edits.items():
        sample = generator.sample(words, min(COUNT, len(words)))
        (directory / f"edit, {name}").write_text("".join(f"{edit(word)}\n" for word in sample))
    at_work = [shape.format(firm) for firm in FIRMS.split() for shape in SHAPES.split()]
    (directory / "firms").write_text("".join(f"{password}\n" for password in at_work))


if __name__ == "__main__":
    main()
