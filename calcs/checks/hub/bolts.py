"""The blade bolts and the shear pins."""

from collections.abc import Sequence

import numpy as np

from calcs.checks.hub.parts import BOLTS, PINS, bending_moment, check_part, check_yield, exempt, method
from calcs.fatigue.parts import judge_fatigue, read_notch
from calcs.sheets.design_sheet import CheckSheet
from calcs.study import Study
from calcs.working.sources import DERIVED, RECALLED, Coefficient

_SECTION = "section 5.3.1"
_FLANGE = "bolts.flange_radius_mm"
_TIGHTENING = {"torque": 1.6, "elongation": 1.3, "angle": 1.2, "other": 1.1}
DEFAULT_NOTCH = (
    ("K_t", 4, "", "Stress concentration factor"),
    ("q", 0.8, "", "Notch sensitivity"),
    ("Ra", 1.6, "µm", "Surface roughness"),
)


def moment_share(angles_deg: Sequence[float], *, tipping: bool) -> float:
    """The worst bolt's force over M/PCD, for the worst direction of the moment.

    The flange turns about a tangent to the bolt circle when `tipping`, else about a diameter.
    """
    directions = np.radians(np.concatenate([np.arange(0, 360, 0.1), angles_deg]))
    levers = (np.cos(np.radians(angles_deg) - directions[:, None]) + tipping) / 2
    return float(np.max(levers.max(axis=1) / np.sum(levers**2, axis=1)))


def _shank(sheet: CheckSheet) -> None:
    sheet.read(d_s="bolts.shank_diameter_mm")
    sheet.let("A = π * d_s^2 / 4", "mm²", "Shank area")


def _force_from_moment(sheet: CheckSheet, case: str, *, tipping: bool) -> None:
    bending_moment(sheet, case, _FLANGE)
    sheet.read(z="bolts.count")
    sheet.read("m", PCD="bolts.pitch_circle_mm")
    axis = "a tangent to the bolt circle" if tipping else "the flange's centre"
    if angles := sheet.study.get("bolts.angles_deg"):
        share = moment_share(angles, tipping=tipping)
        how = f"the greatest lever about {axis} over the sum of the levers squared, in the worst direction"
        sheet.found(
            "k_bolt", share, "", "The worst bolt's share of the moment", f"{how}; levers are over PCD"
        )
        formula = "k_bolt * M / PCD"
    else:
        sheet.assume("The bolts are evenly spaced.")
        formula = "8 * M / (3 * z * PCD)" if tipping else "4 * M / (z * PCD)"
    sheet.let(f"F_M = {formula}", "kN", f"Force in the worst bolt, bending about {axis}")


def _bolt_stress(sheet: CheckSheet, case: str) -> None:
    _force_from_moment(sheet, case, tipping=True)
    sheet.use("hub.centrifugal_force")
    _shank(sheet)
    sheet.let("σ = 1000 * (F_M + F_c / z) / A", "MPa", "Bolt stress")


def _separation(sheet: CheckSheet) -> None:
    _force_from_moment(sheet, "ice", tipping=False)
    sheet.use("hub.centrifugal_force")
    sheet.read(F_pre="bolts.preload_kn")
    sheet.judge("F_pre / (F_M + F_c / z)", Coefficient(1, method(_SECTION)))


def _preload_stress(sheet: CheckSheet, symbol: str) -> None:
    sheet.read(F_pre="bolts.preload_kn")
    _shank(sheet)
    sheet.let(f"{symbol} = 1000 * F_pre / A", "MPa", "Stress from the preload")


def _preload(sheet: CheckSheet) -> None:
    _preload_stress(sheet, "σ")
    sheet.material(BOLTS.material, σ_y="yield_mpa")
    sheet.judge("σ_y / σ", Coefficient(1.3, DERIVED))


def _diameter(sheet: CheckSheet) -> None:
    sheet.use("load.failure_force")
    sheet.read(
        D="propeller.diameter_m", d="propeller.hub_diameter_m", z="bolts.count", d_s="bolts.shank_diameter_mm"
    )
    sheet.read("m", PCD="bolts.pitch_circle_mm")
    sheet.material(BOLTS.material, σ_y="yield_mpa")
    if tightening := sheet.study.get("bolts.tightening"):
        sheet.given("α", _TIGHTENING[tightening], "", f"Factor for the tightening method ({tightening})")
    else:
        sheet.lack("bolts.tightening")
    sheet.let("d_min = 41 * sqrt(F_ex * (0.8 * D - d) * α / (σ_y * z * PCD))", "mm", "Least shank diameter")
    sheet.judge("(d_s / d_min)^2", Coefficient(1, RECALLED))


def _fatigue(sheet: CheckSheet) -> None:
    _force_from_moment(sheet, "fatigue", tipping=False)
    _preload_stress(sheet, "σ_m")
    sheet.assume("A preloaded bolt takes a quarter of the varying load; the clamped flange takes the rest.")
    sheet.let("σ_a = 0.25 * 1000 * F_M / A", "MPa", "Nominal stress amplitude")
    if sheet.study.get("bolts.notch"):
        read_notch(sheet, BOLTS.key)
    else:
        for symbol, value, unit, title in DEFAULT_NOTCH:
            sheet.given(symbol, value, unit, title, DERIVED)
        sheet.assume("No notch is declared for the bolts: K_t = 4, q = 0.8 and Ra = 1.6 µm are used.")
    sheet.use("load.cycles")
    judge_fatigue(sheet, BOLTS.material, "d_s", "axial")
    if source := sheet.study.edition.part_fatigue_exemption:
        sheet.note_source("Exemption of the bolts from fatigue", source)
        exempt(sheet, "This edition sets no fatigue criterion for bolts.")


def _pin_stress(sheet: CheckSheet, case: str) -> None:
    sheet.use(Q=f"hub.net_torque.{case}")
    sheet.read(z="pins.count", d_p="pins.diameter_mm")
    sheet.read("m", PCD="pins.pitch_circle_mm")
    sheet.let("τ = 1000 * 2 * Q / (PCD * z * π * d_p^2 / 4)", "MPa", "Shear stress")
    sheet.let("σ = sqrt(3) * τ", "MPa", "Equivalent stress")


def add_bolts_and_pins(study: Study) -> None:
    edition = study.edition
    check_yield(study, BOLTS, _SECTION, _bolt_stress)
    check_part(
        study,
        BOLTS,
        "separation",
        "flange separation",
        method(_SECTION),
        _separation,
        kind="ice",
        size="preload_kn",
    )
    check_part(study, BOLTS, "preload", "preload", DERIVED, _preload)
    if edition.bolt_diameter:
        check_part(study, BOLTS, "diameter", "least diameter", edition.bolt_diameter, _diameter)
    check_part(
        study,
        BOLTS,
        "fatigue",
        "fatigue",
        method("section 5.4.2", edition.factors.fatigue),
        _fatigue,
        kind="fatigue",
    )
    check_yield(study, PINS, _SECTION, _pin_stress)
