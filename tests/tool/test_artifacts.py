# SPDX-License-Identifier: BSD-3-Clause
"""The built files themselves: symbols, hardening, manuals and catalogues."""

import graphlib
import re
from pathlib import Path

import pytest
from harness import BUILD, MODULE, PROJECT, TOOL, needs_plain_build, run

pytestmark = needs_plain_build


def symbols(path, *options):
    return {line.split()[-1].split("@")[0] for line in run("nm", *options, path).out.splitlines()}


def test_the_module_exports_only_its_entry_points():
    names = "chauthtok", "authenticate", "setcred", "acct_mgmt"
    assert symbols(MODULE, "-D", "--defined-only") == {f"pam_sm_{name}" for name in names}


def test_the_module_links_little():
    needed = re.findall(r"NEEDED.*\[lib(\w+)\.", run("readelf", "-d", MODULE).out)
    assert sorted(needed) == ["c", "nettle", "pam", "utf8proc", "xxhash"]
    forbidden = re.compile("getenv|environ|socket|fork|exec|system|setlocale|strtok$|^getpwnam$")
    assert list(filter(forbidden.search, symbols(MODULE, "-D", "--undefined-only"))) == []


def test_the_library_exports_what_its_header_and_manual_have():
    library = BUILD / "libbloompw.so.1"
    declared = set(re.findall(r"\b(bloompw_\w+)\(", (PROJECT / "src/lib/bloompw.h").read_text()))
    assert symbols(library, "-D", "--defined-only") == declared | {"BLOOMPW_1", "BLOOMPW_1.2"}
    assert (
        set(re.findall(r"\b(bloompw_\w+)\(", (BUILD / "man/libbloompw.3").read_text())) == declared
    )
    noisy = re.compile("_?exit|abort|syslog|puts|perror|(__)?v?f?printf(_chk)?|getenv")
    assert list(filter(noisy.fullmatch, symbols(library, "-D", "--undefined-only"))) == []


def test_every_source_file_names_its_licence():
    files = [
        path
        for folder in ("src", "data", "examples", "tests", "bench")
        for path in (PROJECT / folder).rglob("*")
    ]
    sources = [
        path
        for path in files
        if path.suffix in (".c", ".h", ".py", ".sh", ".mk") and path.parent.name != "format1"
    ]
    assert len(sources) > 200
    assert [
        path for path in sources if "SPDX-License-Identifier" not in path.read_text()[:200]
    ] == []


def test_the_module_has_no_global_state():
    objects = [
        path
        for folder in ("filter", "guess", "policy", "pam", "suggest", "lib")
        for path in (BUILD / "src" / folder).glob("*.o")
    ]
    sections = re.findall(r"^(\.t?(?:data|bss)\S*) +(\d+)", run("size", "-A", *objects).out, re.M)
    assert (
        sections and [name for name, size in sections if int(size) and ".rel.ro" not in name] == []
    )


@pytest.mark.parametrize("path", [MODULE, TOOL])
def test_hardening(path):
    elf = run("readelf", "-W", "--headers", "--dynamic", path).out
    imported = symbols(path, "-D", "--undefined-only")
    assert re.search(r"Type: +DYN", elf) and "GNU_RELRO" in elf and "BIND_NOW" in elf
    assert re.search(r"GNU_STACK.* RW ", elf) and not re.search("TEXTREL|RPATH|RUNPATH", elf)
    assert {"__stack_chk_fail", "__snprintf_chk"} <= imported


@pytest.mark.parametrize("page", sorted(path.stem for path in (PROJECT / "man").glob("*.in")))
def test_manuals_format_cleanly(page):
    result = run("man", "--warnings", "-l", BUILD / "man" / page)
    assert result.err == "" and not re.search(r"@\w+@", result.out) and "SEE ALSO" in result.out


def test_every_module_option_is_in_its_manual():
    options = re.findall(
        r'^    \{(?:\w+\(|.name = )"(\w+)"', (PROJECT / "src/policy/options.c").read_text(), re.M
    )
    section = (BUILD / "man/pam_bloompw.8").read_text().split(".SH OPTIONS")[1].split(".SH")[0]
    headings = " ".join(re.findall(r"^\.TP\n(.*)", section, re.M))
    assert len(options) > 15 and set(options) - set(re.findall(r" (\w+)", headings)) == set()


def test_the_catalogues_are_complete(tmp_path):
    run("make", "-C", PROJECT, "pot", f"POT={tmp_path}/now.pot")
    assert (tmp_path / "now.pot").read_text() == (PROJECT / "po/bloompw.pot").read_text()
    for language in "de", "fr", "es":
        run("msgcmp", PROJECT / f"po/{language}.po", "now.pot")
        assert "Model-written" in (PROJECT / f"po/{language}.po").read_text()


def test_no_source_files_call_each_other_in_a_circle():
    objects = [
        BUILD / path.relative_to(PROJECT).with_suffix(".o") for path in PROJECT.glob("src/**/*.c")
    ]
    listing = run("nm", "-gPA", *filter(Path.exists, objects)).out
    symbols = [line.split()[:3] for line in listing.splitlines()]
    home = {name: file for file, name, kind in symbols if kind in "TDRB"}
    order = graphlib.TopologicalSorter()
    for file, name, kind in symbols:
        if kind == "U" and name in home:
            order.add(file, home[name])
    assert len(list(order.static_order())) > 100
