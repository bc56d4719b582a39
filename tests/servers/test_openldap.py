# SPDX-License-Identifier: BSD-3-Clause
"""The check module, in Debian's slapd: 2.5 here, and 2.6 in "make debian13"."""

import shutil

import pytest
from sandbox import DISGUISED, FIRST, GOOD, damage_the_filter

BASE = "dc=example,dc=test"
USER = f"uid=jkowalski,{BASE}"
CONFIGURATION = f"""
include /etc/ldap/schema/core.schema
include /etc/ldap/schema/cosine.schema
include /etc/ldap/schema/inetorgperson.schema
modulepath /usr/lib/ldap
moduleload back_mdb
moduleload ppolicy
database mdb
suffix {BASE}
directory /tmp/ldap
access to * by self write by * read
overlay ppolicy
ppolicy_default cn=policy,{BASE}
"""
ENTRIES = f"""dn: {BASE}
objectClass: domain

dn: {USER}
objectClass: inetOrgPerson
cn: Halina Zubrzycka
sn: Zubrzycka
userPassword: {FIRST}

dn: cn=policy,{BASE}
objectClass: device
objectClass: pwdPolicy
objectClass: pwdPolicyChecker
pwdAttribute: userPassword
pwdCheckQuality: 2
pwdCheckModuleArg: badwords=widgetron minlen=9
"""


@pytest.fixture
def directory(bare):
    if not shutil.which("slapd"):
        bare.install("openldap")
    bare.install_ours("libbloompw1", "bloompw-openldap")
    if "slapd 2.5" in bare.sh("slapd -VV").err:
        overlay, policy = "", "pwdCheckModule: bloompw-openldap.so\n"
    else:
        overlay, policy = "ppolicy_check_module bloompw-openldap.so\n", "pwdUseCheckModule: TRUE\n"
    bare.write("/tmp/slapd.conf", CONFIGURATION + overlay)
    bare.sh(
        "mkdir /tmp/ldap; slapadd -f /tmp/slapd.conf; chown -R openldap /tmp/ldap",
        stdin=ENTRIES + policy,
    )
    bare.serve(
        "slapd -d 0 -f /tmp/slapd.conf -u openldap -g openldap -h ldap://127.0.0.1",
        "ldapwhoami -x -H ldap://127.0.0.1",
    )
    return bare


def as_user(directory, command, password, stdin=""):
    directory.write("/tmp/old", password).chmod(0o600)
    return directory.sh(
        f"{command} -x -H ldap://127.0.0.1 -D {USER} -y /tmp/old", stdin=stdin, status=None
    )


def change(directory, old, new):
    directory.write("/tmp/new", new).chmod(0o600)
    return as_user(directory, "ldappasswd -T /tmp/new", old).out


def is_stored(directory, password):
    return as_user(directory, "ldapwhoami", password).returncode == 0


def test_ldappasswd(directory):
    for password, reason in [
        (DISGUISED, "a common choice with predictable changes"),
        ("Jkowalski2026!", "the account name"),
        ("Zubrzycka2026!", "the account holder's name"),
        ("Widgetron2026!", "a term that this site forbids"),
    ]:
        assert reason in change(directory, FIRST, password)
    assert is_stored(directory, FIRST) and "refused: user=jkowalski reason=gecos" in directory.log()
    assert change(directory, FIRST, GOOD) == "" and is_stored(directory, GOOD)

    damage_the_filter(directory)
    assert "could not be checked" in change(directory, GOOD, FIRST) and is_stored(directory, GOOD)
    assert "change denied: user=jkowalski error=/usr/share/bloompw/starter.bloom" in directory.log()


def test_a_password_that_arrives_hashed_is_refused(directory):
    hashed = directory.sh("slappasswd -T /dev/stdin", stdin="sunshine").out
    request = f"dn: {USER}\nchangetype: modify\nreplace: userPassword\nuserPassword: {hashed}"
    assert "Constraint violation" in as_user(directory, "ldapmodify", FIRST, request).err
