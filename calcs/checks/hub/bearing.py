"""The blade bearing: pressure on its surface, and bending of its collar."""

from calcs.checks.hub.parts import (
    BEARING,
    bending_moment,
    check_part,
    check_yield,
    exempt_below_yield,
    method,
)
from calcs.fatigue.parts import judge_fatigue, read_notch
from calcs.sheets.design_sheet import CheckSheet
from calcs.study import Study
from calcs.working.sources import DNV_PAPER, paper

_SECTION = "section 5.4.5"
_COLLAR = "3 * {pressure} * (b / t)^2"


def _pressures(sheet: CheckSheet, case: str) -> None:
    bending_moment(sheet, case, "bearing.radius_mm")
    sheet.read(D_b="bearing.bore_mm", b="bearing.breadth_mm")
    sheet.let(
        "p_M = 1e6 * π * M / (b * (D_b + b)^2)",
        "MPa",
        "Pressure from the moment",
        paper(DNV_PAPER, "equation 21"),
    )
    sheet.use("hub.centrifugal_force")
    sheet.let("p_c = 1000 * F_c / (π * (D_b + b) * b)", "MPa", "Pressure from the centrifugal force")


def _surface_pressure(sheet: CheckSheet, case: str) -> None:
    _pressures(sheet, case)
    sheet.let("σ = p_M + p_c", "MPa", "Greatest surface pressure")


def _collar_bending(sheet: CheckSheet, case: str) -> None:
    _pressures(sheet, case)
    sheet.read(t="bearing.collar_thickness_mm")
    sheet.let(f"σ = {_COLLAR.format(pressure='(p_M + p_c)')}", "MPa", "Bending stress in the collar")


def _fatigue(sheet: CheckSheet) -> None:
    _pressures(sheet, "fatigue")
    sheet.read(t="bearing.collar_thickness_mm")
    sheet.let(f"σ_a = {_COLLAR.format(pressure='p_M')}", "MPa", "Nominal stress amplitude")
    sheet.let(f"σ_m = {_COLLAR.format(pressure='p_c')}", "MPa", "Mean stress")
    read_notch(sheet, BEARING.key)
    sheet.use("load.cycles")
    judge_fatigue(sheet, BEARING.material, "t", "bending")
    exempt_below_yield(sheet, BEARING, "σ_a * 2 * max(F_b, F_f) / (F_b + F_f) + σ_m")


def add_bearing(study: Study) -> None:
    check_yield(study, BEARING, _SECTION, _surface_pressure, "pressure", contact=True, size="breadth_mm")
    check_yield(study, BEARING, _SECTION, _collar_bending, "bending")
    check_part(
        study,
        BEARING,
        "fatigue",
        "fatigue",
        method(_SECTION, study.edition.factors.fatigue),
        _fatigue,
        kind="fatigue",
    )
