"""The blades of two revisions, section by section. Sections are matched by radius, never by position."""

from typing import Any

import numpy as np

from calcs.blade.geometry import BladeGeometry, GeometryError
from calcs.design import parse_stored
from calcs.errors import InputError

COLUMNS = ("chord_mm", "thickness_mm", "pitch_mm", "skew_mm", "rake_mm", "camber_mm")
ALONG_CHORD = (1 - np.cos(np.linspace(0, np.pi, 33))) / 2

Outline = list[list[float]]


def _geometry(data: dict[str, Any]) -> BladeGeometry | None:
    try:
        return BladeGeometry.of(parse_stored(data))
    except (GeometryError, InputError):
        return None


def _outline(geometry: BladeGeometry | None, radius: float) -> Outline | None:
    """Unrolled, in mm: along the helix from the spindle axis to the trailing edge, and towards the back."""
    if geometry is None or not geometry.radii[0] <= radius <= geometry.radii[-1]:
        return None
    station = geometry.at(radius)
    thickness, mean_line = geometry.ordinates(radius, ALONG_CHORD)
    along = station.skew + (ALONG_CHORD - 0.5) * station.chord
    back, face = (np.stack([along, mean_line + side * thickness], axis=-1) for side in (0.5, -0.5))
    return np.concatenate([back, face[::-1]]).round(2).tolist()


def section_changes(before: dict[str, Any], after: dict[str, Any]) -> list[dict[str, Any]]:
    """Every radius of either blade, or nothing if the blade's table and profile are the same.

    Where a blade has no section at a radius, its outline there is interpolated.
    """
    blades = before["blade"], after["blade"]
    if all(blades[0].get(key) == blades[1].get(key) for key in ("sections", "profile")):
        return []
    tables = [{row["relative_radius"]: row for row in blade.get("sections") or ()} for blade in blades]
    geometries = _geometry(before), _geometry(after)
    rows = []
    for radius in sorted({*tables[0], *tables[1]}):
        old, new = (table.get(radius) for table in tables)
        outlines = [_outline(geometry, radius) for geometry in geometries]
        same = old == new and (None in outlines or outlines[0] == outlines[1])
        both = "unchanged" if same else "changed"
        rows.append(
            {
                "relative_radius": radius,
                "change": "added" if old is None else "removed" if new is None else both,
                "before": old,
                "after": new,
                "outline_before": outlines[0],
                "outline_after": outlines[1],
            }
        )
    return rows
