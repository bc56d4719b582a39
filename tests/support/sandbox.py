# SPDX-License-Identifier: BSD-3-Clause
"""A throwaway copy of this system (scripts/sandbox), in which real programs use real PAM files."""

import contextlib
import ctypes
import os
import select
import signal
import socket
import subprocess
import time
from pathlib import Path

import pexpect
import pytest
from harness import BUILD, PROJECT, run

FIRST = "Mist over 7 harbours"
COMMON = "sunshine"
# It satisfies pam_pwquality, passwdqc and pam_unix, so that only pam_bloompw can refuse it.
DISGUISED = "Sunfl0wer-2026!"
GOOD = "gravel Tulip orbit mandolin 4"
UNIX = "password required pam_unix.so use_authtok yescrypt"
PLAIN_UNIX = "password required pam_unix.so yescrypt"
# A module with minlen=14 refuses the first, which we take, and takes the second, which we refuse.
SHORT, TOO_COMMON = "kV8#qzXr2mT-p", "Sunshine2027!x"


IN_SANDBOX = f"/run/project/{os.path.relpath(BUILD, PROJECT)}"
LOOPBACK_UP = "import fcntl, socket, struct; s = socket.socket(); fcntl.ioctl(s, 0x8914, struct.pack('16sH22x', b'lo', 1))"


class Sandbox:
    """It has a network of its own, with only loopback in it."""

    def __enter__(self):
        self.servers = []
        self.holder = subprocess.Popen(
            ["unshare", "--net", PROJECT / "scripts/sandbox", "sh", "-c", "echo $$; read -r _"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        pid = self.holder.stdout.readline().strip()
        self.root = Path(f"/proc/{pid}/root")
        self.enter = [
            "nsenter",
            "-t",
            pid,
            "--mount",
            "--net",
            "--root",
            "--wd",
            "env",
            "-i",
            "HOME=/root",
            "PATH=/usr/sbin:/usr/bin:/sbin:/bin",
            "DEBIAN_FRONTEND=noninteractive",
        ]
        self.syslog = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.syslog.bind(str(self.root / "dev/log"))
        os.chmod(self.root / "dev/log", 0o666)
        self.listener = subprocess.Popen(["cat"], stdin=self.syslog, stdout=open("syslog", "wb"))
        self.write("/usr/sbin/policy-rc.d", "#!/bin/sh\nexit 101\n").chmod(
            0o755
        )  # start no daemons
        self.sh("rm -f /var/lib/man-db/auto-update")  # or each dpkg run indexes the man pages
        self.sh(f'python3 -c "{LOOPBACK_UP}"')
        if (self.root / "usr/share/doc/bloompw/copyright").exists() or (
            self.root / "usr/share/doc/libpam-bloompw"
        ).exists():
            self.sh("dpkg-query -W -f '${Package} ' '*bloompw*' | xargs dpkg --purge")
        self.sh("useradd --user-group --comment 'Alice Wojcik' alice")
        self.set_password(FIRST)
        return self

    def __exit__(self, *_):
        for server in self.servers:
            stop(server)
        self.end_daemons()
        self.listener.kill()
        self.listener.wait()
        self.syslog.close()
        self.holder.communicate()

    def end_daemons(self):
        """A server may have started helpers that outlive it. They share the sandbox's network."""
        holder = self.root.parent
        network = os.readlink(holder / "ns/net")
        assert network != os.readlink("/proc/self/ns/net")
        for process in Path("/proc").glob("[0-9]*"):
            with contextlib.suppress(OSError):
                is_inside = os.readlink(process / "ns/net") == network
                if is_inside and int(process.name) not in (int(holder.name), self.holder.pid):
                    os.kill(int(process.name), signal.SIGKILL)

    def sh(self, command, **options):
        return run(*self.enter, "sh", "-ec", command, **options)

    def spawn(self, command):
        return pexpect.spawn(
            self.enter[0],
            [*self.enter[1:], "sh", "-c", f"exec {command}"],
            encoding="utf-8",
            timeout=120,
        )

    def serve(self, command, request, stdin=""):
        """Runs a server in the foreground until the sandbox ends, and waits until a request succeeds.

        An open port is not enough: Samba answers with errors until all its helpers have started.
        """
        server = self.spawn(f"{command} >>/tmp/servers.log 2>&1")
        self.servers.append(server)
        deadline = time.monotonic() + 300
        while (answer := self.sh(request, stdin=stdin, status=None)).returncode != 0:
            assert server.isalive() and time.monotonic() < deadline, (
                answer.out + answer.err + self.read("/tmp/servers.log")
            )
            time.sleep(0.1)

    def read(self, path):
        return (self.root / path[1:]).read_text()

    def write(self, path, text):
        (self.root / path[1:]).parent.mkdir(parents=True, exist_ok=True)
        (self.root / path[1:]).write_text(text)
        return self.root / path[1:]

    def stack(self, *lines):
        self.write("/etc/pam.d/common-password", "".join(f"{line}\n" for line in lines))

    def our_packages(self, *names):
        return " ".join(f"{IN_SANDBOX}/{name}_*.deb" for name in ("bloompw", *names))

    def install_ours(self, *names):
        """Installs the tool's package and these, which "make deb" has built."""
        return self.sh(f"dpkg -i {self.our_packages(*names)}")

    def install(self, name):
        """Installs the packages that ./bootstrap has downloaded."""
        if not (PROJECT / "build/debs" / name).is_dir():
            pytest.skip(f"./bootstrap downloads the {name} packages")
        debs = f"/run/project/build/debs/{name}/*.deb"
        # One may have to be configured before another is unpacked.
        self.sh(f"dpkg -i {debs} || dpkg -i {debs}")

    def log(self):
        mark = os.urandom(8).hex()
        self.syslog.sendto(mark.encode(), str(self.root / "dev/log"))
        while mark not in Path("syslog").read_text(errors="replace"):
            assert self.listener.poll() is None
        return Path("syslog").read_text(errors="replace")

    def set_password(self, password, user="alice"):
        self.sh("chpasswd --crypt-method SHA512", stdin=f"{user}:{password}")  # without PAM

    def has_password(self, password, user="alice"):
        stored = next(
            line.split(":")[1]
            for line in self.read("/etc/shadow").splitlines()
            if line.startswith(f"{user}:")
        ).encode()
        crypt_r = ctypes.CDLL("libcrypt.so").crypt_r
        crypt_r.restype = ctypes.c_char_p
        scratch = ctypes.create_string_buffer(32768)
        return crypt_r(password.encode(), stored, scratch) == stored

    def passwd(self, *new, command="passwd", user="alice", old=FIRST):
        """Offers each new password in turn, on a terminal. Returns the status and what was shown."""
        terminal = self.spawn(f"setpriv --reuid {user} --regid {user} --clear-groups {command}")
        await_output(terminal)
        shown = converse(terminal, old, new)
        terminal.close()
        return terminal.exitstatus, shown

    def suggest(self, seed=1, before=""):
        """Runs "bloompw suggest" with seeded chance."""
        seeded = f"env SEED={seed} LD_PRELOAD=/tmp/seeded.so"
        return self.sh(
            f"install {IN_SANDBOX}/tests/seeded.so /tmp; {before} {seeded} bloompw suggest"
        )

    def assert_protected(self):
        before = self.read("/etc/shadow")
        status, shown = self.passwd(DISGUISED)
        assert status != 0 and "BAD PASSWORD" in shown, shown
        assert self.read("/etc/shadow") == before
        self.assert_accepts(GOOD)

    def assert_one_line_is_enough(self, log_in):
        """`log_in` is given new passwords to offer, while alice's has expired."""
        self.stack("password requisite pam_bloompw.so", f"{PLAIN_UNIX} minlen=14")
        self.sh("chage -d 0 alice")
        shown = log_in(SHORT, TOO_COMMON)
        assert "BAD PASSWORD" in shown and self.has_password(FIRST), shown
        shown = log_in(SHORT, GOOD)
        assert self.has_password(GOOD), shown
        return shown

    def assert_accepts(self, password):
        status, shown = self.passwd(password)
        assert status == 0 and self.has_password(password), shown
        self.set_password(FIRST)


def stop(server):
    """pexpect's own close() fails if a killed process takes over a tenth of a second to end."""
    server.kill(signal.SIGKILL)
    server.wait()
    server.close()


def await_output(terminal):
    """util-linux's login first closes its terminal for a moment, which pexpect takes for the end."""
    poller = select.poll()
    poller.register(terminal.child_fd, select.POLLIN)
    closed = [(terminal.child_fd, select.POLLHUP)]
    while poller.poll(terminal.timeout * 1000) == closed and terminal.isalive():
        time.sleep(0.01)


def converse(terminal, old, new):
    """Answers password prompts until the program ends. With no new password left, it types the last again."""
    prompts = [
        r"(?i)(re-?type|enter it again|\(again)[^\n]*: ?$",
        r"(?i)new password: ?$",
        r"(?i)password: ?$",
        pexpect.EOF,
    ]
    new, shown, offered = list(new), "", None
    terminal.delaybeforesend = None
    while (which := terminal.expect(prompts)) < 3:
        shown += terminal.before + terminal.after
        if which == 1 and new:
            offered = new.pop(0)
        terminal.waitnoecho()
        terminal.sendline(old if which == 2 else offered)
    return shown + terminal.before


@contextlib.contextmanager
def sshd(sandbox, options=""):
    """Yields an ssh command for a real server on loopback."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    sandbox.sh("mkdir -p /run/sshd; ssh-keygen -A")
    server = sandbox.spawn(
        f"/usr/sbin/sshd -D -e -f /dev/null -o ListenAddress=127.0.0.1:{port} -o UsePAM=yes "
        f"{options} -o KbdInteractiveAuthentication=yes -o PidFile=none -o StrictModes=no -o AuthorizedKeysFile=/etc/key.pub"
    )
    try:
        server.expect("Server listening")
        yield f"ssh -F /dev/null -p {port} -o StrictHostKeyChecking=no -o UserKnownHostsFile=/dev/null alice@127.0.0.1"
    finally:
        stop(server)


def damage_the_filter(sandbox):
    sandbox.sh("cd /usr/share/bloompw; head -c 8K starter.bloom >new; mv new starter.bloom")
