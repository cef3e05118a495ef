"""The blade bearing: the hub's collar, the two rims that grip it, and a seal groove in one of the three."""

from dataclasses import replace
from functools import partial

from calcs.checks.hub.parts import (
    BEARING,
    BLADE_FLANGE,
    CRANK_DISC,
    Part,
    bending_moment,
    check_fatigue,
    check_yield,
    exempt_below_yield,
)
from calcs.fatigue.parts import judge_fatigue, read_notch
from calcs.sheets.design_sheet import CheckSheet
from calcs.study import Study
from calcs.working.sources import DNV_PAPER, paper

_SECTION = "section 5.4.5"
_RIMS = {"collar": BEARING, "crank-disc": CRANK_DISC, "blade-flange": BLADE_FLANGE}
_GROOVE = Part("seal_groove", "Seal groove", "bearing.seal_groove", described_by="bearing.seal_groove")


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


def _strip(sheet: CheckSheet, part: Part) -> str:
    """Reads the part's thickness t. Returns the formula of its bending stress per unit of pressure."""
    sheet.read(t=part.dimension())
    if part.id != _GROOVE.id:
        return "3 * (b / t)^2"
    if sheet.study.get(f"{part.key}.place") is None:
        sheet.lack(f"{part.key}.place")
    sheet.read(g=f"{part.key}.depth_mm")
    sheet.assume("The groove is taken to lie where the bending moment is greatest.")
    return "3 * (b / (t - g))^2"


def _bending(part: Part, sheet: CheckSheet, case: str) -> None:
    _pressures(sheet, case)
    sheet.let(f"σ = (p_M + p_c) * {_strip(sheet, part)}", "MPa", "Bending stress")


def _fatigue(part: Part, sheet: CheckSheet) -> None:
    _pressures(sheet, "fatigue")
    strip = _strip(sheet, part)
    sheet.let(f"σ_a = p_M * {strip}", "MPa", "Nominal stress amplitude")
    sheet.let(f"σ_m = p_c * {strip}", "MPa", "Mean stress")
    read_notch(sheet, part.key)
    sheet.use("load.cycles")
    judge_fatigue(sheet, part.material, "t", "bending")
    exempt_below_yield(sheet, part, "σ_a * 2 * max(F_b, F_f) / (F_b + F_f) + σ_m")


def _groove(study: Study) -> Part:
    """The groove, with the material and the thickness of the rim in which it is cut."""
    place = study.get(f"{_GROOVE.key}.place")
    if place == "elsewhere":
        return replace(_GROOVE, unloaded="The design declares that no seal groove lies in a loaded rim.")
    rim = _RIMS[place or "collar"]
    return replace(_GROOVE, made_of=rim.material, size=rim.dimension())


def add_bearing(study: Study) -> None:
    for rim in _RIMS.values():
        check_yield(
            study, rim, _SECTION, _surface_pressure, "pressure", contact=True, size="bearing.breadth_mm"
        )
        check_yield(study, rim, _SECTION, partial(_bending, rim), "bending")
        check_fatigue(study, rim, _SECTION, partial(_fatigue, rim))
    groove = _groove(study)
    check_yield(study, groove, _SECTION, partial(_bending, groove))
    check_fatigue(study, groove, _SECTION, partial(_fatigue, groove))
