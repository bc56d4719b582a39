# SPDX-License-Identifier: BSD-3-Clause
"""With Debian's SELinux policy enforcing, installing the packages is enough. These run in order."""

import json
import re

from harness import recipe
from sandbox import COMMON, DISGUISED, FIRST, GOOD

OWN = "Quince over the Pergola"
CHANGE_IN_LDAP = f"ldappasswd -x -D uid=hz,dc=example,dc=com -w '{FIRST}' -s"


def findings(machine, code):
    report = json.loads(machine.sh("bloompw doctor --json", status=None))
    return [finding for finding in report["findings"] if finding["code"] == code]


def test_the_doctor_is_content_after_an_update(selinux):
    selinux.sh(f"echo '{OWN}' >/etc/bloompw/lists/own.txt; bloompw update")
    report = selinux.sh("bloompw doctor")
    assert "SELinux: the policy lets" in report and "kadmind and slapd" in report


def test_an_expired_password_is_changed_over_ssh(selinux):
    shown = selinux.ssh("expired", "true", FIRST, OWN, DISGUISED, GOOD)
    assert shown.count("BAD PASSWORD") == 2, shown
    assert "is-in" in selinux.ssh("expired", "echo is-in", GOOD)


def test_a_confined_user_changes_a_password(selinux):
    shown = selinux.ssh("confined", "'id -Z; passwd'", FIRST, OWN, GOOD)
    assert "user_u:user_r:user_t" in shown and "too common" in shown, shown
    assert "updated successfully" in shown, shown


def test_sshd_notes_its_demand_and_lets_the_next_login_in(selinux):
    assert "must change it now" in selinux.ssh("weak", "true", COMMON, COMMON)
    assert "bloompw_notes_t" in selinux.sh("ls -Z /var/lib/bloompw/.login-notes/weak")
    assert "is-in" in selinux.ssh("weak", "echo is-in", COMMON)


def test_the_servers_read_the_sites_filter(selinux):
    domains = selinux.sh(
        "cat /proc/$(pidof slapd)/attr/current /proc/$(pidof kadmind)/attr/current"
    )
    assert "slapd_t" in domains and "kadmind_t" in domains
    assert "too common" in selinux.sh(f"{CHANGE_IN_LDAP} '{OWN}'", status=1)
    selinux.sh(f"{CHANGE_IN_LDAP} '{GOOD}'")
    change = f"printf '%s\\n' '{FIRST}' \"$new\" \"$new\" | kpasswd hz"
    assert "in a dictionary" in selinux.sh(f"new='{OWN}'; {change}", status=None)
    assert "Password changed" in selinux.sh(f"new='{GOOD}'; {change}")


def test_the_log_is_counted_as_the_docs_say(selinux):
    counted = selinux.sh(recipe("journalctl", "docs/rollout.md"))
    assert re.search(r"^ *\d+ refused reason=listed", counted, re.M), counted


def test_the_fetch_unit_finishes_a_download_and_begins_the_next(selinux):
    selinux.sh("(sleep 9999 | PORT=8080 range-server 3e6 >/tmp/port) >/dev/null 2>&1 &")
    selinux.sh("until test -s /tmp/port; do sleep 1; done; systemctl start bloompw-fetch")
    label = selinux.sh("ls -lZ /var/lib/bloompw/pwned.bloom")
    assert "-rw-r--r--" in label and "bloompw_data_t" in label
    selinux.sh("systemctl start --no-block bloompw-fetch")
    is_growing = "test -s /var/lib/bloompw/.pwned.bloom.part"
    selinux.sh(f"until {is_growing} || systemctl is-failed bloompw-fetch; do sleep 2; done")
    selinux.sh(f"{is_growing} && systemctl stop bloompw-fetch")


def test_the_fetch_unit_cannot_read_a_hash(selinux):
    hidden = selinux.sh("systemctl show -p InaccessiblePaths bloompw-fetch")
    assert "/etc/security/opasswd" in hidden and "/etc/shadow" in hidden


def test_the_doctor_names_a_file_with_a_wrong_label_and_its_mend(selinux):
    selinux.sh("chcon -t var_log_t /var/lib/bloompw/lists-words.bloom")
    assert "cannot be checked" in selinux.ssh("confined", "passwd", GOOD, FIRST)
    (finding,) = findings(selinux, "selinux-denies")
    assert finding["subject"].endswith("lists-words.bloom") and "passwd_t" in finding["text"]
    selinux.sh(finding["mend"].split('"')[1])
    assert findings(selinux, "selinux-denies") == []


def test_the_filters_may_be_on_another_volume(selinux):
    selinux.sh("mv /var/lib/bloompw /srv/; ln -s /srv/bloompw /var/lib/bloompw")
    assert "updated successfully" in selinux.ssh("confined", "passwd", GOOD, OWN, FIRST)
    assert findings(selinux, "selinux-denies") == []
