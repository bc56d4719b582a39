# SPDX-License-Identifier: BSD-3-Clause
"""No filter that update has put in force is lost in silence."""

import pytest
from sandbox import FIRST, GOOD

LISTS, STATE = "/etc/bloompw/lists", "/var/lib/bloompw"
INVENTORY = "/etc/security/bloompw.conf.d/.inventory"
OWN = "Quince beside mossy Pergola"
AS_ALICE = "setpriv --reuid alice --regid alice --clear-groups"


@pytest.fixture
def site(system):
    system.write(f"{LISTS}/ours.txt", f"{OWN}\n")
    system.sh("pam-auth-update --enable bloompw; umask 077; bloompw update")
    return system


@pytest.mark.parametrize(
    "loss",
    [f"mount -t tmpfs -o mode=755 away {STATE}", f"rm {STATE}/lists-words.bloom", f"rm -r {STATE}"],
)
def test_a_lost_filter_is_a_fault_that_update_mends(site, loss):
    site.sh(f"{AS_ALICE} bloompw check", stdin=GOOD)
    site.sh(loss)
    assert "cannot be checked" in site.passwd(OWN)[1] and site.has_password(FIRST)
    assert "lists-words.bloom" in site.sh(f"{AS_ALICE} bloompw check", stdin=GOOD, status=2).err
    assert "mount the volume" in site.sh("bloompw doctor", status=1).out
    assert "warning" not in site.sh("bloompw update; bloompw doctor").out
    assert "too common" in site.passwd(OWN)[1]
    site.assert_accepts(GOOD)


def test_what_is_removed_on_purpose_is_no_fault(site):
    site.sh(f"echo x | bloompw build -; bloompw update; rm {STATE}/local.bloom")
    site.sh("bloompw check", stdin=GOOD)
    site.sh(f"rm {LISTS}/ours.txt; bloompw update; test ! -e {INVENTORY}; rm -r {STATE}")
    site.assert_accepts(OWN)


def test_a_directory_that_the_settings_name_and_a_name_of_any_bytes(site):
    odd = "'é #1\n.txt'"
    site.write("/etc/security/bloompw.conf", "filter = /usr/share/bloompw\nfilter = /srv/où/\n")
    site.sh(
        f"""mkdir /srv/où /srv/lists; cd /srv/lists; echo word >{odd}; echo --compact >{odd}.options
        bloompw update --lists /srv/lists -o /srv/où; rm {STATE}/*"""
    )
    site.sh("bloompw check", stdin=GOOD)
    assert "made it" in site.sh("rm /srv/où/*; bloompw check", stdin=GOOD, status=2).err


def test_a_lost_filter_stays_a_fault_while_its_list_cannot_be_read(site):
    site.sh(f"rm {STATE}/lists-words.bloom; printf 'a\\0b\\n' >>{LISTS}/ours.txt")
    site.sh("bloompw update", status=2)
    site.sh("bloompw check", stdin=GOOD, status=2)


def test_update_mends_a_damaged_inventory(site):
    site.sh(f"printf 'a\\0b' >{INVENTORY}")
    assert ".inventory" in site.sh("bloompw check", stdin=GOOD, status=2).err
    site.sh("bloompw update; bloompw doctor")


def test_with_a_read_only_configuration_no_filter_is_removed(site):
    site.sh("mount --bind -o ro /etc/security /etc/security")
    site.write(f"{LISTS}/pwned.txt", "A" * 40 + ":1\n")
    assert "would not be noticed" in site.sh("bloompw update").err
    assert "would not be noticed" in site.sh("bloompw doctor").out
    assert "no filter is removed" in site.sh(f"rm {LISTS}/*; bloompw update", status=2).err
    site.assert_accepts(GOOD)


@pytest.mark.parametrize("is_recorded", [True, False])
def test_another_directory_of_lists_replaces_nothing_unless_told_to(site, is_recorded):
    def forget():
        site.sh("true" if is_recorded else f"rm {INVENTORY}")

    site.sh("mkdir /srv/other; echo sunflower >/srv/other/theirs.txt; ln -s other /srv/link")
    forget()
    assert "-o /var/lib/bloompw" in site.sh("bloompw update --lists /srv/other", status=2).err
    site.sh(f"bloompw update --dry-run --lists /srv/other; cd {LISTS}; bloompw update --lists .")
    site.sh("bloompw check", stdin=OWN, status=1)

    site.sh(f"bloompw update --lists /srv/other -o {STATE}")
    forget()
    site.sh("bloompw update", status=2)
    assert site.sh("bloompw update --lists /srv/link/").out == "unchanged\n"


def test_an_installer_takes_the_inventory_of_an_earlier_release(site):
    expected = site.read(INVENTORY).splitlines()[1:]
    site.sh(f"echo x | bloompw build -o {STATE}/lists-sha1.bloom -; rm {INVENTORY}")
    site.sh(
        f"umask 077; /run/project/scripts/take-inventory {STATE} {LISTS} /etc/security/bloompw.conf"
    )
    assert site.read(INVENTORY).splitlines() == expected
    site.sh(f"{AS_ALICE} bloompw check", stdin=GOOD)
