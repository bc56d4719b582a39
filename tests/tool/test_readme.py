# SPDX-License-Identifier: BSD-3-Clause
"""The README repeats figures of docs/benchmarks.md, and has none of its own."""

import re

import pytest
from harness import PROJECT

README = (PROJECT / "README").read_text()
CHECKERS = "bloompw", "pwquality", "passwdqc", "zxcvbn"
# A row of the README's table, and the row of docs/benchmarks.md that it repeats.
ROWS = {
    "leaked passwords, from MySpace": "MySpace: 22,560 passwords of 8 characters or more",
    "random ones, 12 letters and digits": "12 letters and digits",
}
# The words around a figure in the README's text, and its row and column there.
SENTENCES = {
    r"8 letters and digits, (\S+) are refused": ("8 letters and digits", "bloompw"),
    r"spends (\S+) ms in the module": ("the shipped data", "warm, ms"),
    r"guesses (\S+) times as fast as hashcat": ("bloompw", "times hashcat's"),
}


def cells(page):
    """Each cell of the page's tables, by the names of its row and its column."""
    found = {}
    for table in re.findall(r"(?m)(?:^\|.*\n)+", page):
        head, _, *rows = (re.findall(r"\| *([^|]*?) *(?=\|)", row) for row in table.splitlines())
        for name, *values in rows:
            found.update({(name, column): value for column, value in zip(head[1:], values)})
    return found


MEASURED = cells((PROJECT / "docs/benchmarks.md").read_text())
TEXT = " ".join(line.strip() for line in README.splitlines() if not line.startswith("|"))


def test_the_table_is_the_measured_one():
    assert cells(README) == {
        (row, checker): MEASURED[source, checker]
        for row, source in ROWS.items()
        for checker in CHECKERS
    }


@pytest.mark.parametrize("words", SENTENCES)
def test_a_figure_in_the_text_is_the_measured_one(words):
    assert re.findall(words, TEXT) == [MEASURED[SENTENCES[words]]]


def test_the_text_has_no_other_figure():
    rest = re.sub("|".join(SENTENCES), "", TEXT)
    assert re.findall(r"[\d.,]+(?:%| (?:ms|s|times|[KMG]iB)\b)", rest) == []
