"""Declared values that are more favourable than what would be used without them."""

from collections.abc import Iterator

from calcs.assessment.doubts.doubt import Doubt
from calcs.checks.blade.strength import ROOT_STRESS_RATIO
from calcs.checks.hub.bolts import DEFAULT_NOTCH
from calcs.checks.hub.parts import CRANK_DISC, HUB_PARTS
from calcs.design import Design
from calcs.design.grades import GRADES
from calcs.design.materials import Material
from calcs.fatigue.blade import FACTORS, MATERIAL, REDUCTIONS, TWO_SLOPES
from calcs.fatigue.parts import STRENGTH_AND_SLOPE
from calcs.loads.shaft_loads import bollard_defaults
from calcs.study import Study

# No rule gives these three. Foundries commonly promise a little more than a grade's minimum.
GRADE_MARGIN = 1.1
USUAL_FRICTION = 0.15
# Fatigue strength in sea water over tensile strength: the best of the built-in grades, rounded up.
BEST_BLADE_RATIO = 0.3


def leniencies(study: Study) -> Iterator[Doubt]:
    design = study.design
    yield from _below(design, "blade.root.stress_ratio", ROOT_STRESS_RATIO)
    for name, default in REDUCTIONS.items():
        yield from _above(design, f"{FACTORS}.{name}", default, "the Baltic rules' default")
    for name, share in bollard_defaults(design).items():
        if free_running := study.get(f"propeller.{name}"):
            yield from _below(design, f"propeller.bollard_{name}", share * free_running)
    yield from _above(design, "bearing.friction", USUAL_FRICTION, "the usual", keep=True)
    yield from _bolt_notch(design)
    yield from _crank_radius(design)
    for key in (MATERIAL, *(part.material for part in (*HUB_PARTS, CRANK_DISC))):
        if material := design.get(key):
            yield from _strengths(design, key, material)
            yield from (_blade_fatigue if key == MATERIAL else _part_fatigue)(design, key, material)


def _below(design: Design, key: str, default: float) -> Iterator[Doubt]:
    if (value := design.get(key)) is not None and value < default * (1 - 1e-3):
        yield Doubt(f"{key} is {value:g}, below the rule's default {default:.4g}", {key: None})


def _above(design: Design, key: str, limit: float, name: str, *, keep: bool = False) -> Iterator[Doubt]:
    """The other value is the limit with `keep`, else whatever is used when the key is left out."""
    if (value := design.get(key)) is not None and value > limit * (1 + 1e-3):
        yield Doubt(f"{key} is {value:g}, above {name} {limit:.4g}", {key: limit if keep else None})


def _bolt_notch(design: Design) -> Iterator[Doubt]:
    if notch := design.get("bolts.notch"):
        usual = {symbol: value for symbol, value, _, _ in DEFAULT_NOTCH}
        declared = 1 + notch.sensitivity * (notch.stress_concentration - 1)
        if declared < (default := 1 + usual["q"] * (usual["K_t"] - 1)):
            text = f"bolts.notch gives a notch factor of {declared:.2f}, below the default {default:.2f}"
            yield Doubt(text, {"bolts.notch": None})


def _crank_radius(design: Design) -> Iterator[Doubt]:
    """A diameter given for the radius halves the force on the whole mechanism."""
    if (bore := design.get("bearing.bore_mm")) and (breadth := design.get("bearing.breadth_mm")):
        name = "the blade bearing's outer radius"
        yield from _above(design, "mechanism.crank_radius_mm", bore / 2 + breadth, name, keep=True)


def _strengths(design: Design, key: str, material: Material) -> Iterator[Doubt]:
    if not material.grade:
        return
    names, grade = ("yield_mpa", "tensile_mpa"), GRADES[material.grade]
    for name in names:
        if (value := getattr(material, name)) and value > GRADE_MARGIN * getattr(grade, name):
            # Both go together, or the yield strength could end up above the tensile strength.
            raised = [each for each in names if (getattr(material, each) or 0) > getattr(grade, each)]
            text = f"{key}.{name} is {value:g}, above {material.grade}'s {getattr(grade, name):g}"
            yield Doubt(text, dict.fromkeys(f"{key}.{each}" for each in raised))


def _blade_fatigue(design: Design, key: str, material: Material) -> Iterator[Doubt]:
    """Tested strengths at 10⁸ cycles often exceed the extrapolated one, so both are held to that at 10⁷."""
    if material.grade:
        limit, name = GRADES[material.grade].fatigue_1e7_mpa, f"{material.grade}'s strength at 10⁷ cycles,"
    else:
        limit = BEST_BLADE_RATIO * (material.tensile_mpa or 0)
        name = f"{BEST_BLADE_RATIO} of the tensile strength,"
    for cycles in ("1e7", "1e8"):
        yield from _above(design, f"{key}.fatigue_{cycles}_mpa", limit, name, keep=not material.grade)
    if material.sn_slope and material.sn_slope < TWO_SLOPES.slope:
        text = f"{key}.sn_slope is {material.sn_slope:g}, below the rule's steepest curve, {TWO_SLOPES.slope}"
        yield Doubt(text, {f"{key}.sn_slope": None})


def _part_fatigue(design: Design, key: str, material: Material) -> Iterator[Doubt]:
    if material.family not in STRENGTH_AND_SLOPE:
        return
    ratio, slope = STRENGTH_AND_SLOPE[material.family]
    at_1e7 = ratio * (material.property_value("tensile_mpa") or 0)
    yield from _above(design, f"{key}.fatigue_1e7_mpa", at_1e7, "the default")
    at_1e8 = at_1e7 * 0.1 ** (1 / (material.sn_slope or slope))
    yield from _above(design, f"{key}.fatigue_1e8_mpa", at_1e8, "the default")
    # A flatter curve raises the strength at the many small loads, a steeper one at the few great ones.
    if material.sn_slope not in (None, slope):
        text = f"{key}.sn_slope is {material.sn_slope:g}, not the default {slope}"
        yield Doubt(text, {f"{key}.sn_slope": None})
