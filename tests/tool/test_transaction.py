# SPDX-License-Identifier: BSD-3-Clause
"""An entry that update's filters refused, and that is still in a list, is refused however a run ends."""
import collections
import fcntl
import os
import random
import re
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
from harness import TOOL, injecting, lines, needs_plain_build, run, tool, write

UPDATE = "update", "--lists", "lists", "-o", "out", "--threads", "1"
WRITING = "write pwrite64 fallocate fsync linkat rename renameat renameat2 unlink unlinkat".split()
# The C library cannot go on without these, or they tell nothing about a file.
UNTOUCHED = (
    "execve exit_group mmap munmap mprotect brk madvise futex rseq getpid arch_prctl".split()
)


def refused(words):
    """Those that the module finds on a list. A fault counts for nothing."""
    options = "-f", "out", "--set", f"conf={write('empty', '')}", "--set", "match=exact"
    said = tool("check", *options, stdin=lines(words), status=None).out.splitlines()
    return {word for word, verdict in zip(words, said) if "too common" in verdict}


class Site:
    """The directory of lists, and what each list holds whether or not it can be read."""

    def __init__(self, seed):
        self.chance = random.Random(seed)
        self.lists, self.options, self.broken, self.added = {}, {}, set(), []
        self.serial = 0
        Path("out").mkdir()
        for name in "a.txt", "b.txt", "c.txt":
            self.lists[name] = self.new_words(60)
        self.save()
        tool(*UPDATE)

    def new_words(self, count):
        self.serial += count
        return [f"entry{number}listed" for number in range(self.serial - count, self.serial)]

    def words(self):
        return sorted({*self.added, *(word for words in self.lists.values() for word in words)})

    def save(self):
        shutil.rmtree("lists", ignore_errors=True)
        for name, words in self.lists.items():
            write(f"lists/{name}", lines(words) + ("zero\0byte\n" if name in self.broken else ""))
            if name in self.options:
                write(f"lists/{name}.options", self.options[name])

    def edit(self, name):
        self.lists[name] = self.lists[name][2:] + self.new_words(3)

    def move(self, name):
        if not self.options.pop(name, None):
            self.options[name] = "--fp-rate 1e-9"

    def merge(self, name):
        other = self.chance.choice(sorted(self.lists))
        self.lists[other], self.lists[name] = self.lists[other] + self.lists[name], self.new_words(
            60
        )

    def rename(self, name):
        new = f"{self.chance.randrange(10**6)}.txt"
        self.lists[new] = self.lists.pop(name)
        if name in self.options:
            self.options[new] = self.options.pop(name)

    def spoil(self, name):
        self.broken.add(name)

    def misconfigure(self, name):
        self.options[name] = "--colum-n 2"

    def mend(self, _=None):
        self.broken.clear()
        self.options = {name: text for name, text in self.options.items() if "colum" not in text}

    def add(self, _):
        word = self.new_words(1)
        path = self.chance.choice(sorted(Path("out").glob("*.bloom")))
        if tool("add", "-f", path, "-", stdin=lines(word), status=None).returncode == 0:
            self.added += word

    def change_at_random(self):
        changes = [self.edit, self.move, self.move, self.merge, self.rename]
        changes += [self.spoil, self.misconfigure, self.mend, self.add]
        for change in self.chance.choices(changes, k=3):
            change(self.chance.choice(sorted(self.lists)))
        self.save()

    def assert_the_next_run_puts_all_right(self):
        self.mend()
        self.save()
        tool(*UPDATE)
        assert refused(self.words()) == set(self.words())
        left = [name for name in os.listdir("out") if name[0] == "." or "kept" in name]
        assert sorted(left) == [".update", ".update.lock"]
        assert tool(*UPDATE).out == "unchanged\n"


def restore(source, target):
    shutil.rmtree(target, ignore_errors=True)
    run("cp", "-a", source, target)


def calls_of_a_run(wanted):
    """Each system call from the first that touches the site, as its name and its number among its like."""
    environment = {**os.environ, "ASAN_OPTIONS": "detect_leaks=0"}
    run("strace", "-y", "-o", "trace", TOOL, *UPDATE, status=None, env=environment)
    seen, calls, has_begun = collections.Counter(), [], False
    for name, rest in re.findall(r"^(\w+)\((.*)", Path("trace").read_text(), re.M):
        seen[name] += 1
        has_begun |= '"lists.options"' in rest
        # A real close() frees its socket even if it fails. strace's leaves the child's end open.
        if has_begun and wanted(name) and not (name == "close" and "<socket:" in rest):
            calls.append((name, seen[name]))
    return calls


def sweep(site, wanted):
    """Kills and fails one run at each of its calls, and leaves the filters as one of those runs did."""
    before = sorted(refused(site.words()))
    restore("out", "start")
    calls = calls_of_a_run(wanted)
    assert calls and refused(before) == set(before)
    faults = [
        f"{name}:error=EIO{end}:when={n}" for name, n in calls for end in ("", ":signal=KILL")
    ]
    for fault in [*faults, site.chance.choice(faults)]:
        restore("start", "out")
        status = injecting(fault, *UPDATE, status=None).returncode
        assert status in (0, 2, -signal.SIGKILL) and refused(before) == set(before), fault


@needs_plain_build
@pytest.mark.parametrize("seed", [0, pytest.param(1, marks=pytest.mark.long)])
def test_a_fault_at_each_write(seed):
    site = Site(seed)
    site.move("b.txt")
    site.change_at_random()
    sweep(site, lambda name: name in WRITING)
    site.assert_the_next_run_puts_all_right()


@pytest.mark.long
@pytest.mark.parametrize("seed", range(2, 4))
def test_a_fault_at_each_system_call(seed):
    site = Site(seed)
    site.change_at_random()
    sweep(site, lambda name: name not in UNTOUCHED)
    site.assert_the_next_run_puts_all_right()


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.long) for n in range(1, 12))]
)
def test_one_bad_run_after_another(seed):
    site = Site(seed)
    for _ in range(25):
        site.change_at_random()
        before = sorted(refused(site.words()))
        call = site.chance.choice(
            ["fsync", "linkat", "rename,renameat", "unlink,unlinkat", "openat"]
        )
        number = site.chance.randint(30, 70) if call == "openat" else site.chance.randint(1, 6)
        end = site.chance.choice(["", ":signal=KILL"])
        injecting(f"{call}:error=EIO{end}:when={number}", *UPDATE, status=None)
        assert refused(before) == set(before)
    site.assert_the_next_run_puts_all_right()


def paused_at_the_lock_of(name, meanwhile):
    """Runs update, and calls the function when that has built the filter and waits for its lock."""
    with open(f"out/.{name}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        update = subprocess.Popen(
            [TOOL, *UPDATE], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
        )
        assert any(b"waiting" in line for line in update.stderr)
        meanwhile()
    return update.communicate()[1].decode()


def test_a_list_that_is_rewritten_during_a_run_and_restored_later():
    site = Site(0)
    site.move("c.txt")
    site.edit("a.txt")
    site.save()
    os.rename("lists/c.txt", "lists/0.txt")
    os.rename("lists/c.txt.options", "lists/0.txt.options")
    said = paused_at_the_lock_of("lists-own-0.txt.bloom", lambda: write("lists/b.txt", "other\n"))
    assert "b.txt: changed while it was being read" in said
    assert refused(site.lists["b.txt"]) == set(site.lists["b.txt"])
    site.assert_the_next_run_puts_all_right()


def test_an_entry_that_moves_to_a_list_which_has_been_read():
    write("lists/a.txt", "sunflower\n")
    write("lists/b.txt", "marmalade\n")
    write("lists/a.txt.options", "--format plain")
    Path("out").mkdir()
    tool(*UPDATE)
    os.rename("lists/b.txt", "b.txt")
    write("lists/c.txt", "pergola\n")
    said = paused_at_the_lock_of("lists-words.bloom", lambda: os.rename("b.txt", "lists/b.txt"))
    assert "lists: changed while" in said and refused(["marmalade"])


@pytest.mark.parametrize("has_hard_links", [True, False])
def test_a_filter_that_is_a_link_keeps_its_entries(has_hard_links):
    site = Site(0)
    os.rename("out/lists-words.bloom", "elsewhere.bloom")
    os.chmod("elsewhere.bloom", 0o640)
    os.symlink("../elsewhere.bloom", "out/lists-words.bloom")
    site.spoil("b.txt")
    site.save()
    # The first link names the staged filter.
    injecting(f"linkat:error=EXDEV:when={9 if has_hard_links else 2}", *UPDATE)
    (kept,) = Path("out").glob("lists-kept-*")
    assert refused(site.words()) == set(site.words()) and kept.stat().st_mode & 0o777 == 0o640
    site.assert_the_next_run_puts_all_right()
