# SPDX-License-Identifier: BSD-3-Clause
"""Usage: invented.py SHARE_OF_WEAK. An audit's table of invented accounts, as in docs/report.png."""

import csv
import datetime
import io
import random
import sys

COLUMNS = """name result found_by shared_group stored_in_clear lm_hash dn kind privileged password_set
    never_expires scheme""".split()
DEFAULTS = {"result": "not-found", "stored_in_clear": "no", "lm_hash": "no"}


def table(rows, columns=COLUMNS, **dialect):
    out = io.StringIO()
    writer = csv.DictWriter(
        out, columns, extrasaction="ignore", **{"lineterminator": "\n", **dialect}
    )
    writer.writeheader()
    writer.writerows({**DEFAULTS, **row} for row in rows)
    return out.getvalue()


def accounts(share_of_weak, count=420):
    rng = random.Random(4)
    for number in range(count):
        kind = rng.choices(["person", "service", "computer"], [90, 4, 6])[0]
        name = {"person": "user{:03}", "service": "svc{:03}", "computer": "WS{:03}$"}[kind]
        name = f"admin{number}" if number < 8 else name.format(number)
        result = rng.choices(["not-found", "locked", "no-password"], [92, 5, 3])[0]
        result = "common" if rng.random() < share_of_weak else result
        result = {1: "common", 2: "not-found", 77: "empty", 99: "too-costly"}.get(number, result)
        scheme = rng.choices(["yescrypt", "sha512crypt", "ssha", "md5crypt"], [50, 30, 15, 2])[0]
        yield {
            "name": name,
            "result": result,
            "shared_group": {2: 1, 40: 1, 51: 2, 52: 2, 53: 2}.get(number, ""),
            "dn": f"uid={name},ou=people,dc=example,dc=com",
            "kind": kind,
            "privileged": "yes" if number < 8 else "no",
            "password_set": datetime.date.today() - datetime.timedelta(rng.expovariate(1 / 500)),
            "never_expires": "yes" if kind == "service" else "no",
            "scheme": "" if result == "no-password" else scheme,
        }


if __name__ == "__main__":
    sys.stdout.write(table(accounts(float(sys.argv[1]))))
