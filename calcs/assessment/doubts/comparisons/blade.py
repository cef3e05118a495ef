"""The blade's particulars and its root, against its sections."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict

from calcs.assessment.doubts.doubt import Doubt, compares
from calcs.blade.mesh import ROOT_ZONE
from calcs.design.blade import Root, Section
from calcs.design.propeller import SECTIONS
from calcs.sheets.inner_blade import TOLERANCE, Cut, cuts_at, thicker_reading, thinner_reading
from calcs.sheets.outline import column_at
from calcs.study import Study

# A table may start this little outside the root, in r/R, and still speak for it.
_NEAR_ROOT = 0.02
_TABULATED = {
    "propeller.expanded_area_ratio": ("an area ratio of {:.3f}", "area-ratio-mismatch"),
    "propeller.pitch_07_m": ("a pitch at 0.7R of {:.3f} m", "pitch-mismatch"),
}


@compares(SECTIONS)
def _tabulated(study: Study, key: str) -> Iterator[Doubt]:
    if key in study.filled:
        declared, tabulated, (title, code) = study.get(key), study.filled[key][0], _TABULATED[key]
        if abs(declared - tabulated) > TOLERANCE * tabulated:
            text = f"{key} is {declared:g}, but the sections give {title.format(tabulated)}"
            yield Doubt(text, {key: None}, code)


def root_and_radii(study: Study) -> Iterator[Doubt]:
    design = study.design
    if (root := design.blade.root) is None:
        return
    for key in ("bolts.flange_radius_mm", "bearing.radius_mm"):
        if (radius := design.get(key)) and radius > root.radius_mm:
            text = f"{key} is {radius:g}, but it cannot be more than the root's radius, {root.radius_mm:g} mm"
            yield Doubt(text, {key: root.radius_mm})
    if design.blade.sections:
        yield from _root(study, root, design.blade.sections)


def _root(study: Study, root: Root, sections: Sequence[Section]) -> Iterator[Doubt]:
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
        return Doubt(
            f"The root is declared as {root.chord_mm:g} × {root.thickness_mm:g} mm at {declared:.3f}R, but "
            f"the sections give {what}: {cut.chord_mm:.0f} × {cut.thickness_mm:.1f} mm at "
            f"{cut.radius_mm / tip_mm:.3f}R",
            {f"blade.root.{key}": value for key, value in asdict(cut).items()},
            "root-mismatch",
        )

    own = stress(Cut(root.radius_mm, root.chord_mm, root.thickness_mm))
    [strongest] = cuts_at(sections, [declared], tip_mm, thicker_reading)
    if first <= declared and own > (1 + TOLERANCE) * stress(strongest):
        yield doubt(strongest, "a stronger section, which has a higher blade failure load")
    excess = stress(strongest) / own
    if study.edition.least_failure_force and first <= declared + _NEAR_ROOT and excess > 1 + TOLERANCE:
        # This edition takes the failure load from the table, so a table that is too thin spares the hub.
        yield Doubt(
            f"The sections are weaker than the root of {root.chord_mm:g} × {root.thickness_mm:g} mm. "
            f"If the declared root is right, the blade is {excess**0.5:.2f} times as thick as the sections "
            "say, and has a higher blade failure load",
            {
                f"blade.sections.{index}.thickness_mm": excess**0.5 * thicker_reading(section)
                for index, section in enumerate(sections)
            },
            "root-mismatch",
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
