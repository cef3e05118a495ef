from dataclasses import replace

import numpy as np
import pytest

from benchmarks.milling_reference import geared_diesel
from calcs.shaft_line.excitation import Impacts, Milling
from calcs.shaft_line.firing import FiringTorques
from calcs.shaft_line.plant import Firing
from calcs.shaft_line.run import Run
from calcs.shaft_line.time_domain import simulate

HALVES = np.arange(1, 49) / 2


def with_orders(orders):
    harmonics = tuple(Firing(float(order), 9e3 / (1 + order), 0.7 * order) for order in orders)
    return replace(geared_diesel(), harmonics=harmonics)


@pytest.mark.parametrize(
    "orders", [HALVES, HALVES[:21], HALVES[5:30], np.arange(1, 14), [0.5, 4, 8], [*HALVES[:20], 3.3], [24]]
)
@pytest.mark.parametrize("real", [np.float64, np.float32])
def test_the_torques_are_the_sums_of_each_cylinders_sines(orders, real):
    plant = with_orders(orders)
    firing = FiringTorques(plant, real)
    cranks, turned = np.linspace(0, 300, 97), np.linspace(0, 20, 97)
    found = np.empty((len(firing.masses), len(cranks)), real)
    firing.from_angles(cranks, 0.1, found)(turned)

    expected = np.zeros((len(plant.model.masses), len(cranks)))
    for cylinder in plant.cylinders:
        for wave in plant.harmonics:
            phase = wave.order * (cranks + 0.1 * turned - cylinder.firing_angle) + wave.phase
            expected[cylinder.mass] += plant.engine_ratio * wave.amplitude * np.sin(phase)
    assert firing.masses.tolist() == np.flatnonzero(expected.any(axis=1)).tolist()
    assert found == pytest.approx(expected[firing.masses], abs=2e-5 * abs(expected).max())


def test_single_precision_gives_the_torques_of_double_precision(monkeypatch):
    plant = with_orders(HALVES[:24])
    runs = [Run(Milling(Impacts(1.0, 135), 4, 4), speed, 5e5, 1.0) for speed in (11.0, 15.0)]
    double = simulate(plant, runs)
    monkeypatch.setattr("calcs.shaft_line.stepper.LARGE_LINE", 2)
    single = simulate(plant, runs)
    size = np.maximum(double.highest, -double.lowest)
    assert 0 < abs((single.highest - double.highest) / size).max() < 1e-4
    assert abs((single.lowest - double.lowest) / size).max() < 1e-4
