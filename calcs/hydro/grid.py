"""Panels on one blade, on its share of the hub and on its wake. Lengths are in diameters."""

from dataclasses import dataclass, replace

import numpy as np

from calcs.blade.geometry import BladeGeometry, GeometryError, Stations
from calcs.blade.interpolation import Floats
from calcs.hydro.boundary_layer import CHORD_FRACTIONS
from calcs.hydro.panels import Surface
from calcs.hydro.section_shape import bend_shape, closed, viscous_bend
from calcs.hydro.viscosity import Scale

VISCOUS_SECTIONS = 8
TIP_SPEED_M_S = 35.0
LEAST_TIP_CHORD = 0.25  # of the greatest; a rounded tip is cut off there, since panels need a chord
WAKE_LENGTH = 4.0
MOST_WAKE_TURNS = 8
WAKE_TRANSITION = 0.25  # radians, over which the wake goes from the section's pitch to its own
CAP_LENGTH = 1.5  # hub diameters
SHAFT_LENGTH = 0.6
HUB_ROWS_CAP, HUB_ROWS_BESIDE, HUB_COLUMNS = 8, 14, 5


@dataclass(frozen=True)
class Resolution:
    """Panels along the chord on each side, and along the span."""

    chordwise: int = 24
    spanwise: int = 14


# The error falls more slowly along the span than along the chord.
USUAL = Resolution(20, 16)


@dataclass(frozen=True, eq=False)
class BladeGrid:
    """The surface's i runs from the trailing edge along the face and returns along the back; j runs outward.

    `radii` (r/R), `chord_fractions` and `pitches` are those of the nodes; the rest are the strips'.
    """

    surface: Surface
    radii: Floats
    chord_fractions: Floats
    pitches: Floats
    strip_radii: Floats
    chords: Floats

    def sides(self, values: Floats) -> tuple[Floats, Floats]:
        """Values by panel as those of the face and of the back, each [strip, from the leading edge]."""
        face, back = np.split(values.reshape(self.surface.shape), 2)
        return face[::-1].T, back.T


def blade_grid(
    geometry: BladeGeometry, resolution: Resolution, turn: float, viscous: Scale | bool
) -> BladeGrid:
    """`turn` is added to every section's pitch angle, in radians.

    `viscous` is the scale of the boundary layer. True stands for that of a ship's usual tip speed.
    """
    diameter = 2 * geometry.radius
    # Strips narrow towards the tip as a sine. With control points midway in its angle, not in radius,
    # few strips resolve the circulation's square-root fall there.
    steps = np.sin(np.linspace(0, np.pi / 2, 2 * resolution.spanwise + 1))
    steps = geometry.hub + (geometry.tip - geometry.hub) * steps
    radii, strip_radii = steps[::2], steps[1::2]
    fractions, along = chordwise_spacing(resolution.chordwise)
    x = fractions[:, None]
    shaped = np.minimum(radii, _tip(geometry))
    stations = replace(geometry.at(shaped), radius=radii * geometry.radius)
    thickness, mean_line = geometry.ordinates(shaped, x)
    if viscous:
        metres = diameter / 1000
        scale = Scale(metres, TIP_SPEED_M_S / (np.pi * metres)) if viscous is True else viscous
        mean_line += _bends(geometry, shaped, scale) * stations.chord * bend_shape(x)
    stations = turned_by(stations, turn)
    half = closed(x, thickness / stations.chord) * stations.chord / 2
    half[:, -1] = 0  # closes the tip
    back, face = stations.place(x, mean_line + half), stations.place(x, mean_line - half)
    nodes = np.concatenate([face[::-1], back[1:]]) / diameter
    return BladeGrid(
        surface=Surface(nodes, (strip_radii - radii[:-1]) / np.diff(radii), along),
        radii=radii,
        chord_fractions=x[:, 0],
        pitches=stations.pitch / diameter,
        strip_radii=strip_radii,
        chords=(stations.chord[1:] + stations.chord[:-1]) / (2 * diameter),
    )


def chordwise_spacing(panels: int) -> tuple[Floats, Floats]:
    """The nodes' fractions of the chord, and the control points' fractions of their panels round a section.

    The control points lie midway in the cosine's angle. Midway in length, the lift would be 2 % too low, and
    the answer to a gust wrong by a sixth.
    """
    steps = (1 - np.cos(np.linspace(0, np.pi, 2 * panels + 1))) / 2
    return steps[::2], np.tile((steps[1::2] - steps[:-1:2]) / np.diff(steps[::2]), 2)


def turned_by(stations: Stations, angle: Floats | float) -> Stations:
    """Each section stays on its own cylinder."""
    return replace(stations, pitch=2 * np.pi * stations.radius * np.tan(stations.pitch_angle + angle))


def _bends(geometry: BladeGeometry, radii: Floats, scale: Scale) -> Floats:
    """From a few sections. One whose flow does not settle takes the bend of its neighbours."""
    solved = np.linspace(radii[0], radii[-1], VISCOUS_SECTIONS)
    stations, diameter = geometry.at(solved), 2 * geometry.radius
    ordinates = np.divide(geometry.ordinates(solved, CHORD_FRACTIONS[:, None]), stations.chord)
    reynolds = scale.reynolds(stations.chord / diameter, np.pi * solved / np.cos(stations.pitch_angle))
    bends = np.array(list(map(viscous_bend, ordinates[0].T, ordinates[1].T, reynolds)))
    if not (settled := np.isfinite(bends)).any():
        raise GeometryError(0.7, "and elsewhere the flow separates: the sections are too thick or too curved")
    return np.interp(radii, solved[settled], bends[settled])


def _tip(geometry: BladeGeometry) -> float:
    radii = np.linspace(geometry.hub, geometry.tip, 2001)
    chords = geometry.at(radii).chord
    return float(radii[chords >= LEAST_TIP_CHORD * chords.max()][-1])


def _cylindrical(axial: Floats, radius: Floats, lag: Floats) -> Floats:
    return np.stack(np.broadcast_arrays(axial, radius * np.sin(lag), radius * np.cos(lag)), axis=-1)


def _lag(points: Floats) -> Floats:
    return np.unwrap(np.arctan2(points[:, 1], points[:, 2]))


def wake_lags(pitch: float, first_deg: float = 1.0) -> Floats:
    """Radians behind the trailing edge at which the wake's rows meet, in steps that lengthen downstream."""
    steps = np.radians(np.minimum(first_deg * 1.35 ** np.arange(200), 12 + 0.6 * np.arange(200)).clip(max=45))
    angles = np.concatenate([[0], np.cumsum(steps)])
    return angles[angles <= 2 * np.pi * min(WAKE_LENGTH / pitch, MOST_WAKE_TURNS)]


def wake_grid(blade: BladeGrid, pitch: float, lags: Floats | None = None) -> Surface:
    """Helices that leave along the chords and settle at `pitch`."""
    edge = blade.surface.nodes[0]
    angles = (wake_lags(pitch) if lags is None else lags)[:, None]
    leaving = -WAKE_TRANSITION * np.expm1(-angles / WAKE_TRANSITION)
    axial = edge[:, 0] - (pitch * angles + (blade.pitches - pitch) * leaving) / (2 * np.pi)
    # Straight steps cut a helix's corners, so their ends lie outside it. The root stays on the hub.
    radii = np.tile(np.hypot(*edge[:, 1:].T), (len(angles), 1))
    radii[1:, 1:] *= 1 + np.gradient(angles, axis=0)[1:] ** 2 / 12
    return Surface(_cylindrical(axial, radii, _lag(edge) + angles))


def hub_grid(blade: BladeGrid, wake: Surface, blades: int) -> Surface:
    """The hub between this blade's back and the next one's face, in rings from aft to ahead.

    It is that of an open-water test: a shaft behind, and an elliptic cap ahead. The root section is parted
    at its foremost point, so that each ring meets each side once.
    """
    root, trail = blade.surface.nodes[::-1, 0], wake.nodes[:, 0]
    radius = float(np.hypot(*root[0, 1:]))
    axial, lag = root[:, 0], _lag(root)
    front = int(np.argmax(axial))
    spacing = (1 - np.cos(np.linspace(0, np.pi, HUB_ROWS_BESIDE + 1))) / 2
    beside = axial[0] + (axial[front] - axial[0]) * spacing
    back = np.interp(beside, np.maximum.accumulate(axial[: front + 1]), lag[: front + 1])
    face = np.interp(beside, np.maximum.accumulate(axial[: front - 1 : -1]), lag[: front - 1 : -1])

    trail = trail[trail[:, 0] > axial[0] - SHAFT_LENGTH]
    behind, trailing = trail[:0:-1, 0], _lag(trail)[:0:-1]
    along_cap = np.pi / 2 * np.linspace(0, 1, HUB_ROWS_CAP + 1)[1:] ** 2
    ahead = axial[front] + 2 * radius * CAP_LENGTH * np.sin(along_cap)
    leading = np.full(HUB_ROWS_CAP, lag[front])

    rings = np.concatenate([behind, beside, ahead])[:, None]
    radii = radius * np.concatenate([np.ones(len(rings) - HUB_ROWS_CAP), np.cos(along_cap)])[:, None]
    start = np.concatenate([trailing, back, leading])[:, None]
    end = np.concatenate([trailing, face, leading])[:, None] + 2 * np.pi / blades
    evenly = np.linspace(0, 1, HUB_COLUMNS + 1)
    across = (evenly + (1 - np.cos(np.pi * evenly)) / 2) / 2
    return Surface(_cylindrical(rings, radii, start + (end - start) * across))
