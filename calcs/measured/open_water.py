"""The open-water load under a record, and the ice load that is left when it is taken away."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from calcs.measured.channel import Array, Channel, Signal

CELL_S = 0.5
WINDOW_CELLS = 121
NOISE_MULTIPLE = 6
LEAST_SHARE_OF_PEAK = 0.05


@dataclass(frozen=True)
class Cells:
    """A signal summed up over short spans."""

    middles: Array
    means: Array
    deviations: Array

    @classmethod
    def of(cls, signal: Signal) -> "Cells":
        longest = max(stretch.stop - stretch.start for stretch in signal.stretches)
        size = min(max(min(round(CELL_S * signal.rate_hz), longest // 20), 8), longest)
        parts = [
            (first + size * (np.arange(len(rows)) + 0.5), rows.mean(axis=1), rows.std(axis=1))
            for first, rows in signal.cells(size)
        ]
        return cls(*(np.concatenate(column) for column in zip(*parts, strict=True)))

    @property
    def quiet(self) -> np.ndarray:
        """Which cells vary little, for their part of the record, and so are free of ice."""
        window = min(WINDOW_CELLS, len(self.deviations))
        calm = ndimage.percentile_filter(self.deviations, 10, size=window)
        return self.deviations <= 2 * calm + 1e-9 * self.deviations.max()


def estimate_open_water(signal: Signal, cells: Cells | None = None) -> tuple[Array, Array]:
    """Sample indices and the open-water load at them: a running median over the quiet cells."""
    cells = cells or Cells.of(signal)
    quiet = cells.quiet
    means = cells.means[quiet]
    if len(means) <= WINDOW_CELLS // 2:
        return cells.middles[quiet][:1], np.array([np.median(means)])
    return cells.middles[quiet], ndimage.median_filter(means, size=WINDOW_CELLS // 2 | 1, mode="reflect")


def subtract(signal: Signal, indices: Array, levels: Array) -> Signal:
    ice = Channel()
    for first, block in signal.values.blocks():
        ice.append(block - np.interp(np.arange(first, first + len(block)), indices, levels))
    return signal.with_values(ice)


def noise_of(cells: Cells) -> float:
    """The usual size of the ice load where there is no ice."""
    return float(np.median(np.hypot(cells.means, cells.deviations)[cells.quiet]))


def default_threshold(ice: Signal, peak: float, cells: Cells | None = None) -> float:
    """Just above what open water alone reaches, which is how Wang et al. (3.2) tell a hit."""
    return max(NOISE_MULTIPLE * noise_of(cells or Cells.of(ice)), LEAST_SHARE_OF_PEAK * peak)
