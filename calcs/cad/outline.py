"""One section, measured from its outline on the unrolled cylinder.

An outline is a heap of line segments [segment, end, (arc, axial)], in no order and not always closed. For a
right-handed blade whose axis points ahead, the leading edge has the greater arc.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from calcs.blade.interpolation import Floats

_NOSE = (0, 0.005, 0.0125, 0.025, 0.05, 0.075)
STATIONS = np.round([*_NOSE, *np.arange(0.1, 0.91, 0.05), *(1 - x for x in reversed(_NOSE))], 4)
_DENSE = np.unique(np.round([0.0025, 0.9975, *STATIONS[1:-1], *np.arange(0.1, 0.9, 0.01)], 4))
# Two depths behind an edge, as shares of the chord, from which the mean line is continued to it. The first
# pairs reach past the corner of a blunt edge while the chord's direction is still rough.
_DEPTHS = ((0.06, 0.12), (0.025, 0.05), (0.01, 0.025), (0.01, 0.025))
_MOST_MISSING = 0.15


@dataclass(frozen=True, eq=False)
class Cut:
    """Mid-chord lies at `turn` radians about the axis and at `axial` along it. Ordinates are at STATIONS."""

    radius: float
    turn: float
    axial: float
    angle: float
    chord: float
    thickness: float
    camber: float
    back: Floats
    face: Floats
    hollow: bool = False

    @property
    def pitch(self) -> float:
        return 2 * math.pi * self.radius * math.tan(self.angle)

    @property
    def edges(self) -> Floats:
        """[leading or trailing, (arc, axial)]"""
        half = self.chord / 2 * np.array([math.cos(self.angle), math.sin(self.angle)])
        return np.array([self.turn * self.radius, self.axial]) + np.array([half, -half])

    def resized(self, thickness: float, camber: float) -> "Cut":
        """The same shape with another thickness and camber."""
        half = (self.back - self.face) / 2 * thickness / self.thickness
        mean = (self.back + self.face) / 2 * (camber / self.camber if self.camber else 0)
        return replace(self, thickness=thickness, camber=camber, back=mean + half, face=mean - half)


def measure_outline(outline: Floats, radius: float, angle: float | None = None) -> Cut | None:
    """None unless it has a back and a face. `angle` fixes the chord's direction, for a stub near the tip."""
    depths = _DEPTHS if angle is None else _DEPTHS[-1:]
    direction = _long_direction(outline) if angle is None else angle
    for near, far in depths:
        along, across, start, chord = _on_chord(outline, direction)
        shares = near + (far - near) * np.arange(6)
        tail, nose = (
            _edge_height(_crossings(along, across, start + chord * places), shares, chord)
            for places in (shares, 1 - shares)
        )
        if tail is None or nose is None:
            return None
        middle = _turned(direction) @ (start + chord / 2, (nose + tail) / 2)
        if angle is None:
            direction += math.atan2(nose - tail, chord)

    along, across, start, chord = _on_chord(outline, direction)
    level = (middle @ _turned(direction))[1]
    heights = _crossings(along, across - level, start + chord * (1 - _DENSE))
    back, face = np.fmax.reduce(heights, axis=1), np.fmin.reduce(heights, axis=1)
    whole = back - face > 1e-5 * chord
    if whole.mean() < 1 - _MOST_MISSING:
        return None
    margin = (0.05 * (back - face))[:, None]
    inside = ((heights > face[:, None] + margin) & (heights < back[:, None] - margin)).any(axis=1)
    # A hole in the surface is bridged by a straight line, which a convex section lies outside.
    thickness, mean = (np.interp(_DENSE, _DENSE[whole], y[whole]) for y in (back - face, (back + face) / 2))
    half, line = np.interp(STATIONS, _DENSE, thickness / 2), np.interp(STATIONS, _DENSE, mean)
    half[[0, -1]] = np.clip(thickness[[0, -1]] - thickness[[1, -2]] / 2, 0, half[[1, -2]])
    line[[0, -1]] = 0
    arc, axial = _turned(direction) @ (start + chord / 2, level)
    return Cut(
        radius=radius,
        turn=float(arc / radius),
        axial=float(axial),
        angle=direction,
        chord=chord,
        thickness=float(thickness.max()),
        camber=float(mean[np.abs(mean).argmax()]),
        back=line + half,
        face=line - half,
        hollow=bool(inside.mean() > 0.15),
    )


def _edge_height(heights: Floats, depths: Floats, chord: float) -> float | None:
    """Of the mean line, continued from the first two depths at which neither side has a hole."""
    back, face = np.fmax.reduce(heights, axis=1), np.fmin.reduce(heights, axis=1)
    whole = np.flatnonzero(back - face > 1e-5 * chord)[:2]
    if len(whole) < 2:
        return None
    (near, far), (first, second) = depths[whole], (back + face)[whole] / 2
    return float(first + (first - second) * near / (far - near))


def _turned(angle: float) -> Floats:
    return np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])


def _long_direction(outline: Floats) -> float:
    steps = outline[:, 1] - outline[:, 0]
    lengths = np.hypot(*steps.T) + 1e-300
    middles = outline.mean(axis=1) - lengths @ outline.mean(axis=1) / lengths.sum()
    (xx, xy), (_, yy) = (middles.T * lengths) @ middles + (steps.T * lengths) @ steps / 12
    return math.atan2(2 * xy, xx - yy) / 2


def _on_chord(outline: Floats, angle: float) -> tuple[Floats, Floats, float, float]:
    along, across = np.moveaxis(outline @ _turned(angle), -1, 0)
    return along, across, float(along.min()), float(np.ptp(along))


def _crossings(along: Floats, across: Floats, places: Floats) -> Floats:
    """[place, segment]: the height at which a segment passes a place, or NaN."""
    with np.errstate(all="ignore"):
        share = (places[:, None] - along[:, 0]) / (along[:, 1] - along[:, 0])
        heights = across[:, 0] + share * (across[:, 1] - across[:, 0])
    return np.where((share >= 0) & (share <= 1), heights, np.nan)
