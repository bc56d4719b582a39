# SPDX-License-Identifier: BSD-3-Clause
"""From each release to this one, and back. The releases are built from the git history."""

import fcntl
import itertools
import re
import shutil
from pathlib import Path

import pytest
from harness import BUILD, PROJECT, run, write
from sandbox import COMMON, FIRST, GOOD, IN_SANDBOX, UNIX

pytestmark = pytest.mark.long
RELEASES = {
    "1.0.0": "9b7131a35439cc7856b75e9a459ac57ca386eb62",
    "1.1.0": "6da2283b63660fa094b1f1b8e5ec55a286d1ef57",
    "1.2.0": "66ec8012e0c4b1b7e71a5eed5cd43814268f50f1",
    "1.3.0": "bd7d66016c217d7e3c3c0fed9ab34d25b7940d47",
    "1.4.0": "40528be2111cdd2dd475387f01fc8ebd69b601b0",
}
OWN = "Quince over the Pergola"
OWN_FILTER = "/var/lib/bloompw/local.bloom"


def build_release(version, directory):
    run(
        "git",
        "-C",
        PROJECT,
        "archive",
        "--prefix=source/",
        "-o",
        Path("old.tar").resolve(),
        RELEASES[version],
    )
    run("tar", "-xf", "old.tar")
    words = write("list", f"password\nsunflower\n{COMMON}\n").resolve()
    run(
        "sed",
        "-i",
        f"s|dh_auto_configure --|& --with-starter-lists={words}|",
        "source/debian/rules",
    )
    run(
        "env",
        "DEB_BUILD_OPTIONS=nocheck noopt noautodbgsym",
        "dpkg-buildpackage",
        "-d",
        "-b",
        "-us",
        "-uc",
        cwd="source",
    )
    directory.mkdir()
    for package in Path().glob("*.deb"):
        shutil.copy(package, directory)


def released(version):
    """The packages of the tool and the module, as the sandbox sees them."""
    if run("git", "-C", PROJECT, "cat-file", "-e", RELEASES[version], status=None).returncode != 0:
        pytest.skip("the releases are built from the git history, which is not here")
    directory = BUILD / f"release-{version}"
    with open(f"{directory}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not directory.is_dir():
            build_release(version, directory)
    names = [path.name for path in directory.glob("*bloompw_*.deb")]
    return " ".join(f"{IN_SANDBOX}/{directory.name}/{name}" for name in names)


def install_release(sandbox, version):
    sandbox.sh(
        f"""dpkg -i {released(version)}; pam-auth-update --enable bloompw-login
        echo 'minlen = 8' >>/etc/security/bloompw.conf; echo '{OWN}' | bloompw build -"""
    )


def assert_stores_nothing_common(sandbox, step):
    for password in COMMON, OWN:
        shown = sandbox.passwd(password)[1]
        assert not sandbox.has_password(password), f"after {step}: {shown}"


@pytest.mark.parametrize("version", RELEASES)
@pytest.mark.parametrize(
    "order", itertools.permutations(["bloompw", "libpam-bloompw"]), ids="+".join
)
def test_at_no_step_of_an_upgrade_is_a_common_password_stored(bare, version, order):
    install_release(bare, version)
    before = bare.read("/etc/pam.d/common-password")
    steps = [f"--auto-deconfigure --unpack {IN_SANDBOX}/{name}_*.deb" for name in order]
    for step in steps + ["--configure bloompw", "--configure --pending"]:
        bare.sh(f"dpkg --force-confold {step}")
        assert_stores_nothing_common(bare, step)

    bare.sh("bloompw doctor")
    bare.assert_protected()
    assert bare.read("/etc/pam.d/common-password") == before
    assert re.search(r"optional\s+pam_bloompw", bare.read("/etc/pam.d/common-account"))
    bare.sh(f"dpkg -P libpam-bloompw; test -e {OWN_FILTER}")
    assert "\nminlen = 8" in bare.read("/etc/security/bloompw.conf")


def upgrade_below(sandbox, line):
    """From the last release without use_authtok, with a profile above ours. Returns what is said."""
    install_release(sandbox, "1.3.0")
    sandbox.write(
        "/usr/share/pam-configs/above",
        f"Name: above\nDefault: yes\nPriority: 1024\nPassword-Type: Primary\nPassword:\n\t{line}\n",
    )
    sandbox.sh("pam-auth-update --enable above")
    sandbox.assert_accepts(f"{GOOD}5")
    return sandbox.sh(f"dpkg --force-confold -i {sandbox.our_packages('libpam-bloompw')}").err


def test_an_upgrade_mends_a_managed_stack(bare):
    assert "WARNING" not in upgrade_below(bare, "required pam_pwhistory.so remember=5")
    assert re.search("pam_bloompw.so.* use_authtok", bare.read("/etc/pam.d/common-password"))
    bare.sh("bloompw doctor")
    bare.assert_protected()


@pytest.mark.parametrize("module", ["pam_pwhistory.so remember=0", "pam_warn.so"])
def test_an_upgrade_that_stops_every_change_says_so(bare, module):
    said = upgrade_below(bare, f"required {module}")
    assert "every change fails" in said and "remove use_authtok" in said
    assert bare.passwd(GOOD)[0] != 0
    bare.sh(
        "sed -i '/pam_bloompw/s/ use_authtok//' /etc/pam.d/common-password; pam-auth-update --package"
    )
    bare.assert_protected()


def test_an_upgrade_mends_a_stack_that_was_edited_by_hand_and_leaves_its_lines(bare):
    install_release(bare, "1.3.0")
    ours = "password requisite pam_bloompw.so retry=3"
    bare.stack("password required pam_pwhistory.so remember=5", ours, UNIX)
    before = bare.read("/etc/pam.d/common-password")
    said = bare.sh(f"dpkg --force-confold -i {bare.our_packages('libpam-bloompw')}").err
    assert "WARNING" not in said and bare.read("/etc/pam.d/common-password") == before
    assert bare.passwd(GOOD)[0] == 0 and bare.passwd(FIRST, old=GOOD)[0] != 0
    assert bare.has_password(GOOD)


def test_an_upgrade_keeps_lists_bans_a_stack_by_hand_and_the_last_audit(bare):
    install_release(bare, "1.4.0")
    bare.write("/etc/bloompw/lists/ours.txt", "* Brel-Quorvik GmbH\nPlexumvarn Tolk\n")
    bare.write("/etc/bloompw/lists/leak.csv", "user,password\nann,Zhombrakx 77 qv\n")
    bare.write("/etc/bloompw/lists/leak.csv.options", "--column password\n")
    bare.write("/etc/security/terms", "Red Oakley\n")
    bare.write(
        "/etc/security/bloompw.conf.d/bans.conf",
        "deny_containing = zolmquist\ndeny_containing_file = /etc/security/terms\n",
    )
    bare.stack(
        "password requisite pam_pwhistory.so remember=5",
        "password requisite pam_bloompw.so use_authtok minlen=10",
        UNIX,
    )
    bare.set_password(COMMON)
    bare.sh("bloompw update; bloompw audit --top 5 --csv >/tmp/before.csv")
    bare.set_password(FIRST)
    stack = bare.read("/etc/pam.d/common-password")
    banned = [OWN, "Plexumvarn Tolk", "Zhombrakx 77 qv", f"{GOOD} Z0lmquist", f"red-oakley {GOOD}"]

    said = bare.sh(f"dpkg --force-confold -i {bare.our_packages('libpam-bloompw')}").err
    assert "WARNING" not in said and bare.read("/etc/pam.d/common-password") == stack
    for step in "bloompw doctor", "bloompw update; bloompw doctor":
        bare.sh(step)
        for password in [*banned, "kV8=qzXr2"]:
            assert "BAD PASSWORD" in bare.passwd(password)[1], (step, password)
    bare.assert_accepts(GOOD)
    page = bare.sh("bloompw audit --guesses 9 --csv | bloompw report --since /tmp/before.csv -")
    assert "Mended: 1" in page.out


def test_purging_what_a_downgrade_left_over_keeps_the_filters(bare):
    bare.install_ours("libpam-bloompw")
    bare.sh(f"echo '{OWN}' | bloompw build -; dpkg -r libpam-bloompw bloompw")
    bare.sh(f"dpkg --force-confold -i {released('1.0.0')}; dpkg -P bloompw; test -e {OWN_FILTER}")
    assert "too common" in bare.passwd(OWN)[1]
    bare.assert_accepts(GOOD)

    compact = "bloompw query -f /run/project/tests/compact/folded.bloom"
    assert "cannot read" in bare.sh(compact, stdin="filler1", status=2).err


def test_the_tool_alone_over_the_first_release_says_what_is_lost(bare):
    install_release(bare, "1.0.0")
    said = bare.sh(f"dpkg -r libpam-bloompw; dpkg --force-confold -i {bare.our_packages()}").err
    assert "NOT checked" in said and "Do not purge" in said


@pytest.mark.parametrize("version", ["1.1.0", "1.2.0"])
def test_the_tool_alone_says_that_the_module_is_gone_and_its_return_restores_all(bare, version):
    install_release(bare, version)
    upgrade = f"apt-get -y -o Dpkg::Options::=--force-confold install {bare.our_packages()}"
    said = bare.sh(f"{upgrade} 2>&1").out
    assert "Removing libpam-bloompw" in said and "NOT checked" in said
    bare.sh(f"dpkg -i {IN_SANDBOX}/libpam-bloompw_*.deb")
    bare.assert_protected()
    assert "pam_bloompw" in bare.read("/etc/pam.d/common-account")
