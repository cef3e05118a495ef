"""`blade.failure_method: analysis`, and the declared stress-strain curve."""

import pytest
from pytest import approx

from calcs import InputError, assess, parse_design
from calcs.advice import class_matrix, section_stresses
from calcs.advice.collapse import collapse
from calcs.assessment import steps
from calcs.assessment.doubts.comparisons import doubts_by_key
from calcs.loads.plastic_failure import AGREEMENT
from calcs.study import Study
from tests.calcs.designs import DUCTED, GEARED, THRUSTER
from tests.plastic import coarse_bending, never_converge  # noqa: F401
from tests.support import example

ANALYSED = {"blade.failure_method": "analysis"}
CURVE = "blade.stress_strain_curve"


def curve(*points):
    return {CURVE: [{"strain_percent": strain, "stress_mpa": stress} for strain, stress in points]}


def behind_the_blade(changes, name=DUCTED, fe=True):
    study = Study(parse_design(example(name, changes)), fe=fe)
    return steps.run(study, (*steps.LOADS, *steps.HUB, *steps.DRIVELINE))


def statuses(study, kind="failure"):
    return {check.status for check in study.checks.values() if check.kind == kind} - {"not_applicable"}


def test_the_checks_take_the_greater_force_and_the_greatest_torque_and_say_so():
    found = collapse(parse_design(example(DUCTED))).findings
    by_formula, result = behind_the_blade({}), assess(example(DUCTED, ANALYSED))
    force, torque = (result.values[f"load.failure_{name}"] for name in ("force", "spindle_torque"))
    assert force.value == max(found["backward_kn"], found["forward_kn"]) > 1.1 * found["formula_kn"]
    assert torque.value == max(abs(place["spindle_torque_knm"]) for place in found["along_chord"])
    bolts = result.check("bolts.failure")
    assert bolts.safety_factor == approx(
        by_formula.checks["bolts.failure"].safety_factor * found["formula_kn"] / force.value, rel=0.03
    )
    assert AGREEMENT in bolts.assumptions
    assert AGREEMENT in result.check("crank_pin.failure").assumptions
    assert [w.level for w in result.warnings if w.code == "failure-by-analysis"] == ["serious"]
    assert [part["id"] for part in found["yielding"]] == [
        check.id for check in result.checks if check.kind == "failure" and (check.safety_factor or 9) < 1
    ]
    assert "Slide block" in found["warnings"][0]


def test_no_place_of_the_force_gives_a_greater_net_torque_than_the_checks_use():
    design = example(DUCTED, ANALYSED)
    bearing, net = design["bearing"], behind_the_blade(ANALYSED).values["hub.net_torque.failure"].value
    arm = 0.4 * design["propeller"]["diameter_m"] - bearing["radius_mm"] / 1000
    for place in collapse(parse_design(design)).findings["along_chord"]:
        torque = abs(place["spindle_torque_knm"])
        friction = 4 * bearing["friction"] * place["force_kn"] * arm / 3.141592653589793
        assert torque - min(friction, torque / 3) <= net * (1 + 1e-9)


@pytest.mark.parametrize("name", [DUCTED, GEARED, THRUSTER])
def test_without_finite_elements_no_check_of_blade_failure_passes(name, coarse_bending):  # noqa: F811
    study = behind_the_blade(ANALYSED | {"shaft_line": None} if name == GEARED else ANALYSED, name, fe=False)
    assert statuses(study) == {"incomplete"}
    assert not coarse_bending


def test_an_analysis_that_does_not_converge_in_one_direction_gives_no_number(monkeypatch):
    never_converge(monkeypatch, lambda push: push.direction == "forward")
    result = assess(example(DUCTED, ANALYSED))
    assert result.verdict == "incomplete"
    assert not result.values.keys() & {"load.failure_force", "load.failure_spindle_torque"}
    assert "did not converge for a forward force" in " ".join(result.check("bolts.failure").notes)
    found = collapse(parse_design(example(DUCTED))).findings
    assert (found["status"], found["forward_kn"], found["failure_kn"]) == ("incomplete", None, None)


def test_one_place_that_does_not_converge_leaves_the_spindle_torque_unknown(monkeypatch):
    never_converge(monkeypatch, lambda push: push == ("forward", 0.3))
    checks = behind_the_blade(ANALYSED).checks
    assert (checks["bolts.failure"].status, checks["crank_pin.failure"].status) == ("pass", "incomplete")


def test_advice_bends_the_blade_no_more_often_than_it_must(coarse_bending):  # noqa: F811
    design = parse_design(example(DUCTED, ANALYSED))
    section_stresses(design)
    assert not coarse_bending
    class_matrix(design)
    assert len(coarse_bending) == len(set(coarse_bending)) > 0


def test_a_weak_curve_lowers_the_force_but_cannot_save_a_part():
    weak = assess(example(DUCTED, ANALYSED | curve((0.2, 120), (16, 200))))
    assert weak.values["load.failure_force"].value < 1000
    assert weak.check("crank_pin.failure").status == "incomplete"
    assert any(CURVE in warning.text for warning in weak.warnings if warning.code == "contradiction-decides")


@pytest.mark.parametrize(
    ("changes", "doubted"),
    [
        (curve((0, 0), (0.2, 240), (0.45, 290), (3, 420), (10, 560), (18, 620), (21, 570)), False),
        (curve((0.4, 260), (3, 400)), True),
        ({"blade.material.elongation_percent": 18}, False),
        ({"blade.material.elongation_percent": 40}, True),
    ],
)
def test_a_metal_that_is_declared_softer_than_its_grade_is_doubted(changes, doubted):
    design = parse_design(example(DUCTED, changes))
    for analysed, expected in ((design.changed(ANALYSED), doubted), (design, False)):
        study = steps.run(Study(analysed, fe=False), steps.CHECKS)
        texts = [doubt.text for _, doubt in doubts_by_key(study, "file", "usual")]
        assert any("lowers F_ex" in text for text in texts) == expected


@pytest.mark.parametrize(
    ("points", "place", "words"),
    [
        ([(0.002, 240), (0.16, 590)], "[1].strain_percent", "as a fraction"),
        ([(5, 400), (2, 300), (16, 590)], "[1].strain_percent", "rising strain"),
        ([(0.2, 0.24), (16, 0.59)], "[0].stress_mpa", "too low"),
    ],
)
def test_a_faulty_curve_is_refused_at_its_place(points, place, words):
    with pytest.raises(InputError) as error:
        parse_design(example(DUCTED, curve(*points)))
    [fault] = error.value.faults
    assert (fault.place, words in fault.message) == (CURVE + place, True)
