"""One row far out of line with its neighbours: a slipped decimal mark, a dropped digit."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from calcs.design.blade import MAX_SECTIONS

_SIZES = {"chord_mm": "chord", "thickness_mm": "thickness", "pitch_mm": "pitch"}
# Below these shares of the greatest chord, a signed value is too small to be told from a smooth curve.
_SIGNED = {"skew_mm": ("skew", 0.1), "rake_mm": ("rake", 0.05), "camber_mm": ("camber", 0.02)}
_SPIKE, _FAR = 2.5, 3.5


def _line(x: Sequence[float], y: Sequence[float], a: int, b: int, at: int) -> float:
    return y[a] + (y[b] - y[a]) * (x[at] - x[a]) / (x[b] - x[a])


def size_outlier(
    x: Sequence[float], y: Sequence[float], *, ends: bool = True, may_vanish: bool = True
) -> int | None:
    """The row of a smooth positive curve that is several times too large or too small."""
    inner = range(1, len(y) - 1)
    # A spike also pulls its neighbours' expected values, so the surest signs are tried first.
    for i in inner:
        if y[i] * _SPIKE < min(y[i - 1], y[i + 1]):
            return i
    for i in inner:
        if y[i] > _SPIKE * max(y[i - 1], y[i + 1]) and (
            min(y[i - 1], y[i + 1]) > 0 or y[i] > _FAR * y[i - 1] > 0
        ):
            return i
    if ends and len(y) > 3:
        start, end = _line(x, y, 1, 2, 0), _line(x, y, -2, -3, -1)
        if y[0] > _FAR * max(start, y[1]) or y[0] * _FAR < min(start, y[1]):
            return 0
        if y[-1] > _SPIKE * max(end, y[-2]) or (not may_vanish and y[-1] * _FAR < min(end, y[-2])):
            return len(y) - 1
    return next((i for i in inner if ends and y[i] * _FAR < _line(x, y, i - 1, i + 1, i)), None)


def signed_outlier(y: Sequence[float], floor: float) -> int | None:
    """The row that is several times as large as any other, in a curve that passes through zero."""
    second, first = sorted(range(len(y)), key=lambda i: abs(y[i]))[-2:]
    return first if len(y) > 5 and abs(y[first]) > max(_FAR * abs(y[second]), floor) and y[second] else None


def section_outliers(sections: Sequence[Mapping[str, Any]]) -> Iterator[tuple[int, str, str]]:
    """The row, key and message of each outlier in a blade's sections, which run from hub to tip."""
    if not 3 <= len(sections) <= MAX_SECTIONS:
        return
    radii = [section["relative_radius"] for section in sections]
    if not all(0 < a < b <= 1 for a, b in pairwise(radii)):
        return
    for key in (*_SIZES, *_SIGNED):
        values = [section.get(key) or 0 for section in sections]
        if not all(abs(value) < math.inf and abs(value) < 1e15 for value in values):
            continue
        if key in _SIZES:
            name, row = _SIZES[key], size_outlier(radii, values, may_vanish=key != "pitch_mm")
        else:
            name, share = _SIGNED[key]
            row = signed_outlier(values, share * min(max(section["chord_mm"] for section in sections), 1e15))
        if row is not None:
            beside = [
                f"{values[i]:.4g} mm at {radii[i]:g}R" for i in (row - 1, row + 1) if 0 <= i < len(radii)
            ]
            yield (
                row,
                key,
                f"The {name} of {values[row]:.4g} mm at {radii[row]:g}R differs too much from "
                f"{' and '.join(beside)}. Check its decimal mark and its digits.",
            )
