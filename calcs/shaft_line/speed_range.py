"""The speeds that a sweep covers."""

from dataclasses import dataclass

import numpy as np

from calcs.shaft_line.model import Array
from calcs.shaft_line.plant import Plant

FIRING_SPEEDS = 40
BLADE_ORDERS = np.array([1.0, 2.0, 4.0])  # the multiples of the blade rate whose resonances are looked at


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

    def resonances(self, plant: Plant, orders: Array) -> Array:
        """The speeds in the range at which one of these orders meets a natural frequency."""
        # A hair beside it, since the equations of an undamped mode have no solution exactly there.
        speeds = np.outer(plant.model.omega * (1 + 1e-7), 1 / orders).ravel()
        return np.unique(speeds[(speeds >= self.lowest) & (speeds <= self.highest)])


def firing_speeds(plant: Plant, span: SpeedRange) -> Array:
    """The range finely, with every resonance of the engine's orders."""
    return span.speeds(FIRING_SPEEDS, span.resonances(plant, plant.engine_orders * plant.engine_ratio))
