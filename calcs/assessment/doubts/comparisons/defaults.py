"""Declared values that are more favourable than what would be used without them."""

from collections.abc import Iterator

from calcs.assessment.doubts.doubt import Doubt
from calcs.checks.blade.strength import ROOT_STRESS_RATIO
from calcs.checks.hub.bolts import DEFAULT_NOTCH
from calcs.checks.hub.parts import CRANK_DISC, HUB_PARTS
from calcs.design import Design
from calcs.design.grades import GRADES
from calcs.design.materials import Material
from calcs.editions import EDITIONS
from calcs.fatigue.blade import FACTORS, MATERIAL, PROTECTION, REDUCTIONS, TWO_SLOPES, EquivalentStress
from calcs.fatigue.parts import STRENGTH_AND_SLOPE
from calcs.loads.shaft_loads import bollard_defaults
from calcs.sheets.design_sheet import DesignSheet
from calcs.study import Study
from calcs.working.sources import DERIVED

# No rule gives these three. Foundries commonly promise a little more than a grade's minimum.
GRADE_MARGIN = 1.1
USUAL_FRICTION = 0.15
# Fatigue strength in sea water over tensile strength: the best of the built-in grades, rounded up.
BEST_BLADE_RATIO = 0.3


def favourable(study: Study) -> Iterator[Doubt]:
    design = study.design
    yield from _below(design, "blade.root.stress_ratio", ROOT_STRESS_RATIO)
    if design.blade.fatigue_factors:
        own = "the rule's default" if study.edition.fatigue_exemption else "the Baltic rules' default"
        for name, default in _default_reductions(study).items():
            yield from _above(design, f"{FACTORS}.{name}", default, own)
    yield from _galvanic_protection(study)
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


def _default_reductions(study: Study) -> dict[str, float]:
    """Where a default varies over the blade, its least: at the root, and at the highest declared mean."""
    method, design = study.edition.blade_fatigue, study.design
    if not isinstance(method, EquivalentStress):
        return REDUCTIONS
    points = design.get("blade.declared_stresses.fatigue_points") or ()
    thicknesses = [design.get("blade.root.thickness_mm"), *(point.thickness_mm for point in points)]
    sheet = DesignSheet(study.of_another(design.changed({FACTORS: None})), DERIVED)
    sheet.given("t", max(filter(None, thicknesses), default=1), "mm", "Thickness")
    if means := [point.mean_mpa for point in points if point.mean_mpa is not None]:
        sheet.given("σ_m", max(means), "MPa", "Mean stress")
    method.reductions(sheet)
    return REDUCTIONS | {"gamma_e": sheet["γ_ε"], "gamma_m": min(sheet["γ_m"], REDUCTIONS["gamma_m"])}


def _galvanic_protection(study: Study) -> Iterator[Doubt]:
    table, material = study.edition.blade_strengths, study.design.blade.material
    matters = table and material.grade in table.unprotected_loss and not material.fatigue_1e8_mpa
    if matters and study.get(PROTECTION):
        yield Doubt(f"{PROTECTION} is true, which raises the blade's fatigue strength", {PROTECTION: None})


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
    """Tested strengths at 10⁸ cycles often exceed the extrapolated one.

    So both are held to that at 10⁷, unless the edition has a strength at 10⁸ cycles of its own.
    """
    if material.grade:
        limit, name = GRADES[material.grade].fatigue_1e7_mpa, f"{material.grade}'s strength at 10⁷ cycles,"
    else:
        limit = BEST_BLADE_RATIO * (material.tensile_mpa or 0)
        name = f"{BEST_BLADE_RATIO} of the tensile strength,"
    yield from _above(design, f"{key}.fatigue_1e7_mpa", limit, name, keep=not material.grade)
    if material.grade and (table := EDITIONS[design.rules].blade_strengths):
        limit = table.strength(material.grade, protected=bool(design.get(PROTECTION)))
        name = f"the rule's value for {material.grade},"
    yield from _above(design, f"{key}.fatigue_1e8_mpa", limit, name, keep=not material.grade)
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
