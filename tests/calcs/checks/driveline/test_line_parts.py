"""The parts on the shafts by UR I3 6.5.4 to 6.5.9 and by clause 6.6.4, against sums by hand."""

import math

import numpy as np
import pytest
from pytest import approx

from calcs import InputError
from tests.calcs.designs import step
from tests.calcs.shaft_line.designs import (
    POLAR,
    amplitude,
    bracketed,
    factor,
    geared,
    peak,
    pod,
    unmet,
    value,
)

STEEL = {"kind": "forged-steel", "yield_mpa": 600, "tensile_mpa": 800, "charpy_j": 35}
FLANGE, COUPLING, GEAR = "shaft_line.flanges.0", "shaft_line.shafts.4", "shaft_line.gears.0"
PINS = {f"{FLANGE}.pins": {"count": 6, "pitch_circle_mm": 420, "diameter_mm": 55, "material": STEEL}}
PLACES = {"shaft_line.bearing_places": {"aft_mm": 900, "second_mm": 4900, "third_mm": 9900}}
NO_PLACES = {"shaft_line.bearing_places": None}
FIT = {"diameter_mm": 280, "length_mm": 600, "pressure_mpa": 110, "hub_stress_mpa": 400, "material": STEEL}
SLIPS_AT = 0.15 * 110e3 * math.pi * 0.28 * 0.6 * 0.14


def polar(changes=None):
    return geared(changes, **POLAR)


def joint(kind, shaft="intermediate shaft", **keys):
    return {"shaft_line.connections": [{"name": "joint", "shaft": shaft, "kind": kind, **keys}]}


def judged(result, check_id):
    return factor(result, check_id), result.check(check_id).required


def failure_torque(result, shaft):
    return value(result, f"shaft_line.shaft_{shaft}.failure_torque")


def test_fitted_bolts_need_1_9():
    result = bracketed("fitted-bolts")
    shear = 1e3 * peak(result, 2) / 0.26 / (10 * math.pi * 0.035**2 / 4)
    assert judged(result, "shaft_line.flange_1.ice") == (approx(640e6 / (math.sqrt(3) * shear)), 1.9)
    assert factor(result, "shaft_line.flange_1.ice") == approx(1.68, abs=0.01)
    assert unmet(result)["shaft_line.flange_1.ice"] == "fail"


def test_a_flanges_pins_follow_equation_63_with_1_5_and_relieve_its_bolts():
    result = polar(PINS)
    needed = 66 * math.sqrt(peak(result, 2) * 1.5 / (0.42 * 6 * 600))
    assert judged(result, "shaft_line.flange_1.pins.ice") == (approx(1.5 * (55 / needed) ** 2), 1.5)
    assert "τ" not in {each.symbol for each in result.check("shaft_line.flange_1.ice").steps}


@pytest.mark.parametrize(("edition", "twisted"), [({}, True), (POLAR, False)])
def test_a_failing_blade_pulls_bends_and_twists_a_flange(edition, twisted):
    result, bolt = geared(NO_PLACES, **edition), math.pi * 0.042**2 / 4
    force = 1e3 * value(result, "load.failure_force")
    levers = 0.26 * (1 + np.cos(2 * np.pi * np.arange(10) / 10))
    tension = (0.25 * force * 1.2 * levers.max() / (levers**2).sum() + force / 10) / bolt
    shear = twisted * 1e3 * failure_torque(result, 2) / 0.26 / (10 * bolt)
    assert factor(result, "shaft_line.flange_1.failure") == approx(
        640e6 / math.sqrt(tension**2 + 3 * shear**2)
    )


@pytest.mark.parametrize(("count", "bolts_govern"), [(10, False), (4, True)])
def test_a_flanges_thickness_and_fillet_follow_ur_m34(count, bolts_govern):
    result = polar({f"{FLANGE}.thickness_mm": 60, f"{FLANGE}.fillet_radius_mm": 20, f"{FLANGE}.count": count})
    shaft = value(result, "shaft_line.shaft_2.required_diameter")
    bolt = 0.65 * math.sqrt(shaft**3 * (700 + 160) / (count * 520 * 700))
    assert factor(result, "shaft_line.flange_1.thickness") == approx(
        60 / (bolt if bolts_govern else 0.2 * shaft)
    )
    assert factor(result, "shaft_line.flange_1.fillet") == approx(20 / (0.08 * 270))


def test_a_flange_on_another_makers_component_is_still_pulled_and_bent():
    key = "shaft_line.shafts.1"
    component = {f"{key}.{name}": None for name in ("diameter_mm", "bore_mm", "notch", "material")}
    result = polar(component | {f"{key}.kind": "component"})
    check = "shaft_line.flange_1.failure"
    assert factor(result, check) == approx(factor(polar(), check))
    assert "Bending and thrust in parts that are judged by their torque (6.5)" in result.not_assessed


def test_a_flange_that_names_a_coupling_has_no_shaft_to_be_measured_by():
    result = polar({f"{FLANGE}.shaft": "main coupling", f"{FLANGE}.thickness_mm": 60})
    assert result.check("shaft_line.flange_1.thickness").missing == (f"{FLANGE}.shaft",)


@pytest.mark.parametrize(("kind", "share"), [("shrink-fit", 0.7), ("gear-wheel", 0.8)])
def test_a_fit_needs_1_8_within_its_permissible_hub_stress(kind, share):
    result = polar(joint(kind, **FIT))
    assert judged(result, "shaft_line.connection_1.ice") == (approx(SLIPS_AT / peak(result, 2)), 1.8)
    assert factor(result, "shaft_line.connection_1.hub_stress") == approx(share * 600 / 400)


def test_the_hub_of_a_fit_needs_1_3_against_yield_by_6_6_4():
    check = "shaft_line.connection_1.hub_stress"
    result = geared(joint("shrink-fit", **FIT | {"hub_stress_mpa": 500}))
    assert (*judged(result, check), unmet(result)[check]) == (approx(600 / 500), 1.3, "fail")
    assert not geared(joint("shrink-fit", rated_torque_knm=900, diameter_mm=280)).check(check).described


def test_a_shrink_fit_aft_of_the_thrust_bearing_holds_thrust_and_torque_by_friction():
    result, friction = geared(joint("shrink-fit", **FIT)), SLIPS_AT / 0.14
    for name, torque, thrust, required in (
        ("thrust", peak(result, 2), "load.design_thrust", 1.3),
        ("failure", failure_torque(result, 2), "load.failure_force", 1.0),
    ):
        expected = friction / math.hypot(torque / 0.14, value(result, thrust))
        assert judged(result, f"shaft_line.connection_1.{name}") == (approx(expected), required)
    forward = geared(joint("shrink-fit", **FIT, carries_thrust=False))
    assert factor(forward, "shaft_line.connection_1.failure") == approx(SLIPS_AT / failure_torque(result, 2))


def test_ur_i3_forbids_a_key_that_the_finnish_swedish_rules_judge_by_its_rating():
    key = joint("key", "input shaft", rated_torque_knm=900, rated_amplitude_knm=300)
    assert polar(key).check("shaft_line.connection_1.key").status == "fail"
    assert judged(geared(key), "shaft_line.connection_1.ice") == (approx(900 / peak(geared(), 4)), 1.3)
    assert judged(geared(key), "shaft_line.connection_1.fatigue") == (
        approx(300 / amplitude(geared(), 4)),
        1.5,
    )


@pytest.mark.parametrize(
    ("shaft", "keys", "places", "status"),
    [
        ("input shaft", {}, {}, "pass"),
        ("intermediate shaft", {}, NO_PLACES, "incomplete"),
        ("intermediate shaft", {"carries_thrust": True}, {}, "fail"),
        ("intermediate shaft", {"carries_thrust": False}, NO_PLACES, "incomplete"),
        ("intermediate shaft", {"carries_thrust": False}, PLACES, "fail"),
        (
            "intermediate shaft",
            {"carries_thrust": False},
            PLACES | {"shaft_line.shafts.0.length_mm": 10_000},
            "pass",
        ),
    ],
)
def test_a_spline_needs_1_5_and_may_carry_only_torque(shaft, keys, places, status):
    result = polar(joint("spline", shaft, rated_torque_knm=900, **keys) | places)
    assert result.check("shaft_line.connection_1.place").status == status
    torque = peak(result, 4 if shaft == "input shaft" else 2)
    assert judged(result, "shaft_line.connection_1.ice") == (approx(900 / torque), 1.5)


def test_a_clutch_needs_1_3_at_rest_and_two_thirds_of_that_while_slipping():
    key = "shaft_line.shafts.3"
    bare = {f"{key}.{name}": None for name in ("diameter_mm", "notch", "material", "mesh_moment_percent")}
    result = polar(
        bare | {f"{key}.kind": "clutch", f"{key}.rated_torque_knm": 220, f"{key}.dynamic_torque_knm": 120}
    )
    assert judged(result, "shaft_line.shaft_4.ice") == (approx(220 / peak(result, 4)), 1.3)
    assert factor(result, "shaft_line.shaft_4.dynamic") == approx(120 / (2 / 3 * 1.3 * peak(result, 4)))


def test_an_elastic_coupling_follows_equations_69_to_75():
    permissible = {"repeated_knm": 90, "range_knm": 80, "vibratory_knm": 30}
    result = polar({f"{COUPLING}.permissible": permissible, f"{COUPLING}.rated_amplitude_knm": None})
    highest, swing = peak(result, 5), amplitude(result, 5)
    at_5e4, at_1e6 = (1 - math.log10(x) / math.log10(4 * value(result, "load.cycles")) for x in (5e4, 1e6))
    usages = {
        "ice": highest / (0.8 * 250),
        "repeated": highest * at_5e4 * 1.5 / 90,
        "vibratory": highest * at_1e6 * 1.5 / 30,
        "amplitude": swing * at_5e4 * 1.5 / 80,
        "range": 2 * swing * at_5e4 / 80,
    }
    assert {name: result.check(f"shaft_line.shaft_5.{name}").utilisation for name in usages} == approx(usages)
    assert "shaft_line.shaft_5.fatigue" not in {check.id for check in result.checks}


def test_plain_ratings_are_still_judged_and_what_they_leave_open_is_listed():
    result = polar()
    assert judged(result, "shaft_line.shaft_5.fatigue") == (approx(250 / amplitude(result, 5)), 1.5)
    assert judged(result, "shaft_line.gear_1.ice") == (approx(950 / peak(result, 2)), 1.5)
    for name in (
        "shaft_5.repeated",
        "gear_1.scuffing",
        "connections.gear_wheels",
        "bearings.aft",
        "bearings.life",
    ):
        assert not result.check(f"shaft_line.{name}").described


def gear(torque, swing=900, **factors):
    declared = {"tooth_root": 1.6, "pitting": 1.25, "scuffing": 1.3} | factors
    unrated = {f"{GEAR}.rated_torque_knm": None, f"{GEAR}.rated_amplitude_knm": None}
    return polar(
        unrated | {f"{GEAR}.calculation": {"peak_torque_knm": torque, "amplitude_knm": swing, **declared}}
    )


def test_a_gear_makers_factors_count_as_declared_if_they_are_for_enough_torque():
    result = gear(900)
    criteria = [judged(result, f"shaft_line.gear_1.{name}") for name in ("tooth_root", "pitting", "scuffing")]
    assert criteria == [(1.6, 1.5), (1.25, 1.2), (1.3, 1.2)]
    assert not [check for check in unmet(result) if "gear_1" in check]


def test_factors_for_too_little_torque_are_reduced_and_scuffing_must_be_worked_out_again():
    result = gear(0.81 * peak(polar(), 2))
    assert factor(result, "shaft_line.gear_1.tooth_root") == approx(1.6 * 0.81)
    assert factor(result, "shaft_line.gear_1.pitting") == approx(1.25 * 0.9)
    assert result.check("shaft_line.gear_1.scuffing").status == "incomplete"
    assert gear(400, scuffing=1.1).check("shaft_line.gear_1.scuffing").status == "fail"
    assert factor(gear(900, amplitude(result, 2) / 2), "shaft_line.gear_1.tooth_root") == approx(0.8)


def test_the_torque_of_a_failing_blade_reaches_gears_and_couplings_or_the_result_says_why_not():
    result = geared()
    assert factor(result, "shaft_line.gear_1.failure") == approx(950 / failure_torque(result, 2))
    assert factor(result, "shaft_line.shaft_5.failure") == approx(250 / failure_torque(result, 5))
    check = polar().check("shaft_line.gear_1.failure")
    assert (check.status, "only for the axial and bending" in check.notes[0]) == ("not_applicable", True)


def test_the_thrust_bearing_needs_only_1_under_ur_i3():
    result = polar()
    assert judged(result, "shaft_line.thrust_bearing.ice") == (
        approx(2400 / value(result, "load.design_thrust")),
        1,
    )


def test_ice_on_a_thrusters_hub_reaches_the_thrust_bearing():
    result = bracketed("thrust-bearing-t2a")
    impact = 1.3 * 34.5 * 0.4**0.5 * (8670 * 6**2) ** 0.333
    assert judged(result, "shaft_line.thrust_bearing.hub_impact") == (approx(2350 / impact), 1.3)
    assert (round(2350 / impact, 2), result.verdict) == (1.23, "fail")
    assert not pod({"thruster": None}).check("shaft_line.thrust_bearing.hub_impact").described


BEARINGS = {
    "shaft_line.bearings": [
        {"name": "stern tube", "kind": "plain", "place": "aft", "rated_load_kn": 1500},
        {"name": "forward", "kind": "rolling", "place": "second", "rated_load_kn": 700, "life_h": 39_000},
    ]
}


@pytest.mark.parametrize(("edition", "sideways"), [({}, True), (POLAR, False)])
def test_the_two_aft_bearings_hold_the_shaft_against_a_failing_blade(edition, sideways):
    result = geared(BEARINGS | PLACES, **edition)
    force = value(result, "load.failure_force")

    def reactions(moment, overhung):
        """Of a beam on three bearings, whose moment at the second is minus a quarter of that at the first."""
        third = moment / 4 / 5
        first, second = np.linalg.solve([[1, 1], [0, 4]], [overhung - third, -moment - 9 * third])
        return np.array([first, second])

    across = sideways * value(result, "load.failure_torque") / 1.2
    loads = np.hypot(reactions(force * 1.2, 0), reactions(across * 0.9, across))
    assert [step(result.check(f"shaft_line.bearing_{n}.failure"), "R") for n in (1, 2)] == approx(loads)
    assert factor(result, "shaft_line.bearing_2.failure") == approx(700 / loads[1])


def test_a_bearing_needs_its_place_and_a_rolling_one_40_000_hours():
    result = polar(BEARINGS | NO_PLACES)
    assert "shaft_line.bearing_places.aft_mm" in result.check("shaft_line.bearing_1.failure").missing
    assert (unmet(result)["shaft_line.bearing_2.life"], factor(result, "shaft_line.bearing_2.life")) == (
        "fail",
        0.975,
    )


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        (joint("spline", pressure_mpa=100), "connections[0].pressure_mpa"),
        (joint("shrink-fit", rated_torque_knm=900, length_mm=500), "connections[0].length_mm"),
        (joint("shrink-fit", pressure_mpa=100, hub_stress_mpa=150), "connections[0].hub_stress_mpa"),
        (joint("key", "no such shaft"), "connections.0.shaft"),
        ({f"{COUPLING}.dynamic_torque_knm": 100}, "shafts[4].dynamic_torque_knm"),
        ({"shaft_line.shafts.5.permissible.range_knm": 100}, "shafts[5].permissible"),
        ({"shaft_line.bearings": [{"name": "b", "kind": "plain", "life_h": 5e4}]}, "bearings[0].life_h"),
        (
            {"shaft_line.bearings": [{"name": "b", "kind": "plain", "rated_load_kn": 9}]},
            "bearings[0].rated_load_kn",
        ),
    ],
)
def test_keys_that_would_not_be_judged_are_refused(changes, place):
    with pytest.raises(InputError) as refusal:
        geared(changes)
    assert [fault.place for fault in refusal.value.faults] == [f"shaft_line.{place}"]
