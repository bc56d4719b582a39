# SPDX-License-Identifier: BSD-3-Clause
"""fetch, against stand-ins on loopback."""

import contextlib
import gzip
import http.server
import os
import re
import signal
import ssl
import subprocess
import threading
from pathlib import Path

import pexpect
import pytest
from harness import (
    TOOL,
    built,
    count_found,
    digest,
    generate,
    info,
    injecting,
    range_server,
    run,
    tool,
)

CORPUS = 3e6
FAULTS = {
    "html": "a web page",
    "empty": "is empty",
    "ntlm": "an NTLM hash",
    "midline": "cut short",
    "half": "cut short",
    "cut": "remaining",
    "unframed": "states no length",
    "huge": "larger than 1 MiB",
    "stall": "timed out",
    "close": "(Empty reply|Connection)",
    "500": "status 500",
    "503": "status 503",
    "429": "status 429",
    "404": "status 404",
    "301": "status 301",
}


@pytest.fixture
def old():
    return built("-", stdin="sunflower")


def fetching(server, *options):
    return ["fetch", "--url", server.url, "-o", "out.bloom", *map(str, options)]


@pytest.mark.parametrize("fault", FAULTS)
def test_a_lasting_fault_leaves_the_filter_in_force(old, fault):
    with range_server(CORPUS, *(f"{prefix:05X}:{fault}:99" for prefix in range(8, 32))) as server:
        error = tool(
            *fetching(server, "--retries", 1, "--timeout", 1, "--connections", 8), status=2
        ).err
    assert re.search(f"range 000..: .*{FAULTS[fault]}", error.splitlines()[-1])
    assert digest("out.bloom") == old and os.listdir() == ["out.bloom"]


def test_pauses_double_and_retry_after_is_honoured():
    with range_server(CORPUS, "00200:503:3", "00600:429:1") as server:
        tool(*fetching(server, "--dry-run", "--connections", 1))
    for prefix, least in ("00200", [0.25, 0.5, 1]), ("00600", [2]):
        times = [float(time) for time in re.findall(f"request {prefix} (.*)", server.log)]
        assert len(times) == len(least) + 1
        assert all(
            after - before > pause - 0.002 for before, after, pause in zip(times, times[1:], least)
        )


def test_retry_after_is_honoured_on_the_last_try():
    with range_server(CORPUS, "00200:429:1", "00600:none:0") as server:
        tool(*fetching(server, "--dry-run", "--connections", 1, "--retries", 0))
    refused, following = map(float, re.findall("request 00[26]00 (.*)", server.log))
    assert following - refused > 2 - 0.002


def test_counts_with_commas_are_read():
    with range_server(CORPUS, "00200:commas:9") as server:
        assert "00200" not in tool(*fetching(server, "--dry-run")).err
    assert server.log.count("request 00200") == 1


def test_dry_run_says_the_sizes_over_few_connections():
    with range_server(2e9) as server:
        said = tool(*fetching(server, "--dry-run", "--connections", 4)).out
    download, size, hashes = re.search(
        r"about (.*) GiB; filter: (.*) GiB, for about (\S*)", said
    ).groups()
    assert int(hashes.replace(",", "")) == pytest.approx(5e8, rel=0.01)
    assert float(download) == pytest.approx(2e9 * 39.25 / 2**30, rel=0.01) and size == "1.7"
    assert server.log.count("connection") <= 4 and os.listdir() == []


@pytest.mark.long
def test_a_whole_run_with_every_fault_and_interruption(old):
    """One test, since a run takes a million requests."""
    passing = [f"{i + 1:05X}:{fault}:1" for i, fault in enumerate(FAULTS) if fault != "301"]
    with range_server(CORPUS, *passing, "00000:none:0", "09000:stall:1", "11000:301:1") as server:
        arguments = fetching(server, "--timeout", 5, "--fp-rate", 1e-9)

        def still_old():
            assert digest("out.bloom") == old
            assert set(os.listdir()) <= {"out.bloom", ".out.bloom.part", ".out.bloom.lock"}

        assert "No space" in injecting("fallocate:error=ENOSPC", *arguments).err
        terminal = pexpect.spawn(str(TOOL), arguments, timeout=600)
        terminal.expect("download: about .*filter: ")
        terminal.expect(r"fetching \[.*\] +\d+%, [\d,]+ ranges/s, .* left")
        with subprocess.Popen(["grep", "-qm1", "request 09000"], stdin=server.stdout):
            pass
        terminal.kill(signal.SIGKILL)
        terminal.wait()
        still_old()

        error = tool(*arguments, status=2).err
        assert "resuming: 32,768 of" in error and "range 11000: HTTP status 301" in error
        during_the_download = ["pwrite64:error=ENOSPC:when=3+", "fsync:error=EIO:when=2"]
        at_the_end = [
            "rename,renameat,renameat2:error=EIO",
            "fsync:error=EIO:when=2",
            "pwrite64:signal=KILL:when=3",
        ]
        for fault in during_the_download + at_the_end:
            injecting(fault, *arguments, status=-signal.SIGKILL if "KILL" in fault else 2)
            still_old()
        assert "resuming: 1,048,576 of" in tool(*arguments).err
    assert "request 00000" not in server.log and os.listdir() == ["out.bloom"]

    dump = generate("dump", "sha1", CORPUS)
    tool("build", "-o", "direct", "--min-count", 10, "--fp-rate", 1e-9, dump)
    answers = [
        tool("query", "--hashed", "-f", name, stdin=dump).stdout for name in ("out.bloom", "direct")
    ]
    assert answers[0] == answers[1]
    assert count_found("out.bloom", dump, "--hashed") == info("out.bloom")["entries"] > CORPUS / 5
    assert info("out.bloom")["observed_rate"] <= 1e-9


@pytest.mark.long
def test_a_range_that_keeps_failing_is_put_off_and_may_be_allowed(old):
    with range_server(CORPUS, "00007:503:999", "00009:404:999") as server:
        arguments = fetching(server, "--retries", 1, "--compact")
        error = tool(*arguments, status=2).err
        assert "00007" in error and "--allow-missing" in error and digest("out.bloom") == old
        said = tool(*arguments, "--allow-missing", 2).err
    assert "resuming" in said and "00007" in said and info("out.bloom")["missing_ranges"] == 2
    dump = generate("dump", "sha1", CORPUS).read_text().split()
    wanted = [row for row in dump if int(row[41:]) >= 10 and row[:5] not in ("00007", "00009")]
    assert count_found("out.bloom", "\n".join(wanted), "--hashed") == len(wanted)


@pytest.mark.parametrize("change", ["options", "damage"])
def test_a_part_that_does_not_fit_is_not_resumed(change):
    with range_server(CORPUS, "04100:301:9") as server:
        tool(*fetching(server), status=2)
        if change == "options":
            assert "starting again" in tool(*fetching(server, "--min-count", 2), status=2).err
        else:
            os.truncate(".out.bloom.part", 4096)
            assert "damaged" in tool(*fetching(server), status=2).err and os.listdir() == []


class Handler(http.server.BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    wbufsize = -1

    def do_GET(self):
        self.server.requests.append((self.path, self.headers))
        body = gzip.compress(f"{'F' * 35}:12\r\n{'A' * 35}:0".encode())
        self.send_response(200)
        self.send_header("Content-Encoding", "gzip")
        self.send_header("Content-Length", len(body))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


def make_certificate(name):
    request = f"req -x509 -newkey rsa:2048 -nodes -keyout {name}.key -out {name} -subj /CN={name}"
    run("openssl", *request.split(), "-addext", "subjectAltName=IP:127.0.0.1")


@contextlib.contextmanager
def web_server(tls=False):
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        if tls:
            make_certificate("cert")
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain("cert", "cert.key")
            server.socket = context.wrap_socket(server.socket, server_side=True)
        server.url, server.requests = f"http{'s' * tls}://127.0.0.1:{server.server_port}", []
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


def test_tls_is_verified_and_replies_are_compressed():
    with web_server(tls=True) as server:
        arguments = fetching(server, "--dry-run", "--connections", 1)
        assert "certificate" in tool(*arguments, status=2).err and server.requests == []
        assert "about 1,048,576 hashes" in tool(*arguments, "--cacert", Path("cert")).out
    path, headers = server.requests[0]
    assert path == "/range/00200" and "gzip" in headers["Accept-Encoding"]
    assert headers["User-Agent"].startswith("bloompw/")


def test_cacert_leaves_out_the_systems_authorities():
    with web_server(tls=True) as server:
        make_certificate("other")
        arguments = fetching(server, "--dry-run", "--connections", 1, "--cacert", "other")
        traced = run("strace", "-f", "-e", "trace=%file", TOOL, *arguments, status=None).err
    assert '"other"' in traced and "certificate" in traced and "/etc/ssl/certs" not in traced


def test_the_proxy_variables():
    with web_server() as proxy, web_server() as origin:
        arguments = fetching(origin, "--dry-run", "--connections", 2)
        tool(*arguments, env={"http_proxy": proxy.url})
        assert proxy.requests[0][0].startswith(origin.url) and origin.requests == []
        tool(*arguments, env={"http_proxy": proxy.url, "no_proxy": "127.0.0.1"})
        assert len(origin.requests) == len(proxy.requests) == 1024


@pytest.mark.long
def test_ntlm():
    with range_server(CORPUS, "00200:ntlm:1") as server:
        said = tool("fetch", "--ntlm", "--url", server.url, "--min-count", 1, "-o", "nt.bloom").err
    sample = generate("sample", "ntlm", CORPUS, 64)
    assert info("nt.bloom")["key_kind"] == "ntlm" and "a SHA-1 hash, not an NTLM one" in said
    assert count_found("nt.bloom", sample, "--hashed") == len(sample.read_text().splitlines())
