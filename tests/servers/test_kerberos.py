# SPDX-License-Identifier: BSD-3-Clause
"""The pwqual plug-in, in Debian's kadmind."""

import pytest
from sandbox import DISGUISED, FIRST, GOOD, converse, damage_the_filter

CONFIGURATION = """
[libdefaults]
    default_realm = EXAMPLE.TEST
    dns_lookup_kdc = false
    dns_canonicalize_hostname = false
    rdns = false
[realms]
    EXAMPLE.TEST = {
        kdc = 127.0.0.1
        admin_server = 127.0.0.1
    }
[plugins]
    pwqual = {
        module = bloompw:pwqual/bloompw.so
    }
"""


@pytest.fixture
def realm(bare):
    bare.install("kerberos")
    bare.install_ours("libbloompw1", "bloompw-krb5")
    bare.write("/etc/krb5.conf", CONFIGURATION)
    bare.sh("touch /etc/krb5kdc/kadm5.acl; kdb5_util create -s", stdin="master\nmaster\n")
    bare.sh("kadmin.local addprinc jkowalski", stdin=f"{FIRST}\n{FIRST}\n")
    bare.serve("krb5kdc -n", "kinit -c MEMORY: jkowalski", FIRST)
    bare.serve("kadmind -nofork", "kadmin -p jkowalski getprinc jkowalski", FIRST)
    return bare


def change(realm, old, new):
    result = realm.sh("kpasswd jkowalski", stdin=f"{old}\n{new}\n{new}\n", status=None)
    return result.out + result.err


def is_stored(realm, password):
    return realm.sh("kinit jkowalski", stdin=password, status=None).returncode == 0


def test_kpasswd(realm):
    assert "found in a dictionary" in change(realm, FIRST, DISGUISED)
    assert "easily guessed" in change(realm, FIRST, "Jkowalski2026!")
    assert "too short" in change(realm, FIRST, "kV8#qz")
    assert is_stored(realm, FIRST) and "refused: user=jkowalski reason=user" in realm.log()
    assert "Password changed" in change(realm, FIRST, GOOD) and is_stored(realm, GOOD)

    damage_the_filter(realm)
    assert "Password change rejected" in change(realm, GOOD, FIRST) and is_stored(realm, GOOD)
    assert "change denied: user=jkowalski error=/usr/share/bloompw/starter.bloom" in realm.log()


def test_an_expired_password_at_login(realm):
    realm.sh("useradd jkowalski; kadmin.local modprinc +needchange jkowalski")
    su = "setpriv --reuid alice --regid alice --clear-groups su -s /bin/sh -c 'echo let-in' jkowalski"
    shown = converse(realm.spawn(su), FIRST, [DISGUISED, GOOD])
    assert "found in a dictionary" in shown and "let-in" in shown and is_stored(realm, GOOD), shown
