"""A row of the section table, against the rows beside it."""

from collections.abc import Iterator, Sequence
from typing import Any

from calcs.assessment.doubts.comparisons.usual import other_value
from calcs.assessment.doubts.doubt import Doubt, compares
from calcs.design.blade import (
    FAIR_LINE,
    GREATEST_STEP,
    NEAR_HUB,
    NEIGHBOURS,
    PEAK_OF_PROFILE,
    START_AT_HUB,
    THICKNESS_OF_SECTION,
    Section,
)
from calcs.loads.blade_failure import is_analysed
from calcs.sheets.inner_blade import TOLERANCE, drawn_thickness, thicker_reading
from calcs.sheets.outline import NEAR_TIP, SECTIONS
from calcs.study import Study

# The outline closes here, so that chord and thickness may fall to nothing.
_TIP = 0.99


def _row(study: Study, key: str) -> tuple[str, Section, Sequence[Section]]:
    """The key's column, its section and the two nearest ones."""
    sections, (index, column) = study.design.blade.sections or (), key.split(".")[2:]
    first = min(max(int(index) - 1, 0), len(sections) - 3)
    return column, sections[int(index)], [sections[i] for i in range(first, first + 3) if i != int(index)]


@compares(NEIGHBOURS)
def _size(study: Study, key: str) -> Iterator[Doubt]:
    column, section, beside = _row(study, key)
    value, (low, high) = getattr(section, column), sorted(getattr(each, column) for each in beside)
    closes = column != "pitch_mm" and section.relative_radius >= NEAR_TIP
    if high and (value > GREATEST_STEP * high or (0 < value < low / GREATEST_STEP and not closes)):
        text = f"{key} is {value:g}, but the nearest sections have {low:g} and {high:g}"
        yield Doubt(text, {key: other_value(value, low or high / GREATEST_STEP, high)})


@compares(FAIR_LINE)
def _kink(study: Study, key: str) -> Iterator[Doubt]:
    """Only a kink that the decimal point explains, since a slip also puts its neighbours off their lines."""
    column, section, (inner, outer) = _row(study, key)
    value, start, end = (getattr(each, column) for each in (section, inner, outer))
    if not value or start is None or end is None:
        return
    radii = [each.relative_radius for each in (section, inner, outer)]
    fair = start + (end - start) * (radii[0] - radii[1]) / (radii[2] - radii[1])
    # A curve strays further from a straight line where the rows lie further apart.
    room = max(max(radii) - min(radii), 0.1) * max(inner.chord_mm, section.chord_mm, outer.chord_mm) / 2
    meant = min((value * factor for factor in (0.001, 0.1, 10, 1000)), key=lambda each: abs(each - fair))
    if abs(value - fair) > room > GREATEST_STEP * abs(meant - fair):
        yield Doubt(f"{key} is {value:g}, where the nearest sections lead to {fair:.0f}", {key: meant})


@compares(THICKNESS_OF_SECTION)
def _offsets(study: Study, key: str) -> Iterator[Doubt]:
    """One doubt for the whole table. The checks already use offsets that are the thinner."""
    sections, analysed = study.design.blade.sections or (), is_analysed(study.design)
    if _differ(sections[int(key.split(".")[2])]):
        yield study.cached(
            ("offsets against thickness", sections, analysed), lambda: _all_offsets(sections, analysed)
        )


def _differ(section: Section) -> bool:
    return section.relative_radius < _TIP and drawn_thickness(section) != section.thickness_mm


def _all_offsets(sections: Sequence[Section], analysed: bool) -> Doubt:
    """In a plastic analysis, thin offsets lower the failure loads, so they are doubted too."""
    differing = {index: section for index, section in enumerate(sections) if _differ(section)}
    changes: dict[str, Any] = {}
    for index, section in differing.items():
        if analysed or drawn_thickness(section) > section.thickness_mm:
            changes |= scaled_offsets(index, section, section.thickness_mm)
    first = next(iter(differing.values()))
    text = (
        f"The section at {first.relative_radius:g}R is {first.thickness_mm:g} mm thick, but its offsets give "
        f"{drawn_thickness(first):.1f} mm. The finite element model follows the offsets, and the root's "
        "checks use the thinner of the two"
    )
    return Doubt(text, changes, "offsets-mismatch")


def scaled_offsets(index: int, section: Section, thickness_mm: float) -> dict[str, list[float]]:
    """The changes that bring a section's offsets, if it has any, to this thickness."""
    if not (section.offsets and (drawn := drawn_thickness(section))):
        return {}
    return {
        f"{SECTIONS}.{index}.offsets.{side}": [
            thickness_mm / drawn * each for each in section.get(f"offsets.{side}")
        ]
        for side in ("back_mm", "face_mm")
    }


@compares(START_AT_HUB)
def _late_start(study: Study, key: str) -> Iterator[Doubt]:
    """The model continues the first section unchanged to the hub, but a real blade grows thicker."""
    design, place = study.design, f"{SECTIONS}.0"
    if key != f"{place}.relative_radius" or not is_analysed(design):
        return
    first, second, *_ = design.blade.sections or ()
    hub, root = design.propeller.hub_diameter_m / design.propeller.diameter_m, design.blade.root
    if (gap := first.relative_radius - hub) <= NEAR_HUB:
        return
    own, reach = thicker_reading(first), gap / (second.relative_radius - first.relative_radius)
    thickness = max(own, own + reach * (own - thicker_reading(second)), root.thickness_mm if root else 0)
    chord = max(first.chord_mm + reach * (first.chord_mm - second.chord_mm), first.chord_mm / 2)
    yield Doubt(
        f"The sections start at {first.relative_radius:g}R, but the hub is at {hub:.3f}R. The plastic "
        f"analysis continues the section of {first.chord_mm:g} × {own:g} mm inwards, which can lower F_ex: "
        f"the taper leads to {chord:.0f} × {thickness:.0f} mm. Add the section at the hub",
        {key: hub, f"{place}.chord_mm": chord, f"{place}.thickness_mm": thickness}
        | scaled_offsets(0, first, thickness),
    )


@compares(PEAK_OF_PROFILE)
def _thin_profile(study: Study, key: str) -> Iterator[Doubt]:
    if is_analysed(study.design) and (peak := max(study.get(key))) < 1 - TOLERANCE:
        text = f"{key} reaches only {peak:g}, so the model is thinner than the sections, which lowers F_ex"
        yield Doubt(text, {key: [each / peak for each in study.get(key)]})
