"""The section table as the rule formulas read it: linear between radii, so that a surveyor can follow."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from calcs.design.blade import Section
from calcs.working.quantity import Quantity

if TYPE_CHECKING:
    from calcs.sheets.design_sheet import DesignSheet

SECTIONS = "blade.sections"
# Tables often stop just short of the tip, where the chord may vanish.
NEAR_TIP = 0.975


def column_at(sections: Sequence[Section], key: str, relative_radius: float) -> float:
    radii = [section.relative_radius for section in sections]
    return float(np.interp(relative_radius, radii, [getattr(section, key) for section in sections]))


def keys_at(sections: Sequence[Section] | None, relative_radius: float, *columns: str) -> tuple[str, ...]:
    """The keys of these columns in the row that is nearest to a radius."""
    if not sections:
        return ()
    row = min(range(len(sections)), key=lambda row: abs(sections[row].relative_radius - relative_radius))
    return tuple(f"{SECTIONS}.{row}.{column}" for column in columns)


def sections_over(sheet: "DesignSheet", inner: float, outer: float) -> Sequence[Section] | None:
    """The sections, if they span these relative radii. If not, the sheet notes what is missing."""
    sections = sheet.study.design.blade.sections
    if (
        sections
        and sections[0].relative_radius <= inner
        and sections[-1].relative_radius >= min(outer, NEAR_TIP)
    ):
        if sections[-1].relative_radius < outer:
            sheet.assume(f"The last section, at {sections[-1].relative_radius:g}R, is continued to the tip.")
        return sections
    sheet.lack(SECTIONS)
    if sections:
        span = f"{inner:g}R" if inner == outer else f"from {inner:g}R to {outer:g}R"
        sheet.notes.append(f"The section table must reach {span}.")
    return None


def read_section(sheet: "DesignSheet", symbol: str, key: str, relative_radius: float) -> None:
    """Puts a column's value at one radius on the sheet, in m."""
    sections = sections_over(sheet, relative_radius, relative_radius)
    value = column_at(sections, key, relative_radius) / 1000 if sections else math.nan
    title = f"{Section.model_fields[key].title} at {relative_radius:g}R"
    keys = keys_at(sections, relative_radius, key)
    sheet.put(Quantity(symbol, title, value, "m", origin=SECTIONS, rests_on=keys))


def patch_arm_mm(sections: Sequence[Section], inner: float, chord_from: float, chord_to: float) -> float:
    """How far a patch's centroid on the expanded outline lies ahead of the spindle axis."""
    edges = np.array(sorted({inner, 1, *(s.relative_radius for s in sections if s.relative_radius > inner)}))
    # Between two sections the moment is quadratic in the radius, so Simpson's rule is exact.
    radii = np.stack([edges[:-1], (edges[:-1] + edges[1:]) / 2, edges[1:]])
    weights = np.array([[1], [4], [1]]) * np.diff(edges)
    known = [section.relative_radius for section in sections]
    chord = np.interp(radii, known, [section.chord_mm for section in sections])
    skew = np.interp(radii, known, [section.skew_mm for section in sections])
    arm = chord * (1 - chord_from - chord_to) / 2 - skew
    return float(np.sum(weights * chord * arm) / np.sum(weights * chord))
