# SPDX-License-Identifier: BSD-3-Clause
"""The recipes in the docs, run as they are written."""

import textwrap

import pytest
from harness import PROJECT
from sandbox import COMMON, DISGUISED, GOOD


def recipe(first_line):
    """The indented block of docs/deployment.md that begins with this text."""
    blocks = (PROJECT / "docs/deployment.md").read_text().split("\n\n")
    return textwrap.dedent(next(block for block in blocks if block.startswith(f"    {first_line}")))


def test_the_fleet_recipe(system):
    system.sh("pam-auth-update --enable bloompw")
    system.sh(
        "cd /tmp; bloompw build --format plain -o site.bloom -\n" + recipe("install -m"), stdin=GOOD
    )
    assert "too common" in system.passwd(GOOD)[1]


def test_the_audit_recipe(system):
    system.sh("pam-auth-update --enable bloompw")
    system.set_password(COMMON)
    system.sh(recipe("bloompw audit"))
    assert "password must be changed" in system.sh("chage -l alice").out


def test_the_recovery_recipe(system):
    system.sh("pam-auth-update --enable bloompw bloompw-login; rm /usr/share/bloompw/starter.bloom")
    assert "cannot be checked" in system.passwd(GOOD)[1]
    system.sh("sed -i '/^password.*bloompw/s/$/ on_error=allow/' /etc/pam.d/common-password")
    system.assert_accepts(GOOD)
    system.sh("pam-auth-update --disable bloompw bloompw-login; pam-auth-update --package")
    assert "bloompw" not in system.read("/etc/pam.d/common-password") + system.read(
        "/etc/pam.d/common-auth"
    )
    system.assert_accepts(DISGUISED)


def test_the_systemd_units_are_valid(system):
    if system.sh("command -v systemd-analyze", status=None).returncode != 0:
        pytest.skip("systemd is not installed")
    assert (
        "bloompw"
        not in system.sh(
            "systemd-analyze verify --man=no bloompw-fetch.timer bloompw-fetch.service"
        ).err
    )
    assert system.sh("find /etc/systemd -name 'bloompw*'").out == ""
