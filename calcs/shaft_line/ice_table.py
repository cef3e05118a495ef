"""Milling sequences sampled on an even grid, so that a look-up needs no search however many there are."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from calcs.shaft_line.excitation import Milling
from calcs.shaft_line.model import Array

STEP_DEG = 0.125
_PER_RADIAN = np.degrees(1) / STEP_DEG


@lru_cache(maxsize=64)
def _samples(case: Milling) -> Array:
    return case.torque(np.arange(0, case.length_deg + 2 * STEP_DEG, STEP_DEG))


class IceTable:
    """The sequences end to end. `places` has each one's first row, and its last counted from there."""

    def __init__(self, cases: Iterable[Milling]) -> None:
        samples = {case: _samples(case) for case in dict.fromkeys(cases)}
        ends = np.cumsum([len(torques) for torques in samples.values()])
        self.places = {
            case: (end - len(torques), len(torques) - 1)
            for (case, torques), end in zip(samples.items(), ends, strict=True)
        }
        self._torque = np.concatenate(list(samples.values()))
        self._rise = np.diff(self._torque, append=0)

    def torque(self, angle: Array, first: Array, last: Array) -> Array:
        """As a fraction of Q_max, at angles in radians. Each sequence begins and ends at zero."""
        position = np.minimum(np.maximum(angle * _PER_RADIAN, 0), last)
        whole = np.floor(position)
        rows = (whole + first).astype(np.intp)
        torque: Array = self._torque.take(rows, mode="clip")
        torque += (position - whole) * self._rise.take(rows, mode="clip")
        return torque
