"""Every excitation case over the speed range, in the frequency domain."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calcs.shaft_line.excitation import BladeOrders
from calcs.shaft_line.frequency_domain import blade_order_amplitudes
from calcs.shaft_line.model import Array
from calcs.shaft_line.plant import Plant
from calcs.shaft_line.speed_range import BLADE_ORDERS, SpeedRange

SPEEDS = 120
ICE_TORQUE_EXPONENT = 0.17  # Q_max grows with the speed to this power, in every edition


@dataclass(frozen=True)
class FrequencySweep:
    """The terms of the rule's sum, as cases by speeds by shafts, or as far as they vary."""

    speeds: Array
    cases: tuple[BladeOrders, ...]
    ice_mean: Array
    first: Array
    second: Array
    firing: Array

    @property
    def above_engine_torque(self) -> Array:
        return self.firing + self.ice_mean + self.first + self.second

    @property
    def amplitude(self) -> Array:
        """Half the range, from the peak down to the trough or to open-water running, whichever is lower."""
        swing = self.first + self.second
        return self.firing + (swing + np.maximum(swing, self.ice_mean)) / 2


def frequency_sweep(
    plant: Plant, cases: Sequence[BladeOrders], blades: int, ice_torque: float, span: SpeedRange
) -> FrequencySweep:
    """`ice_torque` is Q_max at the bollard speed."""
    orders = np.r_[blades * BLADE_ORDERS, plant.engine_orders * plant.engine_ratio]
    speeds = span.speeds(SPEEDS, span.resonances(plant, orders))
    ice = ice_torque * (speeds[:, None] / plant.bollard_speed) ** ICE_TORQUE_EXPONENT
    share = plant.model.inertia_share / plant.model.shaft_ratio
    responses = ice * np.array([blade_order_amplitudes(plant, blades, case, speeds) for case in cases])
    return FrequencySweep(
        speeds,
        tuple(cases),
        np.array([case.mean * ice * share for case in cases]),
        responses[:, 0],
        responses[:, 1],
        plant.firing_amplitudes(speeds).sum(axis=0),
    )
