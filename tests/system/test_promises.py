# SPDX-License-Identifier: BSD-3-Clause
"""What the privileged code does and leaves undone, as strace sees it."""

import re

import pytest
from harness import PROJECT
from sandbox import COMMON, DISGUISED, GOOD, IN_SANDBOX

# The C library's own ways to the log and to its cache of accounts.
SOCKETS = {"/dev/log", "/var/run/nscd/socket"}
NOTE = {"/var/lib/bloompw/.login-notes", "alice"}
DRIVER = f"{IN_SANDBOX}/tests/pam-driver /etc/pam.d probe alice"
AS_ALICE = "setpriv --reuid alice --regid alice --clear-groups"


class Trace:
    def __init__(self, sandbox, command, stdin):
        self.shown = sandbox.sh(
            f"strace -f -s 9999 -o /tmp/trace {command}", stdin=stdin, status=None
        ).out
        self.calls = re.findall(r"^\d+ +(\w+)\((.*)", sandbox.read("/tmp/trace"), re.M)

    def of(self, names):
        return [arguments for name, arguments in self.calls if re.fullmatch(names, name)]

    def processes(self):
        return len(self.of("clone3?|v?fork|execve(at)?"))

    def sockets(self):
        places = {re.sub(r'.*sun_path="(.*?)".*', r"\1", call) for call in self.of("connect|bind")}
        return places | {
            call.split(")")[0] for call in self.of("socket(pair)?") if "AF_UNIX" not in call
        }

    def files_changed(self):
        opened = [call for call in self.of("open(at)?") if re.search("O_(WRONLY|RDWR|CREAT)", call)]
        others = self.of("(creat|mkdir|rename|unlink|link|symlink|truncate|chmod|chown)(at2?)?")
        return {re.search('"(.*?)"', call)[1] for call in opened + others}

    def calls_with(self, secret):
        return {name for name, arguments in self.calls if secret in arguments}


def test_a_password_change(system):
    def change(*rules):
        system.write("/etc/pam.d/probe", "".join(f"password required {rule}\n" for rule in rules))
        return Trace(system, f"{AS_ALICE} {DRIVER}", f"{COMMON}\n{DISGUISED}\n{GOOD}\n{GOOD}\n")

    system.write("/etc/security/bloompw.conf", "debug\n[group alice]\nminlen = 8\n")
    without, trace = change("pam_permit.so"), change("pam_bloompw.so retry=3")
    assert trace.shown.count("BAD PASSWORD") == 2 and "Success" in trace.shown
    assert trace.processes() == without.processes()
    assert (
        "/dev/log" in trace.sockets() - without.sockets() <= SOCKETS
        and trace.files_changed() == set()
    )
    assert trace.calls_with(DISGUISED) == trace.calls_with(GOOD) == {"read"}

    # The same measures do see a module that starts a process and writes a file.
    other = change("pam_exec.so log=/tmp/hook /bin/true")
    assert other.processes() > without.processes() and "/tmp/hook" in other.files_changed()


def test_a_login(system):
    def login(stack):
        system.write("/etc/pam.d/probe", stack)
        return Trace(system, f"{DRIVER} login", f"{COMMON}\n")

    stack = (PROJECT / "pam.d/examples/login").read_text()
    system.sh("pam-auth-update --enable bloompw")
    system.write("/etc/security/bloompw.conf", "login_services = probe")
    system.set_password(COMMON)
    without, trace = login(re.sub(".*pam_bloompw.so", "", stack)), login(stack)
    assert "You must change it now" in trace.shown and trace.processes() == without.processes()
    assert trace.sockets() - without.sockets() <= SOCKETS
    assert trace.files_changed() - without.files_changed() == NOTE


@pytest.mark.parametrize("password", [DISGUISED, GOOD])
def test_the_library_in_a_plug_in(system, password):
    trace = Trace(system, "-E SAMBA_CPS_ACCOUNT_NAME=alice bloompw-samba", password)
    assert trace.of("exit_group")[0].startswith("0" if password == GOOD else "1")
    assert trace.processes() == 1 and trace.sockets() <= SOCKETS and trace.files_changed() == set()
    assert trace.calls_with(password) == {"read"}
