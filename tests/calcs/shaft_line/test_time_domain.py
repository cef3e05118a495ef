from dataclasses import replace

import numpy as np
import pytest

from benchmarks.milling_reference import extremes, geared_diesel
from calcs.shaft_line.excitation import Impacts, Milling
from calcs.shaft_line.model import Inertia, MassElastic, Spring
from calcs.shaft_line.plant import Plant
from calcs.shaft_line.run import Run
from calcs.shaft_line.time_domain import simulate

CASES = [Impacts(0.75, 90), Impacts(1.0, 135), Impacts(0.5, 45, 2), Impacts(0.5, 45)]
RPM = np.pi / 30


def coasting(masses, springs):
    """No prime mover and no water, so that only the ice acts."""
    shares = (*[0.0] * (len(masses) - 1), 1.0)
    return Plant(MassElastic(masses, springs), shares, ((0, 0),), 1.0, 0.0, 0.0)


def oscillator_response(time, omega, pulses):
    """Exact solution of x'' + ω²x = ω²·f from rest, for pieces f = (a + b·τ)·sin(ν·τ), τ = t − start."""

    def integral(a, b, rate, tau):  # of (a + b·τ)·exp(i·rate·τ)
        if abs(rate) < 1e-9:
            return a * tau + b * tau**2 / 2
        return np.exp(1j * rate * tau) * ((a + b * tau) / (1j * rate) + b / rate**2)

    total = np.zeros_like(time)
    for start, length, a, b, nu in pulses:
        tau = np.clip(time - start, 0, length)
        parts = [integral(a, b, r, tau) - integral(a, b, r, 0) for r in (nu - omega, -nu - omega)]
        total += omega * (np.exp(1j * omega * (time - start)) * (parts[0] - parts[1]) / 2j).imag
    return total


@pytest.mark.parametrize("speed_over_resonance", [0.3, 0.5, 0.8, 1.0, 1.3])
@pytest.mark.parametrize("impacts", [CASES[0], CASES[3]])
def test_two_masses_follow_the_closed_form(impacts, speed_over_resonance):
    plant = coasting((Inertia(9000), Inertia(350, 4)), (Spring(0, 1, 4e5),))
    omega = np.sqrt(6.4e6 * (1 / 9000 + 1 / 5600))
    speed, ice = speed_over_resonance * omega / 4, 1.0  # too little ice to slow the line
    revolution, length = 2 * np.pi / speed, np.radians(impacts.duration_deg) / speed
    pulses = []
    for blade in range(12):  # one revolution rising, one level, one falling
        a, b = [(blade / 4, 1), (1, 0), (3 - blade / 4, -1)][blade // 4]
        pulses.append((blade * revolution / 4, length, a, b / revolution, np.pi / length))

    response = simulate(plant, [Run(Milling(impacts, 4, 3), speed, ice)], record=True)
    history, scale = response.histories[0], impacts.magnitude * ice * 5600 / 14600 / 4
    exact = scale * oscillator_response(history.time, omega, pulses)
    assert np.abs(history.torque[:, 0] - exact).max() < 0.01 * exact.max()
    finely = scale * oscillator_response(np.linspace(0, history.time[-1], 20000), omega, pulses)
    assert response.highest[0, 0] == pytest.approx(finely.max(), rel=0.01)


@pytest.mark.parametrize(
    ("case", "rpm", "crank_angle", "firing"),
    [(0, 150, 0.7, True), (1, 150, 0, False), (2, 157.5, 0, False), (3, 110, 2.0, True), (1, 60, 0, False)],
)
def test_a_geared_diesel_agrees_with_solve_ivp(case, rpm, crank_angle, firing):
    plant = geared_diesel(firing=firing)
    run = Run(Milling(CASES[case], 4, 2 if firing else 3), rpm * RPM, 520e3, crank_angle)
    highest, lowest = extremes(plant, run, "DOP853", 1e-8)
    response = simulate(plant, [run])
    peak = np.maximum(highest, -lowest)
    assert np.abs((response.highest[0] - highest) / peak).max() < 0.01
    assert np.abs((response.lowest[0] - lowest) / peak).max() < 0.01


@pytest.mark.parametrize("seed", range(6))
def test_a_shorter_step_changes_no_peak_by_one_percent(seed):
    rng = np.random.default_rng(seed)
    count = int(rng.integers(2, 8))
    masses = (Inertia(1e4), *(Inertia(10 ** rng.uniform(2, 4.3)) for _ in range(count - 1)))
    springs = tuple(Spring(i, i + 1, 10 ** rng.uniform(6.5, 9)) for i in range(count - 1))
    model = MassElastic(masses, springs).with_damping_ratio(0.005)
    plant = Plant(model, (*[0.0] * (count - 1), 1.0), ((0, 4e5),), 15.0, 4e5, 4e5 / 0.75)
    runs = [Run(Milling(case, 4, 2), speed, 4e5) for case in CASES for speed in (8, 12, 15)]
    assert simulate(plant, runs).highest == pytest.approx(simulate(plant, runs, refine=3).highest, rel=0.01)


def test_the_step_resolves_the_crankshafts_ringing_when_the_governor_reaches_its_limit():
    plant, runs = geared_diesel(firing=False), [Run(Milling(CASES[2], 4, 3), 114 * RPM, 520e3)]
    assert simulate(plant, runs).highest == pytest.approx(simulate(plant, runs, refine=4).highest, rel=0.01)


def test_a_run_does_not_depend_on_its_companions():
    plant = geared_diesel(firing=False)
    runs = [Run(Milling(case, 4, 2), rpm * RPM, 520e3) for case in CASES[:2] for rpm in (50, 150)]
    assert simulate(plant, runs).highest[2] == pytest.approx(simulate(plant, runs[2:3]).highest[0], rel=1e-9)


def test_a_batch_stepped_in_parts_gives_what_it_gives_whole(monkeypatch):
    plant = geared_diesel()
    runs = [Run(Milling(case, 4, 2), rpm * RPM, 5e5, 1.0) for case in CASES[:2] for rpm in (120, 150)]
    whole = simulate(plant, runs)
    monkeypatch.setattr("calcs.shaft_line.time_domain.MOST_STATES", 3 * len(plant.space.poles))
    in_parts = simulate(plant, runs)
    assert in_parts.highest == pytest.approx(whole.highest, rel=1e-9)
    assert in_parts.lowest == pytest.approx(whole.lowest, rel=1e-9)


def test_without_ice_the_line_runs_steadily_at_its_mean_torque():
    plant = geared_diesel(firing=False)
    response = simulate(plant, [Run(Milling(CASES[0], 4, 2), 150 * RPM, 1e-6)])
    assert response.highest[0, [0, 3, 5]] == pytest.approx([458e3, 0, 458e3 / 4], abs=1)
    assert response.lowest == pytest.approx(response.highest, abs=1)


def test_the_impacts_spread_out_as_the_speed_drops():
    run = Run(Milling(CASES[3], 4, 4), 150 * RPM, 1.2e6)
    history = simulate(geared_diesel(firing=False), [run], record=True).histories[0]
    starts = np.flatnonzero((history.ice_torque[:-1] < 1) & (history.ice_torque[1:] >= 1))
    turned = np.degrees(np.cumsum(history.speed) * history.time[1])
    assert np.diff(turned[starts]) == pytest.approx(np.full(15, 90), abs=3)
    assert np.diff(history.time[starts]).max() > 1.15 * 0.1


def test_a_weak_engine_stalls_and_keeps_the_peak_of_the_slowing_down():
    plant = replace(geared_diesel(firing=False), torque_curve=((0, 1e5),))
    response = simulate(plant, [Run(Milling(CASES[1], 4, 3), 60 * RPM, ice) for ice in (9e5, 2e4)])
    assert response.stalled.tolist() == [True, False]
    assert response.least_speed[0] == 0
    assert response.highest[0, 0] > 3e5
