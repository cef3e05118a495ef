"""The blade drawing: three views, the root section, and the tables of sections and particulars."""

from typing import Any

import numpy as np
from scipy.interpolate import PchipInterpolator

from approval.demo.drawings.schedules import Data, rows_of
from approval.demo.drawings.sheet import A1, FINE, Sheet, TitleBlock, scale_for
from calcs.readers.blades.views import View, blade_views

COLUMNS = {
    "relative_radius": "r/R",
    "chord_mm": "Chord",
    "thickness_mm": "Thickness",
    "pitch_mm": "Pitch",
    "skew_mm": "Skew",
    "rake_mm": "Rake",
    "camber_mm": "Camber",
}
PARTICULARS = ("ice_class", "propeller.", "installation.power", "installation.shaft", "installation.ballast")
NOTES = (
    "Dimensions are in millimetres unless a unit is given.",
    "Sections lie on their cylinders, and are shown unrolled.",
    "The root section lies just outside the fillet.",
    "Grind the edges to templates. Weld repairs need the surveyor's consent.",
)
AXIS = 215j


def _points(line: np.ndarray, origin: complex, scale: float) -> list[complex]:
    return [origin + complex(*point) / scale for point in line]


def _profile(table: Data, chord: float, thickness: float, camber: float) -> list[complex]:
    """About mid-chord, with the leading edge on the right."""
    x = (1 - np.cos(np.linspace(0, np.pi, 50))) / 2
    half, mean = (PchipInterpolator(table["x"], table[key])(x) for key in ("thickness", "camber"))
    back, face = ((0.5 - x) * chord + 1j * (camber * mean + side * thickness * half) for side in (0.5, -0.5))
    return [complex(point) for point in (*back, *face[::-1])]


def _view(sheet: Sheet, view: View, origin: complex, scale: float, radius: float) -> None:
    sheet.outline(_points(view.outline, origin, scale), hatch=(1 + 1j) * (view.left == "aft"))
    for line in view.lines:
        sheet.line(_points(line, origin, scale), FINE)
    sheet.axis(origin - 8j, origin + (radius / scale + 10) * 1j)
    sheet.caption(origin + (radius / scale + 16) * 1j, view.title)
    sheet.text(origin + 4 + 3j, view.right, 3.2)
    sheet.text(origin - 4 + 3j, view.left, 3.2, 1)


def _root(sheet: Sheet, blade: Data, middle: complex) -> None:
    chord, thickness = blade["root"]["chord_mm"], blade["root"]["thickness_mm"]
    scale = scale_for(chord, 270)
    sheet.outline([middle + p / scale for p in _profile(blade["profile"], chord, thickness, 0)], hatch=1 + 1j)
    across, up = chord / scale / 2, thickness / scale / 2 * 1j
    sheet.axis(middle - across - 8, middle + across + 8)
    sheet.dimension(middle - across, middle + across, -up - 14j, f"{chord:g}")
    sheet.dimension(middle + across / 10 - up, middle + across / 10 + up, across + 10, f"{thickness:g}")
    sheet.caption(middle + up + 10j, f"Root section, scale 1:{scale:g}")


def blade(data: Data, block: TitleBlock) -> Sheet:
    own, propeller = data["blade"], data["propeller"]
    radius, hub = 500 * propeller["diameter_m"], 500 * propeller["hub_diameter_m"]
    sections: list[dict[str, Any]] = own["sections"]
    scale = max(scale_for(radius, 330), scale_for(max(row["chord_mm"] for row in sections), 265))
    sheet = Sheet(A1, block, scale)
    astern, expanded, side = (across + AXIS for across in (165, 440, 632))
    sheet.axis(25 + AXIS, 670 + AXIS)
    for view, origin in zip(
        blade_views(sections, propeller["diameter_m"]), (astern, expanded, side), strict=True
    ):
        _view(sheet, view, origin, scale, radius)
    sheet.line([astern + hub / scale * np.exp(1j * turn) for turn in np.linspace(0, np.pi, 60)])
    for row in sections:
        at = expanded + (radius * row["relative_radius"] * 1j - row.get("skew_mm", 0)) / scale
        sheet.text(at + row["chord_mm"] / scale / 2 + 3 - 1j, f"{row['relative_radius']:g}R", 3.2)
        if round(100 * row["relative_radius"]) in (50, 70, 90):
            profile = _profile(own["profile"], row["chord_mm"], row["thickness_mm"], row.get("camber_mm", 0))
            sheet.outline([at + point / scale for point in profile], hatch=1 + 1j)
    sheet.dimension(astern, astern + radius / scale * 1j, -135, f"R{radius:g}")
    sheet.dimension(astern - hub / scale, astern + hub / scale, -14j, f"Ø{2 * hub:g}")
    if root := own.get("root"):
        sheet.dimension(side, side + root["radius_mm"] / scale * 1j, 32, f"R{root['radius_mm']:g}")
        _root(sheet, own, 170 + 110j)
    table = [[f"{row.get(key, 0):g}" for key in COLUMNS] for row in sections]
    sheet.table(365 + 180j, "Sections", [list(COLUMNS.values()), *table], [30] * len(COLUMNS))
    wanted = (*PARTICULARS, "blade.mass", "blade.gravity", "blade.construction", "blade.material.grade")
    sheet.table(686 + 574j, "Particulars", rows_of(data, lambda key: key.startswith(wanted)), (100, 36))
    for index, note in enumerate(("NOTES", *NOTES)):
        sheet.text(645 + (110 - 8 * index) * 1j, note)
    return sheet
