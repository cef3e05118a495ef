"""A model beside a declared table, in the library and on the command line."""

import json
import subprocess
import sys
from dataclasses import replace
from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest

from approval.cli import main
from calcs import assess
from calcs.cad.measure import measure_model
from calcs.readers.blades import Wanted, read_blade
from tests.lofts import Loft
from tests.support import example, example_path, reference_file

NAME = "ducted-cp-ia-super"


def lofted(factor=lambda radius: 1, changes=None):
    design = example(NAME, changes)
    for section in design["blade"]["sections"]:
        section["thickness_mm"] *= factor(section["relative_radius"])
    return Loft(design, parts=("caps", "edges"), turn=(1, 2, 3), rows=48, columns=44)


def measured(loft):
    return measure_model(loft.stl(), "blade.stl", diameter_m=3)


@cache
def true_model():
    return measured(lofted())


@cache
def thinner_model():
    return measured(lofted(lambda radius: 0.7 if radius > 0.55 else 1))


@cache
def open_model():
    return measure_model(Loft(example("open-fp-pc2"), rows=60, columns=44).stl(), "blade.stl")


def warning(result, code):
    return next((each for each in result.warnings if each.code == code), None)


def test_the_model_of_the_declared_blade_changes_nothing():
    plain, result = assess(example(NAME), fe=False), assess(example(NAME), fe=False, model=true_model())
    assert (result.verdict, result.warnings) == ("pass", plain.warnings)
    assert np.abs(result.details["model"]["deviation"]["local_percent"]).max() < 1


@pytest.mark.parametrize("fe", [True, False])
def test_a_thinner_outer_blade_withholds_the_pass(fe):
    result = assess(example(NAME), fe=fe, model=thinner_model())
    assert (result.verdict, result.check("blade.static").status) == ("incomplete", "incomplete")
    assert "would fail: Blade static strength" in warning(result, "contradiction-decides").text


def test_a_thin_place_outside_the_root_becomes_the_root():
    model = measured(lofted(lambda radius: 0.6 if radius == 0.5 else 1))
    result = assess(example(NAME, {"blade.declared_stresses": None}), fe=False, model=model)
    assert result.check("blade.root").status == "incomplete"
    assert "mm at 0.475R" in warning(result, "contradiction-decides").text


def test_a_thicker_root_overloads_the_hub():
    result = assess(example(NAME), fe=False, model=measured(lofted(lambda radius: 1.4)))
    assert result.verdict == "incomplete"
    assert result.check("blade.root").status == "pass"


def test_a_difference_that_decides_nothing_is_a_warning():
    result = assess(example(NAME), fe=False, model=measured(lofted(lambda r: 1.06 if r > 0.55 else 1)))
    assert (result.verdict, warning(result, "model-mismatch").level) == ("pass", "warning")


def test_thin_edges_are_found_on_the_blade():
    form = example(NAME)["blade"]["profile"]["thickness"]
    model = measured(lofted(changes={"blade.profile.thickness": [0.1, 0.22, 0.4, *form[3:]]}))
    result = assess(example(NAME), fe=False, model=model)
    assert "0.025 of the chord" in warning(result, "model-mismatch").text
    assert np.min(result.details["model"]["deviation"]["local_percent"]) == pytest.approx(-20, abs=1)


@pytest.mark.parametrize(("factor", "verdict"), [(0.3, "incomplete"), (0.7, "pass")])
def test_a_thin_tip_counts_only_where_the_rule_would_fail_it(factor, verdict):
    whole = open_model()
    rows = [
        row | {"thickness_mm": row["thickness_mm"] * (factor if row["relative_radius"] > 0.975 else 1)}
        for row in whole.sections
    ]
    model = replace(whole, sections=rows)
    result = assess(example("open-fp-pc2"), fe=False, model=model)
    assert (result.verdict, result.check("blade.edges").status) == (verdict, verdict)
    assert warning(result, "model-mismatch") is None


def test_a_smaller_model_is_not_stretched_to_fit():
    result = assess(example(NAME), fe=False, model=replace(true_model(), diameter_mm=2700, blades=5))
    [text] = [
        each.text for each in result.warnings if each.level == "serious" and "diameter_m is 3" in each.text
    ]
    assert "has 2.7" in text
    assert any("propeller.blades is 4" in each.text and each.level == "serious" for each in result.warnings)


def test_the_potsdam_model_has_the_outline_of_its_table_and_other_thicknesses():
    table, model = (
        reference_file("data/blades/pptc.pff"),
        reference_file("data/cad/pptc-like.stl"),
    )
    changes = {
        "blade.sections": read_blade(table.read_bytes(), table.name, Wanted(4.2)).sections,
        "blade.root": {"radius_mm": 735, "chord_mm": 945, "thickness_mm": 202},
        "propeller.hub_diameter_m": 1.26,
        "propeller.blades": 5,
        "propeller.expanded_area_ratio": None,
        "propeller.pitch_07_m": None,
    }
    found = measure_model(model.read_bytes(), model.name, diameter_m=4.2)
    result = assess(example("ferry-cp-ia-2017", changes), fe=False, model=found)
    deviation = result.details["model"]["deviation"]
    chord, pitch, thickness = (
        np.divide(deviation["measured"][key], deviation["declared"][key])
        for key in ("chord_mm", "pitch_mm", "thickness_mm")
    )
    assert chord == pytest.approx(1, abs=0.025) and pitch == pytest.approx(1, abs=0.025)
    assert thickness[0] < 0.3 and thickness[-1] > 2.5
    assert "% thinner" in warning(result, "contradiction-decides").text
    assert "scale model" in warning(result, "model-reading").text


def test_the_commands_take_a_model(tmp_path, capsys):
    def iceprop(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(list(map(str, arguments)))
        out, err = capsys.readouterr()
        return SimpleNamespace(exit_code=stop.value.code, stdout=out, stderr=err)

    path = tmp_path / "thin.stl"
    path.write_bytes(lofted(lambda radius: 0.7).but(fillet_mm=50, rows=30, columns=30, turn=(0, 0, 0)).stl())
    compared = iceprop("check", example_path(NAME), "--no-fe", "--model", path)
    assert compared.exit_code == 3 and " -30." in compared.stdout and "right-handed" in compared.stderr

    shown = iceprop("blade", "show", path, "--json", "--model-setting", "unit=mm")
    assert json.loads(shown.stdout)["sections"][-1]["chord_mm"] == pytest.approx(1300, rel=0.01)
    assert iceprop("blade", "show", path, "--model-setting", "size=3").exit_code == 2

    rootless, out = tmp_path / "design.json", tmp_path / "out.json"
    rootless.write_text(json.dumps(example(NAME, {"blade.root": None, "blade.sections": None})))
    assert iceprop("convert", rootless, out, "--blade", path, "--model-setting=spindle=0,0,1").exit_code == 0
    assert json.loads(out.read_text())["blade"]["root"]["radius_mm"] == pytest.approx(610, abs=15)


def test_an_ordinary_check_imports_no_cad_library():
    code = (
        "import atexit, sys; from approval.cli import main; "
        "atexit.register(lambda: print(*sys.modules, file=sys.stderr)); main()"
    )
    command = [sys.executable, "-c", code, "check", example_path(NAME), "--no-fe"]
    done = subprocess.run(command, capture_output=True, text=True)
    modules = set(done.stderr.split())
    assert done.returncode == 0 and "calcs.assess" in modules
    assert not modules & {"trimesh", "cascadio", "calcs.cad.measure"}
