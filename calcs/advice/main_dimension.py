"""Which number of the design file to change when a check fails."""

import math
import re
from bisect import bisect_left
from dataclasses import dataclass

from calcs.advice.reshaping import thickened, with_thicknesses
from calcs.advice.thickness_demand import edge_growth
from calcs.assessment import steps
from calcs.assessment.declared_stresses import scale_stresses
from calcs.design import Design
from calcs.design.block import unit_of
from calcs.loads.cases import CASES
from calcs.result import Check
from calcs.study import Study

_WHOLE_BLADE = ("blade.root", "blade.static", "blade.fatigue")

# The first key that the design has is taken. {} is the index of the member that the check's id numbers.
_KEYS: dict[str, tuple[str, ...]] = {
    r"blade\.(root|static|fatigue)": ("blade.root.thickness_mm", "blade.sections.0.thickness_mm"),
    r"bolts\.separation": ("bolts.preload_kn",),
    r"bolts\.\w+": ("bolts.shank_diameter_mm",),
    r"pins\.\w+": ("pins.diameter_mm",),
    r"bearing\.pressure\.\w+": ("bearing.breadth_mm",),
    r"bearing\.[\w.]+": ("bearing.collar_thickness_mm",),
    r"crank_pin\.\w+": ("mechanism.crank_pin.diameter_mm",),
    r"slide_block\.\w+": ("mechanism.slide_block.height_mm",),
    r"retaining_wall\.\w+": ("mechanism.retaining_wall.thickness_mm",),
    r"rod\.\w+": ("mechanism.rod.diameter_mm",),
    r"servo\.cylinder": ("mechanism.servo.wall_mm",),
    r"shaft_line\.shaft_(?P<number>\d+)\.fatigue": (
        "shaft_line.shafts.{}.diameter_mm",
        "shaft_line.shafts.{}.rated_amplitude_knm",
    ),
    r"shaft_line\.shaft_(?P<number>\d+)\.\w+": (
        "shaft_line.shafts.{}.diameter_mm",
        "shaft_line.shafts.{}.rated_torque_knm",
    ),
    r"shaft_line\.flange_(?P<number>\d+)\.\w+": ("shaft_line.flanges.{}.diameter_mm",),
    r"shaft_line\.gear_(?P<number>\d+)\.fatigue": ("shaft_line.gears.{}.rated_amplitude_knm",),
    r"shaft_line\.gear_(?P<number>\d+)\.\w+": ("shaft_line.gears.{}.rated_torque_knm",),
    r"shaft_line\.thrust_bearing\.\w+": ("shaft_line.thrust_bearing.rated_thrust_kn",),
    r"fitting\.bolts\.separation": ("fitting.bolts.preload_kn",),
    r"fitting\.bolts\.\w+": ("fitting.bolts.shank_diameter_mm",),
    r"fitting\.pins\.\w+": ("fitting.pins.diameter_mm",),
    r"fitting\.boss\.\w+": ("fitting.boss.diameter_mm",),
    r"fitting\.(slip|thrust|failure)": ("fitting.push_up.length_mm",),
}
_MATERIAL_PROPERTIES = {"elongation": "elongation_percent", "charpy": "charpy_j"}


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
            return (*steps.LOADS, *steps.BLADE)
        beyond_the_hub = self.key.startswith(("shaft_line.", "fitting.", "thruster."))
        return steps.CHECKS if beyond_the_hub else (*steps.LOADS, *steps.HUB)

    def note(self, design: Design) -> str | None:
        if self.whole_blade and design.blade.declared_stresses:
            return (
                "The whole blade thickens in proportion. Its declared stresses are taken to fall with the "
                "square of the thickness, and must be calculated again."
            )
        if self.whole_blade:
            return "The whole blade thickens in proportion."
        if self.key.startswith("shaft_line.shafts.") and self.key.endswith("diameter_mm"):
            return "The shaft's stiffness is left as declared, and must be calculated again."
        return None

    def set_to(self, design: Design, value: float) -> Design:
        """Raises `InputError` where the part no longer fits."""
        if self.section:
            thicknesses = [section.thickness_mm for section in design.blade.sections or ()]
            thicknesses[self.section[0]] = value
            return with_thicknesses(design, thicknesses, None)
        if not self.whole_blade:
            return design.changed({self.key: value})
        factor = value / design.get(self.key)
        return scale_stresses(thickened(design, factor), dict.fromkeys(CASES, factor**-2))


def main_dimension(design: Design, check: Check) -> Dimension | None:
    """None for a check that rests on the manufacturer's own results alone."""
    if check.part == "slide_block" and check.utilisation:
        block, pin = (design.get(f"mechanism.{part}.height_mm") for part in ("slide_block", "crank_pin"))
        if math.ceil(block * check.utilisation) > pin:
            # A block bears no more for being taller than its pin.
            return Dimension("mechanism.crank_pin.diameter_mm")
    return next(
        (Dimension(key, check.id in _WHOLE_BLADE) for key in _candidates(check) if design.get(key)), None
    )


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


def _candidates(check: Check) -> list[str]:
    if name := _MATERIAL_PROPERTIES.get(check.id.rpartition(".")[2]):
        origins = [given.origin for given in (check.quantity.inputs if check.quantity else ())]
        return [origin for origin in origins if origin and origin.endswith(name)]
    for pattern, keys in _KEYS.items():
        if found := re.fullmatch(pattern, check.id):
            return [key.format(int(found.groupdict().get("number", 1)) - 1) for key in keys]
    return []
