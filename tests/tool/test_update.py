# SPDX-License-Identifier: BSD-3-Clause
"""update, on directories made here."""

import os
from pathlib import Path

from harness import count_found, digest, generate, info, lines, sha1, tool, write


def update(*options, **keywords):
    Path("out").mkdir(exist_ok=True)
    return tool("update", "--lists", "lists", "-o", "out", *options, **keywords)


def test_words_and_dumps_side_by_side():
    write("lists/a.txt", "sunflower\n")
    write("elsewhere/b.txt", "marmalade\n")
    Path("lists/b.txt").symlink_to("../elsewhere/b.txt")
    write("lists/pwned.txt", lines(f"{sha1(word)}:3" for word in ("Quince", "Pergola")))
    generate("lists/nt.txt", "ntlm", 1000)
    write("lists/README", "Put lists here.\n")
    assert "README" in update().err
    assert sorted(os.listdir("out")) == [
        f"lists-{kind}.bloom" for kind in ("ntlm", "sha1", "words")
    ]
    assert count_found("out/lists-words.bloom", "sunflower\nmarmalade\nPut lists here.\n") == 2
    assert count_found("out/lists-sha1.bloom", "Quince\n") == 1


def test_nothing_is_written_unless_something_changed():
    write("lists/a.txt", "sunflower\n")
    assert update().out == "made out/lists-words.bloom\n"
    before = os.stat("out").st_mtime_ns, os.stat("out/lists-words.bloom").st_ino
    write("lists/a.txt", "sunflower\n")
    assert update().out == "unchanged\n"
    assert (os.stat("out").st_mtime_ns, os.stat("out/lists-words.bloom").st_ino) == before

    write("lists/a.txt", "marmalade\n")
    assert "made" in update().out and count_found("out/lists-words.bloom", "marmalade") == 1
    assert "made" in update("--compact").out and update("--compact").out == "unchanged\n"
    os.truncate("out/lists-words.bloom", 5000)
    assert "made" in update("--compact").out


def test_only_its_own_filters_are_touched():
    write("lists/a.txt", "sunflower\n")
    update()
    for name in "local", "lists-sha1":
        tool("build", "-o", f"out/{name}.bloom", "-", stdin="marmalade")
    os.remove("lists/a.txt")
    assert update().out == "removed out/lists-words.bloom\n"

    before = digest("out/lists-sha1.bloom")
    write("lists/pwned.txt", f"{sha1('Quince')}:3\n")
    assert "did not make it" in update(status=2).err and digest("out/lists-sha1.bloom") == before
    assert sorted(os.listdir("out")) == ["lists-sha1.bloom", "local.bloom"]


def test_a_list_that_cannot_be_read_loses_nothing():
    write("lists/a.txt", "sunflower\n")
    update()
    Path("lists/gone.txt").symlink_to("absent")
    assert "gone.txt" in update(status=2).err and info("out/lists-words.bloom")["entries"] == 1


def test_a_list_with_options():
    write("lists/leak.txt", "ann:sun:flower\nbob:marmalade\n")
    write("lists/leak.txt.options", "--separator : --column 2-  # user:password\n")
    update()
    assert count_found("out/lists-own-leak.txt.bloom", "sun:flower\nmarmalade\n") == 2
    write("lists/leak.txt.options", "--colum-n 2\n")
    assert "leak.txt.options" in update(status=2).err
