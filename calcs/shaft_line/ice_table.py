"""Milling sequences sampled on an even grid, so that a look-up needs no search however many there are."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from calcs.shaft_line.excitation import Milling
from calcs.shaft_line.model import Array

STEP_DEG = 0.125
PER_RADIAN = np.degrees(1) / STEP_DEG


@lru_cache(maxsize=64)
def _samples(case: Milling) -> Array:
    return case.torque(np.arange(0, case.length_deg + 2 * STEP_DEG, STEP_DEG))


class IceTable:
    """The sequences end to end. `places` has each one's first row, and its last counted from there."""

    def __init__(self, cases: Iterable[Milling]) -> None:
        samples = {case: _samples(case) for case in dict.fromkeys(cases)}
        lengths = np.array([len(own) for own in samples.values()])
        firsts = lengths.cumsum() - lengths
        self.places = dict(zip(samples, zip(firsts, lengths - 1, strict=True), strict=True))
        torque = np.concatenate(list(samples.values()))
        self._slope = np.diff(torque, append=0)
        self._intercept = torque - self._slope * np.arange(len(torque))

    def torque(self, angle: Array, first: NDArray[np.intp], last: Array) -> Array:
        """As a fraction of Q_max, at angles in radians. Each sequence begins and ends at zero."""
        position = first + np.clip(angle * PER_RADIAN, 0, last)
        return self.at_rows(position, np.empty_like(position))

    def at_rows(self, position: Array, out: Array) -> Array:
        """The same at positions that count rows and may lie between them."""
        rows = position.astype(np.intp)
        np.add(self._intercept.take(rows, mode="clip"), position * self._slope.take(rows, mode="clip"), out)
        return out
