"""Iceprop installed outside the checkout.

The dependencies are borrowed from this environment, to save minutes. With FULL_INSTALL=1 pip fetches them.
"""

import os
import re
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from approval.demo.accounts import ACCOUNTS
from tests.service import Service, clean_environment, wait_until
from tests.support import ROOT, example_path

pytestmark = pytest.mark.slow
FULL = bool(os.environ.get("FULL_INSTALL"))


def pip(*arguments):
    done = subprocess.run([sys.executable, "-m", "pip", *map(str, arguments)], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def install(source, folder):
    venv.create(folder, symlinks=True)
    dependencies = ["--constraint", ROOT / "constraints.txt"] if FULL else ["--no-deps", "--no-compile"]
    pip("--python", folder / "bin/python", "install", *dependencies, source)
    if not FULL:
        [packages] = folder.glob("lib/*/site-packages")
        (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    return str(folder / "bin/iceprop")


def files_of(command):
    """Each installed file of the two packages, with its hash."""
    [record] = Path(command).parent.parent.glob("lib/*/site-packages/iceprop-*.dist-info/RECORD")
    lines = record.read_text().splitlines()
    return {line for line in lines if line.startswith(("approval/", "calcs/")) and ".pyc," not in line}


@pytest.fixture(scope="module")
def from_a_wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    pip("wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    return install(next(folder.glob("*.whl")), folder / "venv")


def test_installed_from_a_wheel(from_a_wheel, tmp_path):
    check_the_demo_and_the_report(from_a_wheel, tmp_path)


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="This is no git checkout")
def test_installed_from_a_git_url(from_a_wheel, tmp_path):
    command = install(f"git+{ROOT.as_uri()}", tmp_path / "venv")
    assert subprocess.check_output([command, "--version"], text=True).startswith("iceprop ")
    # Unless there are uncommitted changes, these are the very files that the other test runs.
    if FULL or files_of(command) != files_of(from_a_wheel):
        check_the_demo_and_the_report(command, tmp_path)


def check_the_demo_and_the_report(command, folder):
    service = Service(folder / "elsewhere", "--demo", command=command)
    service.environment.pop("PYTHONPATH", None)
    where = [Path(command).with_name("python"), "-I", "-c", "import approval; print(approval.__file__)"]
    assert str(Path(command).parent.parent) in subprocess.check_output(
        where, env=clean_environment(), text=True
    )

    service.run("check", example_path("ducted-cp-ia-super"), "--no-fe", "--pdf", "report.pdf")
    assert (service.folder / "report.pdf").read_bytes().startswith(b"%PDF")

    account = service.add_user("colleague@example.com", "manufacturer", ACCOUNTS["manufacturer"].company)
    with service:
        page = service.api().get("/accounts/login/").text
        assert all(service.api().get(asset).ok for asset in re.findall(r'"(/static/[^"]+)"', page))
        client = service.api(account)
        first = "/api/v1/designs/1/revisions/1/"
        wait_until(lambda: client.get(first).json()["run"] in ("done", "error"))
        assert client.get(first).json()["verdict"] == "pass"
