# SPDX-License-Identifier: BSD-3-Clause
"""report, read back as a browser would."""

import csv
import datetime
import html
import json
import os
import random
import re
import shutil
from html.parser import HTMLParser
from pathlib import Path

import pytest
from auditing import WEAK, ldif, listed
from harness import STRONG, TOOL, needs_plain_build, run, tool, write
from hashes import SCHEMES
from invented import COLUMNS, accounts, table


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.source, self.tags, self.attributes, self.lists, self.open = text, set(), set(), {}, []
        self.text = ""
        self.feed(text)
        self.text = " ".join(self.text.split())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes |= {name for name, _ in attributes}
        self.open += [] if tag == "meta" else [tag]

    def handle_endtag(self, tag):
        assert self.open.pop() == tag

    def handle_data(self, data):
        self.text += "" if "style" in self.open else data + " " * ("text" in self.open)
        if self.open[-1:] == ["h2"]:
            self.heading = data.partition(":")[0]
        if self.open[-2:] == ["strong", "bdi"]:
            self.lists.setdefault(self.heading, []).append(data)


def report(*tables, since=None):
    paths = [write(f"part{number}.csv", each) for number, each in enumerate(tables)]
    result = tool("report", *(["--since", write("then.csv", since)] if since else []), *paths)
    page = Page(result.out)
    page.err = result.err
    assert page.open == []
    return page


RESULTS = "common empty not-found locked no-password unknown-scheme too-costly too-long unfinished"


def random_rows(rng, count=150):
    return [
        {
            "name": f"u{number}",
            "result": rng.choice(RESULTS.split()),
            "shared_group": rng.choice(["", "", "", 1, 2]),
            "lm_hash": rng.choice(["no"] * 9 + ["yes"]),
            "privileged": rng.choice(["", "no", "no", "yes"]),
            "scheme": rng.choice(["", "nt", "yescrypt", "descrypt"]),
        }
        for number in rng.sample(range(200), count)
    ]


def is_weak(row):
    return row is not None and row["result"] in ("common", "empty")


def headings_of(row, earlier):
    """The rules of the manual."""
    is_unchecked = row["result"] in RESULTS.split()[5:]
    by_urgency = {
        "Privileged and weak": is_weak(row) and row["privileged"] == "yes",
        "Empty password": row["result"] == "empty",
        "Weak": is_weak(row),
        "Shared": row["shared_group"],
        "Stored badly": row["lm_hash"] == "yes" or row["scheme"] == "descrypt",
        "Not checked": is_unchecked,
    }
    by_change = {
        "Newly weak": is_weak(row) and not is_weak(earlier),
        "Still weak": is_weak(row),
        "Weak before, and not checked now": is_weak(earlier) and is_unchecked,
        "Mended": is_weak(earlier),
    }
    for rules in by_urgency, by_change:
        yield from [heading for heading, fits in rules.items() if fits][:1]


@pytest.mark.parametrize("seed", range(5))
def test_each_account_is_in_the_lists_that_the_manual_says(seed):
    rng = random.Random(seed)
    now, then = random_rows(rng), {row["name"]: row for row in random_rows(rng)}
    page = report(table(now[:70]), table(now[60:]), since=table(then.values(), COLUMNS[:6]))
    expected = {}
    for row in now:
        for heading in headings_of(row, then.pop(row["name"], None)):
            expected.setdefault(heading, []).append(row["name"])
    assert {key: sorted(names) for key, names in page.lists.items()} == {
        key: sorted(names) for key, names in expected.items()
    }
    assert list(page.lists)[:6] == [
        *["Privileged and weak", "Empty password", "Weak", "Shared", "Stored badly", "Not checked"]
    ]
    weak, gone = sum(map(is_weak, now)), sum(map(is_weak, then.values()))
    assert f"covers 150 accounts. {weak} have a weak" in page.text
    assert f"{gone} weak accounts are no longer" in page.text and "audit is partial" in page.text


def test_what_the_top_says():
    page = report(table(accounts(0.03)))
    assert "first Today, replace the weak password" in page.text
    assert "1 privileged account has in common with an ordinary one" in page.text
    assert "does not mean strong" in page.text and "is partial" not in page.text
    assert page.source.count("<svg") == 3 and "md5crypt (too weak)" in page.text

    clean = report(table([{"name": "a"}, {"name": "b", "result": "no-password"}], COLUMNS[:6]))
    assert "no weak password in the 1 that" in clean.text and "1 has no password" in clean.text
    assert (
        "What to do" not in clean.text and "do not tell which accounts are privileged" in clean.text
    )
    assert "None of them could be" in report(table([{"name": "a", "result": "too-costly"}])).text


def test_the_ages():
    today = datetime.datetime.now(datetime.timezone.utc).date()
    days = [10, 100, 200, 400, 500, 600, 2000]
    rows = [{"name": day, "password_set": today - datetime.timedelta(day)} for day in days]
    assert (
        "Under 3 months 1 3 to 12 months 2 1 to 3 years 3 Over 3 years 1 Unknown 1"
        in report(table(rows + [{"name": "a"}])).text
    )


def test_a_name_stays_text_and_nothing_is_loaded():
    names = [
        "<script>alert(1)</script>",
        "=1+1",
        "a&amp;\"'",
        "{{n}}",
        "<!--",
        "'x",
        "Zoë",
        "b\u202ea",
    ]
    export = ldif({**dict.fromkeys(names, SCHEMES["NT"](WEAK)), "good": SCHEMES["NT"](STRONG)})
    export = re.sub("uid=x", lambda at: f"cn=<img src=x>{at.start()}", export)
    page = report(tool("audit", "--csv", "--accounts", "-", *listed(), stdin=export).out)
    assert page.lists == {"Weak": names[:-1] + ["b\\xe2\\x80\\xaea"]}
    assert not page.tags & {"script", "img", "link", "a", "iframe"}
    assert not page.attributes & {"src", "href"} and "url(" not in page.source


def with_dates(rows, form):
    return [{**row, "password_set": form(row["password_set"])} for row in rows]


SAVED = {
    "German Excel": lambda rows: table(
        with_dates(rows, "{:%d.%m.%Y}".format), delimiter=";", lineterminator="\r\n"
    ).encode("cp1252"),
    "American Excel": lambda rows: table(
        with_dates(rows, lambda day: f"{day.month}/{day.day}/{day:%y}")
    ).encode("utf-8-sig"),
    "British": lambda rows: "sep=,\n" + table(with_dates(rows, "{:%d/%m/%Y 00:00}".format)),
    "Unicode text": lambda rows: table(rows, delimiter="\t").encode("utf-16"),
    "days as numbers": lambda rows: table(
        with_dates(rows, lambda day: (day - datetime.date(1899, 12, 30)).days)
    ),
    "all quoted": lambda rows: table(rows, quoting=csv.QUOTE_ALL) + ",,,,,,,,,,,\n\n",
    "with notes": lambda rows: table(
        [{**row, "note": "called\ntwice"} for row in rows], ["note", *reversed(COLUMNS)]
    ),
    "without empty ends": lambda rows: re.sub(",+\n", "\n", table(rows)),
    "pandas": lambda rows: table(
        {**row, "shared_group": row["shared_group"] and float(row["shared_group"])} for row in rows
    ),
    "joined by cat": lambda rows: table(rows[:9]) + table(rows[9:]),
}


@pytest.mark.parametrize("how", SAVED)
def test_a_table_that_a_spreadsheet_saved_again(how):
    rows = list(accounts(0.1))
    rows[1]["name"] = "Zoë"
    page = report(SAVED[how](rows))
    assert page.source == report(table(rows)).source and not page.err


def test_dates_that_cannot_be_told_are_not_guessed():
    page = report(table([{"name": "a", "result": "common", "password_set": "03/04/2026"}]))
    assert "day or the month first" in page.err and "<time" not in page.source


@pytest.mark.parametrize(
    "text, message",
    [
        ("", "bad.csv: is no table"),
        ("ann\nbob\n", "bad.csv: is no table"),
        ("PK\3\4" + "\0" * 99, "bad.csv: is packed"),
        (table([]), "bad.csv: has no accounts"),
        (table([{"name": "a"}, {"name": "b", "result": "fine"}]), 'bad.csv:3: .* column "result"'),
        (table([{"name": "a", "password_set": "2026-02-30"}]), 'bad.csv:2: .* "password_set"'),
        (table([{"name": "a", "shared_group": "99999999999"}]), 'bad.csv:2: .* "shared_group"'),
        (table([{"name": "a", "result": "common"}])[:-4], "bad.csv:2: has 9 fields"),
        (table([{"name": "a"}]) + '"b,common\n', "bad.csv:3: the file ends inside a quote"),
    ],
    ids=range(9),
)
def test_a_bad_table_gives_no_page(text, message):
    result = tool("report", write("bad.csv", text), status=2)
    assert re.search(message, result.err) and not result.out


def test_two_audits_are_not_taken_for_parts_of_one():
    tables = [
        write(f"{result}.csv", table([{"name": "a", "result": result}]))
        for result in ("common", "locked")
    ]
    assert "--since" in tool("report", *tables, status=2).err


def test_an_account_is_known_again_by_its_dn():
    then = [{"name": "old", "dn": "cn=1", "result": "common"}, {"name": "b", "dn": "cn=2"}]
    now = [{"name": "b", "dn": "cn=1"}, {"name": "c", "dn": "cn=2", "result": "empty"}]
    lists = report(table(now), since=table(then)).lists
    assert (lists["Mended"], lists["Newly weak"]) == (["b"], ["c"])


def test_its_file_is_closed_to_others():
    run("sh", "-c", f"umask 0; {TOOL} report {write('t.csv', table(accounts(0)))} >page")
    assert os.stat("page").st_mode & 0o777 == 0o600


@needs_plain_build
def test_a_long_table_is_cut_with_a_count():
    rows = table({"name": f"user{number}", "result": "common"} for number in range(500000))
    page = report(rows, since=rows)
    assert len(page.source) < 1e6 and len(page.lists["Weak"]) == 1000
    assert page.text.count("499,000 more are not shown here. The audit's CSV") == 2


FRAME = """<iframe src="page.html" width="{}" onload="
    const page = this.contentDocument, all = page.documentElement;
    document.body.textContent = JSON.stringify([
        all.scrollWidth <= all.clientWidth, this.contentWindow.performance.getEntriesByType('resource'),
        [...page.querySelectorAll('rect')].every(bar => bar.getBoundingClientRect().width > 0),
        page.querySelector('bdi').innerText])"></iframe>"""


@pytest.mark.long
@pytest.mark.skipif(not shutil.which("chromium"), reason='"./bootstrap long" installs Chromium')
@pytest.mark.parametrize("width", [340, 1200])
def test_chromium_shows_it_within_the_width(width):
    rows = list(accounts(0.03))
    rows[1]["name"] = "<b>" + "a-very-long-name" * 20
    rows[0]["result"] = "not-found"
    write("page.html", report(table(rows), since=table(accounts(0.08))).source)
    options = "--headless --no-sandbox --disable-gpu --allow-file-access-from-files --dump-dom"
    alone = ["unshare", "--net"] if os.geteuid() == 0 else ["unshare", "--net", "--map-root-user"]
    frame = write("frame.html", FRAME.format(width)).resolve()
    shown = run(
        *alone, "chromium", *options.split(), f"--user-data-dir={Path.cwd()}/profile", frame
    ).out
    facts = json.loads(html.unescape(re.search("<body>(.*)</body>", shown, re.S)[1]))
    assert facts == [True, [], True, rows[1]["name"]]
