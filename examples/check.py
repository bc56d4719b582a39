#!/usr/bin/env python3
# SPDX-License-Identifier: BSD-3-Clause
"""Usage: check.py USER FULL_NAME

Asks bloompw about a new password, as a web application would. It reads the password from standard
input. It exits with 0 to accept it, 1 to refuse it, and 2 if it could not be checked.
"""

import json
import subprocess
import sys
from typing import Optional


def objection(password: str, user: str, full_name: str) -> Optional[str]:
    """Why the password is refused, or None. Raises RuntimeError if it could not be checked."""
    # bloompw reads a password from each line, so it would judge only a part of this one.
    if any(character in password for character in "\r\n\0"):
        return "it has a line end or a zero byte in it"
    done = subprocess.run(
        ["bloompw", "check", "--json", f"--user={user}", f"--full-name={full_name}"],
        input=f"{password}\n",  # never an argument, which other users could see
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    if done.returncode not in (0, 1):
        raise RuntimeError(done.stderr.strip())
    verdict = json.loads(done.stdout)
    return None if verdict["result"] == "ok" else str(verdict["message"])


def main() -> int:
    if len(sys.argv) != 3:
        print(__doc__, file=sys.stderr)
        return 2
    try:
        why = objection(sys.stdin.readline().rstrip("\r\n"), sys.argv[1], sys.argv[2])
    except (OSError, RuntimeError) as error:
        print(f"The password could not be checked: {error}", file=sys.stderr)
        return 2
    print(f"Refused: {why}." if why else "Accepted.")
    return 1 if why else 0


if __name__ == "__main__":
    sys.exit(main())
