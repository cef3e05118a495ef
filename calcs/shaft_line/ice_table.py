"""Milling sequences sampled on an even grid, so that a look-up needs no search however many there are."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from calcs.shaft_line.excitation import Milling
from calcs.shaft_line.model import Array

STEP_DEG = 0.125
_PER_RADIAN = np.degrees(1) / STEP_DEG


@lru_cache(maxsize=64)
def _lines(case: Milling) -> Array:
    """The straight line from each sample to the next: a row of intercepts, and one of slopes per step."""
    torque = case.torque(np.arange(0, case.length_deg + 2 * STEP_DEG, STEP_DEG))
    slope = np.diff(torque, append=0)
    return np.array([torque - slope * np.arange(len(torque)), slope])


class IceTable:
    """The sequences end to end. `places` has each one's first row, and its last counted from there."""

    def __init__(self, cases: Iterable[Milling]) -> None:
        lines = {case: _lines(case) for case in dict.fromkeys(cases)}
        lengths = np.array([own.shape[1] for own in lines.values()])
        self.places = dict(zip(lines, zip(lengths.cumsum() - lengths, lengths - 1, strict=True), strict=True))
        self._intercept, self._slope = np.hstack(list(lines.values()))

    def torque(self, angle: Array, first: NDArray[np.intp], last: Array) -> Array:
        """As a fraction of Q_max, at angles in radians. Each sequence begins and ends at zero."""
        position = np.minimum(np.maximum(angle * _PER_RADIAN, 0.0), last)
        rows = position.astype(np.intp) + first
        intercept, slope = self._intercept.take(rows, mode="clip"), self._slope.take(rows, mode="clip")
        torque: Array = intercept + position * slope
        return torque
