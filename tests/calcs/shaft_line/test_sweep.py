from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from benchmarks.milling_reference import geared_diesel
from calcs.editions.driveline import FSICR_2021
from calcs.shaft_line.excitation import Milling
from calcs.shaft_line.model import Inertia, MassElastic, Spring
from calcs.shaft_line.plant import Plant
from calcs.shaft_line.refinement import closer_speeds
from calcs.shaft_line.run import Run
from calcs.shaft_line.speed_range import SpeedRange
from calcs.shaft_line.time_domain import simulate
from calcs.shaft_line.time_sweep import Service, time_sweeps

CASES = tuple(Milling(impacts, 4, 3.5) for impacts in FSICR_2021.impacts[4])


def time_sweep(*inputs):
    return time_sweeps([Service(*inputs)])[Service(*inputs)]


def pod(stiffness):
    model = MassElastic((Inertia(2600), Inertia(4200)), (Spring(0, 1, stiffness),)).with_damping_ratio(0.01)
    return Plant(model, (0.0, 1.0), ((0, 208e3),), 23.0, 139e3, 139e3 / 1.15)


@pytest.mark.parametrize("stiffness", [1e7, 1.5e7])
def test_the_sweep_finds_a_resonance_that_the_speed_drop_has_shifted(stiffness):
    plant = pod(stiffness)
    sweep = time_sweep(plant, CASES, 380e3, SpeedRange(7, 24, ()))
    dense = simulate(plant, [Run(case, speed, 380e3) for case in CASES for speed in np.linspace(7, 24, 250)])
    assert sweep.highest.max() == approx(dense.highest.max(), rel=0.01)
    assert np.ptp([sweep.highest, sweep.lowest], axis=0).max() == approx(
        (dense.highest - dense.lowest).max(), rel=0.01
    )
    assert len(sweep.runs) < 250


def test_the_sweep_finds_the_worst_phase_of_the_engine():
    plant, case = geared_diesel(), Milling(FSICR_2021.impacts[4][0], 4, 2)
    sweep = time_sweep(plant, (case,), 520e3, SpeedRange(15.0, 15.001, ()))
    dense = simulate(plant, [Run(case, 15.0, 520e3, angle) for angle in np.linspace(0, 4 * np.pi, 97)])
    assert sweep.highest.max(axis=0) == approx(dense.highest.max(axis=0), rel=0.01)
    assert (dense.highest.min(axis=0) < 0.95 * dense.highest.max(axis=0)).any()


def test_services_swept_together_give_what_each_gives_alone():
    short = Service(
        pod(1e7), tuple(replace(c, revolutions=2) for c in CASES[:2]), 200e3, SpeedRange(9, 24, ())
    )
    stalling = replace(short, cases=CASES[1:2], ice_torque=900e3)
    services = [short, replace(short, plant=pod(1.5e7)), stalling]
    together = time_sweeps([*services, short])
    assert list(together) == services
    for service, sweep in together.items():
        alone = time_sweeps([service])[service]
        assert (sweep.runs, sweep.stalled, sweep.shown) == (alone.runs, alone.stalled, alone.shown)
        assert sweep.highest == approx(alone.highest, rel=1e-9)
        assert sweep.lowest == approx(alone.lowest, rel=1e-9)
    assert together[stalling].stalled and not together[short].stalled


def test_a_service_too_large_to_sweep_leaves_the_others_theirs():
    usual = Service(pod(1e7), CASES[:1], 200e3, SpeedRange(20, 24, ()))
    endless = replace(usual, cases=(replace(CASES[0], revolutions=1e7),))
    sweeps = time_sweeps([endless, usual])
    assert sweeps[endless] is None
    assert {run.milling for run in sweeps[usual].runs} == {CASES[0]}


def test_a_cliff_is_looked_into_though_it_lies_below_the_greatest_value():
    speeds = np.arange(6.0)
    level, cliff = np.ones((6, 1)), np.array([[0.8, 0.8, 0.8, 0.5, 0.5, 0.5]]).T
    closer = closer_speeds([(speeds, level), (speeds, cliff)], most_gaps=2)
    assert {case for case, _ in closer} == {1}
    assert sorted(speed for _, speed in closer) == approx([4 / 3, 5 / 3, 7 / 3, 8 / 3])
