# SPDX-License-Identifier: BSD-3-Clause
"""Stored hashes, made by other code than the audit's."""

import base64
import ctypes
import hashlib

from harness import run

NO_LM = "aad3b435b51404eeaad3b435b51404ee"
SALT = b"\x00salt\xfb\xef"


def crypt(password, setting):
    function = ctypes.CDLL("libcrypt.so").crypt
    function.restype = ctypes.c_char_p
    return function(password.encode(), setting.encode()).decode()


def nt(password):
    nettle = ctypes.CDLL("libnettle.so")
    context, digest = ctypes.create_string_buffer(256), ctypes.create_string_buffer(16)
    data = password.encode("utf-16-le")
    nettle.nettle_md4_init(context)
    nettle.nettle_md4_update(context, ctypes.c_size_t(len(data)), data)
    nettle.nettle_md4_digest(context, ctypes.c_size_t(16), digest)
    return digest.raw.hex()


def b64(data):
    return base64.b64encode(data.encode() if isinstance(data, str) else data).decode()


def digested(prefix, algorithm, salt=b""):
    return lambda password: prefix + b64(
        hashlib.new(algorithm, password.encode() + salt).digest() + salt
    )


def pbkdf2(prefix, algorithm, adapted=True):
    def encode(data):
        return b64(data).replace("+", ".").rstrip("=") if adapted else b64(data)

    return lambda password: f"{prefix}9${encode(SALT)}$" + encode(
        hashlib.pbkdf2_hmac(algorithm, password.encode(), SALT, 9)
    )


def pbkdf2_of_389(password):
    key = hashlib.pbkdf2_hmac("sha256", password.encode(), SALT.ljust(64), 9, 256)
    return "{PBKDF2_SHA256}" + b64((9).to_bytes(4, "big") + SALT.ljust(64) + key)


def apr1(password):
    return run("openssl", "passwd", "-apr1", "-salt", "saLt", "-stdin", stdin=password).out.strip()


def argon2(variant):
    def make(password):
        data, out, size = password.encode(), ctypes.create_string_buffer(128), ctypes.c_size_t
        function = getattr(ctypes.CDLL("libargon2.so.1"), f"argon2{variant}_hash_encoded")
        assert (
            function(1, 8, 1, data, size(len(data)), b"saltsalt", size(8), size(16), out, size(128))
            == 0
        )
        return out.value.decode()

    return make


def by_libcrypt(setting, prefix=""):
    return lambda password: prefix + crypt(password, setting)


SCHEMES = {
    "des": by_libcrypt("ab", "{crypt}"),
    "bsdi": by_libcrypt("_J9..salt", "{CRYPT}"),
    "md5crypt": by_libcrypt("$1$salt$"),
    "sha1crypt": by_libcrypt("$sha1$40$salt$"),
    "sunmd5": by_libcrypt("$md5,rounds=9$salt$"),
    "sha256crypt": by_libcrypt("$5$rounds=1000$salt$", "{CRYPT}"),
    "sha512crypt": by_libcrypt("$6$rounds=1000$salt$"),
    "bcrypt": by_libcrypt("$2y$04$saltsaltsaltsaltsaltsO"),
    "scrypt": by_libcrypt("$7$46..../....salt$"),
    "yescrypt": by_libcrypt("$y$j75$saltsalt$"),
    "gost": by_libcrypt("$gy$j75$saltsalt$", "{GOST_YESCRYPT}"),
    "nt": lambda password: "$3$$" + nt(password),
    "NT": lambda password: "{CRYPT}$3$$" + nt(password).upper(),
    "apr1": apr1,
    "argon2id": argon2("id"),
    "argon2i": lambda password: "{ARGON2}" + argon2("i")(password),
    "argon2d": argon2("d"),
    "pbkdf2": pbkdf2("{PBKDF2}", "sha1"),
    "pbkdf2-256": pbkdf2("{PBKDF2-SHA256}", "sha256"),
    "pbkdf2-512": pbkdf2("{PBKDF2-SHA512}", "sha512"),
    "pbkdf2-padded": pbkdf2("{PBKDF2-SHA512}", "sha512", adapted=False),
    "pbkdf2-389": pbkdf2_of_389,
}
for name, algorithm in zip(
    "MD5 SHA SHA256 SHA384 SHA512".split(), "md5 sha1 sha256 sha384 sha512".split()
):
    SCHEMES[name] = digested(f"{{{name}}}", algorithm)
    SCHEMES[f"S{name}"] = digested(f"{{s{name.lower()}}}", algorithm, SALT)
