"""Shafts, flanges, rated parts and the fitting, against sums by hand in SI units."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from tests.calcs.shaft_line.designs import amplitude, geared, peak, pod, polar, unmet, value
from tests.support import example

GEARS = example("shaft-line-cp-ia")["shaft_line"]["gears"]


def factor(result, check_id):
    return result.check(check_id).safety_factor


def given(item, symbol):
    return next(each.value for line in item.steps for each in line.inputs if each.symbol == symbol)


def polar_modulus(outer, inner=0.0):
    return math.pi * (outer**4 - inner**4) / (16 * outer)


def area(outer, inner=0.0):
    return math.pi * (outer**2 - inner**2) / 4


def test_the_required_factors_are_those_of_6_6_4():
    checks = [geared().check(f"shaft_line.shaft_1.{case}") for case in ("ice", "fatigue", "failure")]
    assert [check.required for check in checks] == [1.3, 1.5, 1.0]
    assert [check.source.clause for check in checks] == ["6.6.4", "6.6.4", "6.6.4.1"]


def test_fitted_bolts_carry_torque_in_shear_and_thrust_and_bending_in_tension():
    result, bolts = geared({"shaft_line.bearing_places": None}), 10 * area(0.042)
    moment = 0.25 * 1.2 * max(value(result, "load.backward_force"), value(result, "load.forward_force"))
    shear = 1e3 * peak(result, 2) / 0.26 / bolts
    tension = 1e3 * (value(result, "load.design_thrust") + 8 * moment / (3 * 0.52)) / bolts
    assert factor(result, "shaft_line.flange_1.ice") == approx(640e6 / math.sqrt(tension**2 + 3 * shear**2))


def test_rated_parts_are_judged_at_their_own_shafts():
    result = geared()
    assert factor(result, "shaft_line.shaft_5.ice") == approx(250 / peak(result, 5))
    assert factor(result, "shaft_line.gear_1.fatigue") == approx(900 / amplitude(result, 2))
    assert factor(result, "shaft_line.gear_2.ice") == approx(22 / peak(result, 3))
    for case, load in (("ice", "load.design_thrust"), ("failure", "load.failure_force")):
        assert factor(result, f"shaft_line.thrust_bearing.{case}") == approx(2400 / value(result, load))


@pytest.mark.parametrize(
    ("key", "weak", "check_id"),
    [
        ("shaft_line.shafts.1.diameter_mm", 200, "shaft_line.shaft_2.ice"),
        ("shaft_line.shafts.0.diameter_mm", 300, "shaft_line.shaft_1.failure"),
        ("shaft_line.shafts.3.diameter_mm", 130, "shaft_line.shaft_4.fatigue"),
        ("shaft_line.shafts.4.rated_amplitude_knm", 150, "shaft_line.shaft_5.fatigue"),
        ("shaft_line.gears.0.rated_torque_knm", 500, "shaft_line.gear_1.ice"),
        ("shaft_line.flanges.0.diameter_mm", 25, "shaft_line.flange_1.ice"),
        ("shaft_line.thrust_bearing.rated_thrust_kn", 1400, "shaft_line.thrust_bearing.ice"),
        ("fitting.bolts.preload_kn", 150, "fitting.bolts.separation"),
        ("fitting.pins.diameter_mm", 30, "fitting.pins.ice"),
        ("fitting.boss.bore_mm", 885, "fitting.boss.failure"),
    ],
)
def test_a_weak_part_fails_and_a_part_left_open_is_incomplete(key, weak, check_id):
    assert geared({key: weak}).check(check_id).status == "fail"
    check = geared({key: None}).check(check_id)
    assert (check.status, check.missing) == ("incomplete", (key,))


@pytest.mark.parametrize(("kept", "unrated"), [(0, "generator coupling"), (1, "input shaft")])
def test_every_change_of_speed_needs_a_rated_gear(kept, unrated):
    result = geared({"shaft_line.gears": [GEARS[kept]]})
    assert unmet(result) == {"shaft_line.gear_2.ice": "incomplete"}
    assert unrated in result.check("shaft_line.gear_2.ice").title


def test_one_gear_does_not_stand_for_two_changes_of_speed_in_series():
    z_drive = {"shaft_line.masses.5.speed_ratio": 6}
    upper = {"name": "upper gear", "shaft": "main coupling", "rated_torque_knm": 50}
    gears = example("shaft-line-fp-pc6")["shaft_line"]["gears"]
    for declared, left in ((gears, ["main coupling"]), ([upper], ["input shaft"]), ([*gears, upper], [])):
        checks = polar(z_drive | {"shaft_line.gears": declared}).checks
        listed = [
            check.title for check in checks if check.title.startswith("Gear at") and not check.described
        ]
        assert listed == [f"Gear at {name}" for name in left]


def test_the_worst_bolt_of_a_tipping_flange():
    result = geared()
    force = 1e3 * value(result, "load.failure_force")
    levers = 0.37 * (1 + np.cos(2 * np.pi * np.arange(14) / 14))
    worst = force * 1.2 * levers.max() / (levers**2).sum() + force / 14
    assert factor(result, "fitting.bolts.failure") == approx(800e6 * area(0.052) / worst)


def test_pins_carry_the_torque_or_else_friction_must():
    result = geared()
    shear = 1e3 * peak(result) / 0.28 / (4 * area(0.05))
    assert factor(result, "fitting.pins.ice") == approx(700e6 / (math.sqrt(3) * shear))
    clamp = 14 * 950 - value(result, "load.design_thrust")
    assert factor(geared({"fitting.pins": None}), "fitting.slip") == approx(
        0.13 * clamp * 0.37 / peak(result)
    )


def test_the_contact_pressure_closes_the_interference_of_two_thick_cylinders():
    result = pod({"fitting.boss.material": {"grade": "CU3"}, "fitting.cone.bore_mm": 120})
    working = result.values["fitting.contact_pressure"]
    used = {each.symbol: each.value for each in working.quantity.inputs}

    def growth(part, inner, outer, inside, outside):
        """Lamé's radial displacement at the cone, in mm."""
        mean = (inside * inner**2 - outside * outer**2) / (outer**2 - inner**2)
        spread = (inside - outside) * inner**2 * outer**2 / (outer**2 - inner**2)
        modulus, poisson = (used[f"{symbol}_{part}"] for symbol in "Eν")
        return ((1 - poisson) * mean * 200 + (1 + poisson) * spread / 200) / modulus

    gap = growth("b", 200, 370, working.value, 0) - growth("s", 60, 200, 0, working.value)
    assert 2 * gap == approx(10 / 20 + (17.5e-6 - 12e-6) * 20 * 400)


def test_a_keyless_fit_slips_when_torque_thrust_and_wedge_use_up_its_friction():
    result = pod()
    normal = 1e3 * value(result, "fitting.contact_pressure") * math.pi * 0.4 * 0.76
    around, thrust = peak(result) / 0.2, value(result, "load.design_thrust")
    slips_at = brentq(lambda s: math.hypot(s * around, s * thrust + normal / 40) - 0.15 * normal, 0, 100)
    assert factor(result, "fitting.slip") == approx(0.15 * normal / around)
    assert factor(result, "fitting.thrust") == approx(slips_at)


def test_a_fit_that_the_cold_loosens_altogether_fails():
    loose = {"fitting.push_up.length_mm": 0.2, "fitting.push_up.temperature_degc": 50}
    assert unmet(pod(loose)) == dict.fromkeys(("fitting.slip", "fitting.thrust", "fitting.failure"), "fail")


def test_too_much_push_up_yields_the_boss():
    assert pod({"fitting.push_up.length_mm": 25}).check("fitting.boss.ice").status == "fail"


def test_a_hollow_shaft_is_not_taken_to_end_in_a_solid_cone():
    check = pod({"shaft_line.shafts.0.bore_mm": 100}).check("fitting.slip")
    assert (check.status, check.missing) == ("incomplete", ("fitting.cone.bore_mm",))


def test_a_fitting_needs_the_shaft_line_for_its_torque():
    result = pod({"shaft_line": None})
    assert result.check("fitting.slip").missing == ("shaft_line",)
    assert result.check("fitting.failure").status == "pass"


def test_the_polar_rules_ask_twice_the_torque_of_a_fit_and_forbid_keys():
    polar, keyed = (
        {"rules": "ur-i3-2023", "ice_class": "PC7"},
        {"fitting.kind": "keyed", "fitting.push_up": None},
    )
    assert (pod().check("fitting.slip").required, pod(**polar).check("fitting.slip").required) == (1.3, 2)
    assert pod(keyed, **polar).check("fitting.key").status == "fail"
    assert pod(keyed).check("fitting.key").status == "incomplete"
