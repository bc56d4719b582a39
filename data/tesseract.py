# SPDX-License-Identifier: BSD-3-Clause
"""The word list inside one of Tesseract's .traineddata files."""

import struct

WORD_GRAPH, CHARACTERS = 19, 21  # the numbers of two of the file's parts
IS_LAST, ENDS_WORD, FLAG_BITS = 1, 4, 3


def part(file: bytes, number: int) -> bytes:
    """From its start to the end of the file. The file begins with a table of the parts' offsets."""
    return file[struct.unpack_from("<q", file, 4 + 8 * number)[0] :]


def words(file: bytes, longest: int) -> set[str]:
    """Those that are all letters, in lower case."""
    graph = part(file, WORD_GRAPH)
    _, kinds, count = struct.unpack_from("<hii", graph)
    edges = struct.unpack_from(f"<{count}Q", graph, 10)
    rows = part(file, CHARACTERS).split(b"\n")[1 : kinds + 1]
    letters = [row.split(b" ")[0].decode(errors="replace").lower() for row in rows]
    letters = [letter if len(letter) == 1 and letter.isalpha() else "" for letter in letters]
    letter_bits = kinds.bit_length()
    found: set[str] = set()
    open_nodes = [(0, "")]
    while open_nodes:
        at, beginning = open_nodes.pop()
        flags = 0
        while not flags & IS_LAST:
            letter, flags = letters[edges[at] & (1 << letter_bits) - 1], edges[at] >> letter_bits
            at += 1
            if letter and flags & ENDS_WORD:
                found.add(beginning + letter)
            if letter and flags >> FLAG_BITS and len(beginning) + 1 < longest:
                open_nodes.append((flags >> FLAG_BITS, beginning + letter))
    return found
