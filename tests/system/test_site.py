# SPDX-License-Identifier: BSD-3-Clause
"""update, config and groups on an installed system."""

import tempfile
from pathlib import Path

import pytest
from harness import BUILD, tool
from sandbox import COMMON, GOOD, IN_SANDBOX, UNIX

CONF = "/etc/security/bloompw.conf"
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
        echo word | bloompw build -o /var/lib/bloompw/ours.filter -
        echo 'model = none' >>/etc/security/bloompw.conf"""
    )
    report = system.sh("bloompw doctor --service PASSWD").out
    for finding in "must end in .bloom", "retry = 5 has no effect", "go unnoticed":
        assert finding in report
    assert "paswd" in system.sh("bloompw doctor --service paswd", status=1).out


def test_an_untrusted_default_directory_is_a_fault(system):
    system.sh("pam-auth-update --enable bloompw; chmod g+w /var/lib/bloompw")
    assert "cannot be checked" in system.passwd(GOOD)[1] and not system.has_password(GOOD)
    system.sh("rmdir /var/lib/bloompw")
    system.assert_accepts(GOOD)


@pytest.mark.parametrize("name", ["starter.bloom", "starter.model"])
def test_shipped_data_that_is_gone_is_a_fault_whatever_else_is_there(system, name):
    system.sh(
        f"pam-auth-update --enable bloompw; echo {COMMON} | bloompw build -; rm /usr/share/bloompw/{name}"
    )
    assert "cannot be checked" in system.passwd("password123")[1]
    assert f"change denied: user=alice error=/usr/share/bloompw/{name}" in system.log()
    assert "reinstall bloompw" in system.sh("bloompw doctor", status=1).out
    assert "stops every change" in system.sh("bloompw config").err

    system.write(CONF, "filter = /usr/share/bloompw/\nfilter = /var/lib/bloompw\n")
    system.sh("bloompw check", stdin=GOOD, status=2 if name == "starter.bloom" else 0)
    system.write(CONF, "filter = /var/lib/bloompw\n")
    system.assert_accepts(GOOD)
    assert ("starter.model: is missing" in system.sh("bloompw doctor").out) == (
        name == "starter.model"
    )


def test_the_installed_model_applies_whichever_filters_are_named(system):
    system.sh(
        f"echo {COMMON} | bloompw build -o /srv/own.bloom -; echo 'filter = /srv/own.bloom' >{CONF}"
    )
    system.sh("bloompw check", stdin="Willkommen2026!", status=1)
    system.sh("bloompw check --set model=none", stdin="Willkommen2026!")


def test_check_and_config_speak_for_passwd(system):
    system.stack("password requisite pam_bloompw.so minlen=40 use_authtok=0", UNIX)
    assert "shorter than 40" in system.passwd(GOOD)[1]
    assert "shorter than 40" in system.sh("bloompw check", stdin=GOOD, status=1).out
    for own in "--set minlen=8", "-f /usr/share/bloompw", f"--set conf={CONF}":
        system.sh(f"bloompw check {own}", stdin=GOOD)

    system.write(CONF, "[group sudoo]\nminlen = 16\n")
    for command in "check", "config":
        assert (
            "[group sudoo]: no such group"
            in system.sh(f"bloompw {command}", stdin=GOOD, status=2).err
        )


def test_the_doctor_says_what_an_ordinary_user_cannot_check(system):
    system.sh("pam-auth-update --enable bloompw")
    with tempfile.TemporaryDirectory(
        dir=BUILD
    ) as directory:  # the sandbox's own files are in memory
        Path(directory).chmod(0o755)
        tool("build", "-o", f"{directory}/large.bloom", "--capacity", "5M", "-", stdin=COMMON)
        system.sh(f"mount --bind {IN_SANDBOX}/{Path(directory).name} /var/lib/bloompw")
        report = system.sh("setpriv --reuid alice --regid alice --clear-groups bloompw doctor").out
    assert "not checked whether a lookup leaves a trace" in report and "Protected:" not in report


def test_the_doctor_counts_no_list_that_gives_nothing(system):
    lists = "/etc/bloompw/lists"
    system.sh("pam-auth-update --enable bloompw")
    system.write(f"{lists}/ours.txt", "# the words go here\n")
    assert (
        "ours.txt: left out: it is not empty, but gives no entry" in system.sh("bloompw doctor").out
    )
    system.write(f"{lists}/ours.txt", "Vrelqizt\n")
    system.sh(f"printf 'a\\nb\\n\\0' >{lists}/late.txt; bloompw update", status=2)
    assert "late.txt" in system.sh("bloompw doctor", status=1).out
    system.sh(f"rm {lists}/late.txt; bloompw update; bloompw doctor")


def test_a_path_is_no_word(system):
    system.sh("pam-auth-update --enable bloompw")
    system.write("/etc/security/bloompw.conf", "badwords = acme /etc/words\n")
    for command in "doctor", "config", "check":
        said = system.sh(f"bloompw {command}", stdin=GOOD)
        assert 'bloompw.conf:1: "badwords" takes the words themselves' in said.out + said.err


def test_a_suggestion_avoids_what_is_denied(system):
    phrases = system.sh("for n in $(seq 20); do bloompw suggest --set deny_containing=er; done").out
    assert len(phrases.splitlines()) == 20 and "er" not in phrases and "re" not in phrases


def test_the_library_names_a_fault_in_english_in_any_locale(system):
    system.write("/etc/security/bloompw.conf", "filter = /absent\n")
    system.sh(
        """localedef -i de_DE -f UTF-8 /usr/lib/locale/de_DE.UTF-8
        cc -o /tmp/check /run/project/examples/check.c -lbloompw"""
    )
    # The C library's own translations may not be installed, so this stands in for them.
    catalogue = 'msgid "No such file or directory"\nmsgstr "Nicht gefunden"\n'
    system.sh(
        "mkdir -p /usr/share/locale/de/LC_MESSAGES; msgfmt -o /usr/share/locale/de/LC_MESSAGES/libc.mo -",
        stdin=catalogue,
    )
    assert "Nicht gefunden" in system.sh("LC_ALL=de_DE.UTF-8 cat /absent", status=1).err
    said = system.sh("LC_ALL=de_DE.UTF-8 /tmp/check", stdin=GOOD, status=2).err
    assert "/absent: No such file or directory" in said
