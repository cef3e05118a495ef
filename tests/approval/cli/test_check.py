"""`iceprop check`, as a user calls it."""

import json
import subprocess
import sys

import pytest

from approval.cli import main
from tests.calcs.designs import DUCTED, FERRY
from tests.support import ROOT, example, example_path


@pytest.fixture
def check(capsys, tmp_path):
    def run(design, *flags):
        path = tmp_path / "design.json"
        path.write_text(design if isinstance(design, str) else json.dumps(design))
        with pytest.raises(SystemExit) as stop:
            main(["check", str(path), "--no-fe", *flags])
        return (stop.value.code, *capsys.readouterr())

    return run


def test_a_pass_prints_the_loads_the_checks_and_the_verdict(check):
    code, out, _ = check(example(DUCTED, {"name": "[bold]No. 7[/bold] :ship:"}))
    assert code == 0
    for expected in ("[bold]No. 7[/bold] :ship:", "250.6", "slide_block.failure", "Verdict: PASS"):
        assert expected in out


def test_another_edition_can_fail_the_same_file(check):
    code, out, _ = check(example(FERRY), "--rules", "fsicr-2021", "--ice-class", "1a", "--json")
    result = json.loads(out)
    assert (code, result["verdict"], result["rules"], result["ice_class"]) == (1, "fail", "fsicr-2021", "IA")


def test_missing_data_is_named(check):
    code, out, _ = check(example(DUCTED, {"bolts.preload_kn": None}))
    assert code == 3
    assert "Missing: bolts.preload_kn" in out


def test_a_near_miss_does_not_print_as_its_requirement(check):
    _, out, _ = check(example(DUCTED, {"blade.declared_stresses.static_mpa.1": 383 / 1.2996}))
    assert "safety factor 1.2996 against 1.3" in out


@pytest.mark.parametrize(
    "design, flags, named",
    [
        ('{"format": 1,, }', [], ["line 1"]),
        (example(DUCTED, {"propeller.blades": 40, "bolts.cont": 8}), [], ["propeller.blades", "bolts.cont"]),
        (example(DUCTED), ["--rules", "ur-i3-2023"], ["ice_class", "PC1"]),
        (example(DUCTED), ["--rules", "dnv"], ["rules", "fsicr-2021"]),
        (example(DUCTED), ["--working", "bolts.ise"], ["bolts.ice"]),
    ],
)
def test_bad_input(check, design, flags, named):
    code, out, err = check(design, *flags)
    assert (code, out) == (2, "")
    assert all(text in err for text in named)


def test_the_working_of_one_check(check):
    _, out, _ = check(example(DUCTED), "--working", "blade.root")
    assert "σ_st = C_root · M_BL / (100 · c · t_r^2)" in out
    assert "Assumed: " in out


def test_json_needs_none_of_the_heavy_libraries():
    command = [sys.executable, "-X", "importtime", "-c", "from approval.cli import main; main()"]
    run = subprocess.run(
        [*command, "check", example_path(DUCTED), "--json"], capture_output=True, text=True, cwd=ROOT
    )
    assert json.loads(run.stdout)["verdict"] == "pass"
    imported = {line.rpartition("|")[2].strip().partition(".")[0] for line in run.stderr.splitlines()}
    assert "numpy" in imported
    assert not imported & {"django", "celery", "matplotlib", "weasyprint"}
