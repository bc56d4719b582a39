# SPDX-License-Identifier: BSD-3-Clause
"""The recipes in the docs, run as they are written."""

import re

import pytest
from harness import BUILD, recipe, sha1
from sandbox import COMMON, DISGUISED, GOOD, UNIX


SUDO = 'sudo() { "$@"; }\n'


def manual(name):
    return (
        (BUILD / "man" / name)
        .read_text()
        .replace("\\-", "-")
        .replace("\\(aq", "'")
        .replace("\\e", "\\")
    )


def example(name):
    """The last example of a manual, as it is printed."""
    return manual(name).split(".EX\n")[-1].split(".EE")[0]


def test_the_exchange_in_the_readme(system):
    system.sh("pam-auth-update --enable bloompw")
    shown = system.passwd("P@ssw0rd2026!", system.suggest().out.strip())[1]
    assert shown.split() == recipe("$ passwd", "README").split()[2:]


def test_the_commands_in_the_readme(system):
    system.sh("pam-auth-update --enable bloompw; echo Vrelqizt >/tmp/our-words.txt")
    system.write("/etc/security/bloompw.conf", "[group root]\nminlen = 9\n")
    system.set_password(COMMON)
    starts = "sudo cp", "echo 'deny", "bloompw doctor", "sudo bloompw audit"
    blocks = [recipe(start, "README") for start in starts]
    said = system.sh("cd /tmp; umask 027\n" + SUDO + "\n".join(blocks), stdin=GOOD).out
    assert "warning" not in said
    assert "Protected" in said and said.endswith("\nalice\n")
    assert "alice" in system.read("/tmp/report.html")
    assert "predictable" in system.passwd("Vrelqizt2026!", old=COMMON)[1]
    assert "contains a term" in system.passwd(f"{GOOD} 3xamplecorp", old=COMMON)[1]


@pytest.mark.parametrize("source", ["README", "docs/deployment.md", "pam_bloompw.8"])
def test_the_pam_lines(system, source):
    if source == "README":
        system.stack(recipe("password", source), UNIX)
    elif source == "pam_bloompw.8":
        system.stack(example(source))
    else:
        system.stack(
            recipe("password"), "password requisite pam_deny.so", "password required pam_permit.so"
        )
    system.sh("bloompw doctor")
    system.assert_protected()


def test_the_example_configuration(system):
    system.write("/etc/security/bloompw.conf", example("bloompw.conf.5"))
    system.sh("pam-auth-update --enable bloompw; usermod -aG sudo alice; bloompw doctor")
    shown = system.passwd("kV8=qzXr2mT-p")[1]
    assert "shorter than 16" in shown and "call the service desk" in shown


def test_the_examples_of_the_tool_and_of_migration(system):
    system.install("pwquality")
    system.sh(
        """pam-auth-update --enable bloompw; cd /tmp; mkdir ranges; echo Vrelqizt >our-words.txt
        echo sunflower | gzip >rockyou.txt.gz; printf 'user,password\\nann,Zhombrakx\\n' >export.csv
        echo 1E4C9B93F3F0682250B6CF8331B7EE68FD8:12 >ranges/5BAA6"""
    )
    system.sh("cd /tmp\n" + recipe("cracklib-unpacker", "docs/migration.md"))
    system.sh("cd /tmp\n" + example("bloompw.8"), stdin=GOOD)
    assert (
        system.sh("bloompw check", stdin="Vrelqizt\nZhombrakx\n", status=1).out.count("too common")
        == 2
    )


def test_the_fleet_recipe(system):
    system.sh("pam-auth-update --enable bloompw")
    system.sh(
        "cd /tmp; bloompw build --format plain -o site.bloom -\n" + recipe("install -m"), stdin=GOOD
    )
    assert "too common" in system.passwd(GOOD)[1]


def test_a_copy_from_the_official_downloader(system):
    system.sh("pam-auth-update --enable bloompw; mkdir /srv/pwned; echo x >/srv/pwned/sha1.index")
    digest = sha1(GOOD)
    for count in 9, 10:
        system.write(f"/srv/pwned/{digest[:5]}.txt", f"{'0' * 35}:99\r\n{digest[5:]}:{count}")
        system.sh("umask 027\n" + recipe("echo '--min-count", "docs/fetch.md"))
        system.sh("bloompw check", stdin=GOOD, status=int(count == 10))


def test_the_recovery_recipes(system):
    system.sh("pam-auth-update --enable bloompw bloompw-login; rm /usr/share/bloompw/starter.bloom")
    assert "cannot be checked" in system.passwd(GOOD)[1]
    system.sh("umask 027\n" + recipe("echo 'on_error"))
    system.assert_accepts(GOOD)
    system.sh(recipe("pam-auth-update --disable") + "\npam-auth-update --package")
    assert "bloompw" not in system.sh("cat /etc/pam.d/common-*").out
    system.assert_accepts(DISGUISED)


def test_the_rules_can_be_shown_beforehand(system):
    line = re.search("^password optional pam_echo.*", manual("pam_bloompw.8"), re.M)[0]
    system.stack(line, example("pam_bloompw.8"))
    system.write("/etc/security/password-rules", "Use four words.\n")
    shown = system.passwd(GOOD)[1]
    assert shown.index("Use four words.") < shown.index("New password") and system.has_password(
        GOOD
    )
    assert "warning" not in system.sh("bloompw doctor").out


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
