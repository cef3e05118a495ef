"""Long columns of numbers, kept on disk and worked through in blocks, so that memory stays bounded."""

from collections.abc import Iterator
from dataclasses import dataclass
from tempfile import SpooledTemporaryFile
from weakref import finalize

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]

BLOCK = 1 << 18
ITEM_BYTES = 8


class Channel:
    """An array of floats that grows at its end. A short one never touches the disk."""

    def __init__(self, values: ArrayLike = ()) -> None:
        self._file = SpooledTemporaryFile(max_size=BLOCK * ITEM_BYTES)  # noqa: SIM115
        self._length = 0
        finalize(self, self._file.close)
        self.append(values)

    def __len__(self) -> int:
        return self._length

    def append(self, values: ArrayLike) -> None:
        block = np.ascontiguousarray(values, dtype=np.float64)
        self._file.seek(self._length * ITEM_BYTES)
        self._file.write(block.tobytes())
        self._length += block.size

    def read(self, start: int = 0, stop: int | None = None) -> Array:
        stop = self._length if stop is None else min(stop, self._length)
        self._file.seek(start * ITEM_BYTES)
        return np.frombuffer(self._file.read(max(stop - start, 0) * ITEM_BYTES), dtype=np.float64)

    def blocks(
        self, start: int = 0, stop: int | None = None, size: int = BLOCK
    ) -> Iterator[tuple[int, Array]]:
        """Each block with the index of its first value."""
        stop = self._length if stop is None else min(stop, self._length)
        for first in range(start, stop, size):
            yield first, self.read(first, min(first + size, stop))


@dataclass(frozen=True)
class Stretch:
    """Samples `start` up to `stop` follow each other without a gap, the first at `time` seconds."""

    start: int
    stop: int
    time: float


@dataclass(frozen=True)
class Signal:
    """An evenly sampled signal. Its stretches lie end to end in `values`, with the gaps left out."""

    values: Channel
    rate_hz: float
    stretches: tuple[Stretch, ...]

    @classmethod
    def of(cls, values: ArrayLike, rate_hz: float) -> "Signal":
        channel = Channel(values)
        return cls(channel, rate_hz, (Stretch(0, len(channel), 0.0),))

    @property
    def duration_s(self) -> float:
        return len(self.values) / self.rate_hz

    def with_values(self, values: Channel) -> "Signal":
        return Signal(values, self.rate_hz, self.stretches)

    def times(self, indices: ArrayLike) -> Array:
        starts = np.array([stretch.start for stretch in self.stretches])
        origins = np.array([stretch.time for stretch in self.stretches])
        within = np.searchsorted(starts, indices, side="right") - 1
        return origins[within] + (np.asarray(indices) - starts[within]) / self.rate_hz

    def indices(self, times: Array) -> NDArray[np.int64]:
        """The sample nearest to each time, within the stretch that the time lies in."""
        starts, stops, origins = np.array([(each.start, each.stop, each.time) for each in self.stretches]).T
        within = np.maximum(np.searchsorted(origins, times, side="right") - 1, 0)
        found = starts[within] + np.round((times - origins[within]) * self.rate_hz)
        return np.minimum(found, stops[within] - 1).astype(np.int64)

    def cells(self, size: int) -> Iterator[tuple[int, Array]]:
        """Blocks of whole rows of `size` samples, none across a gap, each with its first index."""
        for stretch in self.stretches:
            stop = stretch.stop - (stretch.stop - stretch.start) % size
            for first, block in self.values.blocks(stretch.start, stop, max(BLOCK // size, 1) * size):
                yield first, block.reshape(-1, size)
