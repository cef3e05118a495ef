"""The speeds that a sweep covers."""

from dataclasses import dataclass

import numpy as np

from calcs.shaft_line.frequency_domain import resonant_speeds
from calcs.shaft_line.model import Array
from calcs.shaft_line.plant import Plant

FIRING_SPEEDS = 40


@dataclass(frozen=True)
class SpeedRange:
    """Propeller speeds in rad/s. `named` are run whatever the spacing of the others."""

    lowest: float
    highest: float
    named: tuple[float, ...]

    def speeds(self, count: int, *more: Array) -> Array:
        """`count` even steps, less those that a named or further speed stands in for."""
        even, spacing = np.linspace(self.lowest, self.highest, count, retstep=True)
        special = np.concatenate([self.named, even[[0, -1]], *more])
        apart = np.abs(even[:, None] - special).min(axis=1) > spacing / 4
        return np.unique(np.r_[special, even[apart]])


def firing_speeds(plant: Plant, span: SpeedRange) -> Array:
    """The range finely, with every resonance of the engine's orders."""
    resonances = resonant_speeds(plant, plant.engine_orders * plant.engine_ratio, span.lowest, span.highest)
    return span.speeds(FIRING_SPEEDS, resonances)
