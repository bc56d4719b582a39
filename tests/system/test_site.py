# SPDX-License-Identifier: BSD-3-Clause
"""update, config and groups on an installed system."""

from sandbox import GOOD

LISTS = "/etc/bloompw/lists"
OWN = "Quince beside mossy Pergola"


def test_a_list_is_added_noticed_and_removed(system):
    system.sh("pam-auth-update --enable bloompw")
    assert system.sh("bloompw update").out == "unchanged\n"
    system.write(f"{LISTS}/ours.txt", f"{OWN}\n")
    assert "bloompw update" in system.sh("bloompw doctor", status=1).out
    system.sh("bloompw update; bloompw doctor")
    assert "too common" in system.passwd(OWN)[1]
    assert system.sh("bloompw info; bloompw verify").out.count("lists-words.bloom") >= 2

    assert "removed" in system.sh(f"rm {LISTS}/ours.txt; bloompw update; bloompw doctor").out
    system.assert_accepts(OWN)


def test_a_stricter_rule_for_a_group(system):
    system.sh("pam-auth-update --enable bloompw; groupadd keepers")
    system.write("/etc/security/bloompw.conf.d/10-keepers.conf", "[group keepers]\nminlen = 40\n")
    system.assert_accepts(GOOD)

    system.sh("usermod -aG keepers alice")
    assert "shorter than 40" in system.passwd(GOOD)[1]
    shown = " ".join(system.sh("bloompw config --user alice").out.split())
    assert "minlen = 40 # /etc/security/bloompw.conf.d/10-keepers.conf:2 [group keepers]" in shown
    assert "retry = 3 # /etc/pam.d/common-password:" in shown and "minbits = 48 # default" in shown

    system.sh("groupdel keepers")
    assert "no such group" in system.passwd(GOOD)[1] and not system.has_password(GOOD)


def test_what_the_doctor_warns_of(system):
    system.sh(
        f"""pam-auth-update --enable bloompw; echo 'retry = 5' >/etc/security/bloompw.conf
        echo word | bloompw build -o /var/lib/bloompw/ours.filter -; rm /usr/share/bloompw/starter.model"""
    )
    report = system.sh("bloompw doctor --service PASSWD").out
    for finding in "must end in .bloom", "retry = 5 has no effect", "starter.model: is missing":
        assert finding in report
    assert "paswd" in system.sh("bloompw doctor --service paswd", status=1).out


def test_an_untrusted_default_directory_is_a_fault(system):
    system.sh("pam-auth-update --enable bloompw; chmod g+w /var/lib/bloompw")
    assert "cannot be checked" in system.passwd(GOOD)[1] and not system.has_password(GOOD)
    system.sh("rmdir /var/lib/bloompw")
    system.assert_accepts(GOOD)
