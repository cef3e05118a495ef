"""`blade.failure_method: analysis`, and the declared stress-strain curve."""

import pytest
from pytest import approx

from calcs import InputError, assess, parse_design
from calcs.advice import class_matrix, required_dimensions, section_stresses
from calcs.advice.collapse import collapse
from calcs.assessment import steps
from calcs.assessment.doubts.comparisons import doubts_by_key
from calcs.blade.plastic.bending import Push
from calcs.blade.plastic.failure import plastic_blade
from calcs.loads.plastic_failure import AGREEMENT
from calcs.loads.preview import preview_loads
from calcs.study import Study
from tests.calcs.designs import DUCTED, GEARED, THRUSTER
from tests.plastic import coarse_bending, never_converge  # noqa: F401
from tests.support import example

ANALYSED = {"blade.failure_method": "analysis"}
CURVE = "blade.stress_strain_curve"
PROFILE = example(DUCTED)["blade"]["profile"]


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
    study = behind_the_blade(ANALYSED)
    assert [study.checks[f"{part}.failure"].status for part in ("bolts", "crank_pin")] == [
        "pass",
        "incomplete",
    ]
    assert "did not converge for a forward force at 0.3" in str(study.warnings)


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


def weak_metal(**material):
    """The figures and the curve agree with each other."""
    return {"blade.material": {"fatigue_1e7_mpa": 130} | material} | curve((0.2, 110), (16, 200))


def drawn(share, stated=1):
    """Offsets of a share of the example's thickness, beside a stated thickness of another share."""
    x, shape, rows = PROFILE["x"], PROFILE["thickness"], []
    for section in example(DUCTED)["blade"]["sections"]:
        half = [share * section["thickness_mm"] * each / 2 for each in shape]
        offsets = {"x": x, "back_mm": half, "face_mm": [-each for each in half]}
        rows.append(section | {"thickness_mm": stated * section["thickness_mm"], "offsets": offsets})
    return {"blade.sections": rows}


def starting_late():
    """The table starts at 0.46R, with nothing to say how much thicker the blade is at the hub."""
    rows = [each for each in example(DUCTED)["blade"]["sections"] if each["relative_radius"] >= 0.5]
    return {"blade.sections": [rows[0] | {"relative_radius": 0.46, "thickness_mm": 116}, *rows]}


@pytest.mark.parametrize(
    ("changes", "words", "rise"),
    [
        (weak_metal(grade="CU3", yield_mpa=110, tensile_mpa=200), "weaker than CU3", 2),
        (
            weak_metal(kind="bronze", yield_mpa=110, tensile_mpa=200, elongation_percent=16),
            "every built-in",
            1.4,
        ),
        (curve((0.3, 245), (60, 590)) | {"blade.material.elongation_percent": 60}, "specified minimum", 1.08),
        (drawn(0.8), "its offsets give", 1.4),
        (drawn(0.8, 0.8), "weaker than the root", 1.4),
        ({"blade.profile.thickness": [0.9 * each for each in PROFILE["thickness"]]}, "reaches only", 1.15),
        (starting_late(), "Add the section at the hub", 1.03),
    ],
)
def test_the_trial_of_a_doubted_weakness_bends_a_stronger_blade(changes, words, rise):
    """At most, the force goes with the strength and the square of the thickness. The hinge may move."""
    design = parse_design(example(DUCTED, ANALYSED | changes))
    study = steps.run(Study(design, fe=False), steps.CHECKS)
    doubt = next(doubt for _, doubt in doubts_by_key(study, "file", "usual") if words in doubt.text)
    declared, tried = (
        plastic_blade(each).bend(Push("backward")).failure_kn
        for each in (design, design.changed(doubt.changes))
    )
    assert tried > rise * declared


def test_the_analysis_on_request_says_that_a_weak_curve_may_hide_a_part():
    found = collapse(parse_design(example(DUCTED, curve((0.2, 120), (16, 200))))).findings
    assert not found["yielding"]
    assert f"too low a force, because {CURVE} is weaker" in found["warnings"][-1]


def test_a_part_that_bears_only_the_force_at_mid_chord_is_named():
    found = collapse(parse_design(example(DUCTED))).findings
    greatest = max(place["force_kn"] for place in found["along_chord"])
    assert greatest > 1.1 * found["failure_kn"]
    factor = behind_the_blade(ANALYSED).checks["bolts.failure"].safety_factor
    bolts = parse_design(example(DUCTED)).bolts.material.property_value("yield_mpa")
    weaker = {"bolts.material.yield_mpa": 1.02 * bolts / factor}
    result = assess(example(DUCTED, ANALYSED | weaker))
    [warning] = [each for each in result.warnings if each.code == "failure-place-decides"]
    check = result.check("bolts.failure")
    assert (check.status, warning.level) == ("pass", "serious")
    assert check.title in warning.text and f"{greatest:,.0f} kN" in warning.text
    assert check.subject in collapse(parse_design(example(DUCTED, weaker))).findings["warnings"][-1]


def test_the_surveyor_sees_the_formula_beside_the_analysis():
    result, formula = (
        assess(example(DUCTED, ANALYSED)),
        behind_the_blade({}).values["load.failure_force"].value,
    )
    [warning] = [each for each in result.warnings if each.code == "failure-by-analysis"]
    assert f"{result.values['load.failure_force'].value / formula:.2f} times the formula's" in warning.text
    assert result.details["collapse"]["formula_kn"] == formula


def test_an_advised_dimension_passes_under_the_analysed_loads():
    advice = required_dimensions(parse_design(example(DUCTED, ANALYSED)))
    remedy = next(each for each in advice.remedies if each.check.id == "crank_pin.failure")
    found = [
        behind_the_blade(ANALYSED | {remedy.key: remedy.required - less}).checks["crank_pin.failure"].status
        for less in (0, 1)
    ]
    assert found == ["pass", "fail"]


def test_the_preview_of_the_loads_does_not_put_the_formula_in_place_of_the_analysis():
    shown = [
        {value.id for value in preview_loads(example(DUCTED, each), ()).values} for each in ({}, ANALYSED)
    ]
    assert shown[0] - shown[1] == {"load.failure_force", "load.failure_spindle_torque"}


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
