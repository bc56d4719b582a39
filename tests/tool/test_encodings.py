# SPDX-License-Identifier: BSD-3-Clause
"""A list is read whole in any encoding, or is an error."""

import random

import pytest
from harness import built, count_found, lines, tool, write

RUSSIAN = "пароль привет любовь солнце наташа москва работа котенок девочка счастье россия"
NATIVE = {
    "KOI8-R": RUSSIAN,
    "WINDOWS-1251": RUSSIAN,
    "ISO-8859-7": "καλημέρα αγάπη θάλασσα ελλάδα κωδικός ήλιος οικογένεια αθήνα ολυμπιακός φίλος",
    "GB18030": "密码 我爱你 中国人 北京 上海 晚上 海上 朋友 天下第一 一生一世 生日快乐 我的密码 工作 学生",
    "SHIFT_JIS": "ぱすわーど ありがとう さくら~1 東京 こんにちは パスワード ポケモン おはよう ともだち 日本",
}
WESTERN = "café smörgåsbord crème größe señor garçon déjà æble coração €uro niño voilà".split()
FILLER = [f"word{number}x" for number in range(30000)]


def holds(words):
    return count_found("out.bloom", lines(words)) == len(words)


@pytest.mark.parametrize("above", [0, len(FILLER)])
@pytest.mark.parametrize("encoding", NATIVE)
def test_a_legacy_encoding_is_read_and_named(encoding, above):
    words = FILLER[:above] + NATIVE[encoding].split()
    said = tool("build", "-o", "out.bloom", write("list", lines(words).encode(encoding))).err
    assert encoding in said and "warning" not in said and holds(words)
    tool("verify", "out.bloom", "list")


def test_a_few_lines_far_apart_are_judged_together():
    words = [word for native in RUSSIAN.split() for word in [native, *FILLER[:8000]]]
    built(write("list", lines(words).encode("koi8-r")))
    assert holds(RUSSIAN.split())


def test_a_short_western_list_is_read_whatever_it_is_taken_for():
    chance = random.Random(1)
    for _ in range(60):
        words = chance.sample(WESTERN, chance.randint(1, 4))
        built(write("list", lines(words).encode("cp1252")))
        assert holds(words)


def test_a_table_is_split_after_it_is_decoded():
    words = NATIVE["SHIFT_JIS"].split()  # the second byte of ポ is a bar
    write("list", lines(["番号|合言葉", *(f"1|{word}" for word in words)]).encode("shift_jis"))
    built("--column", "合言葉", "list")
    assert holds(words)


def test_a_named_encoding_loses_no_line_of_another():
    write("list", lines(RUSSIAN.split()).encode("koi8-r") + "да123456\n".encode() + b"caf\xe9\n")
    built("--encoding", "KOI8-R", "list")
    assert holds([*RUSSIAN.split(), "да123456", "café"])
    tool("verify", "--encoding", "CP1251", "out.bloom", "list", status=1)
    asked = tool(
        "query", "--encoding", "KOI8-R", "-f", "out.bloom", stdin="привет".encode("koi8-r")
    )
    assert asked.out == "привет\n"


def test_what_no_encoding_fits_is_an_error_unless_it_is_rare():
    junk = b"\x81\xff\x98\x8d\xff\x90\n"
    said = tool("build", "-o", "out.bloom", write("list", b"one\n" + junk), status=2).err
    assert "cannot be told" in said and "--encoding" in said
    said = tool("build", "-o", "out.bloom", write("list", lines(FILLER).encode() + junk)).err
    assert "warning: list: 1 line in an encoding that cannot be told" in said


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16le", "utf-16be", "utf-32le"])
@pytest.mark.parametrize("end", ["", "\n"])
def test_wide_text_that_looks_narrow(encoding, end):
    words = [*FILLER[:50], "ਸਾਲ", "ગુજરાત", *NATIVE["GB18030"].split(), "海上"]
    built(write("list", ("\n".join(words) + end).encode(encoding)))
    assert holds(words)


def joined(chance):
    """Parts in UTF-16 and narrow ones by turns, as cat and echo make them; and their words."""
    wide = chance.choice(["utf-16le", "utf-16be"])
    content, words, is_wide = b"", [], chance.random() < 0.7
    for part in range(chance.randint(2, 3)):
        stock = chance.choice([["abc", "sunflower", "x1"], RUSSIAN.split(), WESTERN])
        own = [
            f"{chance.choice(stock)}{part}{number}"
            for number in range(chance.choice([1, 2, 5, 40, 9000]))
        ]
        text = lines(own, chance.choice(["\n", "\r\n"]))
        content += (chance.choice(["", "\ufeff"]) + text).encode(wide) if is_wide else text.encode()
        words += own
        is_wide = not is_wide
    return content, words


@pytest.mark.parametrize("seed", range(4))
def test_joined_files_are_read_whole_or_are_an_error(seed):
    chance, whole = random.Random(seed), 0
    for case in range(60):
        content, words = joined(chance)
        if tool("build", "-o", "out.bloom", write("list", content), status=None).returncode == 0:
            assert holds(words), case
            whole += 1
    assert whole > 20


@pytest.mark.parametrize("options", [[], ["--format", "plain"], ["--column", "1"]])
def test_utf16_after_narrow_text_is_an_error(options):
    write("list", lines(FILLER).encode() + "marmalade\r\n".encode("utf-16le"))
    assert "list:30001: UTF-16" in tool("build", "-o", "f", *options, "list", status=2).err
