"""The choice of method and each method's sum, against the regulation's 6.5.3.3 and 6.5.3.4."""

import math
import weakref

import pytest
from pytest import approx

from calcs import parse_design
from calcs.assessment import steps
from calcs.study import Study
from tests.calcs.designs import DUCTED, assessed, codes, step
from tests.calcs.shaft_line.designs import RESONANT, SMOOTH, amplitude, geared, peak, pod, unmet, value
from tests.support import example

POD_TORQUE = 3200 / (220 * math.pi / 30)
POD_INERTIA = 2600 * 4200 / 6800
DIESEL = {"installation.prime_mover": "diesel", "shaft_line.max_torque_percent": None}
STEADY = {"shaft_line.method": "frequency-domain"}


def resonant_at(rpm):
    return {"shaft_line.shafts.0.stiffness_nm_per_rad": POD_INERTIA * (4 * rpm * math.pi / 30) ** 2}


def method(assessment):
    return assessment.details["shaft_line"]["method"]


def test_both_examples_pass():
    assert unmet(geared()) == unmet(pod()) == {}
    assert (method(geared()), method(pod())) == ("time-domain", "estimate")


def test_a_design_without_these_blocks_keeps_its_verdict():
    result = assessed(DUCTED)
    behind = [check for check in result.checks if check.part in ("shaft_line", "fitting", "thruster")]
    assert [check.status for check in behind] == ["not_applicable"] * 3
    assert result.verdict == "pass"
    assert any("shaft line" in line.lower() for line in result.not_assessed)


@pytest.mark.parametrize(
    ("rpm", "lowest", "resonant"),
    [(263, None, True), (265, None, False), (90, None, True), (90, 100, False), (178, 200, True)],
)
def test_a_resonance_counts_in_the_operating_range_and_within_a_fifth_of_bollard(rpm, lowest, resonant):
    result = pod(resonant_at(rpm) | ({"shaft_line.min_speed_rpm": lowest} if lowest else {}))
    assert value(result, "shaft_line.frequency_1") == approx(4 * rpm / 60)
    assert value(result, "shaft_line.resonances") == resonant
    assert method(result) == ("time-domain" if resonant else "estimate")


def test_the_estimate_is_equation_6_28():
    result = pod()
    assert peak(result) == approx(1.5 * POD_TORQUE + value(result, "load.ice_torque") * 4200 / 6800)


def test_a_rigidly_coupled_diesel_adds_its_vibration_as_in_equation_6_27():
    result = pod(DIESEL | {"shaft_line.shafts.0.vibratory_torque_knm": 40})
    assert peak(result) == approx(0.75 * POD_TORQUE + 40 + value(result, "load.ice_torque") * 4200 / 6800)


def test_a_rigidly_coupled_diesel_cannot_pass_without_its_vibration():
    result = pod(DIESEL)
    for check in ("shaft_line.shaft_1.ice", "shaft_line.shaft_1.fatigue", "fitting.slip"):
        assert result.check(check).status == "incomplete"
        assert "shaft_line.harmonics" in result.check(check).missing


def test_the_estimate_reduces_torque_and_inertia_to_each_shafts_speed():
    stiff = {f"shaft_line.shafts.{index}.stiffness_nm_per_rad": 3e8 for index in range(5)}
    result = geared(SMOOTH | stiff)
    engine_side, generator = (310 + 66 + 66) * 3.589**2, 21 * 7.178**2
    whole = 2900 + 95 + 620 + generator + 26 * 3.589**2 + engine_side
    ice, speed = value(result, "load.ice_torque"), 209 * math.pi / 30
    assert method(result) == "estimate"
    assert peak(result, 5) == approx(((1.1 * 3580 + 400) / speed + ice * engine_side / whole) / 3.589)
    assert peak(result, 3) == approx((400 / speed + ice * generator / whole) / 7.178)


def test_an_electric_motor_must_declare_its_peak_torque():
    check = pod({"shaft_line.max_torque_percent": None}).check("shaft_line.shaft_1.ice")
    assert (check.status, check.missing) == ("incomplete", ("shaft_line.max_torque_percent",))


def test_a_declared_torque_never_lowers_the_default_of_table_6_10():
    assert value(pod({"shaft_line.max_torque_percent": 60}), "shaft_line.engine_torque") == approx(POD_TORQUE)


def test_the_estimate_is_refused_for_a_resonant_line():
    check = pod(RESONANT | {"shaft_line.method": "estimate"}).check("shaft_line.shaft_1.ice")
    assert check.status == "incomplete"
    assert "estimate is not allowed" in " ".join(check.notes)


def test_the_frequency_domain_is_equation_6_34_with_the_exact_response_of_two_masses():
    dashpots = {
        "shaft_line.masses.0.damping_nms_per_rad": 1e-6,
        "shaft_line.shafts.0.damping_nms_per_rad": 1e4,
    }
    result = pod(RESONANT | STEADY | dashpots | {"shaft_line.damping_percent": None})
    natural, share = math.sqrt(1e7 / POD_INERTIA), 4200 / 6800

    def response(omega):
        spring = 1e7 + 1e4j * omega
        return share * abs(spring / (spring - POD_INERTIA * omega**2))

    ice = value(result, "load.ice_torque") * (natural / 4 / (220 * math.pi / 30)) ** 0.17
    case_1 = 0.45 * share + 0.36 * response(natural) + 0.06 * response(2 * natural)
    assert peak(result) == approx(1.5 * POD_TORQUE + ice * case_1, rel=1e-3)


def test_the_frequency_domain_lies_above_the_time_domain_at_a_resonance():
    assert peak(pod(RESONANT | STEADY)) > peak(pod(RESONANT)) > 2 * peak(pod())


def test_the_time_domain_runs_at_mcr_bollard_resonance_and_105_percent():
    line = pod(DIESEL | resonant_at(150)).details["shaft_line"]
    assert len(line["time_domain"]) == 4
    for case in line["time_domain"]:
        assert {220, 187, 150, 231} <= set(case["speed_rpm"])
        assert max(case["speed_rpm"]) == 231


def test_the_design_torque_is_the_highest_point_of_the_plotted_curves():
    result = geared()
    line = result.details["shaft_line"]
    for column, shaft in enumerate(line["shown"]):
        highest = max(max(case["peak_knm"][column]) for case in line["time_domain"])
        assert peak(result, shaft + 1) == approx(highest, rel=1e-3)
    assert max(line["history"]["torque_knm"][0]) == approx(peak(result), rel=1e-3)


def test_a_declared_vibration_is_added_to_the_simulated_torque():
    plain, shaken = pod(RESONANT), pod(RESONANT | {"shaft_line.shafts.0.vibratory_torque_knm": 25})
    assert (peak(shaken) - peak(plain), amplitude(shaken) - amplitude(plain)) == approx((25, 25))


@pytest.mark.parametrize(("ice_class", "revolutions"), [("IA Super", 3.5), ("IC", 2)])
def test_a_milling_sequence_lasts_twice_the_ice_thickness(ice_class, revolutions):
    assert value(pod(ice_class=ice_class), "shaft_line.milling_revolutions") == revolutions


@pytest.mark.parametrize("changes", [{}, RESONANT, RESONANT | STEADY])
def test_seven_blades_are_outside_the_tables(changes):
    check = pod({"propeller.blades": 7} | changes).check("shaft_line.shaft_1.ice")
    assert check.status == "incomplete"
    assert "3 to 6 blades only" in " ".join(check.notes)


def test_a_branched_line_must_say_where_the_power_enters():
    result = geared({"shaft_line.harmonics": None, "shaft_line.cylinders": None})
    assert "drive_percent" in result.check("shaft_line.shaft_1.ice").missing[0]
    assert "shaft_line.frequency_1" in result.values


def test_a_finished_study_is_freed_without_the_cycle_collector():
    study = steps.run(Study(parse_design(example("thruster-fp-ia-super")), fe=False), steps.CHECKS)
    assert study.deferred_details
    alive = weakref.ref(study)
    del study
    assert alive() is None


def test_a_model_too_large_to_simulate_is_incomplete(monkeypatch):
    monkeypatch.setattr("calcs.shaft_line.time_sweep.GREATEST_EFFORT", 1)
    check = pod(resonant_at(171)).check("shaft_line.shaft_1.ice")
    assert check.status == "incomplete"
    assert "too large" in " ".join(check.notes)


def test_a_stall_and_a_higher_simulated_torque_are_pointed_out():
    assert {"engine-stalls", "time-domain-higher"} <= codes(pod())
    assert codes(geared()) == set()


def test_the_warning_is_serious_where_the_simulation_would_fail_a_check():
    result = pod({"fitting.push_up.length_mm": 3})
    assert result.check("fitting.slip").status == "pass"
    assert [warning.level for warning in result.warnings if "slip" in warning.text] == ["serious"]


def test_the_warning_is_serious_where_the_simulated_amplitude_would_fail_in_fatigue():
    notch = {
        "shaft_line.shafts.0.notch.stress_concentration": 3,
        "shaft_line.shafts.0.bending_concentration": 3,
    }
    result = pod({"shaft_line.shafts.0.diameter_mm": 330} | notch)
    assert result.check("shaft_line.shaft_1.fatigue").status == "pass"
    assert [warning.level for warning in result.warnings if "shaft, fatigue" in warning.text] == ["serious"]


def test_the_working_names_the_run_and_adds_the_generators_torque():
    coupling = geared().values["shaft_line.shaft_5.peak_torque"]
    assert step(coupling, "Q_off") == approx(400 / (209 * math.pi / 30) / 3.589)
    assert coupling.value == approx(step(coupling, "Q_hi") + step(coupling, "Q_off"))
    assert [row[0] for row in coupling.tables[0].rows] == ["1", "2", "3", "4"]
