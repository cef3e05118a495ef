"""How a measured model differs from the sections that a design declares."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from calcs.blade.geometry import BladeGeometry, GeometryError
from calcs.blade.interpolation import Floats, monotone_cubic
from calcs.blade.profiles import NACA_66
from calcs.cad.measured import SAME_SCALE, Measured
from calcs.design import Design

# Further out a model's tip is rounded, which no table describes. Its outline is vague from 0.95R on.
OUTERMOST, OUTLINE_ENDS = 0.975, 0.95
_SIZES = ("chord_mm", "thickness_mm", "pitch_mm", "camber_mm", "skew_mm", "rake_mm")
# Of the chord. Whether an edge is round or square is no deviation.
_EDGE = 0.02


def model_scale(design: Design, model: Measured) -> float:
    """A model at full size is not stretched to the design's diameter, which would thicken a small one."""
    scale = 1000 * design.propeller.diameter_m / model.diameter_mm
    return 1.0 if SAME_SCALE[0] < 1 / scale < SAME_SCALE[1] else scale


def model_column(model: Measured, key: str, radii: Any) -> Floats:
    known = [row["relative_radius"] for row in model.sections]
    return monotone_cubic(known, [row[key] for row in model.sections], radii)


@dataclass(frozen=True, eq=False)
class Deviation:
    """`declared` and `measured` hold a column for each key of a section, at `radii` and in mm.

    `local` is [radius, x]: the model's thickness less the declared one, as a share of the section's greatest.
    It is None for a design that gives its sections no shape.
    """

    radii: Floats
    declared: dict[str, Floats]
    measured: dict[str, Floats]
    x: Floats
    back: Floats
    face: Floats
    local: Floats | None

    def share(self, key: str) -> Floats:
        """Of the declared size. For skew, rake and camber, which may be zero, it is of the greatest chord."""
        size = self.declared[key] if key in _SIZES[:3] else self.declared["chord_mm"].max()
        shares = (self.measured[key] - self.declared[key]) / np.maximum(size, 1e-9)
        return np.where((self.radii <= OUTLINE_ENDS) | (key == "thickness_mm"), shares, 0)

    def to_dict(self) -> dict[str, Any]:
        inner = (self.x > _EDGE) & (self.x < 1 - _EDGE)
        return {
            "radii": self.radii.tolist(),
            "declared": {key: np.round(column, 3).tolist() for key, column in self.declared.items()},
            "measured": {key: np.round(column, 3).tolist() for key, column in self.measured.items()},
            "x": self.x[inner].tolist(),
            "local_percent": None if self.local is None else np.round(100 * self.local[:, inner], 2).tolist(),
        }


def deviation_of(design: Design, model: Measured) -> Deviation | None:
    """None for a design without a whole table of sections."""
    blade, propeller = design.blade, design.propeller
    sections = blade.sections or ()
    try:
        geometry = BladeGeometry.from_sections(
            sections, blade.profile or NACA_66, diameter_m=propeller.diameter_m, blades=propeller.blades
        )
    except GeometryError:
        return None
    scale = model_scale(design, model)
    rows = [row for row in model.sections if geometry.hub - 0.005 <= row["relative_radius"] <= OUTERMOST]
    if not rows:
        return None
    radii, x = np.array([row["relative_radius"] for row in rows]), np.array(rows[0]["offsets"]["x"])
    back, face = (scale * np.array([row["offsets"][side] for row in rows]) for side in ("back_mm", "face_mm"))
    measured = {key: scale * np.array([row[key] for row in rows]) for key in _SIZES}

    # A table may count from a line beside its section, such as the face. A model's chord joins its edges.
    stations, (thickness, mean) = geometry.at(radii), geometry.ordinates(radii[:, None], x)
    lift, tilt = (mean[:, 0] + mean[:, -1]) / 2, mean[:, 0] - mean[:, -1]
    angle = stations.pitch_angle + np.arctan2(tilt, stations.chord)
    axial = lift * np.cos(stations.pitch_angle) - stations.skew * np.sin(stations.pitch_angle) - stations.rake
    arc = stations.skew * np.cos(stations.pitch_angle) + lift * np.sin(stations.pitch_angle)
    arch = mean - lift[:, None] - tilt[:, None] * (0.5 - x)
    declared = {
        "chord_mm": stations.chord,
        "thickness_mm": np.maximum(stations.thickness, thickness.max(axis=1)),
        "pitch_mm": 2 * np.pi * stations.radius * np.tan(angle),
        "camber_mm": arch[np.arange(len(radii)), np.abs(arch).argmax(axis=1)],
        "skew_mm": arc / np.cos(angle),
        "rake_mm": -axial - arc * np.tan(angle),
    }
    if not model.spindle_known:
        _align(measured, stations.radius, arc[0], axial[0])
    local = None
    if blade.profile or all(section.offsets for section in sections if section.chord_mm):
        local = (back - face - thickness) / np.maximum(declared["thickness_mm"], 1e-9)[:, None]
        local[:, (x <= _EDGE) | (x >= 1 - _EDGE)] = 0
    return Deviation(radii, declared, measured, x, back, face, local)


def _align(measured: dict[str, Floats], radius: Floats, first_arc: float, first_axial: float) -> None:
    """Turns the model about the shaft and moves it along, until its innermost section lies as declared."""
    angle = np.arctan2(measured["pitch_mm"], 2 * np.pi * radius)
    arc = measured["skew_mm"] * np.cos(angle)
    axial = -measured["skew_mm"] * np.sin(angle) - measured["rake_mm"]
    arc, axial = arc + (first_arc - arc[0]) * radius / radius[0], axial + first_axial - axial[0]
    measured["skew_mm"], measured["rake_mm"] = arc / np.cos(angle), -axial - arc * np.tan(angle)
