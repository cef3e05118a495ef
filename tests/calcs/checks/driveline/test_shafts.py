"""Shafts and the cone under both texts, against sums by hand in SI units."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from calcs import InputError, assess, parse_design
from tests.calcs.designs import codes, step
from tests.calcs.shaft_line.designs import (
    amplitude,
    bracketed,
    factor,
    geared,
    peak,
    pod,
    polar,
    unmet,
    value,
)
from tests.support import case, example

SHAFT_1, SHAFT_2, SHAFT_3 = (f"shaft_line.shaft_{number}" for number in (1, 2, 3))
PLACES = "shaft_line.bearing_places"


def modulus(outer, inner=0.0):
    """In bending. That in torsion is twice as great."""
    return math.pi * (outer**4 - inner**4) / (32 * outer)


def area(outer, inner=0.0):
    return math.pi * (outer**2 - inner**2) / 4


def von_mises(moment, force, torque, outer, inner=0.0):
    """In MPa, from kNm, kN and m."""
    normal = moment / modulus(outer, inner) + force / area(outer, inner)
    return math.hypot(normal, math.sqrt(3) * torque / (2 * modulus(outer, inner))) / 1e3


def test_the_torque_at_blade_failure_comes_from_the_roots_pitch_angle():
    result = bracketed("pins-45")
    torque = value(result, "load.failure_force") * math.sin(math.atan(3.287 / (2 * math.pi * 0.603))) * 1.2
    assert value(result, "load.failure_torque") == approx(torque)
    engine_side = 95 + 620 + 21 * 7.178**2 + (26 + 310 + 66 + 66) * 3.589**2
    engine = 1.1 * 3580 / (209 * math.pi / 30)
    expected = engine + torque * engine_side / (engine_side + 2900)
    assert value(result, f"{SHAFT_1}.failure_torque") == approx(expected)


def test_under_ice_the_propeller_shaft_takes_torque_bending_and_thrust_together():
    result = bracketed("combined-ice-bending")
    moment = value(result, "load.forward_force") * 0.4 * 4.2
    stress = von_mises(moment, value(result, "load.design_thrust"), peak(result), 0.433)
    assert factor(result, f"{SHAFT_1}.ice") == approx(450 / stress) == approx(1.21, abs=0.005)
    assert unmet(result) == {f"{SHAFT_1}.ice": "fail"}


def test_the_plotted_limit_is_the_torque_that_uses_up_the_combined_check():
    result = pod()
    limit = result.details["shaft_line"]["shafts"][0]["limit_knm"]
    moment, thrust = value(result, "load.backward_force") * 1.28, value(result, "load.design_thrust")
    assert von_mises(moment, thrust, limit, 0.42) == approx(600 / 1.3)


def test_a_short_first_element_does_not_hide_the_propeller_shaft():
    result = bracketed("split-propeller-shaft")
    force = value(result, "load.failure_force")
    expected = 450 / von_mises(force * 1.28, force, 0, 0.26)
    assert factor(result, f"{SHAFT_2}.failure") == approx(expected) == approx(0.26, abs=0.005)


def test_a_failing_blade_also_twists_the_shafts():
    result = geared()
    force, angle = value(result, "load.failure_force"), math.atan(3.287 / (2 * math.pi * 0.603))
    moment = force * math.hypot(1.2 * math.cos(angle), 0.9 * math.sin(angle))
    for shaft, share, diameter in ((SHAFT_1, 1, 0.37), (SHAFT_2, 0.25 * (8.8 - 5.8) / 4, 0.27)):
        torque = value(result, f"{shaft}.failure_torque")
        stress = von_mises(share * moment, force * math.cos(angle), torque, diameter, 0.11)
        assert factor(result, f"{shaft}.failure") == approx(450 / stress)
    torque = value(result, "shaft_line.shaft_4.failure_torque")
    assert factor(result, "shaft_line.shaft_4.failure") == approx(
        550 / von_mises(0.3 * torque, 0, torque, 0.18)
    )


@pytest.mark.parametrize(
    ("changes", "share"),
    [
        ({"shaft_line.shafts.0.length_mm": 900}, 1),
        ({"shaft_line.shafts.0.length_mm": 3000}, 0.625),
        ({"shaft_line.shafts.0.length_mm": 5000}, 0.25),
        ({"shaft_line.shafts.0.length_mm": 8000}, 0.0625),
        ({"shaft_line.shafts.0.length_mm": 9500}, 0),
        ({"shaft_line.shafts.0.length_mm": 9500, f"{PLACES}.third_mm": None}, 0.25),
        ({"shaft_line.shafts.1.bending_percent": 7}, 0.07),
        ({"shaft_line.shafts.1.bending_percent": 7, "shaft_line.shafts.0.length_mm": 900}, 1),
        ({"shaft_line.shafts.0.length_mm": 5000, PLACES: None}, 1),
        ({"shaft_line.shafts.0.length_mm": 5100, PLACES: None}, 0.25),
    ],
)
def test_the_moment_falls_from_bearing_to_bearing_as_in_6_5_2_1(changes, share):
    assert step(polar(changes).check(f"{SHAFT_2}.failure"), "k_M") == approx(share)


def test_a_pass_that_rests_on_assumed_bearings_is_pointed_out():
    result = bracketed("pins-45")
    check = result.check(f"{SHAFT_2}.failure")
    assert step(check, "x") == approx(1e3 * 200e9 / 2.6 * math.pi * (0.37**4 - 0.11**4) / 32 / 25e6)
    assert check.status == "pass"
    [warning] = [each for each in result.warnings if each.code == "bearing-places-assumed"]
    assert warning.level == "serious"
    assert "Intermediate shaft, blade failure" in warning.text
    assert "Intermediate flange bolts, blade failure" in warning.text
    assert "bearing-places-assumed" not in codes(pod())


def test_an_unknown_overhang_that_would_decide_is_pointed_out_too():
    result = bracketed("combined-ice-bending")
    [warning] = [each for each in result.warnings if each.code == "bearing-places-assumed"]
    assert result.check(f"{SHAFT_1}.failure").status == "pass"
    assert "Propeller shaft, blade failure" in warning.text


def test_without_the_bearings_places_a_long_propeller_shaft_is_bent_up_to_its_coupling():
    design = example("shaft-line-fp-pc6", {PLACES: None})
    line = design["shaft_line"]
    line["masses"].append({"name": "step", "inertia_kgm2": 50})
    thin = {"name": "thin part", "between": ["step", "shaft flange"], "diameter_mm": 300}
    line["shafts"].append(line["shafts"][0] | thin)
    line["shafts"][0]["between"] = ["propeller", "step"]
    result = assess(design, fe=False)
    needed = 160 * (value(result, "load.failure_force") * 3.2 / 500) ** (1 / 3)
    assert factor(result, "shaft_line.shaft_6.failure") == approx((300 / needed) ** 3)
    assert unmet(result)["shaft_line.shaft_6.failure"] == "fail"
    assert step(result.check(f"{SHAFT_2}.failure"), "k_M") == 0.25


def test_ur_i3_names_the_parts_that_the_torque_of_a_failing_blade_overloads():
    result = bracketed("table-15")
    [warning] = [each for each in result.warnings if each.code == "failure-torque-exceeds"]
    rated = case("table-15")["shaft_line"]["gears"][0]["rated_torque_knm"]
    assert f"gear, {value(result, f'{SHAFT_2}.failure_torque'):.0f} against {rated} kNm." in warning.text
    assert "failure-torque-exceeds" not in codes(polar())


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({PLACES: None, "shaft_line.shafts.1.bending_percent": 5}, "bearing_places"),
        ({f"{PLACES}.aft_mm": 6000}, "aft_mm"),
        ({"shaft_line.barred_ranges": [{"from_rpm": 90, "to_rpm": 80}]}, "from_rpm"),
        ({"shaft_line.shafts.3.mesh_moment_percent": 20}, "mesh_moment_percent"),
    ],
)
def test_contradictions_are_refused(changes, place):
    with pytest.raises(InputError, match=place):
        parse_design(example("shaft-line-fp-pc6", changes))


def test_baltic_fatigue_adds_bending_and_thrust_to_half_the_torques_range():
    result = pod()
    check, force = result.check(f"{SHAFT_1}.fatigue"), value(result, "load.backward_force")
    weight = (1 + 0.8 * 1.0) / (1 + 0.8 * 0.5)
    stress = von_mises(weight * force * 1.28, weight * 1.1 * force, amplitude(result), 0.42)
    assert step(check, "σ_a") == approx(stress / math.sqrt(3))
    assert step(check, "σ_m") == approx(von_mises(0, 0, peak(result) - amplitude(result), 0.42))
    assert step(check, "N") == approx(4 * value(result, "load.cycles"))


def test_the_cone_is_a_shaft_at_its_large_end():
    result = bracketed("cone-300")
    force = value(result, "load.failure_force")
    expected = 600 / von_mises(force * 1.28, force, 0, 0.3 + 0.76 / 40)
    assert factor(result, "fitting.cone.failure") == approx(expected) == approx(0.63, abs=0.005)
    assert result.verdict == "fail"


def test_without_a_shaft_line_the_cone_needs_a_material_of_its_own():
    assert not bracketed("cone-300", {"shaft_line": None}).check("fitting.cone.failure").described
    steel = {"kind": "forged-steel", "yield_mpa": 600, "tensile_mpa": 800}
    for rules in ({}, {"rules": "ur-i3-2023", "ice_class": "PC6"}):
        result = bracketed("cone-300", {"shaft_line": None, "fitting.cone.material": steel} | rules)
        assert factor(result, "fitting.cone.failure") == approx(0.63, abs=0.02)
        for name in ("ice", "fatigue"):
            assert result.check(f"fitting.cone.{name}").missing == ("shaft_line",)


def test_the_polar_example_passes_on_the_text_alone():
    result = polar()
    assert unmet(result) == {}
    own = [check for check in result.checks if check.id.startswith(("shaft_line.shaft_", "fitting.cone"))]
    assert all(check.source.clause and check.source.provenance != "unverified" for check in own)


def test_equations_65_to_67_ask_for_the_diameter_at_which_the_checks_are_just_met():
    result = polar({"shaft_line.shafts.0.bore_mm": 150, "fitting.cone.bore_mm": 0})
    force, torque = value(result, "load.failure_force"), peak(result)

    def asked(constant, load, diameter=420):
        return constant * (load / (500 * (1 - 150**4 / diameter**4))) ** (1 / 3)

    assert asked(160, force * 3.2 * factor(result, f"{SHAFT_1}.failure")) == approx(420)
    assert asked(210, torque * factor(result, f"{SHAFT_1}.ice")) == approx(420)
    assert asked(210, torque * factor(result, f"{SHAFT_1}.notch") * 1.5) == approx(420)
    assert [result.check(f"{SHAFT_1}.{name}").required for name in ("failure", "ice", "notch")] == [1, 1.5, 1]
    required = value(result, f"{SHAFT_1}.required_diameter")
    assert asked(160, force * 3.2, required) == approx(required)
    assert value(result, f"{SHAFT_2}.required_diameter") == approx(
        210 * (peak(result, 2) * 1.5 / 450) ** (1 / 3)
    )


def test_a_polar_shaft_may_not_yield_at_its_notch():
    result = bracketed("notched-shaft")
    expected = 450 * (1 - (110 / 270) ** 4) * (270 / 210) ** 3 / (2 * peak(result, 2))
    # The exact constant is 206.6, which would give 0.88. The rule prints 210.
    assert factor(result, f"{SHAFT_2}.notch") == approx(expected) == approx(0.84, abs=0.005)
    assert [result.check(f"{SHAFT_2}.{name}").status for name in ("ice", "notch")] == ["pass", "fail"]


def test_a_gears_shaft_combines_bending_and_torsion():
    result = polar()
    exact = 550 / von_mises(0.3 * peak(result, 3), 0, peak(result, 3), 0.19)
    assert factor(result, f"{SHAFT_3}.ice") == approx(exact * (206.63 / 210) ** 3, rel=1e-3)
    unknown = polar({"shaft_line.shafts.2.mesh_moment_percent": None})
    assert not unknown.check(f"{SHAFT_3}.mesh").described
    assert unmet(unknown) == {}
    for name in ("notch", "fatigue"):
        assert factor(result, f"{SHAFT_3}.{name}") < factor(unknown, f"{SHAFT_3}.{name}")


@pytest.mark.parametrize("vibration", [0, 150])
def test_polar_fatigue_is_a_miner_sum_on_the_diagram_of_6_5_2_4(vibration):
    result = polar(
        {
            "shaft_line.shafts.1.vibratory_torque_knm": vibration,
            "shaft_line.shafts.1.notch.stress_concentration": 2.5,
        }
    )
    shear = 1e-3 / (2 * modulus(0.33))
    mean = shear * (peak(result, 2) - amplitude(result, 2))
    notch = 1 + 500 / 2500 * (0.8 + math.log10(1.6)) + 0.8 * 1.5
    size, for_mean = 1 - 0.12 * math.log(330 / 25), 1 - math.sqrt(3) * mean / 700
    strength = (0.436 * 450 + 77) / math.sqrt(3) * size * for_mean / notch
    low, high = 450 / math.sqrt(3) / 1.25, strength / 1.6
    slopes = math.log(300) / math.log(low / high), math.log(1e9 / 3e6) / math.log(1.8 / 1.6)
    cycles = np.diff((4 * value(result, "load.cycles")) ** (np.arange(1, 11) / 10), prepend=0)
    stresses = shear * (vibration + (amplitude(result, 2) - vibration) * np.linspace(1, 0.1, 10))

    def damage(scale):
        over = scale * stresses / high
        return np.sum(cycles / 3e6 * over ** np.where(over > 1, *slopes))

    check = result.check(f"{SHAFT_2}.fatigue")
    assert (check.safety_factor, check.required) == approx((brentq(lambda s: damage(s) - 1, 0.1, 5), 1))


def test_polar_fatigue_adds_the_vibration_that_the_estimate_leaves_out():
    result = pod({"shaft_line.shafts.0.vibratory_torque_knm": 400}, rules="ur-i3-2023", ice_class="PC7")
    check, ice = result.check(f"{SHAFT_1}.fatigue"), value(result, "load.ice_torque") * 4200 / 6800
    shear = 1e-3 / (2 * modulus(0.42))
    assert (step(check, "τ_a"), step(check, "τ_vib")) == approx((shear * (ice / 2 + 400), shear * 400))
    [warning] = [each for each in result.warnings if each.code == "time-domain-higher"]
    assert warning.level == "serious"


def test_no_amplitude_may_exceed_the_upper_knee():
    smooth = {"stress_concentration": 1, "sensitivity": 0, "roughness_um": 0.1}
    result = polar({"shaft_line.shafts.1.notch": smooth, "shaft_line.shafts.1.material.yield_mpa": 200})
    shear = 1e-3 * amplitude(result, 2) / (2 * modulus(0.33))
    assert factor(result, f"{SHAFT_2}.fatigue") == approx(200 / math.sqrt(3) / 1.25 / shear)


def test_fatigue_is_waived_below_the_strength_at_1e8_cycles():
    assert [polar().check(f"{shaft}.fatigue").status for shaft in (SHAFT_1, SHAFT_2)] == ["exempt", "pass"]


def test_a_lower_declared_fatigue_strength_replaces_equation_68():
    check = polar({"shaft_line.shafts.1.material.fatigue_1e7_mpa": 200}).check(f"{SHAFT_2}.fatigue")
    assert step(check, "τ_F") == approx(200 / math.sqrt(3))


@pytest.mark.parametrize(("inertia", "warned"), [(30_000, True), (3_000, False)])
def test_a_heavy_mass_at_the_engines_free_end_is_pointed_out(inertia, warned):
    design = case("tanker-8m-ic", {"rules": "ur-i3-2023", "ice_class": "PC7", "shaft_line.min_speed_rpm": 70})
    design["shaft_line"]["masses"].append({"name": "tuning wheel", "inertia_kgm2": inertia})
    nose = {"name": "nose", "between": ["engine", "tuning wheel"], "stiffness_nm_per_rad": 2e9}
    design["shaft_line"]["shafts"].append(nose)
    assert ("free-end-inertia" in codes(assess(design, fe=False))) == warned
