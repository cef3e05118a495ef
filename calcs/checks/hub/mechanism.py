"""The pitch mechanism, of cross-head type. Forces are in kN, lengths in mm and stresses in MPa."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from calcs.checks.hub.parts import (
    CRANK_PIN,
    RETAINING_WALL,
    ROD,
    SLIDE_BLOCK,
    Part,
    check_fatigue,
    check_part,
    check_yield,
    exempt_below_yield,
    method,
    yield_factor,
)
from calcs.checks.hub.servo import add_servo
from calcs.fatigue.parts import judge_fatigue, read_notch
from calcs.loads.hub import crank_cycle, cycles_of_all_blades
from calcs.sheets.design_sheet import CheckSheet
from calcs.study import Study
from calcs.working.sources import DNV_PAPER, Source, paper

_PIN_DIAMETER = "mechanism.crank_pin.diameter_mm"
_PIN_BENDING = "1000 * 16 * {force} * h / (π * d^3)"
_WALL_FOOTPRINT_BENDING = "1000 * 3 * {force} * h / (d * t^2)"
_EQUIVALENT = "σ = sqrt(σ_b^2 + 3 * τ^2)"
_ECCENTRICITY = "mechanism.rod.eccentricity_mm"
_BENT_ROD = replace(ROD, id="rod.bending", title="Push-pull rod in bending", described_by=_ECCENTRICITY)


def _pin_bending(sheet: CheckSheet, source: Source | None = None) -> None:
    sheet.read(d=_PIN_DIAMETER, h="mechanism.crank_pin.height_mm")
    formula = _PIN_BENDING.format(force="P")
    sheet.let(f"σ_b = {formula}", "MPa", "Bending stress, the force at half height", source)


def _pin_stress(sheet: CheckSheet, case: str) -> None:
    source = sheet.study.edition.hub.crank_pin_stress
    sheet.use(P=f"hub.crank_force.{case}")
    _pin_bending(sheet, source)
    sheet.let("τ = 1000 * 4 * P / (π * d^2)", "MPa", "Shear stress", source)
    sheet.let(_EQUIVALENT, "MPa", "Equivalent stress", source)


def _pin_fatigue(sheet: CheckSheet) -> None:
    crank_cycle(sheet)
    _pin_bending(sheet)
    sheet.given(
        "K_short", 1.3, "", "Correction of beam theory for a short pin", paper(DNV_PAPER, "section 5.4.7")
    )
    sheet.let("σ_a = K_short * σ_b * Q_a / Q_peak", "MPa", "Nominal stress amplitude")
    sheet.let(f"σ_m = {_PIN_BENDING.format(force='P_h')}", "MPa", "Mean stress")
    read_notch(sheet, CRANK_PIN.key)
    judge_fatigue(sheet, CRANK_PIN.material, "d", "bending")
    exempt_below_yield(sheet, CRANK_PIN, "K_short * σ_b + σ_m")


def _block_pressure(sheet: CheckSheet, case: str) -> None:
    sheet.use(P=f"hub.crank_force.{case}")
    sheet.read(d=_PIN_DIAMETER, h="mechanism.slide_block.height_mm", h_pin="mechanism.crank_pin.height_mm")
    sheet.let("σ = 1000 * P / (d * min(h, h_pin))", "MPa", "Pressure on the projected area")


def _size_block(sheet: CheckSheet) -> None:
    """A block bears no more for being taller than its pin, so beyond that the pin must grow."""
    if sheet.factor and sheet["S"] and math.ceil(sheet["h"] * sheet["S_req"] / sheet["S"]) > sheet["h_pin"]:
        sheet.dimension = _PIN_DIAMETER


def _read_wall(sheet: CheckSheet) -> None:
    sheet.read(t="mechanism.retaining_wall.thickness_mm", h="mechanism.retaining_wall.height_mm")


def _wall_stress(sheet: CheckSheet, case: str) -> None:
    sheet.use(P=f"hub.crank_force.{case}")
    _read_wall(sheet)
    sheet.read(B="mechanism.slide_block.breadth_mm")
    sheet.let(
        "σ_b = 1000 * 4 * P * h / (B * t^2)", "MPa", "Bending stress, the force at two thirds of the height"
    )
    sheet.let("τ = 1000 * P / (B * t)", "MPa", "Shear stress")
    sheet.let(_EQUIVALENT, "MPa", "Equivalent stress")


def _wall_fatigue(sheet: CheckSheet) -> None:
    crank_cycle(sheet)
    _read_wall(sheet)
    sheet.read(d=_PIN_DIAMETER)
    # A wall is pushed one way only, so its stress runs from nothing to the peak.
    sheet.let(f"σ_a = 0.5 * {_WALL_FOOTPRINT_BENDING.format(force='P')}", "MPa", "Nominal stress amplitude")
    sheet.let(f"σ_m = σ_a + {_WALL_FOOTPRINT_BENDING.format(force='P_h')}", "MPa", "Mean stress")
    read_notch(sheet, RETAINING_WALL.key)
    judge_fatigue(sheet, RETAINING_WALL.material, "t", "bending")
    exempt_below_yield(sheet, RETAINING_WALL, "σ_a + σ_m")


def _rod_section(sheet: CheckSheet) -> None:
    sheet.read(d="mechanism.rod.diameter_mm", d_i="mechanism.rod.bore_mm")
    sheet.let("A = π * (d^2 - d_i^2) / 4", "mm²", "Section area")


def _rod_stress(sheet: CheckSheet, case: str) -> None:
    sheet.use(P="hub.servo_force" if case == "relief" else f"hub.crank_force.{case}")
    _rod_section(sheet)
    sheet.let("σ = 1000 * P / A", "MPa", "Axial stress")


def _bent_rod_stress(sheet: CheckSheet, symbol: str = "σ") -> None:
    _rod_section(sheet)
    sheet.read(e=_ECCENTRICITY)
    sheet.let("W = π * (d^4 - d_i^4) / (32 * d)", "mm³", "Section modulus")
    sheet.let(f"{symbol} = 1000 * P * (1 / A + e / W)", "MPa", "Axial and bending stress")


def _bent_rod_yield(sheet: CheckSheet, case: str) -> None:
    sheet.use(P=f"hub.crank_force.{case}")
    _bent_rod_stress(sheet)


def _rod_fatigue(sheet: CheckSheet, *, bent: bool = False) -> None:
    crank_cycle(sheet)
    if bent:
        _bent_rod_stress(sheet, "σ_peak")
    else:
        _rod_section(sheet)
        sheet.let("σ_peak = 1000 * P / A", "MPa", "Axial stress")
    cycles = cycles_of_all_blades(sheet)
    sheet.let("σ_a = σ_peak * Q_a / Q_peak", "MPa", "Nominal stress amplitude")
    sheet.let("σ_m = 1000 * Z * P_h / A", "MPa", "Mean stress from holding all blades")
    read_notch(sheet, ROD.key)
    judge_fatigue(sheet, ROD.material, "d", "axial", cycles)
    exempt_below_yield(sheet, ROD, "σ_peak + σ_m")


def _check_relief(study: Study, part: Part, stress: Callable[[CheckSheet, str], None]) -> None:
    """The part under the greatest force that the servo itself can exert."""
    slides = part is SLIDE_BLOCK
    required = yield_factor(study, "ice", contact=slides)

    def work(sheet: CheckSheet) -> None:
        stress(sheet, "relief")
        sheet.material(part.material, σ_y="yield_mpa")
        factor = sheet.judge("σ_y / σ", required, strictly=True)
        if slides:
            _size_block(sheet)
        if part is not ROD and sheet.factor:
            alone = factor / study.design.propeller.blades
            sheet.notes.append(
                f"If a jammed blade took the servo's whole force, the safety factor would be {alone:.2f}."
            )

    check_part(study, part, "relief", "relief pressure", method("section 5.4.1", required), work)


def add_mechanism(study: Study) -> None:
    for part, section, stress, fatigue in (
        (CRANK_PIN, "section 5.4.7", _pin_stress, _pin_fatigue),
        (SLIDE_BLOCK, "section 5.4.8", _block_pressure, None),
        (RETAINING_WALL, "section 5.4.9", _wall_stress, _wall_fatigue),
        (ROD, "section 5.4.10", _rod_stress, _rod_fatigue),
    ):
        slides = part is SLIDE_BLOCK
        check_yield(study, part, section, stress, contact=slides, afterwards=_size_block if slides else None)
        _check_relief(study, part, stress)
        if fatigue:
            check_fatigue(study, part, section, fatigue)
    rod = _BENT_ROD
    if study.get(_ECCENTRICITY) == 0:
        rod = replace(rod, unloaded="The cross-head has guides of its own, so it does not bend the rod.")
    check_yield(study, rod, "section 5.4.10", _bent_rod_yield)
    check_fatigue(study, rod, "section 5.4.10", partial(_rod_fatigue, bent=True))
    add_servo(study)
