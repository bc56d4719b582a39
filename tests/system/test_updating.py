# SPDX-License-Identifier: BSD-3-Clause
"""update on a host: from cron, and beside verdicts while it moves their entry from filter to filter."""
import pytest
from sandbox import FIRST, UNIX

LISTED = "Xq7#vtKw9Rz2-pLm4"
LISTS = "/etc/bloompw/lists"
# The filters of m1 to m20 lie between its two places, in the order in which a reader opens them.
MOVING = f"""cd {LISTS}; while test ! -e /tmp/stop; do
    {{ cat /tmp/own || echo --format plain; }} >b.txt.options; bloompw update --quiet
    rm b.txt.options; bloompw update --quiet
    echo >>/tmp/moves
done"""
ASKING = """import ctypes, os
library = ctypes.CDLL("libbloompw.so.1")
library.bloompw_open.restype = library.bloompw_judge.restype = ctypes.c_void_p
policy, password = ctypes.c_void_p(library.bloompw_open(None, None)), input().encode()
accepted, enough = 0, os.path.getsize("/tmp/moves") + 20
while os.path.getsize("/tmp/moves") < enough:
    verdict = ctypes.c_void_p(library.bloompw_judge(policy, password, None, None, None))
    accepted += library.bloompw_verdict_permits(verdict)
    library.bloompw_verdict_free(verdict)
print(accepted)
"""


@pytest.fixture
def moving(system):
    system.stack("password requisite pam_bloompw.so retry=1 enforce_for_root", UNIX)
    system.write(f"{LISTS}/b.txt", f"{LISTED}\n")
    system.sh(
        f"""cd {LISTS}; echo sunflower >a.txt
        for n in $(seq 20); do echo filler$n >m$n; echo --capacity 20000 >m$n.options; done
        bloompw update"""
    )
    system.write("/tmp/moving", MOVING)
    system.serve("sh -e /tmp/moving", "test -s /tmp/moves")
    yield system
    assert system.servers[0].isalive(), system.read("/tmp/servers.log")
    system.sh("touch /tmp/stop")
    system.servers.pop().wait()


@pytest.mark.long
def test_passwd_never_stores_it(moving):
    moving.write("/tmp/typed", f"{LISTED}\n" * 2)
    shown = moving.sh(
        "for n in $(seq 200); do passwd alice </tmp/typed 2>&1 & "
        "test $((n % 10)) != 0 || wait; done"
    ).out
    assert moving.has_password(FIRST) and "too common" in shown


@pytest.mark.long
@pytest.mark.parametrize("options", ["", "--capacity 8M"], ids=["in memory", "opened by each call"])
def test_the_library_never_accepts_it(moving, options):
    if options:
        moving.write("/tmp/own", options)
    moving.write("/tmp/ask.py", ASKING)
    assert moving.sh("python3 /tmp/ask.py", stdin=LISTED).out == "0\n"


@pytest.mark.long
def test_cron_runs_it_quietly_on_a_private_list(system):
    system.install("cron")
    system.write(f"{LISTS}/private.txt", f"{LISTED}\n").chmod(0o600)
    job = "bloompw update --quiet >/tmp/said 2>&1; echo $? >/tmp/status"
    system.write("/etc/cron.d/bloompw", f"@reboot root {job}\n").chmod(0o644)
    system.sh("rm -f /run/crond.reboot")
    system.serve("cron -f", "test -s /tmp/status")
    assert (system.read("/tmp/status"), system.read("/tmp/said")) == ("0\n", "")
    assert "too common" in system.sh("bloompw check", stdin=LISTED, status=1).out
