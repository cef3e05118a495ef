"""The speeds that a sweep covers."""

from dataclasses import dataclass

import numpy as np

from calcs.shaft_line.model import Array
from calcs.shaft_line.plant import Plant

FIRING_SPEEDS = 40
BLADE_ORDERS = np.array([1.0, 2.0, 4.0])  # the multiples of the blade rate whose resonances are looked at


@dataclass(frozen=True)
class SpeedRange:
    """Propeller speeds in rad/s. `named` are run whatever the spacing of the others.

    The plant does not run steadily inside the `barred` ranges. `starts` are further first speeds for the
    time domain, which hold there too.
    """

    lowest: float
    highest: float
    named: tuple[float, ...]
    barred: tuple[tuple[float, float], ...] = ()
    starts: tuple[float, ...] = ()

    def bars(self, speed: float) -> bool:
        return any(low < speed < high for low, high in self.barred)

    def steady(self, speeds: Array) -> Array:
        """These speeds without the barred ones, and with the ends of the barred ranges."""
        ends = [end for ends in self.barred for end in ends if self.lowest <= end <= self.highest]
        return np.unique([speed for speed in (*speeds, *ends) if not self.bars(speed)])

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
    """The range of steady running finely, with every resonance of the engine's orders."""
    resonances = span.resonances(plant, plant.engine_orders * plant.engine_ratio)
    return span.steady(span.speeds(FIRING_SPEEDS, resonances))
