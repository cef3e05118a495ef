"""Every edition, class and type of propeller gives a result that can be redone on a pocket calculator."""

import json
import math

import pytest
from pytest import approx

from calcs import assess
from calcs.design.names import EDITION_IDS
from calcs.editions import EDITIONS
from calcs.working.formula import number
from tests.calcs.designs import DUCTED, FERRY, POLAR_FP, THRUSTER, assessed
from tests.support import ROOT

CALCULATOR = {
    "sqrt": math.sqrt,
    "exp": math.exp,
    "ln": math.log,
    "log": math.log10,
    "sin": lambda degrees: math.sin(degrees * math.pi / 180),
    "cos": lambda degrees: math.cos(degrees * math.pi / 180),
    "tan": lambda degrees: math.tan(degrees * math.pi / 180),
    "Γ": math.gamma,
    "π": math.pi,
}
FIXED = {"propeller.pitch_type": "fixed", "bearing": None, "mechanism": None}


def steps_of(result):
    for item in [*result["values"].values(), *result["checks"]]:
        yield from item["steps"]
        if item["formula"]:
            yield item | {"value": item["safety_factor"]} if "status" in item else item


def redo(result):
    redone = 0
    for step in steps_of(result):
        assert step["formula"] and step["provenance"], step
        if step["substituted"]:
            typed = step["substituted"].replace("·", "*").replace("^", "**")
            assert eval(typed, dict(CALCULATOR)) == approx(step["value"], rel=2e-3, abs=1e-4), step
            redone += 1
    return redone


def test_the_registry_has_every_edition():
    assert tuple(EDITIONS) == EDITION_IDS


@pytest.mark.parametrize("fixed", [False, True])
@pytest.mark.parametrize("ducted", [False, True])
@pytest.mark.parametrize("rules", EDITIONS)
def test_every_class_is_assessed_with_its_working(rules, ducted, fixed):
    changes = {"propeller.ducted": ducted, "blade.declared_stresses.static_mpa.5": 150} | (
        FIXED if fixed else {}
    )
    if ducted:  # It has no load cases at the tip.
        changes |= {f"blade.declared_stresses.static_mpa.{case}": None for case in (2, 4)}
    for ice_class in EDITIONS[rules].classes:
        result = assessed(FERRY, changes | {"rules": rules, "ice_class": ice_class}).to_dict()
        assert "incomplete" not in {check["status"] for check in result["checks"]}
        json.dumps(result, allow_nan=False)
    assert redo(result) > 50


@pytest.mark.parametrize("path", sorted((ROOT / "examples").glob("*.json")), ids=lambda path: path.stem)
def test_the_examples_can_be_redone_from_the_printed_numbers(path):
    assert redo(assess(path).to_dict()) > 30


@pytest.mark.parametrize("rules", EDITIONS)
@pytest.mark.parametrize("name", [FERRY, THRUSTER])
def test_only_an_edition_that_was_read_cites_clauses(rules, name):
    edition = EDITIONS[rules]
    result = assessed(name, rules=rules, ice_class=list(edition.classes)[-1]).to_dict()
    marks = [mark for step in steps_of(result) for mark in (step, *step["inputs"])]
    cited = {(mark["provenance"], bool(mark["clause"])) for mark in marks}
    if edition.compared_with_text:
        assert ("regulation", True) in cited
        assert not cited & {("regulation", False), ("unverified", True)}
    else:
        assert not any(clause or provenance == "regulation" for provenance, clause in cited)
        assert len(result["unverified"]) > 10


def test_a_2021_result_has_nothing_unverified():
    result = assessed(DUCTED)
    assert result.unverified == ()
    force = result.to_dict()["values"]["load.backward_force"]
    assert (force["unit"], force["provenance"], force["clause"]) == ("kN", "regulation", "6.5.1.4")


def test_a_recalled_coefficient_lowers_the_mark_of_a_published_formula():
    def mark(result):
        return result.values["load.backward_force"].quantity.source.provenance

    assert mark(assessed(FERRY, rules="ur-i3-2007", ice_class="PC7")) == "paper"
    assert mark(assessed(POLAR_FP)) == "unverified"


def test_defaults_are_shown_wherever_they_reach():
    result = assessed(FERRY)
    assert any("bollard pitch" in text for text in result.values["load.ice_torque"].assumptions)
    assert any("can decide the verdict" in text for text in result.check("blade.fatigue").assumptions)
    assert any("CU3" in text for text in result.check("rod.failure").assumptions)


@pytest.mark.parametrize(
    "value, text",
    [(1257.63, "1257.6"), (4.225e7, "4.225e7"), (119292, "119290"), (1.2e-5, "1.2e-5"), (0, "0")],
)
def test_numbers_are_printed_to_five_digits(value, text):
    assert number(value) == text
