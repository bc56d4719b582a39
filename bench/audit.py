#!/usr/bin/env python3
# SPDX-License-Identifier: BSD-3-Clause
"""Usage: bench/audit.py BUILD_DIR [LIST]...

The audit's time beside Nettle's and John the Ripper's, and the share of each list that it finds.
"""

import ctypes
import json
import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

BUILD = Path(sys.argv[1]).resolve()
GUESSES = [5000, 200000, 30000000]
crypt = ctypes.CDLL("libcrypt.so.1").crypt
crypt.restype = ctypes.c_char_p


def timed(*command: object) -> tuple[float, float]:
    """The median seconds of three runs, and the peak mebibytes."""
    seconds, peak = [], 0.0
    for _ in range(3):
        started = time.monotonic()
        said = subprocess.run(
            ["time", "-f", "%M", *map(str, command)], capture_output=True, check=False
        ).stderr
        seconds.append(time.monotonic() - started)
        peak = max(peak, int(said.split()[-1]) / 1024)
    return statistics.median(seconds), peak


def unsalted(work: Path) -> None:
    chance = random.Random(1)
    nettle = timed(BUILD / "bench/md4", GUESSES[-1])[0]
    print(f"Nettle, {GUESSES[-1]:,} MD4s: {nettle:.2f} s")
    for count in 100, 50000:
        rows = (f"user{i}:{i}::{chance.getrandbits(128):032x}:::\n" for i in range(count))
        (work / "export").write_text("".join(rows))
        seconds, peak = timed(BUILD / "bloompw", "audit", "--accounts", work / "export")
        print(
            f"{count:,} NT accounts: {seconds:.2f} s, {seconds / nettle:.1f} times Nettle's, {peak:.0f} MiB"
        )


def beside_john(work: Path) -> None:
    john = shutil.which("john", path=f"{os.environ['PATH']}:/usr/sbin")
    if not john:
        sys.exit('John the Ripper is not installed; "./bootstrap bench" installs it.')
    (work / "words").write_text("".join(f"guess{i}\n" for i in range(GUESSES[0])))
    for name, setting in ("md5crypt", "$1$salt{}$"), ("sha512crypt", "$6$salt{}$"):
        hashes = (crypt(b"in no list", setting.format(i).encode()).decode() for i in range(4))
        (work / "shadow").write_text(
            "".join(f"u{i}:{each}:1::::::\n" for i, each in enumerate(hashes))
        )
        theirs = timed(john, f"--wordlist={work}/words", f"--session={work}/john", work / "shadow")[
            0
        ]
        ours = timed(
            BUILD / "bloompw",
            "audit",
            "--as-listed",
            "--top",
            GUESSES[0],
            "--shadow",
            work / "shadow",
            work / "words",
        )[0]
        print(
            f"{name}, 4 accounts: John {theirs:.2f} s, bloompw {ours:.2f} s, {ours / theirs:.1f} times John's"
        )


def found(path: Path) -> None:
    """libcrypt makes a true NT hash only of ASCII."""
    passwords = [line for line in path.read_bytes().splitlines() if line and line.isascii()]
    export = b"".join(
        b"account-%d:%s:1::::::\n" % (i, crypt(each, b"$3$")) for i, each in enumerate(passwords)
    )
    shares = []
    for guesses in GUESSES:
        command = [
            str(BUILD / "bloompw"),
            "audit",
            "--json",
            "--guesses",
            str(guesses),
            "--accounts",
            "-",
        ]
        report = json.loads(
            subprocess.run(command, input=export, capture_output=True, check=False).stdout
        )
        share = sum(account["result"] == "common" for account in report["accounts"]) / len(
            passwords
        )
        shares.append(f"{share:.1%} with {guesses:,}")
    print(f"{path.name}, {len(passwords):,} passwords:", ", ".join(shares))


with tempfile.TemporaryDirectory() as directory:
    unsalted(Path(directory))
    beside_john(Path(directory))
for argument in sys.argv[2:]:
    found(Path(argument))
