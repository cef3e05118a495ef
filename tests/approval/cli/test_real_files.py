"""Files in the layouts that other programs write, through the command line."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from approval.cli import main
from calcs import assess
from tests.support import ROOT

FILES = ROOT / "tests/data/files"
AT_07 = {"chord_mm": 1460, "thickness_mm": 72, "pitch_mm": 3600}
IN_PFF = AT_07 | {"skew_mm": 150, "rake_mm": 50, "camber_mm": 21}
SKEWED = AT_07 | {"skew_mm": 92.406}


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    shutil.copytree(FILES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as ended:
            main(list(arguments))
        return ended.value.code, *capsys.readouterr()

    return run


def converted(run, *options):
    code, _, said = run("convert", "design.yaml", "out.json", *options)
    assert code == 0, said
    return json.loads(Path("out.json").read_text()), said


def assert_at_07(sections, expected):
    assert len(sections) == 9
    assert {key: sections[5][key] for key in expected} == pytest.approx(expected, rel=1e-4)


CONVERT = "convert design.yaml out.json"
REFUSALS = {
    f"{CONVERT} --stress 1=abaqus-appended-reports.rpt": "A second report starts at line 36",
    f"{CONVERT} --stress 1=frd-eigenmode.frd": "eigenmode (100CL analysis type 2), not of a static load",
    f"{CONVERT} --blade blade-five-blades-singular.txt": "The file is for 5 blades, but the propeller has 4.",
    f"{CONVERT} --blade blade-pitch-plus-twist.csv": "Both pitch (deg) and twist (deg) are given",
    f"{CONVERT} --blade blade-left-handed-negative-pitch.csv": "pitch is negative throughout",
    "blade show blade-table-then-offsets.csv": "A second table starts at line 14",
    "blade show blade-ini-style.prm --diameter-m 4": "This is not IST, PFF, OpenProp or a table",
    "check design-markdown-fence.yaml --no-fe": "remove the lines with ``` around the design",
    f"{CONVERT} --blade ok-blade.csv --column Sehne=ignore": 'has a column "Sehne"',
    f"{CONVERT} --blade ok-blade.csv --column 2=breadth": '"breadth" is not a quantity of a blade',
    f"{CONVERT} --blade ok-blade.csv --column 2": "must be a column and what it holds",
}


@pytest.mark.parametrize("command", REFUSALS)
def test_one_cause_gives_one_fault(run, command):
    code, _, said = run(*command.split())
    assert code == 2
    assert "has 1 fault:" in said and REFUSALS[command] in said


BLADES = {
    "ok-blade.csv": SKEWED,
    "ok-pff.pff": IN_PFF,
    "pff-boss-block.pff": IN_PFF,
    "pff-nose-ahead-of-zero.pff": IN_PFF,
    "blade-cjk-degree.txt": SKEWED | {"camber_mm": 21},
    "blade-ratio-words.csv": SKEWED | {"camber_mm": 21},
    "blade-twist-deg.csv": AT_07,
    "blade-merged-constant-pitch.xlsx": SKEWED,
}


@pytest.mark.parametrize("name", BLADES)
def test_blades(run, name):
    design, said = converted(run, "--blade", name)
    sections = design["blade"]["sections"]
    assert_at_07(sections, BLADES[name])
    if name.endswith(".pff"):
        assert not [line for line in said.splitlines() if line.startswith("Warning") and "rake" in line]
        assert sections[0]["offsets"]["x"][:3] == pytest.approx([0, 0.025, 0.1], abs=1e-6)
    if "merged" in name:
        assert {section["pitch_mm"] for section in sections} == {3600}


def test_two_numbers_of_blades_give_a_warning_and_neither_is_used(run):
    blade = json.loads(run("blade", "show", "blade-two-counts-in-comments.csv", "--json")[1])
    assert blade["blades"] is None
    assert "both 3 and 4" in blade["warnings"][0]


def test_a_flag_says_what_a_column_holds(run):
    text = Path("blade-twist-deg.csv").read_text().replace("r_R,c_D,t_c,twist_deg", "x,Sehne,Dicke,Winkel")
    Path("blatt.csv").write_text(text)
    said = ["--column=sehne=c/D", "--column=3=t/c", "--column=Winkel=pitch (deg)"]
    design, notes = converted(run, "--blade", "blatt.csv", *said)
    assert_at_07(design["blade"]["sections"], AT_07)
    assert 'The column "Sehne" is read as "c/D", as asked.' in notes


def test_a_propeller_called_cpp_at_the_far_end(run):
    design = converted(run, "--shaft-line", "shaft-engine-first-cpp.csv")[0]
    line, values = design["shaft_line"], assess(design, fe=False).values
    peaks = [values[f"shaft_line.shaft_{number}.peak_torque"].value for number in (1, 2, 3)]
    assert peaks == pytest.approx([469.0, 465.0, 298.6], abs=0.05)
    assert [(mass["name"], mass["inertia_kgm2"]) for mass in line["masses"]] == [
        ("CPP incl. water", 4200),
        ("Flange", 60),
        ("Flywheel", 2500),
        ("Engine", 900),
    ]
    assert [shaft["stiffness_nm_per_rad"] for shaft in line["shafts"]] == [25e6, 12e6, 30e6]


STRESSES = {
    "ok-abaqus.rpt": 8,
    "ok.frd": 8,
    "prnsol-footer.lis": 8,
    "prnsol-two-pages.lis": 8,
    "abaqus-two-regions.rpt": 12,
    "abaqus-two-line-header.rpt": 8,
    "frd-three-digit-exponent.frd": 8,
    "frd-two-increments.frd": 8,
}


@pytest.mark.parametrize("name", STRESSES)
def test_stresses(run, name):
    design, said = converted(run, "--stress", f"1={name}", *["--stress-unit", "MPa"] * name.endswith(".lis"))
    assert design["blade"]["declared_stresses"]["static_mpa"] == {"1": 210}
    assert "at node 4" in said and f"of {STRESSES[name]} nodes" in said


@pytest.mark.parametrize(
    ("name", "column"),
    [
        ("ok-series.csv", "orque"),
        ("catman-export.txt", "Shaft torque CH=2"),
        ("labview-x-column.lvm", "Torque"),
    ],
)
def test_load_records(run, name, column):
    fit = json.loads(run("extremes", name, "--fit", "gumbel", "--exceedance", "0.01", "--json")[1])
    assert (fit["count"], fit["unit"]) == (12, "kNm") and column in fit["column"]
    assert [fit["location"], fit["scale"], fit["load"]] == pytest.approx([162.2, 39.97, 346.07], rel=3e-4)


def started(*arguments, before="", **environment):
    code = f"{before}\nfrom approval.cli import main\nmain()"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    environment = os.environ | {"PYTHONPATH": str(ROOT)} | environment
    return subprocess.Popen([sys.executable, "-c", code, *arguments], cwd=FILES, env=environment, **pipes)


WORKING = ("check", "design-greek-in-output.yaml", "--no-fe", "--working", "blade.static")


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_greek_letters_are_spelled_where_the_output_has_none(encoding):
    with started(*WORKING, PYTHONIOENCODING=encoding) as process:
        printed, said = process.communicate()
    assert process.returncode == 3, said
    assert b"sigma" in printed and b"Traceback" not in said


def test_a_closed_pipe_is_no_verdict():
    with started(*WORKING) as process:
        process.stdout.close()
        assert b"Traceback" not in process.stderr.read()
    assert process.returncode == 141


def test_a_broken_installation_is_no_verdict():
    with started(*WORKING, before="import sys; sys.modules['typer'] = None") as process:
        assert b"There is no verdict" in process.communicate()[1]
    assert process.returncode == 70


@pytest.mark.parametrize(
    ("error", "code"), [(ValueError, 70), (MemoryError, 70), (OSError, 70), (KeyboardInterrupt, 130)]
)
def test_a_crash_is_neither_a_verdict_nor_bad_input(run, monkeypatch, error, code):
    def crash(*_, **__):
        raise error

    monkeypatch.setattr("approval.cli.check.assess", crash)
    assert run("check", "design.yaml")[0] == code
