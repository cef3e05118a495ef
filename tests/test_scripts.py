"""The set-up scripts, on a machine that is made of stub programs."""

import os
import pty
import shutil
import subprocess

import pytest

from tests.support import ROOT

PANGO = "libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0"
PYTHON = """case "$2" in
*ensurepip*) exit {ensurepip} ;;
*print*) echo python3.11-venv ;;
venv) mkdir -p .venv/bin
    for name in pip python iceprop; do ln -s "$(command -v ran)" .venv/bin/$name; done ;;
esac"""


class Machine:
    """Debian with only Python, as root. Each stub notes its call."""

    def __init__(self, folder):
        self.folder, self.bin = folder, folder / "bin"
        shutil.copytree(ROOT / "scripts", folder / "scripts")
        for name in ("pyproject.toml", "constraints.txt", "calls"):
            (folder / name).touch()
        self.bin.mkdir()
        for name in ("cat", "cksum", "dirname", "env", "grep", "ln", "mkdir", "tail"):
            (self.bin / name).symlink_to(shutil.which(name))
        for name in ("apt-get", "apt-cache", "ldconfig", "ran"):
            self.stub(name)
        self.stub("id", "echo 0")
        self.stub("python3", PYTHON.format(ensurepip=0))

    def stub(self, name, body=""):
        (self.bin / name).write_text(f'#!/bin/sh\necho "${{0##*/}} $*" >>"{self.folder}/calls"\n{body}\n')
        (self.bin / name).chmod(0o755)

    def run(self, command, stderr=subprocess.PIPE):
        done = subprocess.run(
            f"scripts/{command}".split(),
            cwd=self.folder,
            env={"PATH": str(self.bin), "SBIN": str(self.bin)},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=stderr,
            text=True,
        )
        assert done.stdout == ""  # It belongs to the command, which may print JSON.
        return done

    def calls(self, program):
        lines = (self.folder / "calls").read_text().splitlines()
        return [line.removeprefix(f"{program} ") for line in lines if line.startswith(f"{program} ")]

    @property
    def installed(self):
        return "".join(call.partition("--no-install-recommends ")[2] for call in self.calls("apt-get"))


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path)


@pytest.mark.parametrize(
    "command", ["serve --demo", "serve", "service worker", "check a.json --pdf a.pdf", "check --pdf=a.pdf a"]
)
def test_a_command_that_makes_pdfs_gets_pango_and_the_font(machine, command):
    assert machine.run(f"iceprop {command}").returncode == 0
    assert machine.installed == f"{PANGO} fonts-noto-cjk"
    assert machine.calls("iceprop") == [command]


@pytest.mark.parametrize("command", ["", "check a.json", "advise serve", "serve --help", "service web"])
def test_no_other_command_starts_apt(machine, command):
    assert machine.run(f"iceprop {command}").returncode == 0
    assert (machine.calls("apt-get"), machine.calls("iceprop")) == ([], [command])


def test_with_pango_only_the_tests_go_to_apt_for_the_font(machine):
    machine.stub("ldconfig", "echo libpangoft2-1.0.so.0")
    machine.run("iceprop serve")
    assert machine.calls("apt-get") == []
    machine.run("system-packages")
    assert machine.installed == "fonts-noto-cjk chromium-headless-shell calculix-ccx poppler-utils"


@pytest.mark.parametrize(
    ("stubs", "cause"),
    [
        ({"id": "echo 1000"}, "no sudo"),
        ({"id": "echo 1000", "sudo": "exit 1"}, "no terminal"),
        ({"apt-get": "exit 100"}, "apt could not install them"),
    ],
)
def test_where_apt_cannot_help_it_says_what_to_install_and_goes_on(machine, stubs, cause):
    for name, body in stubs.items():
        machine.stub(name, body)
    said = machine.run("iceprop serve --demo").stderr
    assert cause in said
    assert said.index(f"apt-get install {PANGO} fonts-noto-cjk\n") < said.index("Installing Iceprop")
    assert machine.calls("sudo") in ([], ["-n true"])
    assert machine.calls("iceprop") == ["serve --demo"]


def test_without_apt_it_names_the_packages(machine):
    (machine.bin / "apt-get").unlink()
    assert f"Debian names are: {PANGO}" in machine.run("iceprop serve").stderr
    assert machine.calls("iceprop") == ["serve"]


@pytest.mark.parametrize(("refused", "installed"), [(0, f"{PANGO} fonts-noto-cjk"), (1, "")])
def test_in_a_terminal_sudo_asks_once(machine, refused, installed):
    machine.stub("id", "echo 1000")
    machine.stub("sudo", f'case "$1" in -n) exit 1 ;; -v) exit {refused} ;; esac; exec "$@"')
    ends = pty.openpty()
    machine.run("iceprop serve", stderr=ends[1])
    for end in ends:
        os.close(end)
    assert (machine.calls("sudo").count("-v"), machine.installed) == (1, installed)


def test_a_broken_source_or_an_older_release_does_not_stop_pango(machine):
    machine.stub("apt-get", 'case "$*" in *update) exit 100 ;; esac')
    machine.stub("apt-cache", "exit 100")
    machine.run("iceprop serve")
    assert machine.installed == "libpango-1.0-0 libpangoft2-1.0-0 fonts-noto-cjk"


def test_a_missing_venv_module_is_named_or_fetched_with_pango(machine):
    machine.stub("python3", PYTHON.format(ensurepip=1))
    done = machine.run("iceprop check a.json")
    assert (done.returncode, machine.calls("apt-get")) == (2, [])
    assert "apt-get install python3.11-venv" in done.stderr
    machine.run("iceprop serve")
    assert machine.installed == f"python3.11-venv {PANGO} fonts-noto-cjk"


def test_an_old_python_is_refused_before_anything_is_installed(machine):
    machine.stub("python3", "exit 1")
    done = machine.run("iceprop serve")
    assert (done.returncode, done.stderr.count("Python 3.11 or later")) == (2, 1)
    assert machine.calls("apt-get") == []


def test_a_failed_installation_shows_its_cause(machine):
    machine.stub("ran", "echo Connection refused; exit 1")
    done = machine.run("iceprop check a.json")
    assert (done.returncode, machine.calls("iceprop")) == (2, [])
    assert "Connection refused" in done.stderr
