# SPDX-License-Identifier: BSD-3-Clause
"""The release archive, a git checkout, and make install."""

import pytest
from harness import BUILD, PROJECT, run
from sandbox import DISGUISED, IN_SANDBOX

pytestmark = pytest.mark.long
VERSION = (BUILD / "paths.h").read_text().split('VERSION "')[1].split('"')[0]
ARCHIVE = BUILD / f"bloompw-{VERSION}.tar.gz"


@pytest.mark.parametrize("source", ["tarball", "clone"])
def test_from_source_with_the_checkout_gone(bare, source):
    unpack = f"mkdir /tmp/source; tar -xf {IN_SANDBOX}/{ARCHIVE.name} --strip-components=1 -C /tmp/source"
    if source == "clone":
        if not (PROJECT / ".git").is_dir():
            pytest.skip("this tree is not a git repository")
        unpack = "git config --global --add safe.directory '*'; git clone -q file:///run/project /tmp/source"
    bare.sh(
        f"""{unpack}; cd /tmp/source; umask 027; make -j2 CFLAGS=-O0 2>/tmp/said; make CFLAGS=-O0 install; mv /tmp/source /tmp/gone
        umount /run/project; umask 022; pam-auth-update --enable bloompw; bloompw doctor"""
    )
    bare.assert_protected()
    assert ("thin data" in bare.sh("bloompw doctor").out) == (source == "clone")
    assert ("protection is thinner" in bare.read("/tmp/said")) == (source == "clone")
    bare.sh(
        "bloompw audit --as-listed --top 5 2>&1 | grep 'trying 5'; make -C /tmp/gone uninstall; test ! -e /usr/bin/bloompw"
    )
    bare.assert_accepts(DISGUISED)


def test_destdir_and_directory_options(tmp_path):
    run("tar", "-xf", ARCHIVE, "--strip-components=1")
    (tmp_path / "own.txt").write_text("Quince-Pergola\n")
    said = run(
        "./configure",
        "--prefix=/opt/b",
        "--sysconfdir=/opt/etc",
        "--with-pamdir=/opt/pam",
        "--with-starter-lists=own.txt",
        "--without-curl",
        "--without-uchardet",
        "--without-argon2",
        "--without-kerberos",
        "CFLAGS=-O0",
    ).out
    run("make", "-j2", "install", f"DESTDIR={tmp_path}/stage")
    for name in (
        "b/bin/bloompw",
        "pam/pam_bloompw.so",
        "etc/security/bloompw.conf",
        "b/share/man/man8/bloompw.8",
    ):
        assert (tmp_path / "stage/opt" / name).is_file()
    assert "/opt/b/lib" in run("readelf", "-d", "stage/opt/b/bin/bloompw-samba").out
    assert "left out" in said and "the Kerberos plug-in" in said and "fetch" in said
    assert not list(tmp_path.glob("stage/**/pwqual"))
    assert "without libcurl" in run("stage/opt/b/bin/bloompw", "fetch", status=2).err
    found = run(
        "stage/opt/b/bin/bloompw",
        "query",
        "-f",
        "stage/opt/b/share/bloompw/starter.bloom",
        stdin="password\nquince-pergola\n",
    )
    assert found.out == "quince-pergola\n"
    run("make", "uninstall", f"DESTDIR={tmp_path}/stage")
    assert [path for path in (tmp_path / "stage").rglob("*") if path.is_file()] == []


def test_the_rpms_are_split_and_clean():
    packages = sorted(BUILD.glob("rpm/RPMS/*/*.rpm"))
    parts = {package.name.rsplit("-", 2)[0].replace("bloompw-", "") for package in packages}
    assert parts >= {
        "bloompw",
        "pam_bloompw",
        "libs",
        "devel",
        "cracklib",
        "krb5",
        "openldap",
        "samba",
        "selinux",
    }
    rules = PROJECT / "packaging/rpmlint.toml"
    said = run("rpmlint", "-c", rules, PROJECT / "packaging/bloompw.spec", *packages, status=None)
    assert "0 errors, 0 warnings" in said.out, said.out + said.err


def test_the_tool_and_the_module_are_erased_together_or_not_at_all(bare):
    rpms = " ".join(
        f"{IN_SANDBOX}/rpm/RPMS/*/{name}-[0-9]*.rpm" for name in ("bloompw", "pam_bloompw")
    )
    bare.sh(f"rpm -i --nodeps --force-debian {rpms}")
    bare.write("/etc/pam.d/webmail", "password requisite pam_bloompw.so\n")
    erase = "rpm -e --nodeps --force-debian pam_bloompw bloompw"
    assert "Remove these lines first" in bare.sh(erase, status=None).err
    bare.sh("rpm -q pam_bloompw bloompw; test -e /usr/share/bloompw/starter.bloom")
    bare.sh(f"rm /etc/pam.d/webmail; {erase}; test ! -e /usr/bin/bloompw")


def test_a_policy_that_comes_later_and_keeps_its_store_under_etc(bare):
    rpms = " ".join(f"{IN_SANDBOX}/rpm/RPMS/*/bloompw-{name}*.rpm" for name in ("[0-9]", "selinux"))
    bare.sh(f"rpm -i --nodeps --force-debian {rpms}")
    bare.install("selinux")
    bare.write(
        "/tmp/policy.spec",
        "Name: selinux-policy-targeted\nVersion: 1\nRelease: 1\nSummary: s\nLicense: MIT\n%description\n%files\n",
    )
    bare.sh(
        """mv /var/lib/selinux /etc/selinux/store; echo 'store-root = /etc/selinux/store' >>/etc/selinux/semanage.conf
        rpmbuild -bb --define '_topdir /tmp/rpm' /tmp/policy.spec"""
    )
    assert "bloompw" not in bare.sh("semodule -s default -l").out
    bare.sh("rpm -i --nodeps --force-debian /tmp/rpm/RPMS/*/*.rpm")
    assert "bloompw" in bare.sh("semodule -s default -l").out


def test_a_build_outside_the_source_tree(tmp_path):
    (tmp_path / "source").mkdir()
    run("tar", "-xf", ARCHIVE, "--strip-components=1", "-C", "source")
    before = sorted(tmp_path.glob("source/**/*"))
    run("source/configure", "CFLAGS=-O0")
    run("make", "-j2")
    run("make", "install", f"DESTDIR={tmp_path}/stage")
    assert "bloompw" in run("stage/usr/bin/bloompw", "--version").out
    assert sorted(tmp_path.glob("source/**/*")) == before


def test_a_multilib_host(bare):
    """Red Hat's layout: the other ELF class has lib, and the compiler knows no multiarch."""
    bare.sh(
        f"""mkdir /tmp/source; cd /tmp/source; tar -xf {IN_SANDBOX}/{ARCHIVE.name} --strip-components=1
        own=$(dirname "$(find /usr/lib -name pam_permit.so)"); mkdir -p /lib/security /usr/lib64/security
        cp $own/pam_permit.so /usr/lib64/security; cp $own/pam_permit.so /lib/security
        printf '\\001' | dd of=/lib/security/pam_permit.so bs=1 seek=4 conv=notrunc
        printf '#!/bin/sh\\ntest "$1" = -print-multiarch || exec gcc "$@"\\n' >cc; chmod +x cc"""
    )
    assert "modules... /usr/lib64/security" in bare.sh("cd /tmp/source; ./configure CC=./cc").out
    bare.install_ours("libpam-bloompw")
    bare.sh(
        "rm $(dpkg -L libpam-bloompw | grep so$); mv /lib/security/pam_permit.so /lib/security/pam_bloompw.so"
    )
    assert "wrong ELF class" in bare.sh("bloompw doctor", status=1).out
