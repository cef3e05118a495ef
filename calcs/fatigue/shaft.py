"""Miner's rule on a shaft's stress-cycle diagram, which is drawn through its knees."""

import math
from dataclasses import dataclass

import numpy as np

from calcs.fatigue.miner import Floats, Spectrum
from calcs.working.quantity import Table


@dataclass(frozen=True)
class Diagram:
    """Permitted amplitudes at rising numbers of cycles, joined by straight lines on logarithmic axes.

    The diagram is level before its first point, and keeps its last slope after the last.
    """

    cycles: tuple[float, ...]
    amplitudes: tuple[float, ...]

    def endurance(self, amplitude: Floats) -> Floats:
        """Cycles to failure, for amplitudes up to the first point's."""
        stress, life = np.log(self.amplitudes[::-1]), np.log(self.cycles[::-1])
        level = np.log(amplitude)
        beyond = np.minimum(level - stress[0], 0) * (life[1] - life[0]) / (stress[1] - stress[0])
        # Past 10³⁰ cycles a block does no damage that could show.
        return np.exp(np.minimum(np.interp(level, stress, life) + beyond, math.log(1e30)))


@dataclass(frozen=True)
class Loading:
    """Ten blocks that fall from the `greatest` amplitude towards a `steady` one, which every cycle has."""

    cycles: float
    greatest: float
    steady: float = 0.0

    def blocks(self) -> tuple[Floats, Floats]:
        levels, cycles = Spectrum(self.cycles).blocks()
        return self.steady + levels * (self.greatest - self.steady), cycles


def endurable_factor(loading: Loading, diagram: Diagram) -> float:
    """The factor on all amplitudes at which the Miner sum reaches 1, or the greatest the upper knee."""
    amplitudes, cycles = loading.blocks()
    high = diagram.amplitudes[0] / loading.greatest
    low = high * 1e-9
    while high / low > 1 + 1e-12:
        middle = math.sqrt(low * high)
        if np.sum(cycles / diagram.endurance(middle * amplitudes)) > 1:
            high = middle
        else:
            low = middle
    return low


def damage_table(title: str, loading: Loading, diagram: Diagram, factor: float) -> Table:
    amplitudes, cycles = loading.blocks()
    endurance = diagram.endurance(factor * amplitudes)
    columns = np.column_stack([factor * amplitudes, cycles, endurance, cycles / endurance])
    return Table(
        title,
        ("Block", "Amplitude, MPa", "Cycles", "Endurance", "Damage"),
        tuple((str(block), *row) for block, row in enumerate(columns.tolist(), start=1)),
    )
