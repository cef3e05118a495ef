"""A design with another blade thickness: everything that follows from the thickness changes with it."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from calcs.advice.edits import short
from calcs.blade.geometry import BladeGeometry, GeometryError
from calcs.checks.blade.strength import ROOT_STRESS_RATIO
from calcs.design import Design
from calcs.errors import InputError
from calcs.fatigue.blade import REDUCTIONS

# What the manufacturer worked out for the old shape goes, unless it is stricter than the rule's default.
_OF_THE_OLD_SHAPE = {
    "blade.declared_stresses": lambda declared: True,
    "blade.root.stress_ratio": lambda ratio: ratio < ROOT_STRESS_RATIO,
    "blade.fatigue_factors.gamma_m": lambda factor: factor > REDUCTIONS["gamma_m"],
}


def keys_of_the_old_shape(design: Design) -> list[str]:
    return [key for key, lenient in _OF_THE_OLD_SHAPE.items() if design.get(key) and lenient(design.get(key))]


def redrawn(design: Design, sections_mm: Sequence[float]) -> Design:
    """With another curve of thickness. The root keeps its ratio to the sections beside it."""
    sections, root = design.blade.sections or (), design.blade.root
    old = [section.thickness_mm for section in sections]
    if not sections or len(sections_mm) != len(old):
        raise InputError.at("thicknesses_mm", f"must have one value for each of the {len(old)} sections")
    if list(sections_mm) == old:
        return design
    root_mm = None
    if root:
        place = root.radius_mm / (500 * design.propeller.diameter_m)
        radii = [section.relative_radius for section in sections]
        before, after = (float(np.interp(place, radii, each)) for each in (old, sections_mm))
        root_mm = short(root.thickness_mm * after / before) if before and after != before else None
    return with_thicknesses(
        design.changed(dict.fromkeys(keys_of_the_old_shape(design))), sections_mm, root_mm
    )


def with_thicknesses(design: Design, sections_mm: Sequence[float], root_mm: float | None) -> Design:
    """Chord, pitch and mean line stay. A declared mass keeps its allowance for fillet and foot."""
    changes: dict[str, Any] = {"blade.root.thickness_mm": root_mm} if root_mm else {}
    for index, (section, thickness) in enumerate(zip(design.blade.sections or (), sections_mm, strict=True)):
        key = f"blade.sections.{index}"
        changes[f"{key}.thickness_mm"] = thickness
        if (offsets := section.offsets) and section.thickness_mm:
            growth = thickness / section.thickness_mm - 1
            pairs = list(zip(offsets.back_mm, offsets.face_mm, strict=True))
            changes[f"{key}.offsets.back_mm"] = [round(b + growth * (b - f) / 2, 3) for b, f in pairs]
            changes[f"{key}.offsets.face_mm"] = [round(f - growth * (b - f) / 2, 3) for b, f in pairs]
    reshaped = design.changed(changes)
    with suppress(GeometryError):
        return reshaped.changed(_mass_changes(design, reshaped))
    return reshaped


def thickened(design: Design, factor: float) -> Design:
    """Every thickness times `factor`."""
    blade = design.blade
    sections = [short(factor * section.thickness_mm) for section in blade.sections or ()]
    thicker = with_thicknesses(
        design, sections, short(factor * blade.root.thickness_mm) if blade.root else None
    )
    changes = {
        f"blade.declared_stresses.fatigue_points.{index}.thickness_mm": factor * point.thickness_mm
        for index, point in enumerate(design.get("blade.declared_stresses.fatigue_points") or ())
        if point.thickness_mm
    }
    if blade.mass_kg and thicker.blade.mass_kg == blade.mass_kg:
        changes["blade.mass_kg"] = short(factor * blade.mass_kg)
    return thicker.changed(changes) if changes else thicker


def _mass_changes(old: Design, new: Design) -> dict[str, float]:
    blade, before, after = old.blade, BladeGeometry.of(old), BladeGeometry.of(new)
    density = blade.material.elasticity.density_kg_m3
    shed, added = before.mass_kg(density), after.mass_kg(density)
    declared = blade.mass_kg or shed
    # A declared mass below the sections' has no allowance to keep, and changes in proportion.
    mass = max(declared - shed + added, declared * added / shed if declared < shed else 0)
    changes = {"blade.mass_kg": round(mass, 1)} if blade.mass_kg else {}
    if blade.gravity_radius_mm:
        shift = after.gravity_radius_mm - before.gravity_radius_mm
        changes["blade.gravity_radius_mm"] = round(blade.gravity_radius_mm + shift, 1)
    return changes
