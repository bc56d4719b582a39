# SPDX-License-Identifier: BSD-3-Clause
"""The check module, in Debian's slapd: 2.5 here, and 2.6 in "make debian13"."""

import shutil

import pytest
from harness import manual_example
from sandbox import DISGUISED, FIRST, GOOD, damage_the_filter

BASE = "dc=example,dc=com"
USER = f"uid=jkowalski,{BASE}"
POLICY = f"cn=password-policy,{BASE}"
OVERLAY = "olcOverlay={0}ppolicy,olcDatabase={1}mdb,cn=config"
ADMIN = "Dusk under 9 bridges"
ANSWERS = f"""slapd slapd/domain string example.com
slapd shared/organization string Example
slapd slapd/password1 password {ADMIN}
slapd slapd/password2 password {ADMIN}
"""
ENTRY = f"""dn: {USER}
objectClass: inetOrgPerson
uid: jkowalski
uid: hzvxkqrt
cn: Halina Zubrzycka
cn;lang-pl: Wqxzbrtkv
sn: Przybylxka
givenName: Halinkvq
mail: halina@qzvxwrtb.test
userPassword: {FIRST}
"""


def as_admin(directory, command, stdin=""):
    directory.write("/tmp/admin", ADMIN).chmod(0o600)
    return directory.sh(
        f"{command} -x -H ldap://127.0.0.1 -D cn=admin,{BASE} -y /tmp/admin", stdin=stdin
    )


def set_value(directory, entry, attribute, value):
    request = f"dn: {entry}\nchangetype: modify\nreplace: {attribute}\n"
    request += f"{attribute}: {value}\n" if value else ""
    if entry.endswith("cn=config"):
        directory.sh("ldapmodify -Y EXTERNAL -H ldapi:///", stdin=request)
    else:
        as_admin(directory, "ldapmodify", request)


def start_slapd(bare):
    bare.serve(
        "slapd -d 0 -u openldap -g openldap -h 'ldap://127.0.0.1 ldapi:///'",
        "ldapwhoami -x -H ldap://127.0.0.1",
    )


@pytest.fixture
def directory(bare):
    """Debian's own first configuration, and then the files that we install."""
    bare.sh("debconf-set-selections", stdin=ANSWERS)
    if shutil.which("slapd"):
        bare.sh("rm -r /etc/ldap/slapd.d /var/lib/ldap/*; dpkg-reconfigure slapd")
    else:
        bare.install("openldap")
    bare.sh(
        f"dpkg --path-include='/usr/share/doc/*' -i {bare.our_packages('libbloompw1', 'bloompw-openldap')}"
    )
    bare.sh("install -d -o openldap /run/slapd")
    start_slapd(bare)
    assert "does not use bloompw" in bare.sh("bloompw doctor --servers", status=1).out
    version = "2.5" if "slapd 2.5" in bare.sh("slapd -VV").err else "2.6"
    examples = "/usr/share/doc/bloompw/examples"
    bare.sh(f"ldapmodify -Y EXTERNAL -H ldapi:/// -f {examples}/openldap-{version}.ldif")
    as_admin(bare, f"ldapadd -f {examples}/openldap-policy-{version}.ldif")
    as_admin(bare, "ldapadd", ENTRY)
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
    set_value(directory, POLICY, "pwdCheckModuleArg", "badwords=widgetron minlen=9")
    for name in "Hzvxkqrt", "Wqxzbrtkv", "Przybylxka", "Halinkvq", "Qzvxwrtb":
        assert "the account holder's name" in change(directory, FIRST, f"{name}2026!")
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


def test_no_name_is_cut_off_in_silence(directory):
    def put_after_other_words(count):
        set_value(directory, USER, "displayName", "jjjjjjjjj " * count + "Vrkzwqmbx")

    password = "Vrkzwqmbx2026!"
    put_after_other_words(6_000)
    assert "the account holder's name" in change(directory, FIRST, password)
    for count in 7_000, 200_000:  # past the library's limit, and past what the module gathers
        put_after_other_words(count)
        assert "could not be checked" in change(directory, FIRST, GOOD)
    assert directory.log().count("the account's names: longer than 64 KiB together") == 2
    assert is_stored(directory, FIRST)

    set_value(directory, USER, "displayName", "")
    assert change(directory, FIRST, password) == ""


def test_a_password_that_arrives_hashed_is_refused(directory):
    hashed = directory.sh("slappasswd -T /dev/stdin", stdin="sunshine").out
    request = f"dn: {USER}\nchangetype: modify\nreplace: userPassword\nuserPassword: {hashed}"
    assert "Constraint violation" in as_user(directory, "ldapmodify", FIRST, request).err


def test_ldapmodify_stores_a_hash(directory):
    request = f"dn: {USER}\nchangetype: modify\nreplace: userPassword\nuserPassword: {GOOD}"
    assert as_user(directory, "ldapmodify", FIRST, request).returncode == 0
    assert "userPassword:: e1NTSEF9" in directory.sh("slapcat -a uid=jkowalski").out  # {SSHA}


def test_mistakes_are_named_and_advice_is_passed_on(directory):
    directory.write("/etc/security/bloompw.conf", "minlenn = 20\nadvice = Ask the help desk.")
    assert "predictable changes. Ask the help desk." in change(directory, FIRST, DISGUISED)
    assert 'bloompw.conf:1: unknown option "minlenn"' in directory.log()
    set_value(directory, POLICY, "pwdCheckModuleArg", "minbitz=3")
    assert "could not be checked" in change(directory, FIRST, GOOD)
    assert 'change denied: user=jkowalski error=unknown option "minbitz"' in directory.log()


def test_the_doctor_says_what_the_server_does(directory):
    def doctor(status):
        return directory.sh("bloompw doctor --servers", status=status).out

    assert "its user, openldap, can read the data" in doctor(0) and "warning" not in doctor(0)
    for entry, attribute, wrong, right, status, said in [
        (POLICY, "pwdCheckQuality", "0", "2", 1, "never called"),
        (POLICY, "pwdCheckQuality", "1", "2", 0, "stored unchecked"),
        (POLICY, "pwdCheckModuleArg", "minbitz=3", "", 1, "minbitz"),
        (OVERLAY, "olcPPolicyDefault", f"cn=gone,{BASE}", POLICY, 1, "is not there"),
        (OVERLAY, "olcPPolicyHashCleartext", "FALSE", "TRUE", 0, "in clear"),
    ]:
        set_value(directory, entry, attribute, wrong)
        assert said in doctor(status)
        set_value(directory, entry, attribute, right)

    as_alice = "setpriv --reuid alice --regid alice --clear-groups bloompw doctor --servers"
    said = directory.sh(as_alice, status=1).out
    assert "unknown  slapd" in said and "PROBLEM" not in said and "warning" not in said
    directory.sh("chmod 600 /usr/share/bloompw/starter.model")
    assert "starter.model: Permission denied" in doctor(1)
    directory.sh("chmod 644 /usr/share/bloompw/starter.model; rm /usr/lib/ldap/bloompw-openldap.so")
    assert "bloompw" in doctor(1)


def test_the_doctor_reads_an_old_style_configuration(directory):
    is_2_5 = "slapd 2.5" in directory.sh("slapd -VV").err
    schemas = "".join(
        f"include /etc/ldap/schema/{name}.schema\n" for name in ("core", "cosine", "inetorgperson")
    )
    database = f"moduleload back_mdb\nmoduleload ppolicy\ndatabase mdb\nsuffix {BASE}\ndirectory /var/lib/ldap\n"
    overlay = f"overlay ppolicy\nppolicy_default {POLICY}\nppolicy_hash_cleartext\n"
    overlay += "" if is_2_5 else "ppolicy_check_module bloompw-openldap.so\n"
    directory.sh("echo SLAPD_CONF=/etc/ldap/slapd.conf >>/etc/default/slapd")
    directory.write("/etc/ldap/slapd.conf", schemas + database + overlay)
    assert "warning" not in directory.sh("bloompw doctor --servers").out
    directory.write("/etc/ldap/slapd.conf", schemas + database)
    said = directory.sh("bloompw doctor --servers", status=1).out
    assert ("in vain" if is_2_5 else "does not use bloompw") in said


def test_the_doctor_examines_each_database_and_policy(directory):
    other = "dc=other,dc=test"
    directory.sh("install -d -o openldap /var/lib/ldap/other")
    directory.sh(
        "ldapadd -Y EXTERNAL -H ldapi:///",
        stdin="dn: olcDatabase=mdb,cn=config\nobjectClass: olcMdbConfig\nolcDatabase: mdb\n"
        f"olcSuffix: {other}\nolcDbDirectory: /var/lib/ldap/other\nolcRootDN: cn=admin,{BASE}\n",
    )
    assert "{2}mdb holds no passwords" in directory.sh("bloompw doctor --servers").out
    entry = f"dn: {other}\nobjectClass: domain\ndc: other\nuserPassword: {FIRST}\n"
    as_admin(directory, "ldapadd", entry)
    lax = f"cn=lax,{BASE}"
    policy = f"dn: {lax}\nobjectClass: device\nobjectClass: pwdPolicy\npwdAttribute: userPassword\n"
    as_admin(directory, "ldapadd", policy)
    set_value(directory, USER, "pwdPolicySubentry", lax)
    said = directory.sh("bloompw doctor --servers", status=1).out
    assert "{2}mdb holds passwords" in said and f"own policy, {lax}, does not" in said


def test_turning_it_off(directory):
    assert "TURNING IT OFF" in directory.sh("dpkg --purge bloompw-openldap", status=1).err
    assert "refused" in change(directory, FIRST, DISGUISED)
    if "slapd 2.5" in directory.sh("slapd -VV").err:
        as_admin(directory, "ldapmodify", manual_example("bloompw-openldap.8", "TURNING IT OFF"))
    else:
        policy, overlay = (
            manual_example("bloompw-openldap.8", "TURNING IT OFF", n) for n in (1, 2)
        )
        as_admin(directory, "ldapmodify", policy)
        directory.sh("ldapmodify -Y EXTERNAL -H ldapi:///", stdin=overlay)
    directory.sh("dpkg --purge bloompw-openldap")
    assert change(directory, FIRST, GOOD) == "" and is_stored(directory, GOOD)


def test_the_plug_in_may_go_together_with_its_server(directory):
    directory.sh("echo slapd deinstall | dpkg --set-selections; dpkg --remove bloompw-openldap")
