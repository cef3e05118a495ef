"""Events by blade angle: each pass of a blade through the angles at which it can meet the ice.

A pass is a hit if its load exceeds what open water gives (Wang et al., 3.2).
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from calcs.errors import InputError
from calcs.measured.channel import Channel, Signal
from calcs.measured.events import MOST_EVENTS, Events
from calcs.measured.open_water import Cells

FEWEST_SAMPLES = 3  # in the usual pass


@dataclass(frozen=True)
class Passes:
    """The first and the last sample of each pass."""

    first: NDArray[np.int64]
    last: NDArray[np.int64]

    def between(self, signal: Signal) -> Cells:
        """The signal while the blade is clear of the ice."""
        rows = []
        for start, stop in zip([0, *(self.last + 1)], [*self.first, len(signal.values)], strict=True):
            for first, block in signal.values.blocks(start, stop):
                if len(block) > 1:
                    rows.append((first + len(block) / 2, block.mean(), block.std()))
        if not rows:
            raise InputError.at(
                "contact_from_deg", "The blade must be outside these angles for a part of each turn."
            )
        return Cells(*np.transpose(rows))

    def hits(self, load: Signal, threshold: float, sign: int) -> Events:
        found = []
        for first, last in zip(self.first.tolist(), self.last.tolist(), strict=True):
            blocks = ((offset, sign * block) for offset, block in load.values.blocks(first, last + 1))
            peak, at = max((block.max(), offset + int(block.argmax())) for offset, block in blocks)
            if peak > threshold:
                found.append((first, at, last, peak))
        return Events.of(found)


def find_passes(signal: Signal, time: Channel, angle: Channel, from_deg: float, to_deg: float) -> Passes:
    """`time` and `angle`, in degrees, are the record's rows. The angle may start again in each turn."""
    width = (to_deg - from_deg) % 360
    spans: list[tuple[float, float, float]] = []  # the turn, and its first and last time within the angles
    latest, reach = np.empty(0), np.array([np.inf, -np.inf])
    origins = np.array([stretch.time for stretch in signal.stretches])
    for (_, times), (_, angles) in zip(time.blocks(), angle.blocks(), strict=True):
        known = ~np.isnan(angles)
        if not known.any():
            continue
        times = times[known]
        turned = np.unwrap(np.concatenate([latest, angles[known]]), period=360)[len(latest) :]
        latest, reach = turned[-1:], np.array([min(reach[0], turned.min()), max(reach[1], turned.max())])
        # Turns are counted from opposite the ice, so that a jitter at its edge starts no new pass.
        turn, within = np.divmod(turned - from_deg - width / 2 + 180, 360)
        inside = np.abs(within - 180) <= width / 2
        times, turn = times[inside], turn[inside]
        turn = turn + 1e7 * np.searchsorted(origins, times, side="right")  # A gap ends a pass.
        starts = np.flatnonzero(np.diff(turn, prepend=np.inf))
        for start, stop in zip(starts, [*starts[1:], len(turn)][: len(starts)], strict=True):
            begun = spans.pop()[1] if spans and spans[-1][0] == turn[start] else times[start]
            spans.append((turn[start], begun, times[stop - 1]))
        if len(spans) > MOST_EVENTS:
            raise InputError.at(
                "contact_from_deg", f"The blade makes over {MOST_EVENTS:,} turns. Split the record."
            )
    if not reach[1] - reach[0] >= 360:
        raise InputError.at(
            "contact_from_deg",
            "The blade angle does not go through a whole turn. The column must hold the blade's position "
            "around the shaft, and not its pitch. If it is in radians, say so in its heading.",
        )
    first, last = signal.indices(np.reshape(spans, (-1, 3))[:, 1:].T)
    if not spans or np.median(last + 1 - first) < FEWEST_SAMPLES:
        raise InputError.at(
            "contact_from_deg",
            f"The blade passes these angles in fewer than {FEWEST_SAMPLES} samples, so its peaks would be "
            "missed. Give a wider range of angles.",
        )
    return Passes(first, last)
