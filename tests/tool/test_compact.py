# SPDX-License-Identifier: BSD-3-Clause
"""The compact structure keeps every promise of the Bloom filter."""

import math

import pytest
from harness import built, count_found, generate, info, lines, tool, write


@pytest.mark.parametrize("rate, bits", [(1e-3, 10.7), (1e-6, 21.0), (1e-9, 31.5)])
def test_size(rate, bits):
    words = generate("words", "plain", 2e6)
    built("--compact", "--fp-rate", rate, words)
    facts = info("out.bloom")
    assert (
        8 * (facts["file_bytes"] - 4096) / facts["entries"] <= bits
        and facts["observed_rate"] < 1.01 * rate
    )
    assert count_found("out.bloom", words) == 2e6


@pytest.mark.parametrize("rate", [1e-2, 1e-4])
def test_the_measured_rate_is_the_computed_one(rate):
    built("--compact", "--fp-rate", rate, generate("dump", "sha1", 3e5))
    expected = 3e6 * info("out.bloom")["observed_rate"]
    hits = count_found("out.bloom", generate("probes", "random-sha1", 3e6), "--hashed")
    assert abs(hits - expected) < 4 * math.sqrt(expected) and 0.8 < expected / 3e6 / rate < 1.01


@pytest.mark.threads
def test_the_same_bytes_every_way():
    dump = generate("dump", "ntlm", 3e5)
    first = built("--compact", dump)
    rows = dump.read_text().splitlines()
    assert built("--compact", "--portable", "--threads", 1, "-", stdin=dump) == first
    assert built("--compact", "--memory", "24M", write("again", lines(rows[::-1] + rows))) == first


@pytest.mark.parametrize("shared", [2, 16, 30])
def test_crowded_hashes_are_all_found(shared):
    rows = generate("dump", "sha1", 1e5).read_text().split()
    dump = write("crowded", lines(sorted({"A" * shared + row[shared:40] for row in rows})))
    built("--compact", dump)
    assert count_found("out.bloom", dump, "--hashed") == len(dump.read_text().split())
    assert info("out.bloom")["observed_rate"] <= 1e-6


def test_add_refuses():
    before = built("--compact", "-", stdin="sunflower")
    assert "compact" in tool("add", "-f", "out.bloom", "-", stdin="marmalade", status=2).err
    assert built("--compact", "-", stdin="sunflower") == before


@pytest.mark.parametrize("rate, entries", [(0.4, 1e5), (0.05, 1e5), (1e-9, 1e4), (1e-15, 40)])
def test_tuned_lookups_give_the_plain_answers(rate, entries):
    dump = generate("dump", "sha1", entries)
    built("--compact", "--fp-rate", rate, dump)
    probes = dump.read_text() + generate("probes", "random-sha1", 1e5).read_text()
    tuned, plain = (
        tool("query", "--hashed", "-f", "out.bloom", *way, stdin=probes).out
        for way in ([], ["--portable"])
    )
    assert tuned == plain and tuned.startswith(dump.read_text())
