"""Declared values that are more favourable than what the rule would use without them."""

from collections.abc import Iterator

from calcs.assessment.doubts.comparisons.usual import is_within
from calcs.assessment.doubts.doubt import Doubt, compares
from calcs.checks.blade.strength import ROOT_STRESS_RATIO
from calcs.design.blade import REDUCTION_DEFAULT, STRESS_RATIO_DEFAULT
from calcs.design.propeller import BOLLARD_DEFAULT, UNPROTECTED
from calcs.fatigue.blade import FACTORS, REDUCTIONS, EquivalentStress
from calcs.loads.shaft_loads import bollard_defaults
from calcs.sheets.design_sheet import DesignSheet
from calcs.study import Study
from calcs.working.sources import DERIVED

# The rule's bollard values are round estimates, so a calculated one often lies this share below them.
_NEAR_DEFAULT = 0.05


def below_default(study: Study, key: str, default: float, near: float = 0) -> Iterator[Doubt]:
    if not is_within(value := study.get(key), default, None):
        text = f"{key} is {value:g}, below the rule's default {default:.4g}"
        yield Doubt(text, {key: None}, slight=value >= (1 - near) * default)


def above_default(study: Study, key: str, default: float, name: str = "the default") -> Iterator[Doubt]:
    if not is_within(value := study.get(key), None, default):
        yield Doubt(f"{key} is {value:g}, above {name} {default:.4g}", {key: None})


@compares(STRESS_RATIO_DEFAULT)
def _stress_ratio(study: Study, key: str) -> Iterator[Doubt]:
    return below_default(study, key, ROOT_STRESS_RATIO)


@compares(BOLLARD_DEFAULT)
def _bollard(study: Study, key: str) -> Iterator[Doubt]:
    name = key.removeprefix("propeller.bollard_")
    if free_running := study.get(f"propeller.{name}"):
        yield from below_default(
            study, key, bollard_defaults(study.design)[name] * free_running, _NEAR_DEFAULT
        )


@compares(REDUCTION_DEFAULT)
def _reduction(study: Study, key: str) -> Iterator[Doubt]:
    name = "the rule's default" if study.edition.fatigue_exemption else "the Baltic rules' default"
    return above_default(study, key, _default_reductions(study)[key.rpartition(".")[2]], name)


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


@compares(UNPROTECTED)
def _galvanic_protection(study: Study, key: str) -> Iterator[Doubt]:
    table, material = study.edition.blade_strengths, study.design.blade.material
    matters = table and material.grade in table.unprotected_loss and not material.fatigue_1e8_mpa
    if matters and study.get(key):
        yield Doubt(f"{key} is true, which raises the blade's fatigue strength", {key: None})
