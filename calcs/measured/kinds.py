"""Each event's length, its means, and its kind: impact, milling or blockage (Browne et al., 2.4 and 3).

The report states one criterion only: an impact lasts less than 2 s (3.7). Telling blockage from milling by
the ripple of the load is Iceprop's own.
"""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from calcs.measured.channel import BLOCK, Array, Channel, Signal
from calcs.measured.events import Events

KINDS = {"impact": "Impact", "milling": "Milling", "blockage": "Blockage"}
# Of the limit for the ripple. The rule's blows overlap most at 135° on four blades, and leave a beat of 4 %.
BEAT_SHARE = 0.25
FEWEST_BLADES = 3


@dataclass(frozen=True)
class Shapes:
    """For each event, in the record's units.

    The ripple is the deviation within a revolution, over its mean. The beat is its part at one frequency.
    """

    durations_s: Array
    means: Array
    revolution_means: Array
    ripples: Array
    beats: Array

    def kinds(self, impact_s: float | Array, blockage_ripple: float) -> np.ndarray:
        steady = (self.ripples < blockage_ripple) & (self.beats < BEAT_SHARE * blockage_ripple)
        lasting = np.where(steady, "blockage", "milling")
        return np.where(self.durations_s < impact_s, "impact", lasting)


def shapes_of(load: Signal, events: Events, sign: int, revolutions_s: Array, noise: float) -> Shapes:
    turns = np.clip(np.round(revolutions_s * load.rate_hz), 2, BLOCK).astype(int)
    rows = [
        _shape(load.values, first, last + 1, turn, sign, noise)
        for first, last, turn in zip(events.first.tolist(), events.last.tolist(), turns.tolist(), strict=True)
    ]
    return Shapes((events.last + 1 - events.first) / load.rate_hz, *np.reshape(rows, (-1, 4)).T)


def _shape(
    values: Channel, start: int, stop: int, turn: int, sign: int, noise: float
) -> tuple[float, float, float, float]:
    """The mean, the greatest mean over `turn` samples, the ripple and the beat."""
    if stop - start <= turn:
        mean = sign * float(values.read(start, stop).mean())
        return mean, mean, np.inf, np.inf
    total, highest, ripples, beats = 0.0, -np.inf, [], []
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
            means = rows.mean(axis=1)
            left = rows - means[:, None] - np.outer(rows @ slope / (slope @ slope), slope)
            means = np.where(means > 0, means, np.nan)
            ripple = np.sqrt(np.maximum(left.var(axis=1) - noise**2, 0)) / means
            ripples.append(np.nan_to_num(ripple, nan=1e9))
            beats.append(_beat(left, means, noise))
    return total / (stop - start), highest, float(np.median(np.concatenate(ripples))), float(np.median(beats))


def _beat(rows: Array, means: Array, noise: float) -> float:
    """The strongest frequency that most revolutions have, from the third order up, beyond all the noise."""
    window = np.hanning(rows.shape[1] + 2)[1:-1]
    power = 2 * np.abs(fft.rfft(rows * window)) ** 2 / (len(window) * (window @ window))
    # The window spreads a frequency over three orders, so the speed need not be known exactly.
    lines = (power[:, :-2] + power[:, 1:-1] + power[:, 2:])[:, FEWEST_BLADES - 1 :]
    shares = np.nan_to_num((lines - noise**2) / means[:, None] ** 2, nan=1e9)
    return float(np.sqrt(np.median(shares, axis=0).max(initial=0)))
