# SPDX-License-Identifier: BSD-3-Clause
"""config, and what the doctor's findings look like to a program."""

import json
import re
from pathlib import Path

import pytest
from harness import BUILD, MODULE, PROJECT, tool, write


@pytest.mark.parametrize(
    "content, status, said",
    [
        ("minlen = 12\n[group root]\nminlen = 16\n", 0, ""),
        ("minlen = 12\nminlength = 3\n", 1, 'new:2: unknown option "minlength"'),
        ("[group root]\nminlen = many\n", 1, "new:2: malformed"),
        ("[kiosk]\nminlen = 12\n", 1, "new:1:"),
        ("[group no-such-group]\n", 2, "no such group"),
        ("deny_containing_file = /absent\n", 2, "/absent"),
        ("filter = /absent\n", 2, "/absent"),
        ('deny_containing = "Bank of America"\n', 0, 'bans "of" inside any word'),
        ("deny_containing = Bank-of-America ibm\n", 0, ""),
    ],
)
def test_validate(content, status, said):
    write("new", content).chmod(0o666)
    error = tool("config", "--validate", "new", status=status).err
    assert said in error and bool(error) == bool(said)


def pam_with(conf):
    return write("pam/passwd", f"password requisite {MODULE} conf={Path(conf).resolve()}\n").parent


def validate_terms(content, **options):
    terms = write("terms", content).resolve()
    conf = write("conf", f"deny_containing_file = {terms}\n")
    return tool("config", "--validate", conf, **options).err


@pytest.mark.parametrize(
    "content, term, fix",
    [
        ("zolmquist, quorvik", "zolmquistquorvik", "a line of its own"),
        ("zolmquist\tthe firm", "zolmquistthefirm", "a line of its own"),
        ('"zolmquist";"firm"', "zolmquistfirm", "a line of its own"),
        ("1. zolmquist", "1zolmquist", "take the number away"),
        ("2) zolmquist", "2zolmquist", "a line of its own"),
        ("Zolmquist (old name)", "zolmquistoldname", "remark"),
        ("Zolmquist - the firm", "zolmquistthefirm", "remark"),
        ('["zolmquist", "quorvik"]', "zolmquistquorvik", "a line of its own"),
        ("[", "[", "JSON"),
        ("подсолнух".encode("cp1251"), "iianieioo", "save the file as UTF-8"),
    ],
)
def test_a_line_of_terms_that_is_misread(content, term, fix):
    said = validate_terms(b"# ours\n" + (content.encode() if isinstance(content, str) else content))
    assert f'terms:2: bans only "{term}"' in said and fix in said
    found = json.loads(tool("doctor", "--json", "--confdir", pam_with("conf"), status=None).out)
    assert "term-misread" in [finding["code"] for finding in found["findings"]]


def test_names_as_people_write_them_draw_no_warning():
    names = 'Red Oak\nBrel&Quix  # a, b\n(Quorvik)\nO\'Neil-Brel\n7 Eleven\n"Plexum",\nMüllerhof\n'
    for encoding in "utf-8", "utf-16", "cp1252":
        assert validate_terms(names.encode(encoding)) == ""


def test_a_file_of_terms_that_is_too_large():
    said = validate_terms("zolmquist\n" * 110000, status=2)
    assert "terms: larger than 1 MiB" in said and "split it" in said


@pytest.mark.parametrize("command", ["config", "doctor"])
def test_confdir_takes_no_file(command):
    assert "is a file" in tool(command, "--confdir", write("new", ""), status=2).err


def test_config_and_doctor_as_json():
    conf = write("conf", "advice = a\u202eb\nusercheck = anywhere\n").resolve()
    write(
        "pam/passwd",
        f"password optional pam_bloompw.so conf={conf}\npassword required pam_unix.so\n",
    )
    settings = json.loads(tool("config", "--json", "--confdir", "pam").out)["settings"]
    assert {"name": "usercheck", "value": "anywhere", "origin": f"{conf}:2"} in settings
    assert "\u202e" not in tool("config", "--confdir", "pam").out
    report = json.loads(tool("doctor", "--json", "--confdir", "pam", status=1).out)
    text = tool("doctor", "--confdir", "pam", status=1).out
    assert report["protected"] is False and report["covered"] == [] and report["findings"]
    for finding in report["findings"]:
        assert list(finding) == ["code", "level", "subject", "text", "mend"]
        assert finding["text"].startswith(finding["subject"]) and finding["text"] in text
        assert finding["level"] != "problem" or finding["mend"]


def test_the_manual_lists_every_code_and_no_other():
    source = "".join(path.read_text() for path in (PROJECT / "src/doctor").rglob("*.[ch]"))
    calls = r'\b(?:problem|warning|not_checked|hint|all_right|add_finding)\([^;"]*"([a-z0-9-]+)",'
    section = (BUILD / "man/bloompw-doctor.8").read_text().split(".SH FINDINGS")[1].split(".SH")[0]
    listed = re.findall(r"^\.TP\n\.B (.*)\n", section.replace("\\-", "-"), re.M)
    assert set(re.findall(calls, source)) == {code for row in listed for code in row.split(", ")}


@pytest.mark.parametrize("name", ["model", "advice", "authtok_type", "login_notes"])
def test_config_shows_only_the_value_that_wins(name):
    conf = write("conf", f"{name} = /first\n{name} = /second\n").resolve()
    write("pam/passwd", f"password requisite pam_bloompw.so conf={conf}\n")
    shown = json.loads(tool("config", "--json", "--confdir", "pam", status=None).out)["settings"]
    assert [row["value"] for row in shown if row["name"] == name] == ["/second"]


def test_a_path_in_set_may_be_relative():
    for name in "starter.bloom", "starter.model":
        write(name, (BUILD / name).read_bytes())
    write("conf", "")
    options = ("-f", "starter.bloom", "--set", "conf=conf", "--set", "model=starter.model")
    assert tool("check", *options, stdin="gravel tulip orbit mandolin").out == "ok\n"
