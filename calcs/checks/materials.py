"""Ductility and toughness of the materials."""

from functools import partial

from calcs.checks.hub.parts import BEARING, BOLTS, CRANK_DISC, HUB_PARTS, check_part
from calcs.sheets.design_sheet import CheckSheet
from calcs.study import Study
from calcs.working.sources import Coefficient, derived

_TOUGH_WHEN_COLD = ("bronze", "austenitic-steel")


def judge_elongation(material: str, sheet: CheckSheet) -> None:
    sheet.dimension = f"{material}.elongation_percent"
    sheet.material(material, A="elongation_percent")
    sheet.given("A_min", 15, "%", "Least elongation")
    sheet.judge("A / A_min", Coefficient(1, sheet.source))


def judge_toughness(
    material: str, sheet: CheckSheet, *, in_sea_water: bool = False, bolt: bool = False
) -> None:
    sheet.dimension = f"{material}.charpy_j"
    kind = sheet.study.design.get(f"{material}.family")
    if kind in _TOUGH_WHEN_COLD:
        if not in_sea_water:
            sheet.source = derived("the exception for materials in sea water, applied inside the hub")
        sheet.settle("not_applicable", "Bronze and austenitic steel need no impact test.")
    elif kind == "nodular-iron" and bolt:
        sheet.settle("fail", "Nodular cast iron may not be used for bolts.")
    else:
        sheet.material(material, KV="charpy_j")
        as_steel = sheet.study.edition.nodular_iron_as_steel
        least = 10 if kind == "nodular-iron" and not as_steel else 20
        sheet.given("KV_min", least, "J", "Least impact energy at −10 °C", as_steel)
        sheet.judge("KV / KV_min", Coefficient(1, sheet.source))
        if kind == "nodular-iron" and not in_sea_water:
            sheet.assume("The nodular cast iron is of the ferritic type.")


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
