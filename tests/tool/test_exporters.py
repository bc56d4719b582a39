# SPDX-License-Identifier: BSD-3-Clause
"""audit never misreads an export: three invariants, and the forms of each exporter."""

import gzip
import hashlib
import json
import random
import re
import string

import pytest
from auditing import OTHER, QUICK, WEAK, audit, ldif, listed, pwdump
from harness import STRONG, TOOL, lines, needs_plain_build, run, tool, write
from hashes import NO_LM, SCHEMES, b64, crypt, nt

BAD, GOOD, X = nt(WEAK), nt(STRONG), "X" * 32
LM = "E52CAC67419A9A224A3B108F3FA6CB6D"
SID = "S-1-5-21-1-2-3"
DOMAIN = "[*] Dumping Domain Credentials (domain\\uid:rid:lmhash:nthash)\n"
LOCAL = "[*] Dumping local SAM hashes (uid:rid:lmhash:nthash)\n"


def hexdigest(name, password=WEAK):
    return hashlib.new(name, password.encode()).hexdigest()


def entry(uid, *attributes):
    return lines([f"dn: uid={uid},dc=example", f"uid: {uid}", *attributes, ""])


def ldap_md5crypt(prefix, stored):
    """OpenLDAP keeps the bytes of the digest in their own order, and then the salt."""
    alphabet = "./" + string.digits + string.ascii_uppercase + string.ascii_lowercase
    _, _, salt, text = stored.split("$")
    digest = bytearray(16)
    for at, places in enumerate(
        [(0, 6, 12), (1, 7, 13), (2, 8, 14), (3, 9, 15), (4, 10, 5), (11,)]
    ):
        value = sum(alphabet.index(c) << 6 * i for i, c in enumerate(text[4 * at : 4 * at + 4]))
        for place, byte in zip(places, value.to_bytes(len(places), "big")):
            digest[place] = byte
    return prefix + b64(bytes(digest) + salt.encode())


SHA = f"userPassword: {SCHEMES['SHA'](WEAK)}"
CASES = {
    "HashcatNT": (f"a:{BAD}\nb:{GOOD}\nc:\n", "a=common b=not-found c=no-password"),
    "md5 in the same form": (f"a:{hexdigest('md5')}\nb:{GOOD}\n", "a=common b=not-found"),
    "JohnNT with history": (f"a:$NT${GOOD}\na_history0:$NT${BAD}\n", "a=not-found"),
    "PWDump": (
        f"a:1:NO LM-HASH**********************:{BAD.upper()}:::\n"
        "b:2:NO LM-HASH**********************:NO NT-HASH**********************:::\n",
        "a=common b=no-password",
    ),
    "Ophcrack": (f"a:::{BAD}:{SID}-1104::\nb:::{GOOD}:{SID}-1105::\n", "a=common b=not-found"),
    "NtdsAudit": (
        f"D\\a:1:{NO_LM}:{BAD}:Disabled=True,Expired=False::\n"
        f"D\\b:2:{NO_LM}:{GOOD}:Disabled=False,Expired=False::\nD\\b__history_0:2:{NO_LM}:{BAD}:::\n",
        "D\\a=locked D\\b=not-found",
    ),
    "secretsdump -ts": (
        f"[2026-03-04 05:06:07] {DOMAIN}a:1:{NO_LM}:{BAD}:::\n[2026-03-04 05:06:08] [*] Cleaning up...\n",
        "a=common",
    ),
    "two administrators": (
        f"{LOCAL}Administrator:500:{NO_LM}:{BAD}:::\nGuest:501:{NO_LM}:{BAD}::: (Enabled=False)\n"
        f"{DOMAIN}Administrator:500:{NO_LM}:{GOOD}:::\n",
        ".\\Administrator=common Guest=locked Administrator=not-found",
    ),
    "names like remarks": (
        pwdump({"#admin": WEAK, "[a]dmin": WEAK, "+x": STRONG}),
        "#admin=common [a]dmin=common +x=not-found",
    ),
    "a telephone number": (f"# staff\n+15550100:{SCHEMES['SHA'](WEAK)}\n", "+15550100=common"),
    "no password is needed": (f"a:1:{X}:{GOOD.upper()}:[NU ]:LCT-0:\n", "a=empty"),
    "Dovecot": (
        f"a:{{MD5}}{hexdigest('md5')}::::::\nb:{{SHA}}{hexdigest('sha1')}::::::\n"
        f"c:{{PLAIN-MD5}}{hexdigest('md5')}::::::\nd:{{SHA256.HEX}}{hexdigest('sha256')}::::::\n"
        f"e:{{NTLM}}{BAD}::::::\nf:{{MD5-CRYPT}}{crypt(WEAK, '$1$s$')}::::::\n"
        f"g:{{MD5}}{crypt(WEAK, '$1$s$')}::::::\nh:{{LDAP-MD5}}{SCHEMES['MD5'](WEAK)[5:]}::::::\n"
        f"i:{{SHA1}}{SCHEMES['SHA'](WEAK)[5:]}::::::\nj:{{PLAIN.B64}}{b64(WEAK)}::::::\n",
        " ".join(f"{name}=common" for name in "abcdefghij"),
    ),
    "OpenLDAP's md5crypt": (
        entry("a", "userPassword: " + ldap_md5crypt("{APR1}", SCHEMES["apr1"](WEAK)))
        + entry("b", "userPassword: " + ldap_md5crypt("{BSDMD5}", crypt(WEAK, "$1$saltsalt$"))),
        "a=common b=common",
    ),
    "an OID": (entry("a", f"2.5.4.35: {SCHEMES['SHA'](WEAK)}"), "a=common"),
    "locks": (
        entry("a", SHA, "sambaAcctFlags: [DU ]")
        + entry("b", SHA, "pwdAccountLockedTime: 000001010000Z")
        + entry("c", f"sambaNTPassword: {BAD}", "sambaAcctFlags: [DU ]")
        + entry("d", f"sambaNTPassword: {BAD}", "nsAccountLock: true")
        + entry("e", SHA, "nsAccountLock: true"),
        "a=common b=common c=locked d=common e=locked",
    ),
    "only an LM hash": (
        f"a:1:{LM}:NO PASSWORD*********************:::\nb:2:{LM}:{X}:::\nc:3:{LM}:{GOOD}:::\n",
        "a=unknown-scheme b=unknown-scheme c=not-found",
    ),
    "only secrets that cannot be tried": (
        entry("a", f"sambaLMPassword: {LM}", f"sambaNTPassword: {X}")
        + entry("b", f"sambaLMPassword: {LM}", "sambaAcctFlags: [DU ]")
        + entry("c", f"krbPrincipalKey:: {b64(bytes(90))}", "sambaAcctFlags: [DU ]")
        + entry("d", f"supplementalCredentials:: {b64(bytes(3000))}")
        + entry("e", f"authPassword: SHA1$c2FsdA==${b64(bytes(20))}")
        + entry("f", f"krb5Key:: {b64(bytes(90))}", f"sambaNTPassword: {GOOD}")
        + f"dn: krbprincipalname=ldap/host,dc=example\nkrbPrincipalKey:: {b64(bytes(90))}\n",
        "a=unknown-scheme b=locked c=unknown-scheme d=unknown-scheme e=unknown-scheme f=not-found",
    ),
    "joined by cat": (
        entry("a", f"userPassword: {SCHEMES['SHA'](STRONG)}")[:-1] + entry("b", SHA),
        "a=not-found b=common",
    ),
    "one name twice": (
        f"dn: uid=a,ou=x\nuid: a\n{SHA}\n\ndn: uid=a,ou=y\nuid: a\n\n",
        "uid=a,ou=x=common uid=a,ou=y=no-password",
    ),
    "a Samba domain": (
        f"dn: CN=Ann\nuid: ann\nsAMAccountName: alee\nunicodePwd:: {b64(bytes.fromhex(BAD))}\n",
        "alee=common",
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_an_exporters_form(case):
    export, expected = CASES[case]
    is_weak = re.search("common|empty", expected)
    result = audit(export, *listed(), status=0 if is_weak else 1)
    assert " ".join(f"{name}={found}" for name, found in result.of.items()) == expected


def test_an_accounts_own_names():
    export = pwdump(
        {
            "RECEPTION-DESK-17$": "reception-desk",
            "zolmquist.example\\ann": "Zolmquist123",
            "zolmquist.example\\bob": STRONG,
        }
    )
    assert list(audit(export, "--guesses", 0).of.values()) == ["common", "common", "not-found"]


def test_dns_are_printed_so_that_they_still_name_their_entries():
    dns = ["cn=Lee\\, Ann+uid=a,dc=example", "cn=Zoë,dc=example", "cn=two\nlines,dc=example"]
    export = "".join(f"dn:: {b64(dn)}\nuid: u{i}\n{SHA}\n\n" for i, dn in enumerate(dns))
    printed = tool("audit", "--accounts", "-", "--dn", *listed(), stdin=export).out
    assert printed == lines(dn.replace("\n", "\\0A") for dn in dns)
    refusal = tool("audit", "--accounts", "-", "--dn", stdin=pwdump({"a": WEAK}), status=2)
    assert "has no DNs" in refusal.err and not refusal.out


def random_hashes(rng):
    """Values with the shape of a hash, each with the password that it must be found to be, or None."""
    digests = [hashlib.new(name, WEAK.encode()) for name in ("md5", "sha1", "sha256", "sha512")]
    yield from ((value, WEAK) for value in [BAD, BAD.upper(), *(d.hexdigest() for d in digests)])
    for size in 8, 16, 20, 24, 28, 32, 48, 64, 100:
        data = rng.randbytes(size)
        yield from ((value, None) for value in (data.hex(), data.hex().upper()))
        if size >= 16:
            marks = ["", "{X-UNKNOWN}", "$unknown$salt$", "pbkdf2_sha256$9$salt$"]
            yield from ((mark + b64(data), None) for mark in marks[size % 3 == 0 :])
    yield "*" + rng.randbytes(20).hex().upper(), None


@pytest.mark.parametrize("form", ["htpasswd", "ldif", "shadow"])
def test_what_has_the_shape_of_a_hash_is_never_a_password_in_clear(form):
    rng = random.Random(form)
    cases = {
        f"u{i}": case for i, case in enumerate(c for _ in range(8) for c in random_hashes(rng))
    }
    values = {name: value for name, (value, _) in cases.items()}
    rest = ":20000:0:99999:7:::" if form == "shadow" else ""
    export = ldif(values) if form == "ldif" else lines(f"{n}:{v}{rest}" for n, v in values.items())
    result = audit(export, *listed())
    assert result.report["form"] == form
    for name, (value, password) in cases.items():
        assert "warnings" not in result.accounts[name], value
        assert result.of[name] in (["common"] if password else ["not-found", "unknown-scheme"])


@pytest.mark.parametrize("form", ["htpasswd", "ldif"])
def test_nor_is_a_hash_whose_parts_have_other_signs_between_them(form):
    rng = random.Random(form)
    layouts = (
        "sha256:1000:{}:{} SCRYPT:1024:1:1:{}:{} SCRAM-SHA-256$4096:{0}${1}:{1} v2,{},{} {}${}"
    )
    values = {
        f"u{size}-{i}": layout.format(b64(rng.randbytes(8)), b64(rng.randbytes(size)))
        for size in (16, 20, 32, 64)
        for i, layout in enumerate(layouts.split())
    }
    values |= {"plain": "sunshine", "phrase": "one, two: Three4 five$six"}
    export = ldif(values) if form == "ldif" else lines(f"{n}:{v}" for n, v in values.items())
    result = audit(export, *listed(), status=0 if form == "ldif" else 2)
    in_clear = [name for name, account in result.accounts.items() if "warnings" in account]
    assert in_clear == ["plain", "phrase"]
    unknown = list(result.of.values()).count("unknown-scheme")
    assert unknown + result.report["unreadable_lines"] == len(values) - len(in_clear)


WRITERS = {
    "pwdump": lambda name, password: f"{name}:1104:{NO_LM}:{nt(password)}:::\n",
    "smbpasswd": lambda name, password: f"{name}:7:{X}:{nt(password).upper()}:[U ]:LCT-0:\n",
    "nthash": lambda name, password: f"{name}:{nt(password)}\n",
    "shadow": lambda name, password: f"{name}:{crypt(password, '$1$s$')}:20000:0:99999:7:::\n",
    "htpasswd": lambda name, password: f"{name}:{SCHEMES['SHA'](password)}\n",
    "ldif": lambda name, password: entry(name, f"userPassword: {SCHEMES['SHA'](password)}"),
}


def mutated(rng, rows, form):
    """What befalls an export on its way. Each account's own bytes stay whole and in their order."""
    rows, at = list(rows), rng.randrange(len(rows))
    mishap = rng.choice(["junk", "error", "other form", "joined", "blank", "twice"])
    if mishap == "joined":
        rows[at] = rows[at].rstrip("\n")
    elif mishap == "other form":
        other = rng.choice([each for each in WRITERS if each != form and each != "ldif"])
        rows.insert(at, WRITERS[other]("stranger", WEAK))
    else:
        extra = {"junk": "Connection closed\n", "error": "[-] failed\n", "blank": "\n"}
        rows.insert(at, extra.get(mishap, rows[at]))
    return mishap, "".join(rows)


@pytest.mark.parametrize("form", WRITERS)
def test_every_line_is_counted_and_no_weak_account_is_lost_in_silence(form):
    rng = random.Random(form)
    for _ in range(40):
        passwords = {f"u{i}": rng.choice([WEAK, STRONG, STRONG, OTHER]) for i in range(8)}
        mishap, export = mutated(rng, [WRITERS[form](*pair) for pair in passwords.items()], form)
        result = tool("audit", "--json", "--accounts", "-", *listed(), stdin=export, status=None)
        report = json.loads(result.out)
        counts = [report[f"{kind}_lines"] for kind in ("account", "other", "unreadable")]
        assert sum(counts) == len(export.splitlines()), export
        assert "lines: {} of accounts, {} of other".format(*counts) in result.err

        expected = {name for name, password in passwords.items() if password == WEAK}
        expected |= {"stranger"} if mishap == "other form" else set()
        names = [each["name"] for each in report["accounts"] if each["result"] == "common"]
        found = {re.sub(r"uid=(\w+),.*", r"\1", name) for name in names}
        assert found <= expected, export
        assert result.returncode == 2 or (found, result.returncode) == (expected, not found), export
        assert result.returncode == 2 or mishap != "error", export


@pytest.mark.parametrize("form", WRITERS)
def test_an_export_that_ends_within_a_weak_accounts_hash_is_not_called_clean(form):
    start, last = WRITERS[form]("a", STRONG) * 1 + WRITERS[form]("b", OTHER), WRITERS[form](
        "c", WEAK
    )
    hash_at = re.search(r"[\w$+/=]{22,}(?!.*\w{32})", last)
    for end in range(hash_at.start() + 1, hash_at.end(), 3):
        tool("audit", "--accounts", "-", *listed(), stdin=start + last[:end], status=2)


def test_an_exporters_error_does_not_hide_what_was_found():
    export = DOMAIN + pwdump({"a": WEAK}) + "[-] DRSR SessionError: code: 0x20f7\n"
    result = audit(export, *listed(), status=2)
    assert result.of == {"a": "common"} and result.report["partial"]
    assert "input):3: the exporter reports an error" in result.err and "cut short" in result.err


def test_an_export_without_its_hashes():
    export = f"a:1:{X}:{X}:[U ]:LCT-0:\nb:2:{X}:{X}:[U ]:LCT-0:\n"
    assert "holds no passwords" in tool("audit", "--accounts", "-", stdin=export, status=2).err


def test_a_packed_export():
    packed = write("export.gz", gzip.compress(pwdump({"a": WEAK}).encode()))
    assert "is packed with gzip" in tool("audit", "--accounts", packed, status=2).err


@needs_plain_build
def test_too_little_memory_for_a_hash():
    export = write("export", f"a:{crypt(WEAK, '$y$jCT$saltsalt$')}:1::::::\nb:{BAD}:1::::::\n")
    command = [TOOL, "audit", "--threads", 1, "--accounts", export, *listed()]
    result = run("prlimit", f"--as={140 << 20}", *command, status=2)
    assert result.out == "b\n" and "a has a hash that needs more memory" in result.err
    assert run(*command).out == "a\nb\n"


def test_many_lines_make_few_messages():
    export = pwdump({"a": WEAK}) + "junk\n" * 200000
    result = tool("audit", "--accounts", "-", *listed(), stdin=export, status=2)
    assert result.out == "a\n" and len(result.err) < 5000 and "200,000 lines" in result.err


@needs_plain_build
def test_the_limit_on_accounts():
    export = lines(f"u{i}:*:1:" for i in range(2000001))
    result = tool("audit", "--accounts", "-", *QUICK, stdin=export, status=2)
    assert "more than 2,000,000 accounts" in result.err and not result.out


FACTS = "kind privileged password_set never_expires scheme".split()
WHEN = 1772582400  # 2026-03-04
TOLD = {
    "shadow": (
        f"root:{crypt(WEAK, '$1$s$')}:{WHEN // 86400}:0:99999:7:::\nb:{crypt(WEAK, 'ab')}:0:0:90:7:::\n",
        [[None, True, "2026-03-04", True, "md5crypt"], [None, None, None, False, "descrypt"]],
    ),
    "secretsdump": (
        f"Boss:500:{NO_LM}:{BAD}::: (pwdLastSet=2026-03-04 05:06)\nWS$:1000:{'1' * 32}:{BAD}:::\n",
        [["person", True, "2026-03-04", None, "nt"], ["computer", None, None, None, "lm"]],
    ),
    "smbpasswd": (
        f"a:1000:{X}:{BAD}:[UX ]:LCT-{WHEN:08X}:\n",
        [["person", None, "2026-03-04", True, "nt"]],
    ),
    "a domain": (
        f"dn: CN=A\nsAMAccountName: a\nadminCount: 1\nuserAccountControl: 66048\n"
        f"pwdLastSet: {(WHEN + 11644473600) * 10**7}\nunicodePwd:: {b64(bytes.fromhex(BAD))}\n\n"
        f"dn: CN=B\nsAMAccountName: b\nuserAccountControl: 512\nobjectSid: {SID}-1104\n\n"
        "dn: CN=C\nsAMAccountName: c\nmemberOf: CN=Operators,CN=Users\nuserAccountControl: 512\n\n"
        f"dn: CN=Operators,CN=Users\nmemberOf: CN=Admins du domaine,CN=Users\n\n"
        f"dn: CN=Admins du domaine,CN=Users\nobjectSid: {SID}-512\n",
        [
            ["person", True, "2026-03-04", True, "nt"],
            ["person", False, None, False, None],
            ["person", True, None, False, None],
        ],
    ),
    "OpenLDAP": (
        entry("a", SHA, "userPassword: " + crypt(WEAK, "$6$s$"), "loginShell: /usr/sbin/nologin")
        + entry("b", "uidNumber: 1000", "pwdChangedTime: 20260304050607Z", "shadowMax: 90")
        + entry("c", "uidNumber: 1001")
        + "dn: cn=wheel,dc=example\nmemberUid: c\n",
        [
            ["service", None, None, None, "sha"],
            ["person", False, "2026-03-04", False, None],
            ["person", True, None, None, None],
        ],
    ),
}


@pytest.mark.parametrize("case", TOLD)
def test_what_an_export_knows_of_an_account(case):
    export, expected = TOLD[case]
    accounts = audit(export, *listed()).report["accounts"]
    assert [[account[fact] for fact in FACTS] for account in accounts] == expected

    header, *rows = tool("audit", "--csv", "--accounts", "-", *listed(), stdin=export).out.split(
        "\n"
    )
    words = {None: "", True: "yes", False: "no"}
    assert header.split(",") == (
        "name result found_by shared_group stored_in_clear lm_hash dn".split() + FACTS
    )
    assert [row.split(",")[-5:] for row in rows[:-1]] == [
        [words.get(value, value) for value in facts] for facts in expected
    ]


def test_the_summary_names_privileged_accounts_first():
    rows = [("none", 1, ""), ("Boss", 500, WEAK), ("ann", 2, STRONG)]
    export = lines(f"{name}:{rid}:{NO_LM}:{nt(password)}:::" for name, rid, password in rows)
    export += f"ann-admin:3:{NO_LM}:{GOOD}:Disabled=False,IsDomainAdmin=True::\n"
    summary = audit(export, *listed()).err.partition(": about ")[2].splitlines()[1:]
    assert summary[:2] == [
        "bloompw: warning: Boss is privileged, and has a common password",
        "bloompw: warning: ann-admin is privileged, and shares a password with ann",
    ]
    old = lines(f"u{i}:{crypt(STRONG, s)}:1::::::" for i, s in enumerate(["ab", "$1$s$", "$6$s$"]))
    assert "DES and md5crypt: 2 accounts" in audit(old, *listed(), status=1).err
