"""Each event's length, its means, and its kind: impact, milling or blockage (Browne et al., 2.4 and 3).

The report states one criterion only: an impact lasts less than 2 s (3.7). Telling blockage from milling by
the ripple of the load is Iceprop's own.
"""

from dataclasses import dataclass

import numpy as np

from calcs.measured.channel import BLOCK, Array, Channel, Signal
from calcs.measured.events import Events

KINDS = {"impact": "Impact", "milling": "Milling", "blockage": "Blockage"}


@dataclass(frozen=True)
class Shapes:
    """For each event, in the record's units. `ripple` is the deviation within a revolution, over its mean."""

    durations_s: Array
    means: Array
    revolution_means: Array
    ripples: Array

    def kinds(self, impact_s: float | Array, blockage_ripple: float) -> np.ndarray:
        lasting = np.where(self.ripples < blockage_ripple, "blockage", "milling")
        return np.where(self.durations_s < impact_s, "impact", lasting)


def shapes_of(load: Signal, events: Events, sign: int, revolutions_s: Array, noise: float) -> Shapes:
    turns = np.clip(np.round(revolutions_s * load.rate_hz), 2, BLOCK).astype(int)
    rows = [
        _shape(load.values, first, last + 1, turn, sign, noise)
        for first, last, turn in zip(events.first.tolist(), events.last.tolist(), turns.tolist(), strict=True)
    ]
    return Shapes((events.last + 1 - events.first) / load.rate_hz, *np.reshape(rows, (-1, 3)).T)


def _shape(
    values: Channel, start: int, stop: int, turn: int, sign: int, noise: float
) -> tuple[float, float, float]:
    """The mean, the greatest mean over `turn` samples, and the ripple."""
    if stop - start <= turn:
        mean = sign * float(values.read(start, stop).mean())
        return mean, mean, np.inf
    total, highest, ripples = 0.0, -np.inf, []
    size = BLOCK // turn * turn
    for first in range(start, stop, size):
        block = sign * values.read(first, min(first + size + turn - 1, stop))
        total += block[:size].sum()
        if len(block) >= turn:
            sums = np.concatenate([[0], block.cumsum()])
            highest = max(highest, (sums[turn:] - sums[:-turn]).max() / turn)
            rows = block[: len(block) // turn * turn].reshape(-1, turn)
            # A load that swells or fades has no ripple for that.
            slope = np.linspace(-1, 1, turn)
            variance = rows.var(axis=1) - (rows @ slope) ** 2 / (slope @ slope) / turn - noise**2
            means = rows.mean(axis=1)
            ripple = np.sqrt(np.maximum(variance, 0)) / np.where(means > 0, means, np.nan)
            ripples.append(np.nan_to_num(ripple, nan=1e9))
    return total / (stop - start), highest, float(np.median(np.concatenate(ripples)))
