"""Ice events: the times at which the load passes a threshold, with a least separation between them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from calcs.errors import InputError
from calcs.measured.channel import Array, Channel, Signal

MOST_EVENTS = 200_000


@dataclass(frozen=True)
class Events:
    """Sample indices of each event's start, peak and end, and the size of its peak."""

    first: NDArray[np.int64]
    at: NDArray[np.int64]
    last: NDArray[np.int64]
    peaks: Array

    @classmethod
    def of(cls, rows: list[tuple[int, int, int, float]]) -> "Events":
        table = np.array(rows, dtype=float).reshape(-1, 4)
        starts, tops, ends = table[:, :3].astype(np.int64).T
        return cls(starts, tops, ends, table[:, 3])


def find_events(ice: Signal, threshold: float, separation_s: float, sign: int = 1) -> Events:
    """An event lasts until `sign` times the load has stayed at or below the threshold for the separation.

    With a sign of 0, loads count in both directions.
    """
    separation = max(round(separation_s * ice.rate_hz), 1)
    found: list[tuple[int, int, int, float]] = []
    for stretch in ice.stretches:
        for offset, block in ice.values.blocks(stretch.start, stretch.stop):
            loads = sign * block if sign else np.abs(block)
            above = np.flatnonzero(loads > threshold)
            if not len(above):
                continue
            for run in np.split(above, np.flatnonzero(np.diff(above) > separation) + 1):
                top = run[np.argmax(loads[run])]
                first, at, peak = offset + run[0], offset + top, loads[top]
                if found and found[-1][2] >= max(first - separation, stretch.start):
                    first, earlier_at, _, earlier_peak = found.pop()
                    if earlier_peak >= peak:
                        at, peak = earlier_at, earlier_peak
                found.append((first, at, offset + run[-1], peak))
            if len(found) > MOST_EVENTS:
                raise InputError.at(
                    "threshold",
                    f"There are over {MOST_EVENTS:,} events. Raise the threshold or the separation.",
                )
    return Events.of(found)


def greatest(values: Channel, sign: int = 1, start: int = 0, stop: int | None = None) -> float:
    return max(float((sign * block).max()) for _, block in values.blocks(start, stop))


def peaks_during(other: Signal, events: Events, margin_s: float, sign: int = 1) -> Array:
    """The peak of another signal in each event. A shaft answers late, hence the margin."""
    margin = round(margin_s * other.rate_hz)
    spans = zip(events.first, events.last, strict=True)
    return np.array([greatest(other.values, sign, first, last + margin + 1) for first, last in spans])
