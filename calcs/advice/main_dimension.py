"""Which number of the design file to change when a check fails."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass

from calcs.advice.edits import with_scaled_stresses
from calcs.advice.reshaping import thickened, with_thicknesses
from calcs.advice.thickness_demand import edge_growth
from calcs.assessment import steps
from calcs.assessment.declared_stresses import case_forces, scale_stresses
from calcs.design import Design
from calcs.design.block import unit_of
from calcs.design.misfits import misfits
from calcs.errors import InputError
from calcs.loads.cases import CASES
from calcs.result import Check
from calcs.study import Study


@dataclass(frozen=True)
class Dimension:
    """A number at `key` whose rise relieves a check."""

    key: str
    whole_blade: bool = False
    # For a section's thickness: its index, and its relative radius.
    section: tuple[int, float] | None = None

    @property
    def title(self) -> str:
        if self.section:
            return f"Thickness at {self.section[1]:g}R"
        field = Design.field_at(self.key)
        return (field and field.title) or self.key

    @property
    def unit(self) -> str:
        return unit_of(self.key)

    @property
    def steps(self) -> tuple[steps.Step, ...]:
        """The least of an assessment that reaches the check."""
        if self.whole_blade or self.section:
            return (*steps.ICE_LOADS, *steps.BLADE)
        beyond_the_hub = self.key.startswith(("shaft_line.", "fitting.", "thruster."))
        return steps.CHECKS if beyond_the_hub else (*steps.LOADS, *steps.HUB)

    def note(self, design: Design) -> str | None:
        if self.whole_blade and design.blade.declared_stresses:
            return (
                "The blade's mass and its declared stresses change with it. The new stresses are only "
                "estimated, and must be calculated again. Until then, the blade can pass only by Iceprop's "
                "finite elements, which need its sections."
            )
        if self.whole_blade:
            return "The blade's mass changes with it."
        if self.key.startswith("shaft_line.shafts.") and self.key.endswith("diameter_mm"):
            return "The shaft's stiffness is left as declared, and must be calculated again."
        return None

    def set_to(
        self, design: Design, value: float, peaks: Callable[[Design], dict[int, float]] = lambda design: {}
    ) -> Design:
        """Raises `InputError` where the part no longer fits. `peaks` gives a blade's computed stresses."""
        if self.section:
            thicknesses = [section.thickness_mm for section in design.blade.sections or ()]
            thicknesses[self.section[0]] = value
            return with_thicknesses(design, thicknesses, None)
        if not self.whole_blade:
            changed, places = design.changed({self.key: value}), {fault.place for fault in misfits(design)}
            if faults := [fault for fault in misfits(changed) if fault.place not in places]:
                raise InputError(faults)
            return changed
        factor = value / design.get(self.key)
        thicker, ratios = thickened(design, factor), dict.fromkeys(CASES, factor**-2)
        if design.blade.declared_stresses and (before := peaks(design)):
            # A cambered blade gains less than a plate, and the declared stresses must not fall behind ours.
            ratios |= {case: max(factor**-2, peak / before[case]) for case, peak in peaks(thicker).items()}
        return with_scaled_stresses(scale_stresses(thicker, ratios))


def main_dimension(design: Design, check: Check) -> Dimension | None:
    """None for a check that rests on the manufacturer's own results alone."""
    if not (check.dimension and design.get(check.dimension)):
        return None
    return Dimension(check.dimension, whole_blade=check.part == "blade" and check.kind != "material")


def thin_edges(study: Study) -> dict[Dimension, float]:
    """Each section whose edge or tip is too thin, with the ratio of needed to present thickness."""
    radii = [section.relative_radius for section in study.design.blade.sections or ()]
    thin: dict[Dimension, float] = {}
    for radius, growth in zip(*edge_growth(study), strict=True):
        if growth > 1:
            index = min(bisect_left(radii, radius), len(radii) - 1)
            dimension = Dimension(f"blade.sections.{index}.thickness_mm", section=(index, radii[index]))
            thin[dimension] = max(growth, thin.get(dimension, 0))
    return thin


def worst_point(study: Study, check: Check) -> str:
    """Where a check of the blade fails, to follow "The worst point is"."""
    if check.id != "blade.static":
        return study.places.get(check.id, "the root")
    places = {}
    for case in case_forces(study):
        if (computed := f"blade.fe.case_{case}.stress") in study.places:
            places[study.values[computed].value] = f"{study.places[computed]}, load case {case} (computed)"
        if stress := study.get(f"blade.declared_stresses.static_mpa.{case}"):
            places[stress] = f"that of the stress declared for load case {case}"
    return places[max(places)]
