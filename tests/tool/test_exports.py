# SPDX-License-Identifier: BSD-3-Clause
"""audit, on the exports of directories. tests/servers has those of the real servers."""

import csv
import io
import json
import os
import random
import re
import signal
import subprocess
from pathlib import Path

import pytest
from auditing import OTHER, QUICK, WEAK, audit, ldif, listed, pwdump
from harness import (
    BUILD,
    STRONG,
    TOOL,
    lines,
    needs_plain_build,
    run,
    sha1,
    tool,
    write,
)
from hashes import NO_LM, SCHEMES, b64, crypt, nt


@pytest.mark.threads
def test_every_scheme():
    words = [WEAK, "Größe 🌻", "x" * 70]
    schemes = dict(SCHEMES)
    if "HAVE_ARGON2 0" in (BUILD / "paths.h").read_text():
        schemes = {name: make for name, make in schemes.items() if "argon2" not in name}
    values = {
        f"{name} {number}": make(password)
        for name, make in schemes.items()
        for number, password in enumerate([*words, STRONG])
    }
    result = audit(ldif(values), *listed(*words))
    assert result.of == {name: "not-found" if name[-1] == "3" else "common" for name in values}
    assert not any(secret in result.out + result.err for secret in [*words, *values.values()])


def folded(rng, line):
    width = rng.choice([1, 7, 76, 9999])
    return "\n ".join(line[at : at + width] for at in range(0, len(line), width))


def as_ldif(rng, name, password, is_disabled):
    attribute, value = rng.choice(
        [
            ("userPassword", SCHEMES["SSHA"](password)),
            ("USERPASSWORD;x-option", SCHEMES["md5crypt"](password)),
            ("sambaNTPassword", nt(password).upper()),
            ("unicodePwd", bytes.fromhex(nt(password))),
        ]
    )
    samba = attribute == "sambaNTPassword"
    off = ["userAccountControl: 514", "sambaAcctFlags: [DU ]" if samba else "nsAccountLock: TRUE"]
    on = [
        "userAccountControl: 66048",
        "sambaAcctFlags: [U ]",
        "pwdAccountLockedTime: 20260101000000Z",
    ]
    rest = [
        f"{rng.choice(['uid', 'sAMAccountName'])}:: {b64(name)}",
        f"{attribute}:: {b64(value)}",
        f"userPassword;deleted: {WEAK}",
        f"# userPassword: {WEAK}",
        rng.choice(off if is_disabled else on),
    ]
    rng.shuffle(rest)
    return "dn: cn=x,dc=example\n" + lines(folded(rng, line) for line in rest)


def as_pwdump(rng, name, password, is_disabled):
    status = "(status=Disabled)" if is_disabled else rng.choice(["(status=Enabled)", ""])
    return (
        f"{name}:7:{NO_LM}:{nt(password)}::: {status}\n{name}_history0:7:{NO_LM}:{nt(WEAK)}:::\n"
        f"[*] Kerberos keys grabbed\n{name}:aes128-cts-hmac-sha1-96:{nt(WEAK)}"
    )


FORMS = {
    "ldif": as_ldif,
    "pwdump": as_pwdump,
    "smbpasswd": lambda rng, name, password, off: f"{name}:7:{'X' * 32}:{nt(password).upper()}:[{'D' * off}U ]:LCT-0:",
    "shadow": lambda rng, name, password, off: f"{name}:{'!' * off}{crypt(password, '$1$s$')}:20000:0:99999:7:::",
    "htpasswd": lambda rng, name, password, off: f"{name}:{'!' * off}{rng.choice([SCHEMES['SHA'](password), crypt(password, '$1$s$')])}",
}


@pytest.mark.parametrize("form", FORMS)
def test_generated_exports_give_back_what_went_in_and_no_secret(form):
    rng = random.Random(form)
    for _ in range(12):
        expected, text = {}, ""
        for number in range(rng.randint(1, 9)):
            name = rng.choice(
                ["u", "Zoë", "a'b\"", "D\\u", "u" if form == "shadow" else "a b"]
            ) + str(number)
            password, is_disabled = rng.choice([WEAK, STRONG]), rng.random() < 0.2
            expected[name] = (
                "locked" if is_disabled else "common" if password == WEAK else "not-found"
            )
            text += FORMS[form](rng, name, password, is_disabled) + "\n"
        text = text.replace(
            "\n", rng.choice(["\n", "\r\n", "\r", "\n" if form == "ldif" else " \t\n"])
        )
        export = text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))
        weak = [name for name, result in expected.items() if result == "common"]
        result = audit(export, *listed(), status=0 if weak else 1)
        assert (result.report["form"], result.of) == (form, expected)
        assert tool("audit", "--accounts", "-", *listed(), stdin=export, status=None).out == lines(
            weak
        )

        # Whatever is lost of an export, no secret takes a name's place.
        at = rng.randrange(len(text))
        said = tool(
            "audit", "--accounts", "-", *listed(), stdin=text[:at] + text[at + 1 :], status=None
        )
        secrets = [WEAK, nt(WEAK), nt(STRONG), crypt(WEAK, "$1$s$")[5:], SCHEMES["SHA"](WEAK)[5:-1]]
        assert not any(secret.lower() in (said.out + said.err).lower() for secret in secrets)


def test_a_hash_that_lost_its_colon_is_no_name():
    for line in f"ada{crypt(WEAK, '$6$s$')}:20000:0:99999:7:::", f"ada{SCHEMES['SHA'](WEAK)}:note":
        result = tool("audit", "--json", "--accounts", "-", stdin=line, status=2)
        assert line[9:25] not in result.out + result.err


def test_other_files_are_not_taken_for_passwords_in_clear():
    for other in BUILD / "starter.model", write("prose", "Dear all,\nsee:this\nand that.\nBye\n"):
        result = tool("audit", "--accounts", other, status=2)
        assert result.out == "" and "no accounts in a known form" in result.err


def test_all_that_secretsdump_writes():
    result = audit(
        "Impacket v0.11.0 - Copyright 2023 Fortra\n\n[*] Dumping local SAM hashes (uid:rid:lmhash:nthash)\n"
        f"Admin:500:{'1' * 32}:{nt(WEAK)}:::\n[*] Dumping LSA Secrets\n[*] DPAPI_SYSTEM\ndpapi_userkey:0x00\n"
        " 0000   01 02  ..\n[*] Dumping Domain Credentials (domain\\uid:rid:lmhash:nthash)\n"
        + pwdump({"D\\rev": STRONG, "art_history1": WEAK, "WS01$": "ws01", "D\\none": ""})
        + f"*disabled* old:9::{nt(WEAK)}:::\n[*] ClearText passwords grabbed\nD\\rev:CLEARTEXT:{STRONG}\n",
        "--guesses",
        0,
        write("list", WEAK),
    )
    assert list(result.of.values()) == [
        "common",
        "not-found",
        "common",
        "common",
        "empty",
        "locked",
    ]
    warnings = [account.get("warnings") for account in result.report["accounts"]]
    assert warnings[:3] == [["lm-hash"], ["stored-in-clear"], None]
    assert "Admin has an LM hash" in result.err and result.err.count("fetch --ntlm") == 1


def test_smbpasswd_without_a_hash():
    none, blank = "X" * 32, "NO PASSWORD" + "X" * 21
    export = f"a:1:{none}:{none}:[U ]:LCT-0:\nb:2:{blank}:{blank}:[NU ]:LCT-0:\n"
    assert audit(export, *QUICK).of == {"a": "no-password", "b": "empty"}


def test_htpasswd_has_des_and_clear_text_without_a_prefix():
    values = {
        "des": crypt(WEAK, "ab"),
        "good": crypt(OTHER, "ab"),
        "clear": STRONG,
        "bad": "Sunfl0wer!",
        "alike": "password12346",
    }
    result = audit(lines(f"{name}:{value}" for name, value in values.items()), *listed())
    assert [name for name in values if result.of[name] == "common"] == ["des", "bad", "alike"]
    assert re.findall(r"warning: (\w+) has a password that is stored in clear", result.err) == [
        "clear",
        "bad",
        "alike",
    ]


def test_ldif_names_and_several_values():
    export = (
        f"version: 1\n\ndn: cn=Zed Q,dc=example\nuserPassword: {SCHEMES['SSHA'](STRONG)}\nuserPassword: {SCHEMES['SMD5'](WEAK)}\n"
        f"jpegPhoto:: {'A' * 200000}\n\ndn: uid=h\nuid: h\ncn: Halina Zubrzycka\nuserPassword: {SCHEMES['SSHA']('Zubrzycka123')}\n\n"
        "dn: uid=s\nuid: s\nuserPassword: {SASL}s@EXAMPLE\n\ndn: uid=n\nuid: n\n\ndn: ou=people\nou: people\n"
    )
    assert audit(export, *QUICK, write("list", WEAK)).of == {
        "cn=Zed Q,dc=example": "common",
        "h": "common",
        "s": "unknown-scheme",
        "n": "no-password",
    }
    assert (
        "lacks accounts"
        in audit(export + "\nsearch: 2\nresult: 4 Size limit exceeded\n", *QUICK, status=2).err
    )
    assert (
        "holds no passwords"
        in tool("audit", "--accounts", "-", stdin="dn: uid=n\nuid: n\n", status=2).err
    )


def test_a_bad_line_is_named_and_the_rest_are_checked():
    export = (
        f"junk {WEAK}\nbob:1::{nt(WEAK)[:-1]}z:::\nlong:1::{'0' * 70000}\nzero\0:1::{nt(WEAK)}\n"
        + pwdump({"ada": WEAK})
    )
    result = audit(export, *listed(), status=2)
    assert result.of == {"long": "too-long", "ada": "common"}
    assert (
        re.findall(r"input\):(\d):", result.err) == ["1", "2", "3", "4"] and WEAK not in result.err
    )


COSTLY = [
    "$2b$31$" + "a" * 53,
    "$6$rounds=999999999$s$x",
    "$5$rounds=99999999999999999999999$s$x",
    "$sha1$4000000000$s$x",
    "$md5,rounds=4000000000$s$x",
    "_zzzzsalt" + "a" * 11,
    "$y$jZT$salt$x",
    "$y$j9zzzzzz$salt$x",
    "$y$j9T/zzzzzz$salt$x",
    "$7$Z6..../....salt$x",
    "$7$46....zzzz.salt$x",
    "{PBKDF2}2000001$c2FsdA$" + "A" * 27,
]


def test_what_cannot_be_checked_is_no_clean_bill():
    result = audit(
        ldif({f"u{i}": "{CRYPT}" * (value[0] != "{") + value for i, value in enumerate(COSTLY)}),
        *QUICK,
        status=2,
    )
    assert set(result.of.values()) == {"too-costly"} and "none of the hashes" in result.err
    tool("audit", "--shadow", write("shadow", "a:$unknown$s$h:1:\nb:*:1:\n"), *QUICK, status=2)
    tool("audit", "--shadow", write("shadow", "a:!$unknown$s$h:1:\nb:*:1:\n"), *QUICK, status=1)


def test_filters_of_hashes():
    tool("build", "--format", "ntlm", "-o", "nt.bloom", write("nt", lines([nt(OTHER), nt("")])))
    tool("build", "--format", "sha1", "-o", "sha.bloom", write("sha", sha1(OTHER)))
    values = {
        "nt": SCHEMES["NT"](OTHER),
        "sha": SCHEMES["SHA"](OTHER),
        "guessed": SCHEMES["NT"](WEAK),
        "good": SCHEMES["NT"](STRONG),
        "none": SCHEMES["NT"](""),
    }
    result = audit(ldif(values), "-f", "nt.bloom", "-f", "sha.bloom", *listed())
    assert [account.get("found_by") for account in result.report["accounts"]] == [
        "filter",
        "filter",
        "guess",
        None,
        None,
    ]
    assert result.of["none"] == "empty" and "--ntlm" not in result.err
    write("nt.bloom", Path("nt.bloom").read_bytes()[:-9] + b"damaged!!")
    result = audit(ldif(values), "-f", "nt.bloom", *listed(), status=2)
    assert "nt.bloom: damaged" in result.err and result.of["guessed"] == "common"


def test_sharing():
    export = pwdump({"a": STRONG, "b": OTHER, "c": STRONG, "d": OTHER, "e": "x y z q", "f": STRONG})
    export += f"off:1::{nt('x y z q')}::: (status=Disabled)\n"
    assert audit(export, *listed(), status=1).report["shared"] == [["a", "c", "f"], ["b", "d"]]
    result = tool("audit", "--accounts", "-", *listed(), stdin=export, status=1)
    assert result.out == "" and "share a password: a, c, f\n" in result.err
    assert audit(pwdump({"a": "", "b": ""}), *listed()).report["shared"] == []
    salted = ldif(
        {"a": crypt(STRONG, "$1$a$"), "b": crypt(STRONG, "$1$b$"), "c": SCHEMES["NT"](STRONG)}
    )
    assert "a salt hides it for 2 accounts" in audit(salted, *listed(), status=1).err


def test_names_are_untrusted_text():
    names = ["=1+1", "+x", "-x", "@x", ' =a,"b"', "two\nlines\x1b[2J", "D\\u"]
    export = ldif(dict.fromkeys(names, SCHEMES["NT"](WEAK)))
    table = tool("audit", "--csv", "--accounts", "-", *listed(), stdin=export)
    rows = list(csv.DictReader(io.StringIO(table.out)))
    assert [row["name"] for row in rows] == [f"'{name}" for name in names[:5]] + [
        "two\\x0alines\\x1b[2J",
        "D\\u",
    ]
    assert {(row["result"], row["found_by"], row["shared_group"]) for row in rows} == {
        ("common", "guess", "1")
    }
    plain = tool("audit", "--accounts", "-", *listed(), stdin=export)
    assert plain.out.count("\n") == len(names) and "\x1b" not in plain.out + plain.err + table.err
    assert list(audit(export, *listed()).of) == names


def test_an_interruption_is_heeded_between_lookups():
    passwords = {f"u{i}": f"{OTHER} {i}" for i in range(2000)}
    tool(
        "build", "--format", "ntlm", "-o", "nt.bloom", "-", stdin=lines(map(nt, passwords.values()))
    )
    options = ["--accounts", write("export", pwdump(passwords)), "-f", "nt.bloom", *listed()]
    # The audit opens its filters just before it asks them.
    result = run(
        *["strace", "-fo", "/dev/null", "-P", "nt.bloom", "--inject=openat:signal=INT:when=1"],
        *[TOOL, "audit", "--json", *options],
        status=-signal.SIGINT,
    )
    report = json.loads(result.out)
    assert report["partial"] and "trying" not in result.err
    assert {account["result"] for account in report["accounts"]} == {"unfinished"}


def memory_at_exit(*arguments):
    """All that the tool can write to, as it is when the tool ends. Freed memory is kept in it."""
    keeping = {"MALLOC_TRIM_THRESHOLD_": str(2**40), "MALLOC_MMAP_MAX_": "0"}
    command = ["strace", "--trace=exit_group", "--inject=exit_group:error=ENOSYS:signal=STOP"]
    with subprocess.Popen(
        [*command, TOOL, *map(str, arguments)],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        env={**os.environ, **keeping},
    ) as tracer:
        assert any(b"stopped by SIGSTOP" in line for line in tracer.stderr)
        pid = int(Path(f"/proc/{tracer.pid}/task/{tracer.pid}/children").read_text())
        try:
            maps = re.findall(r"(?m)^(\w+)-(\w+) rw", Path(f"/proc/{pid}/maps").read_text())
            with open(f"/proc/{pid}/mem", "rb") as memory:
                spans = [(int(start, 16), int(end, 16)) for start, end in maps]
                return b"".join(os.pread(memory.fileno(), end - at, at) for at, end in spans)
        finally:
            os.kill(pid, signal.SIGKILL)


@needs_plain_build
@pytest.mark.skipif(os.geteuid() != 0, reason="only root can read the audit's memory")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("form", [*FORMS, "schemes"])
def test_no_hash_is_left_in_memory(form, encoding):
    rng = random.Random(form)
    passwords = [f"{OTHER} {number}" for number in range(6)]
    if form == "schemes":
        values = {name: make(passwords[0]) for name, make in SCHEMES.items()}
        text = ldif({**values, "clear": passwords[1]})
        secrets = [value[-12:].encode() for value in values.values()]
    else:
        text = lines(FORMS[form](rng, f"u{i}", each, False) for i, each in enumerate(passwords))
        secrets = []
    for each in passwords:
        digests = [bytes.fromhex(nt(each)), bytes.fromhex(sha1(each))]
        texts = [nt(each), nt(each).upper(), crypt(each, "$1$s$")[5:], *map(b64, digests)]
        secrets += digests + [text.encode(how) for text in texts for how in ("ascii", "utf-16-le")]
    secrets.append(passwords[1].encode())

    export = write("an-export-of-accounts", text.encode(encoding))
    memory = memory_at_exit("audit", "--accounts", export, *listed(WEAK, passwords[2]))
    assert export.name.encode() in memory
    assert [secret for secret in secrets if secret in memory] == []


@needs_plain_build
def test_it_contacts_nobody_and_writes_nothing():
    export = write("export", ldif({"root": WEAK, "daemon": SCHEMES["NT"](WEAK)}))
    run(
        "strace",
        "-f",
        "-o",
        "trace",
        "--trace=%network,%file",
        TOOL,
        "audit",
        "--accounts",
        export,
        *QUICK,
    )
    assert not re.search(
        r"socket\(|connect|/etc/passwd|nsswitch|O_WRONLY|O_RDWR|O_CREAT", Path("trace").read_text()
    )
