"""The shear pins between a blade and what carries it."""

from dataclasses import replace

from calcs.checks.hub.parts import PINS, check_fatigue, check_part, check_yield, exempt_fastener
from calcs.fatigue.parts import judge_fatigue, read_notch
from calcs.loads.hub import spindle_cycle
from calcs.sheets.design_sheet import CheckSheet
from calcs.study import Study
from calcs.working.sheet import Undetermined
from calcs.working.sources import Coefficient

_SHEAR = "1000 * 2 * {torque} / (PCD * z * π * d_p^2 / 4)"
_NOTCHED = replace(PINS, described_by="pins.notch", detail="Shear pins, fatigue")


def _read_pins(sheet: CheckSheet) -> None:
    if sheet.study.get("pins.count") == 0:
        sheet.dimension = "pins.count"
        if source := sheet.study.edition.hub.separate_pins:
            sheet.source = source
            sheet.settle("fail", "The rule requires separate means, such as pins, for the spindle torque.")
            raise Undetermined
        raise Undetermined("A joint without pins is not calculated, and needs the manufacturer's analysis.")
    sheet.read(z="pins.count", d_p="pins.diameter_mm")
    sheet.read("m", PCD="pins.pitch_circle_mm")


def _stress(sheet: CheckSheet, case: str) -> None:
    _read_pins(sheet)
    sheet.use(Q=f"hub.net_torque.{case}")
    sheet.let(f"τ = {_SHEAR.format(torque='Q')}", "MPa", "Shear stress")
    sheet.let("σ = sqrt(3) * τ", "MPa", "Equivalent stress")


def _diameter(sheet: CheckSheet) -> None:
    _read_pins(sheet)
    sheet.material(PINS.material, σ_y="yield_mpa")
    for symbol, case, load in (("S_ice", "ice", "the ice load"), ("S_ex", "failure", "blade failure")):
        sheet.given(symbol, sheet.study.edition.hub.factors[f"pins.{case}"], "", f"Safety factor for {load}")
    if sheet.study.get("bearing.friction") is None:
        sheet.use("load.spindle_torque", "load.failure_spindle_torque")
        sheet.let("Q_s = max(S_ice * Q_smax, S_ex * Q_sex)", "kNm", "Design spindle torque")
        sheet.let("Q_fr = 0.33 * Q_s", "kNm", "Friction torque")
        net = "Q_s - Q_fr"
    else:
        sheet.use("hub.net_torque.ice", "hub.net_torque.failure")
        net = "max(S_ice * Q_ice, S_ex * Q_ex)"
    sheet.let(f"Q = {net}", "kNm", "Design spindle torque less friction")
    sheet.let("d_min = 66 * sqrt(Q / (PCD * z * σ_y))", "mm", "Least pin diameter")
    sheet.judge("(d_p / d_min)^2", Coefficient(1, sheet.source))


def _fatigue(sheet: CheckSheet) -> None:
    _read_pins(sheet)
    spindle_cycle(sheet)
    sheet.let(f"σ_a = {_SHEAR.format(torque='Q_a')}", "MPa", "Nominal amplitude of the shear stress")
    sheet.let(f"σ_m = sqrt(3) * {_SHEAR.format(torque='abs(Q_h)')}", "MPa", "Equivalent mean stress")
    read_notch(sheet, PINS.key)
    judge_fatigue(sheet, PINS.material, "d_p", "shear")
    exempt_fastener(sheet, PINS, "sqrt(3) * σ_a * Q_peak / Q_a + σ_m")


def add_pins(study: Study) -> None:
    check_yield(study, PINS, "section 5.3.1", _stress)
    if source := study.edition.hub.pin_diameter:
        check_part(study, PINS, "diameter", "least diameter", source, _diameter)
    check_fatigue(study, _NOTCHED, "section 5.4.2", _fatigue)
