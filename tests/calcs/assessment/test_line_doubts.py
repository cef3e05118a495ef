"""The comparisons of shaft line, fitting and thruster."""

import pytest
from pytest import approx

from calcs import assess, parse_design
from calcs.assessment import steps
from calcs.assessment.doubts.contradictions import contradictions
from calcs.assessment.doubts.leniencies import leniencies
from calcs.study import Study
from tests.support import case, example

CP, FP, POD = "shaft-line-cp-ia", "shaft-line-fp-pc6", "thruster-fp-ia-super"
CACHE = {}


def serious(result):
    return [warning for warning in result.warnings if warning.level == "serious"]


@pytest.mark.parametrize(
    "name, words",
    [
        ("stiffness-knm", "5.28 km long"),
        ("psi-on-steel", "shaft_line.shafts.1.psi is 1.13"),
        ("gear-without-ratio", "no mass has a speed_ratio"),
        ("fp-min-speed", "shaft_line.min_speed_rpm is 220"),
    ],
)
def test_a_contradiction_withholds_the_check_that_it_rescued(name, words):
    result = assess(case(name), fe=False)
    [found] = [warning for warning in result.warnings if words in warning.text]
    assert (found.code, found.level) == ("contradiction-decides", "serious")
    assert result.check("shaft_line.shaft_2.ice").status == "incomplete"


def direct_diesel(changes):
    thick = {"shaft_line.shafts.1.diameter_mm": 340, "shaft_line.shafts.1.stiffness_nm_per_rad": 1.5e8}
    return case("direct-diesel-vib0", thick | {"shaft_line.shafts.0.stiffness_nm_per_rad": 2e8} | changes)


def test_a_direct_diesel_without_its_pulses_is_serious_where_they_decide():
    design = direct_diesel({"shaft_line.method": "time-domain"})
    result = assess(design, fe=False, cache=CACHE)
    # The spline is given 5 % more than it needs without any vibration.
    rated = 1.05 * 1.3 * result.values["shaft_line.shaft_2.peak_torque"].value
    design["shaft_line"]["connections"] = [
        {"name": "spline", "shaft": "intermediate shaft", "kind": "spline", "rated_torque_knm": rated}
    ]
    result = assess(design, fe=False, cache=CACHE)
    [found] = serious(result)
    assert result.check("shaft_line.connection_1.ice").status == "pass"
    assert "vibratory_torque_knm is 0" in found.text
    assert "Spline, peak torque" in found.text


def test_a_coupling_as_stiff_as_a_flange_shields_no_shaft_from_the_pulses():
    rigid = {"installation.prime_mover": "diesel", "shaft_line.shafts.2.stiffness_nm_per_rad": 5e8}
    result = assess(case("base-geared", rigid), fe=False)
    assert "is no flexible coupling" in serious(result)[0].text
    assert result.check("shaft_line.shaft_1.ice").status == "incomplete"


def test_a_shaft_that_only_the_simulation_fails_has_one_serious_warning():
    thicker = {"shaft_line.shafts.1.diameter_mm": 440}
    result = assess(case("second-order", thicker), fe=False)
    assert (result.verdict, [each.code for each in serious(result)]) == ("pass", ["time-domain-higher"])


def test_a_low_speed_in_ice_is_serious_where_it_decides():
    weak = {"thruster.load_cases.2.capacity_kn": 2000, "shaft_line.method": "estimate"}
    assert assess(example(POD, weak), fe=False, cache=CACHE).verdict == "fail"
    result = assess(example(POD, weak | {"thruster.impact_speed_m_per_s": 0.6}), fe=False, cache=CACHE)
    [found] = [warning for warning in result.warnings if "impact_speed" in warning.text]
    assert (result.verdict, found.code, found.level) == ("pass", "favourable-values", "serious")


def doubts(name, changes, *, checked=False):
    """Most comparisons need no check, and so no simulation."""
    study = Study(parse_design(example(name, changes)), fe=False, cache=CACHE)
    steps.run(study, steps.CHECKS if checked else (*steps.LOADS, *steps.BLADE, *steps.HUB))
    return [*contradictions(study), *leniencies(study)]


@pytest.mark.parametrize(
    "name, key, factor",
    [
        (POD, "shaft_line.masses.0.inertia_kgm2", 10),
        (POD, "shaft_line.masses.0.inertia_kgm2", 0.1),
        (POD, "shaft_line.masses.1.inertia_kgm2", 0.1),
        (POD, "shaft_line.masses.1.inertia_kgm2", 10),
        (FP, "shaft_line.masses.0.inertia_kgm2", 0.001),
        (FP, "shaft_line.masses.1.inertia_kgm2", 10),
        (FP, "shaft_line.masses.2.inertia_kgm2", 10),
        (FP, "shaft_line.masses.2.inertia_kgm2", 0.001),
        (CP, "shaft_line.masses.3.inertia_kgm2", 0.1),
        (FP, "shaft_line.masses.5.speed_ratio", 0.1),
        (FP, "shaft_line.masses.5.speed_ratio", 10),
        (CP, "shaft_line.masses.4.speed_ratio", 10),
        (CP, "shaft_line.masses.5.speed_ratio", 0.1),
        (CP, "shaft_line.masses.6.damping_nms_per_rad", 10),
        (CP, "shaft_line.shafts.1.stiffness_nm_per_rad", 0.1),
        (CP, "shaft_line.shafts.4.stiffness_nm_per_rad", 10),
        (FP, "shaft_line.connections.0.diameter_mm", 10),
        (CP, "shaft_line.shafts.5.psi", 10),
        (CP, "shaft_line.harmonics.3.torque_knm", 0.1),
        (CP, "shaft_line.harmonics.2.order", 10),
        (CP, "shaft_line.torque_curve.1.torque_percent", 0.1),
        (CP, "shaft_line.flanges.0.pitch_circle_mm", 9),
        (POD, "thruster.end_cap_radius_mm", 0.1),
    ],
)
def test_the_slipped_key_is_found_and_its_value_restored(name, key, factor):
    true = parse_design(example(name)).get(key)
    [doubt] = doubts(name, {key: true * factor})
    assert doubt.changes == {key: approx(true, rel=0.11)}


@pytest.mark.parametrize(
    "name, key, factor",
    [
        (FP, "shaft_line.gears.0.rated_torque_knm", 10),
        (FP, "shaft_line.gears.0.calculation.peak_torque_knm", 10),
        (FP, "shaft_line.shafts.4.permissible.range_knm", 10),
        (FP, "shaft_line.thrust_bearing.rated_thrust_kn", 10),
        (POD, "shaft_line.shafts.0.diameter_mm", 10),
        (POD, "thruster.load_cases.7.capacity_kn", 10),
    ],
)
def test_a_value_far_beyond_its_load_is_found(name, key, factor):
    true, more = parse_design(example(name)).get(key), {}
    if key.endswith("diameter_mm"):
        more = {"thruster": None, "fitting": None}
    [doubt] = doubts(name, more | {key: true * factor}, checked=True)
    assert doubt.changes == {key: approx(true)}


@pytest.mark.parametrize(
    "key, value",
    [
        ("fitting.push_up.glycerine", True),
        ("shaft_line.flanges.0.carries_thrust", False),
        ("shaft_line.shafts.1.bending_percent", 5),
    ],
)
def test_a_relief_from_the_default_is_doubted(key, value):
    [doubt] = doubts(FP, {key: value}, checked=True)
    assert doubt.changes == {key: None}


def test_a_pulling_position_needs_a_thruster_that_leads():
    [doubt] = doubts(POD, {"thruster.arrangement": "pushing"})
    assert doubt.changes == {"thruster.stern_first": True}
    assert doubts(POD, {"thruster.arrangement": "pushing", "thruster.stern_first": True}) == []
