# SPDX-License-Identifier: BSD-3-Clause
"""audit, on shadow files made here."""

import os

import pytest
from harness import BUILD, STRONG, TOOL, digest, lines, run, sha1, tool, write
from hashes import crypt

YESCRYPT, SHA512, BCRYPT = (
    "$y$j9T$saltsaltsaltsalt$",
    "$6$saltsalt$",
    "$2b$05$saltsaltsaltsaltsaltsO",
)
ONLY_LISTS = ["--guesses", 0]


def shadow(**hashes):
    return write(
        "shadow", lines(f"{name}:{value}:20000:0:99999:7:::" for name, value in hashes.items())
    )


@pytest.mark.threads
def test_names_and_nothing_else():
    accounts = shadow(
        ada=crypt("Marmalade", YESCRYPT),
        ben=crypt(STRONG, YESCRYPT),
        cal=crypt("café", SHA512),
        dee=crypt("sunflower", BCRYPT),
        eli=crypt(STRONG, BCRYPT),
        fay="",
        daemon="*",
        gus="!" + crypt("sunflower", SHA512),
        hal="$unknown$salt$hash",
        ida="x",
    )
    before = digest(accounts)
    result = tool(
        "audit",
        *ONLY_LISTS,
        "--shadow",
        accounts,
        write("list", "sunflower\ncafé\nother\nMarmalade\n"),
    )
    assert result.out == "ada\ncal\ndee\nfay\n"
    for remark in (
        "fay has an empty",
        "gus is locked",
        "hal has a hash scheme",
        "ida has a hash scheme",
        "threads: about",
    ):
        assert remark in result.err
    assert not any(word in result.err for word in ("sunflower", "Marmalade", "café", "saltsalt"))
    assert digest(accounts) == before


def test_top():
    options = [
        *ONLY_LISTS,
        "--shadow",
        shadow(ada=crypt("third", SHA512)),
        write("list", "#!comment:\nfirst\nsecond\nthird\n"),
    ]
    assert tool("audit", "--top", 2, *options, status=1).out == ""
    assert tool("audit", "--top", 3, *options).out == "ada\n"


def test_it_works_with_no_list():
    assert (
        tool("audit", "--top", 50, "--shadow", shadow(ada=crypt("password", SHA512))).out == "ada\n"
    )


def test_bad_input():
    assert (
        "shadow:2: not a shadow entry"
        in tool("audit", "--shadow", write("shadow", "a:*:\nb\n"), status=2).err
    )
    assert (
        "holds hashes"
        in tool("audit", "--shadow", shadow(ada=""), write("list", sha1("x")), status=2).err
    )
    assert "absent: No such file" in tool("audit", "--shadow", "absent", status=2).err


def test_what_people_make_of_a_word_and_of_their_own_name():
    chosen = {"ada": "Password1", "ben": "P@ssw0rd", "cal": "Welcome1", "dee": "dee123", "eli": ""}
    accounts = shadow(
        **{name: crypt(word, BCRYPT) for name, word in {**chosen, "fay": STRONG}.items()}
    )
    words = write("list", "password\nwelcome\n")
    assert tool("audit", *ONLY_LISTS, "--shadow", accounts, words).out == lines(chosen)
    assert tool("audit", "--as-listed", "--shadow", accounts, words, status=1).out == ""


def test_bigcrypt():
    accounts = shadow(ada=crypt("sunflowerseeds", "ab" + "." * 22))
    assert (
        tool("audit", *ONLY_LISTS, "--shadow", accounts, write("list", "sunflowerseeds\n")).out
        == "ada\n"
    )


def test_a_file_of_results_is_closed_to_others():
    write("accounts", "ann:{PLAIN}password\n")
    run(
        "sh",
        "-c",
        f"umask 0; {TOOL} audit --accounts accounts -f {BUILD} >weak 2>summary",
        status=None,
    )
    assert [os.stat(name).st_mode & 0o777 for name in ("weak", "summary")] == [0o600, 0o600]
