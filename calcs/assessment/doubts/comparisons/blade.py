"""The blade's particulars and its root, against its sections."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from calcs.assessment.doubts.comparisons.sections import scaled_offsets
from calcs.assessment.doubts.comparisons.usual import other_value, outside
from calcs.assessment.doubts.doubt import Doubt, compares
from calcs.blade.mesh import ROOT_ZONE
from calcs.design.blade import (
    GRAVITY_OF_SECTIONS,
    GRAVITY_RADIUS_RANGE,
    MASS_OF_PLATE,
    MASS_OF_SECTIONS,
    MASS_RANGE,
    PLATE_SHARES,
    ROOT_OF_SECTIONS,
    Root,
    Section,
)
from calcs.design.propeller import AREA_OF_SECTIONS, PITCH_OF_SECTIONS
from calcs.loads.blade_failure import is_analysed
from calcs.sheets.inner_blade import TOLERANCE, Cut, cuts_at, thicker_reading, thinner_reading
from calcs.sheets.outline import column_at
from calcs.study import Study

# A table may start this little outside the root, in r/R, and still speak for it.
_NEAR_ROOT = 0.02
_PLACES = 801
# Of the propeller's diameter. A design with a greater hub is refused.
_GREATEST_HUB = 0.7
_SAME = (1 - TOLERANCE, 1 + TOLERANCE)
_AREA_RATIO = "propeller.expanded_area_ratio"


def _tabulated(study: Study, key: str, shares: tuple[float, float], what: str, code: str) -> Iterator[Doubt]:
    if (declared := study.design.get(key)) and key in study.filled:
        tabulated = study.filled[key][0]
        if not shares[0] * tabulated <= declared <= shares[1] * tabulated:
            text = f"{key} is {declared:g}, but the sections give {what.format(tabulated)}"
            # A slip of the decimal point may hide a value that is higher than the table's.
            meant = other_value(declared, shares[0] * tabulated, shares[1] * tabulated)
            yield Doubt(text, {key: meant if declared < tabulated < meant else None}, code)


@compares(AREA_OF_SECTIONS)
def _area_ratio(study: Study, _: str) -> Iterator[Doubt]:
    what = f"an area ratio of {{:.3f}} for {study.design.propeller.blades} blades"
    return _tabulated(study, _AREA_RATIO, _SAME, what, "area-ratio-mismatch")


@compares(PITCH_OF_SECTIONS)
def _pitch(study: Study, key: str) -> Iterator[Doubt]:
    return _tabulated(study, key, _SAME, "a pitch at 0.7R of {:.3f} m", "pitch-mismatch")


@compares(MASS_OF_SECTIONS)
def _mass(study: Study, key: str) -> Iterator[Doubt]:
    return _tabulated(study, key, MASS_RANGE, "{:.0f} kg without fillet or foot", "mass-mismatch")


@compares(GRAVITY_OF_SECTIONS)
def _gravity_radius(study: Study, key: str) -> Iterator[Doubt]:
    return _tabulated(study, key, GRAVITY_RADIUS_RANGE, "{:.0f} mm without fillet or foot", "mass-mismatch")


@compares(MASS_OF_PLATE)
def _mass_without_sections(study: Study, key: str) -> Iterator[Doubt]:
    propeller, blade = study.design.propeller, study.design.blade
    if key not in study.filled and blade.root and (ratio := study.get(_AREA_RATIO)):
        area = ratio / propeller.blades * math.pi * propeller.diameter_m**2 / 4
        plate = blade.material.elasticity.density_kg_m3 * area * blade.root.thickness_mm / 1000
        least, most = (share * plate for share in PLATE_SHARES)
        yield from outside(study, key, least, most, "what is usual for such a blade,")


@compares(ROOT_OF_SECTIONS)
def _root(study: Study, _: str) -> Sequence[Doubt]:
    root, sections = study.design.blade.root, study.design.blade.sections
    if not root or not sections:
        return ()
    doubts = list(_other_roots(study, root, sections)) or list(_other_shape(study, root, sections))
    if doubts and (place := other_place_of_root(study)):
        radius = place * 500 * study.design.propeller.diameter_m
        text = (
            f"blade.root.radius_mm is {root.radius_mm:g}, but the sections have the root's chord and "
            f"thickness at {radius:.0f} mm"
        )
        doubts.append(Doubt(text, {"blade.root.radius_mm": radius}, rival=True))
    return doubts


def other_place_of_root(study: Study) -> float | None:
    """The r/R at which the table has the root's sizes, unless it has them at the declared radius."""
    root, sections = study.design.blade.root, study.design.blade.sections
    if not root or not sections:
        return None
    rows = [section.relative_radius for section in sections]
    declared = root.radius_mm / (500 * study.design.propeller.diameter_m)
    radii = np.append(declared, np.linspace(rows[0], rows[-1], _PLACES))
    misfits = np.maximum(
        *(
            abs(np.interp(radii, rows, [section.get(key) for section in sections]) / root.get(key) - 1)
            for key in ("chord_mm", "thickness_mm")
        )
    )
    return float(radii[misfits.argmin()]) if misfits.min() <= TOLERANCE < misfits[0] else None


def diameter_by_area(study: Study) -> float:
    """The diameter at which the sections give the declared area ratio. The hub keeps its size."""
    propeller, sections = study.design.propeller, study.design.blade.sections or ()
    rows, chords = [each.relative_radius for each in sections], [each.chord_mm for each in sections]

    def area(diameter: float) -> float:
        hub = min(propeller.hub_diameter_m / diameter, _GREATEST_HUB)
        return (1 - hub) * float(np.interp(np.linspace(hub, 1, _PLACES), rows, chords).mean())

    diameter = propeller.diameter_m
    scale = diameter * study.filled[_AREA_RATIO][0] / study.get(_AREA_RATIO) / area(diameter)
    for _ in range(12):
        diameter = scale * area(diameter)
    return diameter


def _other_shape(study: Study, root: Root, sections: Sequence[Section]) -> Iterator[Doubt]:
    """A root of much the same strength as the table's, which is only mentioned."""
    radius = root.radius_mm / (500 * study.design.propeller.diameter_m)
    if sections[0].relative_radius <= radius <= sections[-1].relative_radius:
        chord, thickness = (column_at(sections, key, radius) for key in ("chord_mm", "thickness_mm"))
        pairs = ((root.chord_mm, chord), (root.thickness_mm, thickness))
        if any(abs(declared - tabulated) > TOLERANCE * tabulated for declared, tabulated in pairs):
            text = (
                f"The root section is declared as {root.chord_mm:g} × {root.thickness_mm:g} mm, but at "
                f"{radius:.3f}R the sections give {chord:.0f} × {thickness:.1f} mm"
            )
            yield Doubt(text, {}, "root-mismatch")


def _other_roots(study: Study, root: Root, sections: Sequence[Section]) -> Iterator[Doubt]:
    """The root is the weakest section outside the fillet (6.5.4.1). Nothing else judges the inner blade."""
    propeller = study.design.propeller
    tip_mm, hub = 500 * propeller.diameter_m, propeller.hub_diameter_m / propeller.diameter_m
    declared, first = root.radius_mm / tip_mm, sections[0].relative_radius
    if first > declared + _NEAR_ROOT:
        study.warn(
            "root-not-verified",
            f"The root section at {declared:.3f}R could not be verified: the sections start at {first:g}R.",
        )

    def tabulated(radius: float) -> Cut:
        return cuts_at(sections, [radius], tip_mm, thinner_reading)[0]

    def stress(cut: Cut) -> float:
        return cut.weakness(0.75 * tip_mm)

    def doubt(cut: Cut, what: str) -> Doubt:
        stated = column_at(sections, "thickness_mm", cut.radius_mm / tip_mm)
        return Doubt(
            f"The root is declared as {root.chord_mm:g} × {root.thickness_mm:g} mm at {declared:.3f}R, but "
            f"the sections give {what}: {cut.chord_mm:.0f} × {cut.thickness_mm:.1f} mm at "
            f"{cut.radius_mm / tip_mm:.3f}R",
            {f"blade.root.{key}": value for key, value in asdict(cut).items()},
            "root-mismatch" if math.isclose(cut.thickness_mm, stated) else "offsets-mismatch",
            slight=all(
                math.isclose(getattr(root, key), size, rel_tol=TOLERANCE) for key, size in asdict(cut).items()
            ),
        )

    own = stress(Cut(root.radius_mm, root.chord_mm, root.thickness_mm))
    [strongest] = cuts_at(sections, [declared], tip_mm, thicker_reading)
    if first <= declared and own > (1 + TOLERANCE) * stress(strongest):
        yield doubt(strongest, "a stronger section, which has a higher blade failure load")
    excess = stress(strongest) / own
    by_table = study.edition.least_failure_force or is_analysed(study.design)
    if by_table and first <= declared + _NEAR_ROOT and excess > 1 + TOLERANCE:
        # The failure load is taken from the table, so a table that is too thin spares the hub.
        changes: dict[str, Any] = {}
        for index, section in enumerate(sections):
            changes[f"blade.sections.{index}.thickness_mm"] = meant = excess**0.5 * thicker_reading(section)
            if is_analysed(study.design):
                changes |= scaled_offsets(index, section, meant)
        yield Doubt(
            f"The sections are weaker than the root of {root.chord_mm:g} × {root.thickness_mm:g} mm. "
            f"If the declared root is right, the blade is {excess**0.5:.2f} times as thick as the sections "
            "say, and has a higher blade failure load",
            changes,
            "root-mismatch",
            slight=excess**0.5 <= 1 + TOLERANCE,
        )

    # The file does not describe the fillet. It is taken to end within one blade thickness of the hub.
    inner = max(first, min(declared, hub + column_at(sections, "thickness_mm", hub) / tip_mm))
    if inner < ROOT_ZONE:
        radii = [inner, *(s.relative_radius for s in sections if inner < s.relative_radius < ROOT_ZONE)]
        weakest = max(map(tabulated, radii), key=stress)
        if declared >= ROOT_ZONE or stress(weakest) > (1 + TOLERANCE) * own:
            yield doubt(weakest, "a section with a higher stress")
    elif inner < declared:
        yield doubt(tabulated(inner), "a section nearer the hub that is outside the fillet")
