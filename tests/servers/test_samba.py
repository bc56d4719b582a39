# SPDX-License-Identifier: BSD-3-Clause
"""The check script, in a provisioned domain of Debian's Samba."""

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
        ("s/bloompw-samba/& enforcing=0/", "no rule against weak passwords"),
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
