# SPDX-License-Identifier: BSD-3-Clause
"""A second reader, written from bloompw-filter(5) alone, and the samples of format 1."""

import ctypes
import hashlib
import struct
import unicodedata
from pathlib import Path

import pytest
from harness import PROJECT, built, count_found, digest, lines, tool, write

SAMPLES = PROJECT / "tests/format1"
NAMES = ["folded", "sha1", "ntlm", "scattered", "textbook"]
ANSWERS = [line.split("\t") for line in (SAMPLES / "answers.txt").read_text().splitlines()]
ENTRIES = (SAMPLES / "words.txt").read_text() + lines(f"filler{i}" for i in range(1, 3001))
MASK = 2**64 - 1
STEP = 0x9E3779B97F4A7C15

xxhash = ctypes.CDLL("libxxhash.so").XXH3_64bits_withSeed
xxhash.argtypes, xxhash.restype = [
    ctypes.c_char_p,
    ctypes.c_size_t,
    ctypes.c_uint64,
], ctypes.c_uint64


def md4(data):
    nettle, context, out = (
        ctypes.CDLL("libnettle.so"),
        (ctypes.c_uint64 * 64)(),
        ctypes.create_string_buffer(16),
    )
    nettle.nettle_md4_init(context)
    nettle.nettle_md4_update(context, ctypes.c_size_t(len(data)), data)
    nettle.nettle_md4_digest(context, ctypes.c_size_t(16), out)
    return out.raw


def mix(x):
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9 & MASK
    x = (x ^ x >> 27) * 0x94D049BB133111EB & MASK
    return x ^ x >> 31


def ribbon_holds(block, seed):
    attempt, slots, *ends = struct.unpack_from("<16H", block)
    ends = [0, *ends]
    if ends != sorted(ends) or ends[-1] >= slots:
        return True
    word, row, fingerprint = (mix(seed + (3 * attempt + i) * STEP & MASK) for i in (1, 2, 3))
    segment = word * 14 >> 64
    start = ends[segment] + (((word * 14 & MASK) >> 32) * (ends[segment + 1] - ends[segment]) >> 32)
    row = (row | 1) & (1 << slots - start) - 1
    matrix = int.from_bytes(block[32:4088], "little")
    width = min(64, 32448 // slots + (start + 64 <= 32448 % slots))
    return all(
        bin(matrix >> c * slots + start & row).count("1") % 2 == fingerprint >> c & 1
        for c in range(width)
    )


def holds(file, text):
    magic, version, structure, kind, placement, blocks, size, tables, bits = struct.unpack_from(
        "<8s4I4Q", file
    )
    seal = int.from_bytes(file[4088:4096], "little")
    assert (magic, version, seal) == (b"\x89BLOOMPW", 1, xxhash(file, 4088, 0)) and structure in (
        1,
        2,
    )
    assert len(file) == 4096 + blocks * size
    if kind == 1:
        text = unicodedata.normalize("NFKC", unicodedata.normalize("NFKD", text).casefold()).strip()
    hi, lo = struct.unpack_from(
        ">QQ", md4(text.encode("utf-16le")) if kind == 3 else hashlib.sha1(text.encode()).digest()
    )
    if placement == 1:
        hi = mix(hi + mix(lo) & MASK)
    checksum = index = hi * blocks >> 64
    block = file[4096 + index * size :][:size]
    for at in range(0, size - 8, 4096):
        piece = block[:-8][at : at + 4096]
        checksum = xxhash(piece, len(piece), checksum)
    assert checksum ^ seal == int.from_bytes(block[-8:], "little")
    seed, found = lo + mix(hi), True
    if structure == 2:
        return ribbon_holds(block, seed)
    for table in range(tables):
        if table % (56 // bits.bit_length()) == 0:
            seed = seed + STEP & MASK
            word = mix(seed)
        bit, word = table * bits + (word * bits >> 64), word * bits & MASK
        found &= block[bit // 8] >> bit % 8 & 1
    return found


@pytest.mark.parametrize("column, name", enumerate(NAMES))
def test_both_readers_give_the_recorded_answers(column, name):
    path = SAMPLES / f"{name}.bloom"
    expected = [question for answer, question in ANSWERS if answer[column] == "1"]
    questions = [question for _, question in ANSWERS]
    assert [question for question in questions if holds(path.read_bytes(), question)] == expected
    assert tool("query", "-f", path, stdin=lines(questions)).out == lines(expected)
    assert count_found(path, ENTRIES) == ENTRIES.count("\n")


@pytest.mark.parametrize(
    "name, options",
    [
        ("folded", []),
        ("sha1", ["--case-sensitive"]),
        ("textbook", ["--tables", 14, "--table-bits", 1901]),
    ],
)
def test_this_machine_builds_the_same_bytes(name, options):
    assert built(*options, "-", stdin=ENTRIES) == digest(SAMPLES / f"{name}.bloom")


@pytest.mark.parametrize("name", NAMES)
def test_a_sample_can_be_added_to(name):
    tool("add", "-f", write("f", (SAMPLES / f"{name}.bloom").read_bytes()), "-", stdin="newcomer")
    assert holds(Path("f").read_bytes(), "newcomer") and holds(
        Path("f").read_bytes(), "lantern moth"
    )


@pytest.mark.parametrize("column, name", enumerate(["folded", "sha1", "loose"]))
def test_both_readers_agree_on_the_compact_samples(column, name):
    path = PROJECT / f"tests/compact/{name}.bloom"
    rows = [line.split("\t") for line in path.with_name("answers.txt").read_text().splitlines()]
    questions = [question for _, question in rows]
    expected = [question for answer, question in rows if answer[column] == "1"]
    assert [question for question in questions if holds(path.read_bytes(), question)] == expected
    assert tool("query", "-f", path, stdin=lines(questions)).out == lines(expected)
    assert count_found(path, ENTRIES) == ENTRIES.count("\n")


def test_this_machine_builds_the_same_compact_bytes():
    assert built("--compact", "-", stdin=ENTRIES) == digest(PROJECT / "tests/compact/folded.bloom")
