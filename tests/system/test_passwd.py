# SPDX-License-Identifier: BSD-3-Clause
"""The real passwd and chpasswd."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import BUILD, PROJECT, run
from sandbox import COMMON, DISGUISED, FIRST, GOOD, UNIX


def example(name):
    return (PROJECT / "pam.d/examples" / name).read_text()


@pytest.fixture
def alone(system):
    system.stack(example("alone"))
    return system


@pytest.mark.parametrize("name", ["alone", "after-pwquality"])
def test_passwd_and_chpasswd(system, name):
    if name == "after-pwquality":
        system.install("pwquality")
    system.stack(example(name))
    system.assert_protected()
    assert system.passwd(COMMON, DISGUISED)[0] != 0 and system.has_password(FIRST)

    system.write("/etc/security/bloompw.conf", "enforce_for_root")
    before = system.read("/etc/shadow")
    result = system.sh("chpasswd", stdin=f"alice:{DISGUISED}", status=1)
    assert (result.out + result.err).count("BAD PASSWORD") == 1
    assert system.read("/etc/shadow") == before
    system.sh("chpasswd", stdin=f"alice:{GOOD}")
    assert system.has_password(GOOD)

    log = system.log()
    assert "pam_bloompw(passwd:chauthtok): refused: user=alice reason=disguised" in log
    assert not any(secret in log for secret in (FIRST, COMMON, DISGUISED, GOOD))


def test_the_one_line_in_debians_own_stack(system):
    system.sh("sed -i '1i password requisite pam_bloompw.so' /etc/pam.d/common-password")
    assert "use_authtok" not in system.read("/etc/pam.d/common-password")
    assert "Protected" in system.sh("bloompw doctor").out
    system.assert_protected()


@pytest.mark.parametrize("command", ["passwd", "su alice", "login alice"])
def test_one_line_is_enough_for(system, command):
    user = "root" if command.startswith("login") else "alice"
    system.sh("usermod --shell /usr/bin/id alice")
    shown = system.assert_one_line_is_enough(
        lambda *new: system.passwd(*new, command=command, user=user)[1]
    )
    assert command == "passwd" or "(alice)" in shown


def test_a_user_tries_again(alone):
    status, shown = alone.passwd(COMMON, "Wojcik-1987", GOOD)
    assert status == 0 and alone.has_password(GOOD)
    assert "too common" in shown and "account holder's name" in shown and shown.count("Retype") == 1
    assert "previous one" in alone.passwd(GOOD + "5", old=GOOD)[1]


def test_a_desktop_dialog_gets_its_reason_with_one_try(system):
    """MATE's and GNOME's wait for a second prompt, and only then for a word that they know."""
    system.stack("password requisite pam_bloompw.so", UNIX)
    assert "simple" in system.passwd(COMMON)[1].split("assword: ")[-1]


def test_the_warnings_of_chpasswd_name_the_account(alone):
    alone.sh("useradd bob")
    said = alone.sh("chpasswd", stdin=f"alice:{GOOD}\nbob:{COMMON}\n").out
    assert "the password of bob is weak" in said and "alice" not in said


def test_a_list_of_ones_own_takes_effect_at_once(alone):
    alone.sh("bloompw build --format plain -", stdin=GOOD)
    assert "too common" in alone.passwd(GOOD)[1] and alone.has_password(FIRST)


def test_root_is_warned_and_can_repair_without_a_filter(alone):
    status, shown = alone.passwd(COMMON, command="passwd alice", user="root")
    assert status == 0 and "Warning" in shown and alone.has_password(COMMON)
    alone.sh("chown alice /usr/share/bloompw/starter.bloom")
    status, shown = alone.passwd(GOOD, old=COMMON)
    assert status != 0 and "does not belong to root" in shown
    assert alone.passwd(GOOD, command="passwd alice", user="root")[0] == 0 and alone.has_password(
        GOOD
    )


def test_the_nist_example(system):
    system.stack(example("nist"))
    assert "shorter than 15" in system.passwd("kV8#qzXr2mT-pw")[1]
    for password in "a" * 16, "passwordpassword":
        assert "BAD PASSWORD" in system.passwd(password)[1] and system.has_password(FIRST)
    system.assert_accepts("gravel tulip orbit mandolin")


@pytest.mark.parametrize(
    "locale, words",
    [
        ("de_DE.UTF-8", "es ist zu verbreitet"),
        ("fr_FR.ISO-8859-1", "il est trop courant"),
        ("es_ES.UTF-8", "Contraseña rechazada: es demasiado común"),
        ("tr_TR.UTF-8", "it is too common"),
    ],
)
def test_any_locale(system, locale, words):
    language, charset = locale.split(".")
    system.sh(f"localedef -i {language} -f {charset} {locale}")
    system.write("/etc/security/bloompw.conf", "MINLEN = 9\nFILTER = /usr/share/bloompw")
    system.stack("password requisite pam_bloompw.so", UNIX)
    result = system.sh(
        f"LC_ALL={locale} setpriv --reuid alice --regid alice --clear-groups passwd",
        stdin=f"{FIRST}\nILOVEYOU2\n",
        status=10,
    )
    assert words in result.err and "option ignored" not in system.log()


def test_what_bypasses_pam(alone):
    alone.write("/etc/security/bloompw.conf", "enforce_for_root")
    for command in 'usermod -p "$hash" alice', 'echo "alice:$hash" | chpasswd -e':
        alone.set_password(FIRST)
        alone.sh(f"hash=$(openssl passwd -6 -stdin); {command}", stdin=COMMON)
        assert alone.has_password(COMMON)
    assert alone.sh("bloompw audit | grep -x alice").out == "alice\n"


@pytest.mark.long
def test_many_changes_while_the_filter_is_replaced(alone):
    alone.stack("password required pam_bloompw.so enforce_for_root")
    alone.sh("bloompw build -", stdin="Quince-Pergola")
    builder = alone.spawn(
        "sh -ec 'n=0; until test -e /tmp/stop; do n=$((n + 1)); "
        "echo Quince-Pergola | bloompw build --capacity ${n}00 - 2>/dev/null; done; echo $n'"
    )

    def change(password):
        return alone.sh("chpasswd", stdin=f"alice:{password}", status=None)

    with ThreadPoolExecutor(8) as pool:
        results = list(pool.map(change, ["Quince-Pergola", GOOD] * 100))
    alone.write("/tmp/stop", "")
    assert int(builder.read()) > 1
    assert all("too common" in result.err for result in results[::2])
    assert all(result.returncode == 0 for result in results[1::2])


def test_the_demo(bare):
    build = BUILD.relative_to(PROJECT)
    assert "real passwd" in run("scripts/demo", build, cwd=PROJECT).out
    shown = bare.sh(
        f"""cp -r /run/project/{build}/*.so /run/project/{build}/starter.* /run/project/scripts /tmp
        cp /run/project/{build}/bloompw /run/project/{build}/suggest.txt /tmp
        mkdir /tmp/tests; cp /run/project/{build}/tests/pam-driver /tmp/tests; chmod -R a+rX /tmp/*
        setpriv --reuid alice --regid alice --clear-groups /tmp/scripts/demo /tmp"""
    ).out
    assert "pam_start_confdir" in shown and "BAD PASSWORD" in shown
