# SPDX-License-Identifier: BSD-3-Clause
"""The check script, in a provisioned domain of Debian's Samba."""

from harness import manual_example
from sandbox import DISGUISED, FIRST, damage_the_filter

# Samba's own rule would refuse it, for want of digits and capitals.
PHRASE = "gravel tulip orbit mandolin"
REFUSED = "some password update rule has been violated"
CHANGED = "Password changed for user jkowalski"
PROVISION = """rm /etc/samba/smb.conf
samba-tool domain provision --realm EXAMPLE.TEST --domain EXAMPLE --host-name dc --host-ip 127.0.0.1 \\
    --dns-backend NONE --option 'interfaces = lo' --option 'bind interfaces only = yes' \\
    --option 'vfs objects = dfs_samba4 acl_xattr xattr_tdb' \\
    --option 'check password script = /usr/bin/bloompw-samba'
samba-tool domain passwordsettings set --min-pwd-age 0
samba-tool user create jkowalski --given-name Halina --surname Zubrzycka
"""


def change(domain, old, new):
    command = (
        "setpriv --reuid alice --regid alice --clear-groups smbpasswd -s -r 127.0.0.1 -U jkowalski"
    )
    result = domain.sh(command, stdin=f"{old}\n{new}\n{new}\n", status=None)
    return result.out + result.err


def test_a_users_own_change(bare):
    bare.install("samba")
    bare.install_ours("libbloompw1", "bloompw-samba")
    bare.sh(PROVISION, stdin=f"{FIRST}\n{FIRST}\n")
    # It logs in, and asks the service that also changes passwords.
    bare.serve("samba -i", "PASSWD_FD=0 rpcclient -U jkowalski -c getdompwinfo 127.0.0.1", FIRST)

    for password, reason in (DISGUISED, "disguised"), ("Zubrzycka2026!", "gecos"):
        assert REFUSED in change(bare, FIRST, password)
        assert f"refused: user=jkowalski reason={reason}" in bare.log()
    assert CHANGED in change(bare, FIRST, PHRASE)

    assert "Samba: uses the plug-in" in bare.sh("bloompw doctor --servers").out
    bare.sh("cp /etc/samba/smb.conf /tmp")
    for edit, said in [
        ("s/bloompw-samba/& minlenn=3/", "minlenn"),
        ("s/bloompw-samba/& enforcing=0/", "only warns"),
        ("s/bloompw-samba/bloompw-smb/", "cannot be run"),
        ("s/password script/passwd script/", "in vain"),
    ]:
        bare.sh(f"sed '{edit}' /tmp/smb.conf >/etc/samba/smb.conf")
        assert said in bare.sh("bloompw doctor --servers", status=1).out
    bare.sh(
        """sed 's|= \\(.*bloompw-samba\\)|= "\\1" "minlen=9"|' /tmp/smb.conf >/etc/samba/smb.conf"""
    )
    assert "Samba: uses the plug-in" in bare.sh("bloompw doctor --servers").out
    bare.sh("cp /tmp/smb.conf /etc/samba")
    bare.sh("samba-tool domain passwordsettings pso create 'lax one' 1 --complexity=off")
    assert (
        '"lax one" has password complexity off' in bare.sh("bloompw doctor --servers", status=1).out
    )
    assert (
        'unknown option "minlenn"' in bare.sh("bloompw-samba minlenn=3", stdin=PHRASE, status=2).err
    )
    assert 'error=unknown option "minlenn"' in bare.log()

    damage_the_filter(bare)
    assert REFUSED in change(bare, PHRASE, FIRST + " again")
    assert "change denied: user=jkowalski error=/usr/share/bloompw/starter.bloom" in bare.log()

    bare.sh("samba-tool domain passwordsettings set --complexity=off")
    assert CHANGED in change(bare, PHRASE, DISGUISED)
    assert "complexity is off" in bare.sh("bloompw doctor --servers", status=1).out


def test_a_trial_and_turning_it_off(bare):
    bare.install("samba")
    bare.install_ours("libbloompw1", "bloompw-samba")
    bare.sh(PROVISION, stdin=f"{FIRST}\n{FIRST}\n")
    bare.write("/etc/security/bloompw.conf", "enforcing = 0\n")
    passwords = [
        DISGUISED,
        PHRASE,
        "password123",
        "Pass word",
        "Пароль123",
        "пароль123",
        "密码pass12",
    ]

    def stored():
        command = "samba-tool user setpassword jkowalski"
        return [
            bare.sh(command, stdin=f"{p}\n{p}\n", status=None).returncode == 0 for p in passwords
        ]

    in_trial = stored()
    assert "refused: user=jkowalski reason=listed" in bare.log()
    assert "TURNING IT OFF" in bare.sh("dpkg --purge bloompw-samba", status=1).err
    bare.sh(manual_example("bloompw-samba.8", "TURNING IT OFF") + "dpkg --purge bloompw-samba")
    by_its_own_rule = stored()
    assert by_its_own_rule == [True, False, False, False, True, False, True]
    assert in_trial == [
        own or password == PHRASE for own, password in zip(by_its_own_rule, passwords)
    ]


def test_a_file_server_that_changes_the_unix_password(system):
    system.install("samba")
    # Debian's setting expects a prompt that libpam no longer gives. Samba's default fits.
    system.sh("sed -i '/^ *passwd chat/d' /etc/samba/smb.conf")
    system.sh(
        "pam-auth-update --enable bloompw; smbpasswd -s -a alice", stdin=f"{FIRST}\n{FIRST}\n"
    )
    system.serve("smbd -F --no-process-group", "PASSWD_FD=0 smbclient -U alice -L 127.0.0.1", FIRST)
    for password, is_stored in ("password123", False), (PHRASE, True):
        system.sh(
            "smbpasswd -s -r 127.0.0.1 -U alice",
            stdin=f"{FIRST}\n{password}\n{password}\n",
            status=None,
        )
        assert system.has_password(password) == is_stored
    assert "(samba:chauthtok): refused: user=alice" in system.log()
