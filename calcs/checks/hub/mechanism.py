"""The pitch mechanism, of cross-head type. Forces are in kN, lengths in mm and stresses in MPa."""

import math

from calcs.checks.hub.parts import (
    CRANK_PIN,
    RETAINING_WALL,
    ROD,
    SERVO,
    SLIDE_BLOCK,
    check_part,
    check_yield,
    exempt_below_yield,
    method,
)
from calcs.fatigue.parts import judge_fatigue, read_notch
from calcs.loads.hub import crank_force
from calcs.sheets.design_sheet import CheckSheet
from calcs.study import Study
from calcs.working.sources import DNV_PAPER, Coefficient, paper

_PIN_DIAMETER = "mechanism.crank_pin.diameter_mm"
_PIN_BENDING = "1000 * 16 * {force} * h / (π * d^3)"
_WALL_FOOTPRINT_BENDING = "1000 * 3 * {force} * h / (d * t^2)"
_EQUIVALENT = "σ = sqrt(σ_b^2 + 3 * τ^2)"


def _fatigue_loads(sheet: CheckSheet) -> None:
    """Puts the crank force P, the holding force P_h and N_ice on the sheet."""
    sheet.use("load.cycles", P="hub.crank_force.ice")
    if sheet.declared("Q_h", "mechanism.holding_torque_knm"):
        crank_force(sheet, "P_h", "abs(Q_h)", "Crank force that holds the pitch")
    else:
        sheet.given("P_h", 0, "kN", "Crank force that holds the pitch")
        sheet.assume("No holding torque is declared, so it adds no mean stress.")


def _amplitude_ratio(sheet: CheckSheet) -> None:
    sheet.use("hub.net_torque.backward", "hub.net_torque.forward")
    sheet.let("s = (Q_b + Q_f) / (2 * max(Q_b, Q_f))", "", "Amplitude over peak of the net spindle torque")


def _pin_bending(sheet: CheckSheet) -> None:
    sheet.read(d=_PIN_DIAMETER, h="mechanism.crank_pin.height_mm")
    sheet.let(f"σ_b = {_PIN_BENDING.format(force='P')}", "MPa", "Bending stress, the force at half height")


def _pin_stress(sheet: CheckSheet, case: str) -> None:
    sheet.use(P=f"hub.crank_force.{case}")
    _pin_bending(sheet)
    sheet.let("τ = 1000 * 4 * P / (π * d^2)", "MPa", "Shear stress")
    sheet.let(_EQUIVALENT, "MPa", "Equivalent stress")


def _pin_fatigue(sheet: CheckSheet) -> None:
    _fatigue_loads(sheet)
    _amplitude_ratio(sheet)
    _pin_bending(sheet)
    sheet.given(
        "K_short", 1.3, "", "Correction of beam theory for a short pin", paper(DNV_PAPER, "section 5.4.7")
    )
    sheet.let("σ_a = K_short * s * σ_b", "MPa", "Nominal stress amplitude")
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
    _fatigue_loads(sheet)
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
    sheet.use(P=f"hub.crank_force.{case}")
    _rod_section(sheet)
    sheet.let("σ = 1000 * P / A", "MPa", "Axial stress")


def _rod_fatigue(sheet: CheckSheet) -> None:
    _fatigue_loads(sheet)
    _amplitude_ratio(sheet)
    _rod_section(sheet)
    sheet.read(Z="propeller.blades")
    sheet.let("σ_a = 1000 * s * P / A", "MPa", "Nominal stress amplitude")
    sheet.let("σ_m = 1000 * Z * P_h / A", "MPa", "Mean stress from holding all blades")
    sheet.let(
        "N = Z * N_ice", "", "Number of ice loads from all blades", sheet.study.edition.sources["cycles"]
    )
    read_notch(sheet, ROD.key)
    judge_fatigue(sheet, ROD.material, "d", "axial", cycles="N")
    exempt_below_yield(sheet, ROD, "σ_a / s + σ_m")


def _cylinder(sheet: CheckSheet) -> None:
    sheet.use("hub.crank_force.ice", "hub.crank_force.failure")
    sheet.read(
        D_c="mechanism.servo.bore_mm",
        w="mechanism.servo.wall_mm",
        p_relief="mechanism.servo.relief_pressure_mpa",
        d="mechanism.rod.diameter_mm",
    )
    sheet.material(SERVO.material, σ_y="yield_mpa")
    sheet.let("A = π * (D_c^2 - d^2) / 4", "mm²", "Piston area")
    sheet.let("p = max(p_relief, 1000 * P_ice / A, 1000 * P_ex / A)", "MPa", "Design pressure")
    sheet.let("σ = p * (D_c + w) / (2 * w)", "MPa", "Hoop stress")
    sheet.judge("σ_y / σ", Coefficient(1.5, paper(DNV_PAPER, "section 5.4.4")))


def add_mechanism(study: Study) -> None:
    for part, section, stress, fatigue in (
        (CRANK_PIN, "section 5.4.7", _pin_stress, _pin_fatigue),
        (SLIDE_BLOCK, "section 5.4.8", _block_pressure, None),
        (RETAINING_WALL, "section 5.4.9", _wall_stress, _wall_fatigue),
        (ROD, "section 5.4.10", _rod_stress, _rod_fatigue),
    ):
        slides = part is SLIDE_BLOCK
        check_yield(study, part, section, stress, contact=slides, afterwards=_size_block if slides else None)
        if fatigue:
            check_part(
                study,
                part,
                "fatigue",
                "fatigue",
                method(section, study.edition.factors.fatigue),
                fatigue,
                kind="fatigue",
            )
    check_part(study, SERVO, "cylinder", "hoop stress", method("sections 5.4.3 and 5.4.4"), _cylinder)
