#!/usr/bin/env python3
# SPDX-License-Identifier: BSD-3-Clause
"""Makes the data that bloompw ships. The same packages give the same bytes. See docs/data.md."""

import argparse
import ctypes
import gc
import itertools
import struct
import sys
from array import array
from pathlib import Path

import lexicon
import sources
from corpus import Corpus, add_everyday_words, add_languages, add_names, add_rare_words, add_runs
from corpus import add_series
from sources import Packages
from topics import guess_tables, own_words

HEADER = struct.Struct("<8s6IQ")
UNRANKED_BITS = 14  # for a password that is only known to be among the commonest 20,000
COMMON_BITS = 16
UNCONFIRMED = 4  # so many times further down goes one that only its own list has
PAGE = 4096
TERMS = """starter.bloom, starter.model, audit.txt and guesses.txt are under version 3 of the GNU General
Public License. suggest.txt is under CC BY 3.0. They are made from the packages below, whose notices
stay with them. data-sources has the versions, and bloompw's docs/data.md says how to get the sources.
"""
OTHER_TERMS = "This data was made by its builder from the following, and is under their terms.\n"


def write_lines(path: Path, lines: list[str]) -> None:
    path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")


def little_endian(numbers: "array[int]") -> bytes:
    if sys.byteorder == "big":
        numbers.byteswap()
    return numbers.tobytes()


def model_body(corpus: Corpus) -> bytes:
    edges, root = lexicon.pack(corpus.bits)
    return HEADER.pack(b"\x89BLOOMPM", 1, 0, 0, len(edges), root, 0, 0) + little_endian(edges)


def credit(package: str, root: Path) -> str:
    """What a package's copyright file does not say of the part that is used."""
    if package == "john-data":
        lines = sources.read_text(root / "usr/share/john/password.lst").splitlines()
        header = [line.partition(":")[2].strip() for line in lines if line.startswith("#!comment:")]
        opening = "Only password.lst is used, on the terms of its own header:"
        return "\n".join([opening, "", *header, "", "The rest of the package is not used:", "", ""])
    if package == "libdata-password-zxcvbn-perl":
        return (
            "Its ranked lists are those of zxcvbn, by Daniel Wheeler and Dropbox, Inc.,\n"
            "who publish them under the MIT licence.\n\n"
        )
    return ""


def notices(packages: Packages, others: list[Path]) -> str:
    parts = [TERMS if packages.used and not others else OTHER_TERMS]
    for package, root in sorted(packages.used.items()):
        notice = root / "usr/share/doc" / package / "copyright"
        terms = sources.read_text(notice) if notice.is_file() else "See that package.\n"
        parts.append(f"{'=' * 79}\nDebian's package {package}\n\n{credit(package, root)}{terms}")
    parts += [f"{'=' * 79}\nThe list {path.name}, which the builder supplied\n" for path in others]
    return "\n".join(parts)


def own_list(path: Path) -> list[str]:
    text = sources.read_text(path)
    if path.suffix == ".py":
        return [word for words in sources.zxcvbn_python(text).values() for word in words]
    is_dictionary = path.suffix == ".dic" and path.with_suffix(".aff").exists()
    return sources.hunspell_words(text) if is_dictionary else sources.plain_list(text)


def commonest_first(rankings: list[list[str]], confirmed: set[str]) -> list[str]:
    """Each word has its best rank in any of the lists."""
    places: dict[str, int] = {}
    for words in rankings:
        for rank, word in enumerate(words, 1):
            place = rank if word in confirmed else rank * UNCONFIRMED
            places[word] = min(place, places.get(word, place))
    return sorted(places, key=places.__getitem__)


def audit_list(head: list[str], listed: list[str]) -> list[str]:
    """All that is listed, as its source spells it and in lower case."""
    spelt = (form for word in head + listed for form in (word, word.lower()))
    opening = '#!comment: The shipped list, for "bloompw audit". data-notices names its sources.'
    return [opening, *dict.fromkeys(spelt)]


def make(out: Path, packages: Packages, others: list[Path]) -> None:
    corpus = Corpus()
    ranked = sources.zxcvbn(packages)
    passwords = [sources.john(packages), ranked.pop("passwords", [])]
    unranked = sources.django_passwords(packages)
    english = sources.american(packages)
    phrases = own_words("phrases.txt") if packages.directory else []
    add_languages(corpus, packages)
    common = {word for word, bits in corpus.bits.items() if bits <= COMMON_BITS}
    add_names(corpus, packages)
    if packages.directory:
        add_everyday_words(corpus, packages)
        add_series(corpus)
    suggestions = sources.eff_words(packages)
    if packages.missing:
        others = others + sources.local_dictionaries()
    own = [own_list(path) for path in others]
    if not any(passwords + own + [unranked, english]):
        sys.exit(
            "There is no word list here to make the data of. Do one of these:\n"
            "- build from a release archive, which has the data ready;\n"
            "- let apt reach Debian's archive, which has the packages in data/packages;\n"
            "- run ./configure --with-starter-lists=FILE with a list of your own."
        )

    for words in passwords:
        corpus.add_ranked(words, 0, least=1)
    corpus.add_all(unranked, UNRANKED_BITS)
    for words in own:  # which may be in alphabetical order
        corpus.add_ranked(words, 2)
    for name, words in ranked.items():
        corpus.add_ranked(words, 3 if "names" in name else 1.5, least=1)
    corpus.add_all((word for word in english if "'" not in word), 18)
    corpus.add_phrases(phrases)
    add_rare_words(corpus, packages)
    add_runs(corpus, packages)

    joined = [phrase.replace(" ", "") for phrase in phrases]
    lists = [*passwords, unranked, *ranked.values(), *own, english, phrases, joined]
    listed = list(itertools.chain(*lists))
    head = commonest_first(passwords if any(passwords) else own[:1], set(unranked))
    plain = (
        word
        for word in listed
        if 4 <= len(word) <= 7 and word.isascii() and word.isalpha() and word.islower()
    )
    write_lines(out / "starter.txt", listed)
    write_lines(out / "audit.txt", audit_list(head, listed))
    write_lines(out / "guesses.txt", guess_tables(sources.cities(packages), common | set(listed)))
    write_lines(out / "suggest.txt", sorted(set(suggestions or itertools.islice(plain, 1 << 15))))
    (out / "data-notices").write_text(notices(packages, others), encoding="utf-8")
    origins = {packages.source_of(package) for package in packages.used}
    (out / "data-sources").write_text("".join(sorted(origins)), encoding="utf-8")
    write_lines(out / "data-missing", [" ".join(sorted(packages.missing))])
    (out / "model.unsealed").write_bytes(model_body(corpus))
    if packages.missing:
        print(
            f"WARNING: built without these packages' data: {' '.join(sorted(packages.missing))}\n"
            "WARNING: so its protection is thinner: it knows fewer passwords, names and languages.\n"
            "WARNING: for all of it, build from a release archive, or where apt has those packages.",
            file=sys.stderr,
        )


def seal(out: Path) -> None:
    """Ties the model to the starter filter whose words it has, and adds its checksum."""
    xxh3 = ctypes.CDLL("libxxhash.so.0").XXH3_64bits_withSeed
    xxh3.argtypes, xxh3.restype = [
        ctypes.c_char_p,
        ctypes.c_size_t,
        ctypes.c_uint64,
    ], ctypes.c_uint64
    body = (out / "model.unsealed").read_bytes()
    body = (
        body[: HEADER.size - 8]
        + (out / "starter.bloom").read_bytes()[PAGE - 8 : PAGE]
        + body[HEADER.size :]
    )
    checksum = 0
    for at in range(0, len(body), PAGE):
        checksum = xxh3(body[at : at + PAGE], min(PAGE, len(body) - at), checksum)
    (out / "starter.model").write_bytes(body + struct.pack("<Q", checksum))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path, help="the directory to write to")
    parser.add_argument("lists", type=Path, nargs="*", help="further lists, commonest first")
    parser.add_argument(
        "--packages",
        type=Path,
        help="where the packages are unpacked; without it, only the lists count",
    )
    parser.add_argument("--without", action="append", default=[], help="a package to leave out")
    parser.add_argument(
        "--seal", action="store_true", help="finish the model, once starter.bloom is there"
    )
    arguments = parser.parse_args()
    gc.disable()  # nothing here forms a cycle, and looking for them takes a third of the time
    if arguments.seal:
        seal(arguments.out)
    else:
        make(arguments.out, Packages(arguments.packages, arguments.without), arguments.lists)


if __name__ == "__main__":
    main()
