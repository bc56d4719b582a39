# SPDX-License-Identifier: BSD-3-Clause
"""The example's lines, in a profile for slapd."""

from sandbox import DISGUISED, FIRST, GOOD

CHANGE = f"ldappasswd -x -D uid=hz,dc=example,dc=com -w '{FIRST}' -s"


def test_slapd_needs_the_examples_lines_and_no_more(apparmor):
    assert "(enforce)" in apparmor.sh("cat /proc/$(pidof slapd)/attr/current")
    apparmor.sh(f"{CHANGE} '{GOOD}'", status=1)
    apparmor.sh(
        "cp /usr/share/doc/bloompw/examples/apparmor-slapd /etc/apparmor.d/local/usr.sbin.slapd && "
        "apparmor_parser -r /etc/apparmor.d/usr.sbin.slapd && systemctl restart slapd"
    )
    assert "common" in apparmor.sh(f"{CHANGE} '{DISGUISED}'", status=1)
    apparmor.sh(f"{CHANGE} '{GOOD}'")
