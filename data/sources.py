# SPDX-License-Identifier: BSD-3-Clause
"""Reading words out of Debian's packages. Each reader gives them commonest first, if it can tell."""

from __future__ import annotations

import ast
import gettext
import gzip
import re
import shutil
import subprocess
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import tesseract

WORD = re.compile(r"[^\W\d_]+")


class Packages:
    """Packages that are unpacked side by side in one directory, or else installed."""

    def __init__(self, directory: Path | None, unwanted: list[str]) -> None:
        self.unwanted = unwanted
        self.directory = directory
        self.used: dict[str, Path] = {}
        self.wanted: set[str] = set()

    @property
    def missing(self) -> set[str]:
        return self.wanted - self.used.keys()

    def files(self, package: str, pattern: str) -> list[Path]:
        if self.directory is None or package in self.unwanted:
            return []
        root = self.directory / package if (self.directory / package).is_dir() else Path("/")
        found = sorted(path for path in root.glob(pattern) if path.is_file())
        self.wanted.add(package)
        if found:
            self.used[package] = root
        return found

    def own_files(self, package: str, pattern: str) -> list[Path]:
        """For a directory that several installed packages share."""
        found = self.files(package, pattern)
        if not found or self.used[package] != Path("/") or not shutil.which("dpkg-query"):
            return found
        query = ["dpkg-query", "--listfiles", package]
        owned = subprocess.run(query, capture_output=True, check=False).stdout.splitlines()
        found = [path for path in found if bytes(path) in owned]
        if not found:
            del self.used[package]
        return found

    def source_of(self, package: str) -> str:
        """Its source package and version as one line, or nothing if this is not Debian."""
        noted = self.used[package] / "source"
        if self.used[package] != Path("/") and noted.is_file():
            return read_text(noted)
        if not shutil.which("dpkg-query"):
            return ""
        query = ["dpkg-query", "-W", "-f", "${source:Package} ${source:Version}\n", package]
        return subprocess.run(query, capture_output=True, text=True, check=False).stdout

    def text(self, package: str, pattern: str, encoding: str = "utf-8") -> str:
        return "\n".join(read_text(path, encoding) for path in self.files(package, pattern))


def read_text(path: Path, encoding: str = "utf-8") -> str:
    data = (
        gzip.decompress(path.read_bytes()) if path.suffix in (".gz", ".dz") else path.read_bytes()
    )
    return data.decode(encoding, errors="ignore")


def by_count(counts: Iterable[tuple[str, int]]) -> list[str]:
    return [word for word, _ in sorted(counts, key=lambda pair: (-pair[1], pair[0]))]


def plain_list(text: str) -> list[str]:
    lines = (line.rstrip("\r") for line in text.split("\n"))
    return [line for line in lines if line and not line.startswith("#!comment:")]


def running_text(text: str) -> list[str]:
    return by_count(Counter(WORD.findall(text.lower())).items())


def hunspell_words(text: str) -> list[str]:
    return re.findall(r"^([^/\s#\d]+)(?=[/\t\r]|$)", text, re.M)


def zxcvbn(packages: Packages) -> dict[str, list[str]]:
    pattern = "usr/share/perl5/Data/Password/zxcvbn/RankedDictionaries/*.pm"
    parts = re.split(
        r"^  '(\w+)' => \{$", packages.text("libdata-password-zxcvbn-perl", pattern), flags=re.M
    )
    return {
        name: by_count(
            (word.replace("\\", ""), -int(rank))
            for word, rank in re.findall(r"^    '(.+)' => (\d+)", body, re.M)
        )
        for name, body in zip(parts[1::2], parts[2::2])
    }


def zxcvbn_python(text: str) -> dict[str, list[str]]:
    """The frequency_lists.py of zxcvbn's Python port."""
    found = re.findall(r"^ *[\"'](\w+)[\"']: *(\".*\")\.split\(", text, re.M)
    return {name: ast.literal_eval(words).split(",") for name, words in found}


def john(packages: Packages) -> list[str]:
    return plain_list(packages.text("john-data", "usr/share/john/password.lst"))


DJANGO = "usr/lib/python3/dist-packages/django"


def django_passwords(packages: Packages) -> list[str]:
    """Their order means nothing: Debian 12's copy is shuffled."""
    words = plain_list(
        packages.text("python3-django", f"{DJANGO}/contrib/auth/common-passwords.txt.gz")
    )
    return [word for word in words if not re.fullmatch(r"\$hex\[.*|.*@.*\..*", word)]


def django_translations(packages: Packages, language: str) -> list[str]:
    messages: list[str] = []
    for pattern in "conf/locale", "contrib/admin/locale", "contrib/auth/locale":
        for path in packages.files("python3-django", f"{DJANGO}/{pattern}/{language}/*/django.mo"):
            with path.open("rb") as file:
                catalogue: dict[object, str] = vars(gettext.GNUTranslations(file))["_catalog"]
            messages += [text for key, text in catalogue.items() if key]
    return running_text(re.sub(r"%\(\w+\)\w|\{\w*\}|<[^>]*>", " ", "\n".join(messages)))


def django_messages(packages: Packages, wanted: list[str]) -> list[str]:
    """These few messages, in every language."""
    found = []
    for part in "admin", "auth":
        for path in packages.files(
            "python3-django", f"{DJANGO}/contrib/{part}/locale/*/*/django.mo"
        ):
            with path.open("rb") as file:
                catalogue = gettext.GNUTranslations(file)
            found += [catalogue.gettext(message).strip(" ,:!،，、：！") for message in wanted]
    return sorted(set(found))


def american(packages: Packages) -> list[str]:
    return plain_list(packages.text("wamerican", "usr/share/dict/american-english"))


def rare_english(packages: Packages) -> list[str]:
    words = plain_list(packages.text("wamerican-insane", "usr/share/dict/american-english-insane"))
    return [word for word in words if word.isalpha()]


def web_words(packages: Packages, language: str, longest: int) -> set[str]:
    """Words and names that were common on the web in one language. They have no order."""
    pattern = f"usr/share/tesseract-ocr/*/tessdata/{language}.traineddata"
    paths = packages.files(f"tesseract-ocr-{language}", pattern)
    return tesseract.words(paths[-1].read_bytes(), longest) if paths else set()


def onboard(packages: Packages, locale: str) -> list[tuple[str, int]]:
    text = packages.text("onboard-data", f"usr/share/onboard/models/{locale}.lm")
    return [(word, int(count)) for count, word in re.findall(r"^(\d+) ([^\s<]+)$", text, re.M)]


FAKER = "usr/share/php/Faker/Provider"


def faker_names(packages: Packages, locales: str) -> list[str]:
    code = packages.text("php-faker", f"{FAKER}/{locales}/Person.php")
    arrays = re.findall(r"static \$\w*(?:Name|name)(?!\w*Format)\w* = \[(.*?)\];", code, re.S)
    return [
        name for array in arrays for name in WORD.findall(re.sub(r"//.*|/\*[\s\S]*?\*/", "", array))
    ]


def faker_prose(packages: Packages, locale: str) -> list[str]:
    code = packages.text("php-faker", f"{FAKER}/{locale}/Text.php")
    return running_text("".join(re.findall(r"<<<'EOT'(.*?)^\s*EOT;", code, re.S | re.M)))


def hunspell(packages: Packages, package: str, name: str) -> list[str]:
    return hunspell_words(packages.text(package, f"usr/share/hunspell/{name}.dic"))


def pinyin(packages: Packages) -> list[str]:
    text = packages.text("rime-data-pinyin-simp", "usr/share/rime-data/pinyin_simp.dict.yaml")
    counts: Counter[str] = Counter()
    for syllables, count in re.findall(r"\t([a-z ]+)\t(\d+)", text):
        counts[syllables.replace(" ", "")] += int(count)
    return by_count(counts.items())


def japanese_names(packages: Packages) -> list[str]:
    """In hiragana. A reading that many spellings share is a common name."""
    text = packages.text("skkdic-extra", "usr/share/skk/SKK-JISYO.jinmei", "euc-jp")
    rows = re.findall(r"^([ぁ-ん]{2,6}) (/.*)", text, re.M)
    return by_count((reading, spellings.count("/")) for reading, spellings in rows)


def technical_text(packages: Packages) -> list[str]:
    """Names of commands and languages, and the words of programmers."""
    commands = packages.files("bash-completion", "usr/share/bash-completion/completions/*")
    lexers = packages.text(
        "python3-pygments", "usr/lib/python3/dist-packages/pygments/lexers/_mapping.py"
    )
    names = [path.name for path in commands] + re.findall(r"'([\w+]+)'", lexers)
    jargon = WORD.findall(packages.text("dict-jargon", "usr/share/dictd/jargon.dict.dz").lower())
    usual = [word for word, count in Counter(jargon).most_common() if count >= 3]
    return running_text(" ".join(names)) + usual


def fortunes(packages: Packages, package: str, pattern: str) -> list[str]:
    """Quotations and sayings, without the lines that name their authors."""
    paths = packages.own_files(package, f"usr/share/games/fortunes/{pattern}")
    texts = (path for path in paths if path.suffix in ("", ".fortunes"))
    text = "\n%\n".join(map(read_text, texts))
    return re.sub(r"^\s+--.*", "", text, flags=re.M).split("\n%\n")


def expressions(packages: Packages) -> list[tuple[str, str]]:
    """The German and the English of a dictionary's entries, with their notes in brackets."""
    lines = packages.text("trans-de-en", "usr/share/trans/de-en").split("\n")
    sides = (line.partition(" :: ") for line in lines)
    return [pair for de, _, en in sides for pair in zip(de.split(" | "), en.split(" | "))]


def cities(packages: Packages) -> list[list[str]]:
    """The largest first. Each has its name in ASCII, its usual name, and then its other names."""
    text = packages.text("libtimezonemap-data", "usr/share/libtimezonemap/ui/cities15000.txt")
    rows = [line.split("\t") for line in text.split("\n") if line.count("\t") > 14]
    rows.sort(key=lambda row: (-int(row[14]), row[2]))
    return [[row[2], row[1], *row[3].split(",")] for row in rows]


def eff_words(packages: Packages) -> list[str]:
    pattern = "usr/lib/python3/dist-packages/diceware/wordlists/wordlist_en_eff.txt"
    return re.findall(r"(?:^|\s)([a-z]+)$", packages.text("diceware", pattern), re.M)


def local_dictionaries() -> list[Path]:
    """What any system may have, for a build without the packages."""
    patterns = ["dict/*", "hunspell/*.dic", "myspell/*.dic", "cracklib/cracklib-small"]
    found = {path.resolve() for pattern in patterns for path in Path("/usr/share").glob(pattern)}
    return sorted(
        path
        for path in found
        if path.is_file() and "README" not in path.name and path.stat().st_size < 1 << 23
    )
