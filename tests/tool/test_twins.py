# SPDX-License-Identifier: BSD-3-Clause
"""The table of src/guess/twins.c against Unicode's own data: its names, and ICU's confusables."""

import ctypes
import ctypes.util
import re
import string
import unicodedata

import pytest
from harness import PROJECT

# Each resembles the same Latin letter as another of its own alphabet, and is a different letter.
LEFT_OUT = (
    "\N{CYRILLIC SMALL LETTER SOFT SIGN}\N{GREEK SMALL LETTER SIGMA}\N{GREEK SMALL LETTER GAMMA}"
)


def skeleton_function():
    name = ctypes.util.find_library("icui18n") or pytest.skip("ICU is not installed")
    icu, version, status = ctypes.CDLL(name), name.rsplit(".", 1)[1], ctypes.c_int(0)
    getattr(icu, f"uspoof_open_{version}").restype = ctypes.c_void_p
    checker = ctypes.c_void_p(getattr(icu, f"uspoof_open_{version}")(ctypes.byref(status)))

    def skeleton(text):
        out, function = ctypes.create_string_buffer(64), f"uspoof_getSkeletonUTF8_{version}"
        size = getattr(icu, function)(checker, 0, text.encode(), -1, out, 64, ctypes.byref(status))
        return out.raw[:size].decode()

    return skeleton


def latin_letters_for(letter, skeleton):
    name, shape = unicodedata.name(letter), skeleton(letter)
    if named := re.fullmatch(r"LATIN \w+ LETTER ([A-Z]) WITH (?!SMALL LETTER).*", name):
        return named[1]
    if name.startswith("LATIN"):
        shape = "".join(part for part in shape if not unicodedata.combining(part))
    order = sorted(string.ascii_letters, reverse=letter.islower())
    return "".join(latin for latin in order if skeleton(latin) == shape)


def twins_in_unicode():
    """Each folded letter with the Latin ones that it resembles, those of its capital first."""
    skeleton, twins = skeleton_function(), {}
    letters = [
        letter
        for letter in map(chr, range(0x80, 0xD800))
        if re.match(r"(LATIN|GREEK|CYRILLIC) ", unicodedata.name(letter, ""))
        and letter.isalpha()
        and unicodedata.normalize("NFKD", letter) == letter
        and len(letter.casefold()) == 1
    ]
    for letter in sorted(letters, key=str.islower):
        folded = letter.casefold()
        latin = twins.get(folded, "") + latin_letters_for(letter, skeleton).lower()
        if latin and folded not in LEFT_OUT:
            twins[folded] = "".join(dict.fromkeys(latin))
    return twins


def test_the_table_is_in_order_and_has_all_of_them():
    source = (PROJECT / "src/guess/twins.c").read_text()
    rows = [(chr(int(p, 16)), latin) for p, latin in re.findall(r'L"\\u(\w{4})(\w+)"', source)]
    assert rows == sorted(rows) and dict(rows) == twins_in_unicode()
