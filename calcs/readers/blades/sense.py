"""Whether a blade that was read can be a real one."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from calcs.errors import Fault
from calcs.readers.blades.blade_file import TIP, Source, Wanted
from calcs.readers.meanings import ColumnFault
from calcs.readers.outliers import size_outlier

AREA_TOLERANCE = 0.03

# What a real propeller's greatest value can be, over the diameter.
PLAUSIBLE = {
    "chord_mm": ("chord", 0.02, 1.2),
    "thickness_mm": ("thickness", 0.004, 0.2),
    "pitch_mm": ("pitch", 0.15, 3.0),
    "skew_mm": ("skew", 0, 1.5),
    "rake_mm": ("rake", 0, 0.3),
    "camber_mm": ("camber", 0, 0.08),
}


def implausible(
    columns: dict[str, np.ndarray], diameter: float, place: Callable[[int | None, str], str]
) -> Iterator[Fault]:
    if (columns["pitch_mm"] < 0).all():
        yield Fault(
            place(None, "pitch_mm"),
            "The pitch is negative throughout. Give a left-handed blade as its mirror image, with a positive "
            "pitch, and with the skew positive towards the trailing edge.",
        )
        return
    for key, (name, low, high) in PLAUSIBLE.items():
        if key in columns and not low <= (most := np.abs(columns[key]).max()) / diameter <= high:
            angle = "; an angle needs (deg) in its heading" if key == "pitch_mm" else ""
            yield ColumnFault(
                place(None, key),
                f"The greatest {name} is read as {most:.4g} mm, which is not possible for a diameter of "
                f"{diameter:g} mm. Check the unit{angle}. A table at model scale needs a line like "
                '"Diameter = 250 mm" above it.',
            )
            return
    radii, chord, thickness = (columns[key] for key in ("relative_radius", "chord_mm", "thickness_mm"))
    for row, radius in enumerate(radii):
        for key in ("chord_mm", "thickness_mm", "pitch_mm"):
            if columns[key][row] < 0 or (columns[key][row] == 0 and (radius < TIP or key == "pitch_mm")):
                yield Fault(place(row, key), f"The {PLAUSIBLE[key][0]} at {radius:g}R must be more than 0.")
        if radius < TIP and 0 < chord[row] <= thickness[row]:
            yield Fault(
                place(row, "thickness_mm"),
                f"The section at {radius:g}R has a thickness that is not less than its chord.",
            )
    if "camber_mm" in columns and (columns["camber_mm"] < 0).sum() > 2 * len(radii) / 3:
        yield Fault(
            place(None, "camber_mm"),
            "The camber is negative along most of the blade, so the sections curve towards the face. "
            "Camber is positive towards the back (the suction side), so reverse its sign.",
        )


def offset_faults(table: np.ndarray, section: dict[str, Any]) -> Iterator[str]:
    x, thickness = table[:, 0], table[:, 1] - table[:, 2]
    where, stated = f"at {section['relative_radius']:g}R", section["thickness_mm"]
    if not np.isfinite(table).all() or x[0] != 0 or x[-1] != 1 or (np.diff(x) <= 0).any():
        yield f"The stations {where} must rise from 0 at the leading edge to 1."
    elif section["chord_mm"] == 0:
        return
    elif (thickness < 0).any():
        yield f"The back lies below the face {where}, at x/c {x[thickness.argmin()]:g}. Are they swapped?"
    elif (row := size_outlier(x.tolist(), thickness.tolist(), ends=False)) is not None:
        yield f"The ordinates {where} at x/c {x[row]:g} differ too much from the ordinates beside them."
    elif abs(thickness.max() - stated) > 0.1 * stated:
        yield f"The ordinates {where} give a thickness of {thickness.max():.4g} mm, not {stated:.4g} mm."


def doubts(source: Source, wanted: Wanted, radii: np.ndarray, area: float | None) -> Iterator[str]:
    if area and source.area_ratio and abs(source.area_ratio / area - 1) > AREA_TOLERANCE:
        yield (
            f"The file states an area ratio of {source.area_ratio:g}, but its chords give {area:.3f}. "
            "The stated one is not used."
        )
    hubs = {
        "file's": source.hub_diameter_mm and source.hub_diameter_mm / source.diameter_mm,
        "design's": wanted.hub_diameter_m and wanted.diameter_m and wanted.hub_diameter_m / wanted.diameter_m,
    }
    for whose, hub in hubs.items():
        if hub and abs(2 * hub / radii[0] - 1) < 0.1:
            yield (
                f"The {whose} hub diameter is {hub:.3g} times the propeller's diameter, but the sections "
                f"start at {radii[0]:.3g}R, twice as far out. Was the hub's radius given instead of its "
                "diameter?"
            )
        elif hub and abs(radii[0] - hub) > 0.05:
            yield f"The sections start at {radii[0]:.3g}R, but the {whose} hub reaches to {hub:.3g}R."
    if radii[-1] < 0.95:
        yield f"The sections end at {radii[-1]:g}R and do not reach the tip. Is the file complete?"
