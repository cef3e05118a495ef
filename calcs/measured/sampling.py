"""Puts a time series on an even grid: short holes are bridged, and long gaps split it into stretches."""

from collections.abc import Iterator

import numpy as np

from calcs.errors import InputError
from calcs.measured.channel import BLOCK, Array, Channel, Signal, Stretch
from calcs.result import Notice

LONGEST_BRIDGE = 5.5  # in steps
MOST_GAPS = 5000
UNEVEN = 0.1  # of a step


def resample(time: Channel, load: Channel) -> tuple[Signal, list[Notice]]:
    step = _usual_step(time)
    gaps: list[int] = []
    uneven = 0
    for first, steps in _steps(time):
        long = steps > LONGEST_BRIDGE * step
        gaps += (first + 1 + np.flatnonzero(long)).tolist()
        uneven += int(np.count_nonzero(~long & (np.abs(steps - step) > UNEVEN * step)))
        if len(gaps) > MOST_GAPS:
            message = (
                f"The series has over {MOST_GAPS:,} gaps. If its rows are peaks, set the kind of record to "
                "a list of peaks."
            )
            raise InputError.at("kind", message)

    values, stretches = Channel(), []
    for start, stop in zip([0, *gaps], [*gaps, len(time)], strict=True):
        begun, origin = len(values), _at(time, start)
        for first in range(start, max(stop - 1, start + 1), BLOCK):
            last = min(first + BLOCK + 1, stop)
            times = (time.read(first, last) - origin) / step
            grid = np.arange(len(values) - begun, int(times[-1] + 1e-3) + 1)
            values.append(np.interp(grid, times, load.read(first, last)))
        stretches.append(Stretch(begun, len(values), origin))

    notices = []
    if uneven:
        text = (
            f"The sampling is uneven in {uneven:,} of {len(time) - 1:,} steps. The load was interpolated to "
            f"{1 / step:.5g} samples a second, which may lower sharp peaks."
        )
        notices.append(Notice("uneven-sampling", text))
    if gaps:
        spans = [(_at(time, gap - 1), _at(time, gap)) for gap in gaps]
        listed = ", ".join(f"{start:.7g} to {end:.7g} s" for start, end in spans[:5])
        text = (
            f"The record has gaps ({len(spans):,} in all), which last "
            f"{sum(end - start for start, end in spans):.4g} s "
            f"({listed}{', and more' if len(spans) > 5 else ''}). The gaps do not count as time in ice."
        )
        notices.append(Notice("gaps", text))
    return Signal(values, 1 / step, tuple(stretches)), notices


def nearest_rows(time: Channel, moments: Array) -> Array:
    """For rising moments, the row at or next after each."""
    rows = np.zeros(len(moments), dtype=int)
    for _, block in time.blocks():
        rows += np.searchsorted(block, moments - 1e-7)
    return np.minimum(rows, len(time) - 1)


def _at(channel: Channel, index: int) -> float:
    return float(channel.read(index, index + 1)[0])


def _steps(time: Channel) -> Iterator[tuple[int, Array]]:
    for first in range(0, len(time) - 1, BLOCK):
        yield first, np.diff(time.read(first, first + BLOCK + 1))


def _usual_step(time: Channel) -> float:
    """The mean of the steps near the median, since rounded times make any single step inexact."""
    median = float(np.median([np.quantile(steps, 0.5, method="lower") for _, steps in _steps(time)], axis=0))
    total, count = 0.0, 0
    for _, steps in _steps(time):
        usual = steps[np.abs(steps - median) < 0.6 * median]
        total, count = total + usual.sum(), count + len(usual)
    return float(total / count) if count else median
