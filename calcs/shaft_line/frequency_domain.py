"""The steady response to the blade-order harmonics of continuous milling."""

import numpy as np

from calcs.shaft_line.excitation import BladeOrders
from calcs.shaft_line.model import Array
from calcs.shaft_line.plant import Plant


def blade_order_amplitudes(
    plant: Plant, blades: int, case: BladeOrders, speeds: Array
) -> tuple[Array, Array]:
    """Speeds by shafts, for a unit Q_max: the response to the case's first and second harmonic."""
    propeller = np.eye(len(plant.model.masses))[0]
    omega, damping = blades * case.blocks * speeds, plant.water_damping(speeds)
    first, second = (np.abs(plant.model.steady_torque(n * omega, propeller, damping)) for n in (1, 2))
    return case.first * first, case.second * second
