# SPDX-License-Identifier: BSD-3-Clause
"""The pwqual plug-in, in Debian's kadmind."""

import pytest
from harness import manual_example
from sandbox import DISGUISED, FIRST, GOOD, converse, damage_the_filter

CONFIGURATION = """
[libdefaults]
    default_realm = QUORVIK.TEST
    dns_lookup_kdc = false
    dns_canonicalize_hostname = false
    rdns = false
[realms]
    QUORVIK.TEST = {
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
    assert "easily guessed" in change(realm, FIRST, "jkowalski@QUORVIK.TEST")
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


def test_an_instance_is_a_name_and_a_mistyped_setting_is_logged(realm):
    realm.write("/etc/security/bloompw.conf", "minlenn = 20")
    password = "Xvrbqzkt#Quorvik"
    realm.sh("kadmin.local addprinc jdoe/xvrbqzkt", stdin=f"{password}\n{password}\n", status=1)
    realm.sh("kadmin.local addprinc jdoe/other", stdin=f"{password}\n{password}\n")
    assert 'bloompw.conf:1: unknown option "minlenn"' in realm.log()


def test_the_doctor_says_what_the_server_does(realm):
    module = "module = bloompw:pwqual/bloompw.so"
    realm.write("/etc/part.conf", f"[plugins]\npwqual = {{\n{module}\n}}\n")
    for number, (old, new) in enumerate(
        [
            ("", ""),
            (module, "module = bloompw:pwqual/bloompw.os"),
            (module, "module = bloom:pwqual/bloompw.so"),
            (module, "module = pwqual/bloompw.so"),
            (module, "modul = bloompw:pwqual/bloompw.so"),
            (module, f"{module}\ndisable = bloompw"),
            (module, f"{module}\nenable_only = dict"),
            (module, f"#{module}"),
            ("[plugins]", "[plugin]"),
            ("[plugins]", "include /etc/part.conf\n[other]"),
            ("rdns = false", "plugin_base_dir = /opt"),
        ]
    ):
        realm.write("/etc/krb5.conf", CONFIGURATION.replace(old, new))
        added = realm.sh(
            f"kadmin.local addprinc p{number}", stdin="sunshine\nsunshine\n", status=None
        )
        said = realm.sh("bloompw doctor --servers", status=None)
        assert (said.returncode == 0) == ("too common" in added.err), (new, said.out, added.err)
        assert ("no server" in said.out) == ("#" in new), said.out


def test_make_install_puts_it_where_kerberos_looks(system):
    system.install("kerberos")
    system.write("/etc/krb5.conf", CONFIGURATION)
    system.sh("kdb5_util create -s", stdin="master\nmaster\n")
    assert (
        "too common"
        in system.sh("kadmin.local addprinc a", stdin="sunshine\nsunshine\n", status=1).err
    )
    system.sh(
        "pam-auth-update --disable krb5; pam-auth-update --enable bloompw; bloompw doctor; sed -i s/pwqual/pwqal/ /etc/krb5.conf"
    )
    assert "/etc/krb5.conf:14: names bloompw in vain" in system.sh("bloompw doctor", status=1).out


def test_turning_it_off(realm):
    assert "TURNING IT OFF" in realm.sh("dpkg --purge bloompw-krb5", status=1).err
    realm.sh(manual_example("bloompw-krb5.8", "TURNING IT OFF") + "dpkg --purge bloompw-krb5")
