# SPDX-License-Identifier: BSD-3-Clause
"""Running the audit on exports that are made here."""

import json
import time

from harness import lines, tool, write
from hashes import NO_LM, b64, nt

WEAK, OTHER = "sunflower", "vq7 Kzmw xjrb fplh"
QUICK = ["--guesses", 200]
YEAR = time.gmtime().tm_year


def audit(export, *options, status=0):
    result = tool("audit", "--json", "--accounts", "-", *options, stdin=export, status=status)
    result.report = json.loads(result.out)
    result.accounts = {account["name"]: account for account in result.report["accounts"]}
    result.of = {name: account["result"] for name, account in result.accounts.items()}
    return result


def listed(*words):
    return ["--as-listed", write("list", lines(words or [WEAK]))]


def pwdump(passwords):
    return lines(f"{name}:1000:{NO_LM}:{nt(password)}:::" for name, password in passwords.items())


def ldif(values):
    return "".join(
        f"dn: uid=x,dc=example\nuid:: {b64(name)}\nuserPassword:: {b64(value)}\n\n"
        for name, value in values.items()
    )
