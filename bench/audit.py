#!/usr/bin/env python3
# SPDX-License-Identifier: BSD-3-Clause
"""Usage: bench/audit.py BUILD_DIR [LIST]...

The audit's speed beside hashcat's, John the Ripper's and release 1.4.0's, and
the share of each list that it finds.
"""

import ctypes
import json
import os
import random
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

BUILD = Path(sys.argv[1]).resolve()
GUESSES = [5000, 200000, 30000000, 1000000000]
PROJECT = Path(__file__).resolve().parents[1]
RELEASE = "40528be2111cdd2dd475387f01fc8ebd69b601b0"  # 1.4.0
RULES = "/usr/share/hashcat/rules/rockyou-30000.rule"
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


def peer(name: str) -> str:
    path = shutil.which(name, path=f"{os.environ['PATH']}:/usr/sbin")
    if not path:
        sys.exit(f'{name} is not installed; "./bootstrap bench" installs it.')
    return path


def earlier_release() -> Path:
    """Its tool, built once from the history."""
    tree = BUILD / "bench/release-1.4.0"
    if not (tree / "build/starter.model").exists():
        (tree / "build").mkdir(parents=True, exist_ok=True)
        script = f"""git -C "$0" archive {RELEASE} | tar -x; ln -sfn "$0/build/packages" build/
            env -u MAKEFLAGS make -s -j"$(nproc)" >build/log 2>&1"""
        subprocess.run(["sh", "-ec", script, PROJECT], cwd=tree, check=True)
    return tree / "build/bloompw"


def hashcat_rate(work: Path) -> float:
    """By its own count, with its fastest kernels, and without the time that it takes to start."""
    options = (
        "-m 1000 -a 0 -O -w 3 --potfile-disable --restore-disable --logfile-disable --runtime 15"
    )
    command = [peer("hashcat"), *options.split(), "hashes", str(BUILD / "audit.txt"), "-r", RULES]
    said = subprocess.run(command, cwd=work, capture_output=True, text=True, check=False)
    speed = re.search(r"Speed.#\d\.+: +([\d.]+) ([kMG]?)H/s", said.stdout)
    if not speed:
        sys.exit(said.stdout + said.stderr)
    return float(speed[1]) * {"": 1, "k": 1e3, "M": 1e6, "G": 1e9}[speed[2]]


def nt_hashes(work: Path) -> None:
    """Our times are those of whole runs."""
    chance = random.Random(1)
    hashes = [f"{chance.getrandbits(128):032x}" for _ in range(50000)]
    (work / "hashes").write_text("".join(f"{each}\n" for each in hashes))
    (work / "export").write_text("".join(f"user{i}:{i}::{h}:::\n" for i, h in enumerate(hashes)))
    audit = ["audit", "--accounts", str(work / "export"), "--guesses"]
    hashcat = hashcat_rate(work)
    earlier = GUESSES[-1] / 10 / timed(earlier_release(), *audit, GUESSES[-1] // 10)[0]
    print(f"50,000 NT hashes, in millions a second: hashcat {hashcat / 1e6:.0f}", end="")
    print(f", release 1.4.0 {earlier / 1e6:.0f}")
    for name in "tuned", "portable":
        options = ["--portable"] if name == "portable" else []
        seconds, peak = timed(BUILD / "bloompw", *audit, GUESSES[-1], *options)
        rate = GUESSES[-1] / seconds
        print(
            f"{name}: {rate / 1e6:.0f}, which is {rate / hashcat:.1f} times hashcat's and "
            f"{rate / earlier:.1f} times 1.4.0's; {peak:.0f} MiB"
        )


def beside_john(work: Path) -> None:
    john = peer("john")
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
    nt_hashes(Path(directory))
    beside_john(Path(directory))
for argument in sys.argv[2:]:
    found(Path(argument))
