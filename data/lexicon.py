# SPDX-License-Identifier: BSD-3-Clause
"""Words and their costs as a graph in which they share their beginnings and their endings."""

from array import array

LAST = 1 << 8
TARGET_SHIFT = 9


def pack(bits: dict[str, int]) -> tuple["array[int]", int]:
    """Returns the edges and the root's first. An edge with the byte 0 ends a word, with its cost."""
    edges = array("I")
    known: dict[tuple[int, ...], int] = {}
    path: list[list[int]] = [[]]  # the edges so far of each node on the way to the last word
    last = b""

    def place(node: list[int]) -> int:
        key = tuple(node)
        if key not in known:
            known[key] = len(edges)
            node[-1] |= LAST
            edges.extend(node)
        return known[key]

    def shorten(depth: int) -> None:
        while len(path) > depth + 1:
            target = place(path.pop())
            path[-1].append(target << TARGET_SHIFT | last[len(path) - 1])

    for word, cost in sorted(
        (word.encode(), cost) for word, cost in bits.items() if word and "\0" not in word
    ):
        shared = 0
        while shared < len(last) and last[shared] == word[shared]:
            shared += 1
        shorten(shared)
        path += [[] for _ in range(len(word) - shared)]
        path[-1].append(cost << TARGET_SHIFT)
        last = word
    shorten(0)
    root = place(path[0])
    return edges, root
