"""`iceprop advise`, `blade size` and `blade stresses`, as a user calls them."""

import json

import pytest

from approval.cli import main
from tests.support import example, example_path

FERRY = example_path("ferry-cp-ia-2017")


@pytest.fixture
def iceprop(capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([*map(str, arguments)])
        return (stop.value.code, *capsys.readouterr())

    return run


def test_a_sized_ferry_passes_the_check(iceprop, tmp_path):
    new = tmp_path / "new.json"
    code, out, _ = iceprop(
        "blade", "size", FERRY, "--safety-factor", 1.3, "--rules", "fsicr-2021", "--out", new
    )
    assert code == 0
    assert "Mass of one blade" in out
    assert json.loads(new.read_text())["rules"] == "fsicr-2021"
    assert iceprop("check", new)[0] == 0


def test_a_refused_sizing_writes_nothing(iceprop, tmp_path):
    code, _, error = iceprop("blade", "size", FERRY, "--safety-factor", 0, "--out", tmp_path / "new.json")
    assert (code, list(tmp_path.iterdir())) == (2, [])
    assert "safety_factor: " in error


def test_advise_prints_the_classes_and_the_way_out(iceprop):
    code, out, _ = iceprop("advise", FERRY, "--rules", "fsicr-2021", "--no-fe")
    assert code == 0
    for expected in (
        "PC1",
        "this design",
        "Thicken all sections and the root by 6 %",
        "With all of these changes: PASS",
    ):
        assert expected in out
    found = json.loads(iceprop("advise", FERRY, "--no-fe", "--json")[1])
    assert found["required_dimensions"]["remedies"] == []


def test_advise_calls_no_elongation_a_safety_factor(iceprop, tmp_path):
    brittle = tmp_path / "brittle.json"
    brittle.write_text(json.dumps(example("ferry-cp-ia-2017", {"blade.material.elongation_percent": 12})))
    out = iceprop("advise", brittle, "--no-fe")[1]
    assert "blade.elongation" in out
    assert "Safety factor" not in out


def test_advise_writes_the_design_that_passes(iceprop, tmp_path):
    new = tmp_path / "new.yaml"
    assert iceprop("advise", FERRY, "--rules", "fsicr-2021", "--no-fe", "--out", new)[0] == 0
    code, out, _ = iceprop("check", new, "--strict", "--json")
    assert (code, json.loads(out)["rules"]) == (0, "fsicr-2021")
    assert iceprop("advise", FERRY, "--out", tmp_path / "new.doc")[0] == 2


def test_stresses_are_printed_for_each_load_case(iceprop):
    code, out, _ = iceprop("blade", "stresses", FERRY)
    assert (code, out.count("Load case ")) == (0, 4)
