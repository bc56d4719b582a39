# SPDX-License-Identifier: BSD-3-Clause
"""./bootstrap, with stand-ins for an archive that lacks some packages, and for make."""

import os
import shutil
from pathlib import Path

import pytest
from harness import PROJECT, run, write

pytestmark = pytest.mark.skipif(not shutil.which("dpkg-deb"), reason="it is for Debian's tools")

APT_GET = """#!/bin/sh
case " $* " in
*" php-faker "* | *" libuchardet-dev "*) exit 100 ;;
*" --print-uris "*) echo somewhere ;;
*" download "*) for word; do case $word in john-data) cp "$HOME/john-data_1_all.deb" . ;; esac; done ;;
esac
"""
DPKG_QUERY = """#!/bin/sh
case "$*" in *uchardet*) exit 1 ;; *) echo 'install ok installed' ;; esac
"""
CONTROL = "Package: john-data\nSource: john\nVersion: 1\nArchitecture: all\nMaintainer: none\nDescription: none\n"


def bootstrap():
    for name in "bootstrap", "scripts/unpack-data":
        write(name, (PROJECT / name).read_text()).chmod(0o755)
    for name, text in (
        ("apt-get", APT_GET),
        ("dpkg-query", DPKG_QUERY),
        ("make", "#!/bin/sh\n"),
        ("sudo", '#!/bin/sh\n"$@"\n'),
    ):
        write(f"bin/{name}", text).chmod(0o755)
    write("data/packages", "john-data\nphp-faker\n")
    write("package/DEBIAN/control", CONTROL)
    run("dpkg-deb", "-b", "package", "john-data_1_all.deb")
    here = Path.cwd()
    return run("./bootstrap", env={"HOME": str(here), "PATH": f"{here}/bin:{os.environ['PATH']}"})


def test_it_goes_on_with_what_there_is():
    said = bootstrap()
    assert "no php-faker, so the data is made without it, and is thinner" in said.err
    assert "no libuchardet-dev" in said.err and "Built into build/" in said.out
    assert Path("build/packages/john-data/source").read_text() == "john 1\n"


@pytest.mark.parametrize("left_out", ["", " curl"])
def test_it_configures_again_if_a_part_was_left_out(left_out):
    write("config.mk", f"LEFT_OUT_PARTS = {left_out}\n")
    bootstrap()
    assert Path("config.mk").exists() == (not left_out)
