"""Ductility and toughness of the materials."""

from functools import partial

import numpy as np

from calcs.checks.hub.parts import BEARING, BOLTS, CRANK_DISC, HUB_PARTS, Part, check_part
from calcs.design.grades import GRADES
from calcs.fatigue.blade import MATERIAL as BLADE_MATERIAL
from calcs.sheets.design_sheet import CheckSheet
from calcs.study import Study
from calcs.working.sources import Coefficient, Source, derived, paper

LEAST_ELONGATION, LEAST_CHARPY_J = 15, 20
_TOUGH_WHEN_COLD = ("bronze", "austenitic-steel")
# UR W7, table 4: the least elongation along the grain by tensile strength, from where it is 15 %.
_FORGINGS = {720: 15, 760: 14, 800: 14, 900: 13, 1000: 12, 1100: 11}


def judge_elongation(material: str, sheet: CheckSheet) -> None:
    sheet.dimension = f"{material}.elongation_percent"
    sheet.material(material, A="elongation_percent")
    sheet.given("A_min", LEAST_ELONGATION, "%", "Least elongation")
    sheet.judge("A / A_min", Coefficient(1, sheet.source))


def judge_toughness(
    material: str, sheet: CheckSheet, *, in_sea_water: bool = False, bolt: bool = False
) -> None:
    sheet.dimension = f"{material}.charpy_j"
    kind = sheet.study.design.get(f"{material}.family")
    if kind in _TOUGH_WHEN_COLD:
        if not in_sea_water:
            applied = derived("the exception for materials in sea water, applied inside the hub")
            sheet.source = sheet.study.edition.sources.get("cold_exception", applied)
        sheet.settle("not_applicable", "Bronze and austenitic steel need no impact test.")
    elif kind == "nodular-iron" and bolt:
        sheet.settle("fail", "Nodular cast iron may not be used for bolts.")
    else:
        sheet.material(material, KV="charpy_j")
        if in_sea_water and kind == "cast-steel" and (source := sheet.study.edition.casting_toughness):
            least = _least_for_a_casting(material, sheet)
        else:
            source = sheet.study.edition.nodular_iron_as_steel
            least = 10 if kind == "nodular-iron" and not source else LEAST_CHARPY_J
        sheet.given("KV_min", least, "J", "Least impact energy at −10 °C", source)
        sheet.judge("KV / KV_min", Coefficient(1, sheet.source))
        if kind == "nodular-iron":
            sheet.assume("The nodular cast iron is of the ferritic type.")


def _least_for_a_casting(material: str, sheet: CheckSheet) -> float:
    if grade := sheet.study.get(f"{material}.grade"):
        return GRADES[grade].least_charpy_j or LEAST_CHARPY_J
    strictest = max(grade.least_charpy_j or 0 for grade in GRADES.values())
    if sheet["KV"] >= strictest:
        sheet.assume(f"The steel has no grade, so the highest value in UR W27, {strictest:g} J, is required.")
        return strictest
    text = f"The steel has no grade. UR W27 asks {strictest:g} J of types 13Cr4Ni and 16Cr5Ni."
    if material == BLADE_MATERIAL:
        sheet.notes.append(text)
        sheet.lack(f"{material}.grade")
    else:
        # A hub or a thruster's body is often of carbon steel, which has no grade to name.
        sheet.assume(f"{text} It is assumed to be of neither type.")
    return LEAST_CHARPY_J


def undeclared_elongation(study: Study, material: str) -> list[str]:
    """The key that a part's ductility waits for, if any."""
    described = study.get(material)
    known = described and described.property_value("elongation_percent") is not None
    return [] if known else [f"{material}.elongation_percent"]


def ductility_source(study: Study) -> Source:
    clause = study.edition.sources["ductility"].clause
    return Source("derived", clause, "a ductile material is read as one that meets IACS UR W7, table 4")


def judge_ductility(material: str, sheet: CheckSheet) -> None:
    """For parts that must be ductile, and for which the rules give no figure."""
    sheet.dimension = f"{material}.elongation_percent"
    sheet.material(material, A="elongation_percent", σ_u="tensile_mpa")
    if sheet["A"] >= LEAST_ELONGATION:
        sheet.given("A_min", LEAST_ELONGATION, "%", "Elongation that is enough even in sea water")
    elif sheet.study.get(f"{material}.family") == "forged-steel":
        least = float(np.interp(sheet["σ_u"], list(_FORGINGS), list(_FORGINGS.values())))
        method = "of a steel forging of this tensile strength, along the grain, between the table's rows"
        sheet.found("A_min", least, "%", "Least elongation", method, "σ_u", paper("IACS UR W7", "table 4"))
        sheet.assume(f"The part is not exposed to sea water, where it would need {LEAST_ELONGATION} %.")
    else:
        text = f"An elongation of {sheet['A']:g} % is low, and the rules give no limit for this material."
        sheet.settle("not_applicable", f"{text} The surveyor must judge whether it is ductile.")
        sheet.study.warn("ductility-doubtful", f"{sheet.title}: {text}", "serious")
        return
    sheet.judge("A / A_min", Coefficient(1, sheet.source))


def _add_ductility(study: Study, part: Part) -> None:
    source, lacking = ductility_source(study), undeclared_elongation(study, part.material)
    is_present = not part.why_absent(study.design) and (not part.described_by or study.get(part.described_by))
    if lacking and is_present:
        title = f"{part.title}, elongation"
        study.not_described(f"{part.id}.elongation", title, lacking, source, kind="material")
    else:
        work = partial(judge_ductility, part.material)
        check_part(study, part, "elongation", "elongation", source, work, kind="material")


def add_materials(study: Study) -> None:
    wet, cold = study.edition.sources["sea_water_materials"], study.edition.sources["cold_materials"]
    with study.check("blade.elongation", "Blade, elongation", wet, kind="material") as sheet:
        judge_elongation("blade.material", sheet)
    with study.check("blade.charpy", "Blade, impact energy", wet, kind="material") as sheet:
        judge_toughness("blade.material", sheet, in_sea_water=True)
    check_part(
        study,
        BEARING,
        "elongation",
        "elongation",
        wet,
        partial(judge_elongation, BEARING.material),
        kind="material",
    )
    for part in (*HUB_PARTS, CRANK_DISC):
        toughness = partial(judge_toughness, part.material, in_sea_water=part is BEARING, bolt=part is BOLTS)
        check_part(
            study,
            part,
            "charpy",
            "impact energy",
            wet if part is BEARING else cold,
            toughness,
            kind="material",
        )
        if part is not BEARING:
            _add_ductility(study, part)
