"""Where UR I3 5.6 differs from the Finnish-Swedish rules, and what a barred speed range does under each."""

import math

import pytest
from pytest import approx

from calcs.editions.driveline import FSICR_2021, UR_I3_2023
from tests.calcs.designs import step
from tests.calcs.shaft_line.designs import amplitude, bracketed, peak, pod, value

POLAR = {"rules": "ur-i3-2023", "ice_class": "PC7"}
BALTIC = {"rules": "fsicr-2021", "ice_class": "IA"}
ESTIMATE = {"shaft_line.method": "estimate"}


def resonant_at(rpm, changes):
    """A fixed pitch diesel of 220 rpm, whose bollard speed is 187 rpm."""
    stiffness = 2600 * 4200 / 6800 * (4 * rpm * math.pi / 30) ** 2
    return bracketed("resonance-window", {"shaft_line.shafts.0.stiffness_nm_per_rad": stiffness} | changes)


def barred(low, high):
    return {"shaft_line.barred_ranges": [{"from_rpm": low, "to_rpm": high}]}


def method(result):
    return result.details["shaft_line"]["method"]


def first_speeds(result):
    return {speed for case in result.details["shaft_line"]["time_domain"] for speed in case["speed_rpm"]}


def test_the_window_is_a_fifth_of_the_nominal_speed_either_side_of_bollard():
    result = bracketed("resonance-window")
    assert result.details["shaft_line"]["resonance_range_rpm"] == approx([0.65 * 220, 1.05 * 220])
    assert (value(result, "shaft_line.resonances"), method(result)) == (1, "time-domain")
    assert peak(result) == approx(722, abs=1)
    assert bracketed("resonance-window", ESTIMATE).check("shaft_line.shaft_1.ice").status == "incomplete"
    assert value(bracketed("resonance-window", BALTIC), "shaft_line.resonances") == 0


def test_the_sweeps_reach_the_windows_lower_end():
    result = resonant_at(145, {"shaft_line.min_speed_rpm": 170})
    assert result.details["shaft_line"]["frequency_domain"]["speed_rpm"][0] == 143
    assert {145, 159.5} <= first_speeds(result)


def test_a_resonance_below_the_window_is_simulated_unless_the_estimate_is_asked_for():
    result = resonant_at(120, {})
    assert (value(result, "shaft_line.resonances"), method(result)) == (0, "time-domain")
    assert {220, 187, 132, 231} <= first_speeds(result)
    estimated = resonant_at(120, ESTIMATE)
    engine = 0.75 * 3200 / (220 * math.pi / 30)
    assert peak(estimated) == approx(engine + 10 + value(estimated, "load.ice_torque") * 4200 / 6800)


def test_table_10_differs_from_table_6_12_in_three_amplitudes():
    differing = {
        (blades, number): polar.first
        for blades, cases in UR_I3_2023.blade_orders.items()
        for number, (polar, baltic) in enumerate(zip(cases, FSICR_2021.blade_orders[blades], strict=True), 1)
        if polar != baltic
    }
    assert differing == {(3, 1): 0.375, (4, 3): 0.251, (6, 1): 0.375}


def test_every_rigidly_coupled_diesel_adds_its_vibration_to_the_estimate():
    engine = {
        "installation.prime_mover": "diesel",
        "shaft_line.max_torque_percent": None,
        "shaft_line.min_speed_rpm": 180,
        "shaft_line.masses.0.damping_nms_per_rad": 1,
        "shaft_line.cylinders": [{"mass": "motor", "firing_angle_deg": 0}],
    }
    two, four = (pod(engine | {"shaft_line.harmonics": [{"order": n, "torque_knm": 20}]}) for n in (1, 0.5))
    ice = value(four, "load.ice_torque") * 4200 / 6800
    smooth = 0.75 * 3200 / (220 * math.pi / 30) + ice
    # Far below the mode, the shaft passes on the propeller's share of the inertia.
    assert [peak(two) - smooth, peak(four) - smooth] == approx([20 * 2600 / 6800] * 2, rel=0.02)
    assert amplitude(four) - ice / 2 == approx(20 * 2600 / 6800, rel=0.02)


@pytest.mark.parametrize(("rpm", "counts"), [(120, 0), (155, 1)])
def test_a_barred_resonance_counts_only_near_the_bollard_speed(rpm, counts):
    result = resonant_at(rpm, BALTIC | barred(rpm - 12, rpm + 12))
    assert value(result, "shaft_line.resonances") == counts
    assert method(result) == ("time-domain" if counts else "estimate")


@pytest.mark.parametrize(("rules", "required"), [(BALTIC, 120), (POLAR, 132)])
def test_no_barred_range_removes_the_runs_that_the_rule_asks_for(rules, required):
    speeds = first_speeds(resonant_at(120, rules | barred(100, 300)))
    assert {speed for speed in speeds if 100 <= speed <= 187} == {100, required, 187}
    assert 220 in speeds


def test_a_tanker_may_bar_the_resonance_of_its_engine():
    free, result = bracketed("tanker-8m-ic"), bracketed("tanker-8m-ic", barred(43, 58))
    assert 43 < value(result, "shaft_line.frequency_1") * 60 / 6 < 58
    assert [each.check("shaft_line.shaft_2.ice").status for each in (free, result)] == ["fail", "pass"]
    assert not [speed for speed in first_speeds(result) if 43 < speed < 58]
    assert {43, 58} <= first_speeds(result)


def test_the_engines_vibration_at_working_speeds_is_in_every_cycle_of_polar_fatigue():
    result = bracketed("tanker-8m-ic", POLAR)
    speed, natural = 6 * 0.85 * 85 / 60, value(result, "shaft_line.frequency_1")
    undamped = 6 * 75 * 115_900 / 220_900 / ((speed / natural) ** 2 - 1)
    assert step(result.check("shaft_line.shaft_2.fatigue"), "Q_vib") == approx(undamped, rel=0.03)
