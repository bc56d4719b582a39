# SPDX-License-Identifier: BSD-3-Clause
"""audit, on what the servers' own programs write, by the commands in docs/audit.md."""

import json
import re

from harness import recipe
from hashes import SCHEMES
from sandbox import FIRST, GOOD, stop
from test_cracklib import INSTANCE
from test_openldap import ADMIN, BASE, directory, start_slapd
from test_samba import PROVISION

WEAK = "Password1"


def command(start):
    return "cd /tmp; " + recipe(start, "docs/audit.md")


def audit(system, export):
    report = json.loads(
        system.sh(f"{export} | bloompw audit --json --guesses 500 --accounts -").out
    )
    return report, {account["name"]: account["result"] for account in report["accounts"]}


def assert_each_scheme_is_checked(results, schemes):
    for number in range(len(schemes)):
        assert (results[f"weak{number}"], results[f"good{number}"]) == (
            "common",
            "not-found",
        ), schemes[number]


def entries(system, schemes, hasher):
    return "".join(
        f"dn: uid={name}{number},{BASE}\nobjectClass: account\nobjectClass: simpleSecurityObject\nuid: {name}{number}\n"
        f"userPassword: {system.sh(hasher.format(scheme, password)).out.strip()}\n\n"
        for number, scheme in enumerate(schemes)
        for name, password in (("weak", WEAK), ("good", GOOD))
    )


def test_a_samba_domain(bare):
    bare.install("samba")
    bare.install_ours("libbloompw1", "bloompw-samba")
    bare.sh(PROVISION, stdin=f"{FIRST}\n{FIRST}\n")
    bare.sh(
        f"""samba-tool domain passwordsettings set --complexity=off
        samba-tool user create 'ann lee' {WEAK}; samba-tool user create twin '{FIRST}'
        samba-tool user create -- -old {WEAK}; samba-tool user setexpiry --noexpiry -- -old
        samba-tool group addmembers 'Domain Admins' 'ann lee'
        samba-tool user create mail {WEAK} --uid=other
        samba-tool user create gone {WEAK}; samba-tool user disable gone"""
    )
    search = "ldbsearch -H /var/lib/samba/private/sam.ldb '(objectClass=user)' '*' unicodePwd"
    for export, form in ("pdbedit -L -w", "smbpasswd"), (search, "ldif"):
        report, results = audit(bare, export)
        assert report["form"] == form and sorted(map(sorted, report["shared"])) == [
            ["-old", "ann lee", "mail"],
            ["jkowalski", "twin"],
        ]
        assert [results[name] for name in ("ann lee", "twin", "gone")] == [
            "common",
            "not-found",
            "locked",
        ]
    of = {account["name"]: account for account in report["accounts"]}
    assert [of[name]["privileged"] for name in ("Administrator", "ann lee", "twin")] == [1, 1, 0]
    assert (
        of["-old"]["never_expires"]
        and of["-old"]["password_set"]
        and not of["mail"]["never_expires"]
    )
    assert {account["kind"] for account in of.values()} == {"person", "computer", "service"}

    bare.sh(command("{ ldbsearch") + "\n" + command("grep -v"))
    assert sorted(bare.read("/tmp/weak").splitlines()) == ["-old", "ann lee", "mail"]
    for name in "-old", "ann lee", "mail":
        shown = bare.sh(f"samba-tool user show -- '{name}'").out
        assert "pwdLastSet: 0\n" in shown and "userAccountControl: 512\n" in shown


def test_a_samba_file_server(bare):
    bare.install("samba")
    bare.install_ours()
    bare.sh("smbpasswd -s -a alice", stdin=f"{WEAK}\n{WEAK}\n")
    bare.sh("pdbedit -u alice -c '[X]'")
    bare.sh(command("{ pdbedit") + "\n" + command("grep -v"))
    assert bare.read("/tmp/weak") == "alice\n"
    assert re.search(r"\[U +\]:LCT-00000000", bare.sh("pdbedit -L -w").out)


def test_openldap(directory):
    directory.install("contrib")
    schemes = "SHA SSHA MD5 SMD5 CRYPT SHA256 SSHA384 SSHA512 PBKDF2 PBKDF2-SHA256 PBKDF2-SHA512 ARGON2".split()
    # It loads only one module at a time.
    modules = "-o module-load=$(case {0} in PBKDF2*) echo pw-pbkdf2;; ARGON2) echo argon2;; *) echo pw-sha2;; esac)"
    directory.write(
        "/tmp/people",
        entries(directory, schemes, "slappasswd " + modules + " -h '{{{0}}}' -s '{1}'"),
    )
    stop(directory.servers.pop())
    directory.sh("slapadd -l /tmp/people; chown -R openldap: /var/lib/ldap")
    start_slapd(directory)
    directory.write("/tmp/admin", ADMIN).chmod(0o600)
    for export in "slapcat", f"ldapsearch -x -D cn=admin,{BASE} -y /tmp/admin -b {BASE}":
        assert_each_scheme_is_checked(audit(directory, export)[1], schemes)


def test_the_openldap_recipes_act_on_the_right_entries(directory):
    """Each of these binds, whatever its attributes say."""
    weak = [f"uid=u1,ou=guests,{BASE}", f"cn=Lee\\2C Zoë,{BASE}", f"uid=timed,{BASE}"]
    people = f"dn: ou=guests,{BASE}\nobjectClass: organizationalUnit\n\n"
    for dn, password, more in (
        (f"uid=u1,{BASE}", GOOD, "objectClass: account"),
        (weak[0], WEAK, "objectClass: account"),
        (weak[1], WEAK, "objectClass: person\nsn: Lee"),
        (weak[2], WEAK, "objectClass: account\npwdAccountLockedTime: 20260101000000Z"),
    ):
        people += f"dn: {dn}\n{more}\nobjectClass: simpleSecurityObject\n"
        people += f"userPassword: {SCHEMES['SSHA'](password)}\n\n"
    directory.write("/tmp/people", people)
    stop(directory.servers.pop())
    directory.sh("slapadd -l /tmp/people; chown -R openldap: /var/lib/ldap")
    start_slapd(directory)
    directory.write("/tmp/admin", ADMIN).chmod(0o600)

    search = command("{ ldapsearch").replace("-W", "-y admin")
    for export in search, command("{ slapcat"):
        directory.sh(export)
        assert directory.read("/tmp/weak").splitlines() == weak
    directory.sh(command("xargs -r").replace("-W", "-y admin"))
    for dn, password in [(dn, WEAK) for dn in weak] + [(f"uid=u1,{BASE}", GOOD)]:
        said = directory.sh(f"ldapwhoami -x -e ppolicy -D '{dn}' -w '{password}'", status=None)
        assert ("must be changed" in said.err) == (dn in weak), said.err

    # With -LLL, only the exit status tells of the limit.
    assert "may be missing" in directory.sh(search.replace("-x", "-x -LLL -z 4"), status=2).err


def test_389(bare):
    bare.install("389")
    bare.install_ours()
    bare.write("/tmp/instance", INSTANCE.replace("dc=example,dc=test", BASE))
    bare.sh(
        """sed -i 's/^with_systemd.*/with_systemd = 0/' /usr/share/dirsrv/inf/defaults.inf
        mkdir -m 1777 -p /dev/shm; dscreate from-file /tmp/instance"""
    )
    schemes = (
        "SSHA SSHA256 SHA512 SMD5 CRYPT-SHA512 PBKDF2_SHA256 PBKDF2-SHA1 PBKDF2-SHA512".split()
    )
    people = entries(bare, schemes, "pwdhash -D /etc/dirsrv/slapd-test -s {} '{}'")
    locked = f"dn: uid=gone,{BASE}\nobjectClass: account\nobjectClass: extensibleObject\nuid: gone\nuserPassword: {WEAK}\nnsAccountLock: true\n"
    bare.write(
        "/var/lib/dirsrv/slapd-test/ldif/in.ldif",
        f"dn: {BASE}\nobjectClass: domain\ndc: example\n\n{people}{locked}",
    )
    bare.sh(
        "cd /var/lib/dirsrv/slapd-test/ldif; dsctl test ldif2db userroot $PWD/in.ldif; dsctl test db2ldif userroot $PWD/out.ldif"
    )
    results = audit(bare, "cat /var/lib/dirsrv/slapd-test/ldif/out.ldif")[1]
    assert_each_scheme_is_checked(results, schemes)
    assert results["gone"] == "locked"


def test_htpasswd(bare):
    bare.install("htpasswd")
    bare.install_ours()
    schemes = "m B 2 5 d s p".split()
    bare.write("/tmp/users", "")
    for number, scheme in enumerate(schemes):
        for name, password in ("weak", WEAK), ("good", GOOD):
            bare.sh(f"htpasswd -i -{scheme} /tmp/users {name}{number}", stdin=password)
    report, results = audit(bare, "cat /tmp/users")
    assert report["form"] == "htpasswd"
    assert_each_scheme_is_checked(results, schemes)
