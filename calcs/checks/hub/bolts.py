"""The blade bolts."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from calcs.checks.hub.parts import (
    BOLTS,
    bending_moment,
    check_fatigue,
    check_part,
    check_yield,
    exempt_fastener,
    judge_either_way,
    method,
)
from calcs.checks.hub.pins import add_pins
from calcs.fatigue.parts import judge_fatigue, read_notch
from calcs.sheets.design_sheet import CheckSheet
from calcs.study import Study
from calcs.working.sources import DERIVED, Coefficient, derived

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
    bending_moment(sheet, case, _FLANGE, sheet.study.edition.hub.bolt_moment if case == "failure" else None)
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


def _separation(required: Coefficient, sheet: CheckSheet) -> None:
    _force_from_moment(sheet, "ice", tipping=False)
    sheet.use("hub.centrifugal_force")
    sheet.read(F_pre="bolts.preload_kn")
    sheet.judge("F_pre / (F_M + F_c / z)", required)


def _preload_stress(sheet: CheckSheet, symbol: str) -> None:
    sheet.read(F_pre="bolts.preload_kn")
    _shank(sheet)
    sheet.let(f"{symbol} = 1000 * F_pre / A", "MPa", "Stress from the preload")


def _preload(sheet: CheckSheet) -> None:
    _preload_stress(sheet, "σ")
    sheet.material(BOLTS.material, σ_y="yield_mpa")
    sheet.judge("σ_y / σ", Coefficient(1.3, sheet.source))


def _diameter_when_tightened(sheet: CheckSheet, tightening: str) -> None:
    sheet.use("load.failure_force")
    sheet.read(
        D="propeller.diameter_m", d="propeller.hub_diameter_m", z="bolts.count", d_s="bolts.shank_diameter_mm"
    )
    sheet.read("m", PCD="bolts.pitch_circle_mm")
    sheet.material(BOLTS.material, σ_y="yield_mpa")
    sheet.given("α", _TIGHTENING[tightening], "", f"Factor for the tightening method ({tightening})")
    sheet.let("d_min = 41 * sqrt(F_ex * (0.8 * D - d) * α / (σ_y * z * PCD))", "mm", "Least shank diameter")
    sheet.judge("(d_s / d_min)^2", Coefficient(1, sheet.source))


def _diameter(sheet: CheckSheet) -> None:
    judge_either_way(
        sheet,
        "bolts.tightening",
        _diameter_when_tightened,
        strictest=("torque", "No tightening method is declared, so the least favourable one is used."),
        most_lenient=("other", "No tightening method is declared, and the most favourable one is used."),
    )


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
    exempt_fastener(sheet, BOLTS, "σ_a * 2 * max(F_b, F_f) / (F_b + F_f) + σ_m")


def add_bolts_and_pins(study: Study) -> None:
    edition = study.edition
    check_yield(study, BOLTS, _SECTION, _bolt_stress)
    closed = edition.hub.factors.get("bolts.separation", Coefficient(1, method(_SECTION)))
    check_part(
        study,
        BOLTS,
        "separation",
        "flange separation",
        method(_SECTION, closed),
        partial(_separation, closed),
        kind="ice",
        size="preload_kn",
    )
    margin = derived("tightening must leave the shank a margin against yield")
    check_part(study, BOLTS, "preload", "preload", margin, _preload)
    if edition.bolt_diameter:
        check_part(study, BOLTS, "diameter", "least diameter", edition.bolt_diameter, _diameter)
    check_fatigue(study, BOLTS, "section 5.4.2", _fatigue)
    add_pins(study)
