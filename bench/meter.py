# SPDX-License-Identifier: BSD-3-Clause
"""Usage: meter.py BLOOMPW DATA_DIR SAMPLE...
How well the estimate ranks passwords, beside zxcvbn's: Spearman's correlation with a reference,
weighted by how many people chose each. A sample has a heading, and then rows of password, reference
strength, weight and zxcvbn's guesses, with tabs between them."""

import itertools
import subprocess
import sys
from pathlib import Path


def centred_ranks(values: list[float], weights: list[float]) -> list[float]:
    """Equal values share their weighted mean rank."""
    ranks, below, total = [0.0] * len(values), 0.0, sum(weights)
    order = sorted(range(len(values)), key=values.__getitem__)
    for _, group in itertools.groupby(order, key=values.__getitem__):
        tied = list(group)
        weight = sum(weights[i] for i in tied)
        for i in tied:
            ranks[i] = below + weight / 2 - total / 2
        below += weight
    return ranks


def correlation(first: list[float], second: list[float], weights: list[float]) -> float:
    def product(a: list[float], b: list[float]) -> float:
        return sum(w * x * y for w, x, y in zip(weights, a, b))

    a, b = centred_ranks(first, weights), centred_ranks(second, weights)
    return float(product(a, b) / (product(a, a) * product(b, b)) ** 0.5)


def main() -> None:
    tool, data, *samples = sys.argv[1:]
    for sample in map(Path, samples):
        rows = [line.split("\t") for line in sample.read_text().split("\n")[1:] if line]
        shown = subprocess.run(
            [tool, "check", "-f", data, "--explain"],
            input="".join(f"{row[0]}\n" for row in rows),
            stdout=subprocess.PIPE,
            text=True,
        ).stdout
        ours = [float(line.split()[0]) for line in shown.split("\n") if " bits  in all" in line]
        if len(ours) != len(rows):
            sys.exit(f"{sample}: {len(ours)} estimates for {len(rows)} passwords")
        strength, weights, theirs = ([float(row[i]) for row in rows] for i in (1, 2, 3))
        print(
            f"correlation on {sample.name}: bloompw {correlation(ours, strength, weights):.3f},",
            f"zxcvbn {correlation(theirs, strength, weights):.3f}",
        )


if __name__ == "__main__":
    main()
