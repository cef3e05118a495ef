"""Fatigue of the blade at its worst point."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from calcs.checks.blade.evidence import Evidence, falls_short, shortfall
from calcs.checks.blade.fatigue_exemption import apply_exemption
from calcs.checks.blade.fatigue_map import FatigueSpot
from calcs.checks.blade.strength import (
    blade_thickness,
    root_formula_applies,
    root_stress,
    thin_section,
    thin_section_stress,
)
from calcs.checks.blade.stresses import SOURCE, BladeStresses, place
from calcs.fatigue.miner import block_table, miner_sum
from calcs.sheets.design_sheet import CheckSheet, DesignSheet
from calcs.sheets.inner_blade import Cut
from calcs.sheets.outline import keys_at
from calcs.study import Study
from calcs.working.quantity import Table
from calcs.working.sheet import Undetermined
from calcs.working.sources import DERIVED, DNV_PAPER, derived

DECLARED = "blade.declared_stresses.fatigue_points"
# Only the panel method finds this value.
ROOT_MEAN_STRESS = "blade.root.mean_stress"


@dataclass(frozen=True)
class Point:
    """A place to judge. `read` puts its amplitude σ_a, thickness t and any mean stress σ_m on a sheet."""

    name: str
    read: Callable[[DesignSheet], None]
    computed: bool = False


def _amplitude(sheet: DesignSheet) -> None:
    edition = sheet.study.edition
    stress_range = "(abs(σ_f) + abs(σ_b))" if edition.range_of_sizes else "abs(σ_f - σ_b)"
    source = edition.range_of_sizes or edition.sources["fatigue_stress"]
    sheet.let(f"σ_a = 0.5 * {stress_range}", "MPa", "Greatest stress amplitude", source)


def _read_root(sheet: DesignSheet) -> None:
    root_stress(sheet, "σ_f", "F_f", "Root stress under the forward force")
    root_stress(sheet, "σ_b", "F_b", "Root stress under the backward force, of opposite sign")
    sheet.let("σ_a = 0.5 * (σ_f + σ_b)", "MPa", "Greatest stress amplitude", derived("from the root formula"))
    sheet.read(t="blade.root.thickness_mm")


def _read_thin_section(cut: Cut, sheet: DesignSheet) -> None:
    thin_section_stress(sheet, cut, "σ_f", "F_f", "Stress under the forward force")
    thin_section_stress(sheet, cut, "σ_b", "F_b", "Stress under the backward force, of opposite sign")
    sheet.let("σ_a = 0.5 * (σ_f + σ_b)", "MPa", "Greatest stress amplitude", derived("from the root formula"))
    sheet.let("t = 1000 * t_o", "mm", "Thickness of the section", DERIVED)


def _read_root_with_mean(sheet: DesignSheet) -> None:
    _read_root(sheet)
    sheet.use(σ_m=ROOT_MEAN_STRESS)


def _read_declared(index: int, sheet: DesignSheet) -> None:
    key = f"{DECLARED}.{index}"
    sheet.read(σ_f=f"{key}.forward_mpa", σ_b=f"{key}.backward_mpa")
    _amplitude(sheet)
    sheet.declared("σ_m", f"{key}.mean_mpa")
    if not sheet.declared("t", f"{key}.thickness_mm") and sheet.study.edition.blade_fatigue.needs_thickness:
        sheet.read(t=f"{key}.thickness_mm")


def _read_computed(spot: FatigueSpot, relative_radius: float, sheet: DesignSheet) -> None:
    keys = keys_at(sheet.study.design.blade.sections, relative_radius, "thickness_mm")
    for symbol, stress, case in zip(("σ_f", "σ_b"), (spot.forward, spot.backward), spot.pair, strict=True):
        sheet.use(f"load.case_{case}")
        title = f"Principal stress in load case {case}"
        sheet.found(
            symbol, stress, "MPa", title, "at this point, by finite elements", f"F_{case}", SOURCE, keys
        )
    _amplitude(sheet)
    sheet.given("t", spot.thickness, "mm", "Greatest thickness of the section at this point", DERIVED)
    if spot.mean is None:
        return
    if spot.mean_governs:
        sheet.given("σ_m", spot.mean, "MPa", "Mean stress at this point, from thrust and rotation", SOURCE)
        sheet.assumptions += sheet.study.values["blade.fe.mean_stress"].assumptions
    else:
        sheet.notes.append(
            f"The computed mean stress here, {spot.mean:.0f} MPa, is not used. It counts only if the edition "
            "has a formula for mean stress, and that formula is stricter than the rule's default."
        )


def _declared_points(study: Study) -> list[Point]:
    declared = study.design.get(DECLARED) or ()
    return [Point(f"{p.name} (declared)", partial(_read_declared, index)) for index, p in enumerate(declared)]


def _computed_points(stresses: BladeStresses) -> list[Point]:
    points = []
    for spot in stresses.spots:
        where, (forward, backward) = place(stresses.model.mesh, spot.index), spot.pair
        name = f"{where['place']}, load cases {backward} and {forward} (computed)"
        points.append(Point(name, partial(_read_computed, spot, where["relative_radius"]), computed=True))
    return points


def _warn_if_understated(study: Study, stresses: BladeStresses) -> None:
    declared = [abs(p.forward_mpa - p.backward_mpa) / 2 for p in study.design.get(DECLARED) or ()]
    ours = max((spot.amplitude for spot in stresses.spots), default=0)
    if declared and falls_short(max(declared), ours):
        study.warn(
            "declared-fatigue-stress-low",
            "The greatest declared fatigue amplitude is more than 15 % below the computed one: "
            f"{shortfall(max(declared), ours)}. The check uses the computed amplitude.",
            "serious",
        )


def _work_point(sheet: CheckSheet, point: Point) -> float:
    edition = sheet.study.edition
    sheet.use("load.cycles")
    point.read(sheet)
    return sheet.judge(edition.blade_fatigue.work(sheet), edition.factors.blade_fatigue)


def _judge_worst(sheet: CheckSheet, points: list[Point]) -> float | None:
    """Returns the least factor among the computed points."""
    rated = []
    for point in points:
        trial = CheckSheet(sheet.study, sheet.source)
        try:
            factor = _work_point(trial, point)
        except Undetermined:
            factor = float("nan")
            if not trial.missing:
                raise
        rated.append((factor, point, trial))
    if known := [(factor, point, trial) for factor, point, trial in rated if not trial.missing]:
        worst = min(known, key=lambda entry: entry[0])[1]
        _work_point(sheet, worst)
        sheet.notes.append(f"The worst point is: {worst.name}.")
        sheet.study.places["blade.fatigue"] = worst.name
        rows = tuple((point.name, trial["σ_a"], factor) for factor, point, trial in known)
        sheet.tables.append(Table("The points studied", ("Point", "Amplitude, MPa", "Safety factor"), rows))
        _add_spectrum(sheet, worst)
    for _, _, trial in rated:
        sheet.lack(*trial.missing)
    return min((factor for factor, point, _ in known if point.computed), default=None)


def _add_spectrum(sheet: CheckSheet, point: Point) -> None:
    """The curves for the plot, and the Miner sum where the method rests on one."""
    study, method = sheet.study, sheet.study.edition.blade_fatigue
    spectrum, curve = method.spectrum(sheet), method.curve(sheet)
    amplitude, strength = sheet["σ_a"], sheet[method.strength_symbol]
    required = study.edition.factors.blade_fatigue
    exceeded_by, endured = np.geomspace(1, spectrum.cycles, 60), np.geomspace(1, 1e10, 11)
    study.details["fatigue"] = {
        "point": point.name,
        "required": required.value,
        "spectrum": {
            "cycles": exceeded_by.tolist(),
            "stress_mpa": (amplitude * spectrum.level(exceeded_by)).tolist(),
        },
        "sn_curve": {"cycles": endured.tolist(), "stress_mpa": (strength * curve.strength(endured)).tolist()},
    }
    if not method.uses_miner_sum(spectrum.cycles):
        return
    with study.value("blade.miner_sum", sheet.quantities["λ"].source or DERIVED) as damage:
        for symbol in ("σ_a", "N_ice", method.strength_symbol):
            damage.put(sheet.quantities[symbol])
        damage.given("S_req", required, "", f"Required safety factor {required.value:g}")
        allowed = damage.let(
            f"σ_d = {method.strength_symbol} / S_req", "MPa", "Fatigue strength with the safety factor"
        )
        damage.found(
            "D_Miner",
            miner_sum(spectrum, curve, amplitude / allowed),
            "",
            "Miner sum at the blade's worst point",
            "the sum over the load spectrum of cycles over endurance",
            "σ_a N_ice σ_d",
        )
        damage.assumptions += sheet.assumptions
        if spectrum.shape is None:
            damage.tables.append(block_table("The ten blocks", spectrum, curve, amplitude, allowed))


def _compare_with_lower_strength(sheet: CheckSheet) -> None:
    """Two papers give a steel two strengths. The grade's decides, and the other is not left unsaid."""
    material = sheet.study.design.blade.material
    lower = sheet.study.edition.hub.steel_fatigue.get(material.grade or "")
    if not lower or not sheet.factor or "σ_E7" not in sheet.quantities or sheet["σ_E7"] <= lower.value:
        return
    factor = sheet["S"] * lower.value / sheet["σ_E7"]
    text = (
        f"{DNV_PAPER} give {material.grade} a fatigue strength of only {lower.value:g} MPa at 10⁷ cycles. "
        f"With that strength, the blade's safety factor in fatigue is {factor:.2f}."
    )
    sheet.notes.append(text)
    if sheet.status == "pass" and factor < sheet["S_req"] and not material.fatigue_1e7_mpa:
        sheet.study.warn("lower-fatigue-strength", f"{text} Declare a tested strength to settle this.")


def add_blade_fatigue(study: Study, evidence: Evidence) -> None:
    exemption = study.edition.fatigue_exemption
    if exemption:
        with study.value("blade.fatigue_threshold", exemption.source) as threshold:
            exemption.threshold(threshold)

    source, thickness = study.edition.sources["blade_fatigue"], blade_thickness(study)
    with study.check("blade.fatigue", "Blade fatigue", source, kind="fatigue", dimension=thickness) as sheet:
        points = _declared_points(study)
        if stresses := evidence.stresses:
            points += _computed_points(stresses)
            _warn_if_understated(study, stresses)
        covers_blade = bool(points)
        if root_formula_applies(study):
            points.append(Point("the root, by the beam formula", _read_root))
            if cut := thin_section(study):
                points.append(
                    Point("the thin offsets, by the beam formula", partial(_read_thin_section, cut))
                )
            if ROOT_MEAN_STRESS in study.values:
                # Beside the root with the rule's default, so that it can tighten that but not relax it.
                points.append(Point("the root, with its computed mean stress", _read_root_with_mean))
        computed_factor = _judge_worst(sheet, points)
        if not covers_blade and not evidence.problem:
            # The root can fail the blade, but cannot pass it alone.
            sheet.lack(DECLARED)
        _compare_with_lower_strength(sheet)
        apply_exemption(sheet)
        if sheet.status != "exempt":
            evidence.require_sound(sheet, computed_factor)
