#!/usr/bin/env python3
# SPDX-License-Identifier: BSD-3-Clause
"""Usage: habits.py DIRECTORY PASSWORDS [DICEWARE]

Writes a list for each habit by which people hide a common password. DICEWARE is the original
Diceware list, of which it also makes passphrases that should pass."""

import random
import re
import sys
from collections.abc import Callable
from pathlib import Path

COUNT = 2000
ROWS = ["qwertyuiop[]", "asdfghjkl;'", "zxcvbnm,./"]
DOMAINS = "gmail.com hotmail.com yahoo.com outlook.com gmx.de mail.ru icloud.com aol.com orange.fr acme.org"
# The three rows of letters of each layout. The last two are by number, to keep them in order.
LAYOUTS: dict[str, list[str]] = {
    "Russian": list("йцукенгшщзхъфывапролджэячсмитьбю."),
    "Greek": list(";ςερτυθιοπ[]ασδφγηξκλ;'ζχψωβνμ,./"),
    "Hebrew": list(
        "/'\u05e7\u05e8\u05d0\u05d8\u05d5\u05df\u05dd\u05e4][\u05e9\u05d3"
        "\u05d2\u05db\u05e2\u05d9\u05d7\u05dc\u05da\u05e3,\u05d6\u05e1\u05d1\u05d4\u05e0"
        "\u05de\u05e6\u05ea\u05e5."
    ),
    "Arabic": (
        "\u0636 \u0635 \u062b \u0642 \u0641 \u063a \u0639 "
        "\u0647 \u062e \u062d \u062c \u062f \u0634 \u0633 "
        "\u064a \u0628 \u0644 \u0627 \u062a \u0646 \u0645 "
        "\u0643 \u0637 \u0626 \u0621 \u0624 \u0631 \u0644\u0627"
        " \u0649 \u0629 \u0648 \u0632 \u0638"
    ).split(),
}

generator = random.Random(37)
pick = generator.choice


def inside(word: str, number: int) -> str:
    at = generator.randrange(2, len(word) - 1)
    return f"{word[:at]}{number}{word[at:]}"


def on_layout(name: str, text: str) -> str:
    return text.translate(dict(zip(map(ord, "".join(ROWS)), LAYOUTS[name])))


def walk() -> str:
    row, other = generator.sample(ROWS, 2)
    size = generator.randint(4, 6)
    columns = "".join("".join(each[i] for each in ROWS) for i in range(size))
    return pick([row[: size + 4], row[size + 3 :: -1], row[:size] + other[:size], columns])


def stretch(all_series: list[list[str]]) -> str:
    series = pick([series for series in all_series if len(series) > 6])
    size = generator.randint(4, 6)
    start = generator.randrange(len(series) - size + 1)
    return pick([" ", " ", "", "-"]).join(series[start : start + size])


def main() -> None:
    directory, passwords = map(Path, sys.argv[1:3])
    words = [word for word in passwords.read_text().split() if re.fullmatch("[a-z]{8,}", word)]
    rows = (Path(__file__).parent.parent / "data/series.txt").read_text().splitlines()
    series = [row.split()[1:] for row in rows if not row.startswith("#")]
    habits: dict[str, Callable[[str], str]] = {
        "a year inside": lambda word: inside(word, generator.randint(1960, 2026)),
        "a number inside": lambda word: inside(word, generator.randint(10, 9999)),
        "* for vowels": lambda word: re.sub("[aeiou]", "*", word) + pick(["", "1!", "123"]),
        "a mail address": lambda word: f"{word}@{pick(DOMAINS.split())}",
        "rows and walks": lambda _: on_layout(pick(list(LAYOUTS)), walk()) + pick(["", "", "1"]),
        "series": lambda _: stretch(series),
    }
    lists = {
        name: list(map(habit, generator.choices(words, k=COUNT))) for name, habit in habits.items()
    }
    for layout in LAYOUTS:
        lists[layout] = [
            on_layout(layout, word) + pick(["", "123"])
            for word in generator.choices(words, k=COUNT)
        ]
    for path in sys.argv[3:]:
        tokens = re.findall(r"^[1-6]{5}\s+(\S+)$", Path(path).read_text(), re.M)
        lists["good Diceware"] = [
            " ".join(generator.choices(tokens, k=4)) for _ in range(15 * COUNT)
        ]
    for name, lines in lists.items():
        (directory / f"habit, {name}").write_text("".join(f"{line}\n" for line in lines))


if __name__ == "__main__":
    main()
