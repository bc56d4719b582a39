#!/usr/bin/env python3
# SPDX-License-Identifier: BSD-3-Clause
"""Usage: [PHRASE_WORDS=N] four_words.py PACKAGES SEPARATOR COUNT [LOCALE...]
Prints passphrases of four words, or of N, each phrase from the commonest words of one language."""

import os
import random
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "data"))
import sources  # noqa: E402

LOCALES = (
    "bg_BG da_DK de_DE el_GR en_US es_ES fr_FR it_IT nl_NL pl_PL pt_BR ro_RO ru_RU sv_SE tr_TR"
)
COMMONEST = 7776


def main() -> None:
    directory, separator, count, *locales = sys.argv[1:]
    locales = locales or LOCALES.split()
    generator = random.Random(4)
    for locale in locales:
        ranked = sources.by_count(sources.onboard(sources.Packages(Path(directory), []), locale))
        words = [word.lower() for word in ranked if word.isalpha() and len(word) > 2]
        words = list(dict.fromkeys(words))[:COMMONEST]
        for _ in range(int(count) // len(locales)):
            print(separator.join(generator.sample(words, int(os.environ.get("PHRASE_WORDS", "4")))))


if __name__ == "__main__":
    main()
