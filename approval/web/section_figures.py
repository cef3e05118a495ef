"""The compared sections as a table, and as outlines for SVG."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from approval.workflow.compared_sections import COLUMNS
from calcs.readers.blades.views import blade_views

# A change of a few per cent in thickness would otherwise hide in the width of the line.
THICKENED = 4
SIDES = ("before", "after")


def _figure(title: str, lines: list[Any], span: tuple[float, float] | None = None) -> dict[str, Any]:
    """`lines` has the outline before and after, or None, as (right, up)."""
    points = np.concatenate([line for line in lines if line is not None])
    left, right = span or (points[:, 0].min(), points[:, 0].max())
    bottom, top = points[:, 1].min(), points[:, 1].max()
    margin = 0.015 * max(right - left, top - bottom)
    box = (left - margin, -top - margin, right - left + 2 * margin, top - bottom + 2 * margin)
    drawn = {side: _points(line) for side, line in zip(SIDES, lines, strict=True) if line is not None}
    return {"title": title, "box": " ".join(f"{part:.1f}" for part in box), **drawn}


def _points(line: ArrayLike) -> str:
    return " ".join(f"{right:.1f},{-up:.1f}" for right, up in np.asarray(line))


def section_table(sections: list[dict[str, Any]]) -> list[dict[str, Any]]:
    rows = []
    for row in sections:
        old, new = (row[side] or {} for side in SIDES)
        cells = [(old.get(key), new.get(key)) for key in COLUMNS]
        reshaped = row["change"] == "changed" and (
            old.get("offsets") != new.get("offsets") or all(one == other for one, other in cells)
        )
        rows.append(row | {"cells": cells, "reshaped": reshaped})
    return rows


def section_outlines(sections: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Those that changed, all at one scale, with the leading edge on the right."""
    drawn = {}
    for row in sections:
        outlines = [row[f"outline_{side}"] for side in SIDES]
        lines = [np.array(line) * (-1, THICKENED) if line else None for line in outlines]
        if row["change"] != "unchanged" and any(line is not None and np.ptp(line[:, 0]) for line in lines):
            drawn[f"{row['relative_radius']:g}R"] = lines
    along = [line[:, 0] for lines in drawn.values() for line in lines if line is not None]
    span = (np.min(along), np.max(along)) if along else None
    return [_figure(title, lines, span) for title, lines in drawn.items()]


def blade_outlines(before: dict[str, Any], after: dict[str, Any]) -> list[dict[str, Any]]:
    """The whole blade's views, which show the pitch and the rake too."""
    if not all(data["blade"].get("sections") for data in (before, after)):
        return []
    old, new = (blade_views(d["blade"]["sections"], d["propeller"]["diameter_m"]) for d in (before, after))
    return [_figure(one.title, [one.outline, other.outline]) for one, other in zip(old, new, strict=True)]
