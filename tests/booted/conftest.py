# SPDX-License-Identifier: BSD-3-Clause
"""A Debian that qemu boots, with no network but its own loopback, and with our packages in it."""

import contextlib
import shutil
from pathlib import Path

import pexpect
import pytest
from harness import BUILD, PROJECT, run
from sandbox import FIRST, LOOPBACK_UP

ROOT = PROJECT / "build/roots/booted"
PACKAGES = "bloompw libpam-bloompw libbloompw1 bloompw-openldap bloompw-krb5 bloompw-selinux"
PROMPT = "@@ "


class Machine:
    """Root's shell on the serial console."""

    def __init__(self, console):
        self.console = console
        console.delaybeforesend = None
        console.expect(r"root@\S+# ")
        console.sendline("set +o emacs; stty -echo cols 500; umask 027; PS1='@''@ '; PS2=")
        console.expect_exact(PROMPT)

    def sh(self, command, status=0):
        self.console.sendline(
            f'{{ {command}\n}} </dev/null 2>&1 | cat; echo "=${{PIPESTATUS[0]}}="'
        )
        self.console.expect(rf"=(\d+)=\r+\n{PROMPT}")
        said = self.console.before.replace("\r", "")
        assert status in (None, int(self.console.match[1])), f"{command}:\n{said}"
        return said

    def converse(self, command, old, *new):
        """Answers password prompts until the command ends. Returns what was shown."""
        prompts = [r"(?i)re-?type[^\n]*: ?$", r"(?i)new password: ?$", r"(?i)password: ?$", PROMPT]
        new, shown, offered = list(new), "", None
        self.console.sendline(command)
        while (which := self.console.expect(prompts)) < 3:
            shown += self.console.before + self.console.after
            if which == 1 and new:
                offered = new.pop(0)
            self.console.sendline(old if which == 2 else offered)
        return shown + self.console.before

    def ssh(self, user, command, old, *new):
        client = "ssh -tt -o PreferredAuthentications=keyboard-interactive -o StrictHostKeyChecking=no -o NumberOfPasswordPrompts=1"
        return self.converse(f"{client} {user}@127.0.0.1 {command}", old, *new)


def in_root(root, script):
    prepare = (
        f'python3 -c "{LOOPBACK_UP}"; mount -t proc proc {root}/proc; mount --rbind /dev {root}/dev'
    )
    clean = (
        "env -i PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin DEBIAN_FRONTEND=noninteractive"
    )
    enter = f'{prepare}; exec chroot {root} {clean} sh -ec "$0"'
    return run("unshare", "--mount", "--net", "--uts", "sh", "-ec", enter, script)


def fill(root):
    """What an administrator's image would hold, made here since emulation is slow."""
    for name in PACKAGES.split():
        shutil.copy(next(BUILD.glob(f"{name}_*.deb")), root / "root")
    shutil.copy(BUILD / "tests/range-server", root / "usr/local/bin")
    shutil.copytree(Path(__file__).parent / "files", root, dirs_exist_ok=True)
    (root / "etc/hostname").write_text("booted\n")
    (root / "etc/hosts").write_text("127.0.0.1 localhost booted\n")
    (root / "etc/fstab").write_text("/dev/vda / ext4 defaults 0 0\n")
    in_root(root, f"FIRST='{FIRST}' /root/prepare")


@pytest.fixture(scope="session")
def image(tmp_path_factory):
    if not ROOT.is_dir():
        pytest.skip('"./bootstrap booted" makes the root')
    work = tmp_path_factory.mktemp("booted")
    root = work / "root"
    run("cp", "-a", ROOT, root)
    fill(root)
    run("mke2fs", "-q", "-t", "ext4", "-d", root, work / "disk", "2G")
    shutil.rmtree(root)
    yield work / "disk"
    (work / "disk").unlink()


@contextlib.contextmanager
def booted(disk, security):
    """The disk is left as it was."""
    boot = ROOT / "boot"
    arguments = [
        *"-accel tcg -nic none -m 1536 -smp 2 -nographic -no-reboot -monitor none".split(),
        *("-kernel", next(boot.glob("vmlinuz-*")), "-initrd", next(boot.glob("initrd.img-*"))),
        *("-drive", f"file={disk},format=raw,if=virtio,snapshot=on"),
        *("-append", f"root=/dev/vda rw console=ttyS0 quiet loglevel=1 mitigations=off {security}"),
    ]
    console = pexpect.spawn(
        "qemu-system-x86_64", list(map(str, arguments)), encoding="latin-1", timeout=900
    )
    console.logfile_read = open(disk.with_name("console.log"), "a")
    try:
        machine = Machine(console)
        machine.sh("systemctl is-system-running --wait", status=None)
        yield machine
    finally:
        console.close(force=True)


@pytest.fixture(scope="module")
def selinux(image):
    with booted(image, "security=selinux selinux=1 enforcing=1") as machine:
        assert "Enforcing" in machine.sh("getenforce")
        yield machine


@pytest.fixture(scope="module")
def apparmor(image):
    with booted(image, "security=apparmor selinux=0") as machine:
        yield machine
