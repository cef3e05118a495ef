"""An azimuthing thruster: the manufacturer's stresses, capacities and frequencies against the rule."""

import math
from collections.abc import Callable
from functools import partial

from calcs.checks.driveline.member import Member
from calcs.checks.driveline.ratings import add_hub_impact
from calcs.checks.materials import judge_elongation, judge_toughness
from calcs.design.thruster import Thruster
from calcs.loads.thruster import add_estimated_loads, add_thruster_loads, force_id
from calcs.sheets.design_sheet import CheckSheet, DesignSheet
from calcs.study import Study
from calcs.working.quantity import Table
from calcs.working.sources import DERIVED, Coefficient

BLADE_FAILURE = "blade-failure"
_ON_THE_HUB = "T2a"

# Puts one declared load case on a sheet that holds the rule's force F, and gives the safety factor's formula.
Lines = Callable[[DesignSheet, str], str]


def add_thruster(study: Study, thruster: Thruster) -> bool:
    """False where the edition gives no way to judge the ice loads on the body."""
    body = Member(study, "thruster.body", "Thruster body", "thruster", "thruster")
    parts = Member(
        study, "thruster.components", "Slewing bearing, bolts and steering", "thruster", body.topic
    )
    cases = _add_ice_loads(study, thruster)
    nominal, local = partial(_stress, "nominal_mpa"), partial(_stress, "local_mpa")
    for member, name, title, lines, among, case in (
        (body, "nominal", "nominal stress", nominal, cases, "ice"),
        (body, "local", "local stress", local, cases, "local"),
        (body, "failure", "blade failure", nominal, [BLADE_FAILURE], "failure"),
        (parts, "ice", "ice load", _capacity, cases, "ice"),
        (parts, "failure", "blade failure", _capacity, [BLADE_FAILURE], "failure"),
    ):
        if among:
            sources = study.edition.connections.sources
            work = partial(_judge_worst_case, thruster, among, lines, member.required(case))
            source = sources.get(f"thruster.{case}", sources["thruster"])
            member.check(name, title, work, source, kind="ice" if among is cases else "failure")
    if study.design.shaft_line and _ON_THE_HUB in cases:
        add_hub_impact(study, force_id(_ON_THE_HUB))
    if study.edition.driveline.thruster_ice:
        for direction in ("longitudinal", "transverse"):
            work = partial(_vibration, thruster, direction)
            source = study.edition.driveline.sources["thruster_vibration"]
            body.check(f"vibration.{direction}", f"{direction} vibration", work, source)
    wet = study.edition.sources["sea_water_materials"]
    body.check("elongation", "elongation", partial(judge_elongation, body.material), wet, kind="material")
    body.check(
        "charpy",
        "impact energy",
        partial(judge_toughness, body.material, in_sea_water=True),
        wet,
        kind="material",
    )
    _warn_of_local_yield(study, thruster)
    if cases:
        study.details["thruster"] = {"cases": cases}
    return bool(cases)


def _add_ice_loads(study: Study, thruster: Thruster) -> list[str]:
    """Gives the load cases by which the body is judged."""
    if ice := study.edition.driveline.thruster_ice.get(study.ice_class.name):
        return add_thruster_loads(study, thruster, ice)
    source = study.edition.connections.estimated_thruster_loads
    cases = add_estimated_loads(study, thruster, source) if source else []
    with study.check("thruster.strength", "Thruster", source or DERIVED) as sheet:
        reason = "This edition gives no formulas for the ice loads on a thruster's body."
        if not source:
            sheet.settle("incomplete", f"{reason} Remove the thruster block to assess the rest alone.")
        elif absent := [case for case in cases if force_id(case) not in study.values]:
            sheet.use(*map(force_id, absent))
            sheet.settle("incomplete", f"{reason} The force is not known for {', '.join(absent)}.")
        else:
            sheet.settle("not_applicable", f"{reason} The manufacturer's estimates are used instead.")
    return cases


def _warn_of_local_yield(study: Study, thruster: Thruster) -> None:
    """The rule sets no limit on the local stress at blade failure, but asks for no damage."""
    for index, row in enumerate(thruster.load_cases or ()):
        if row.case == BLADE_FAILURE and "load.failure_force" in study.values:
            sheet = DesignSheet(study, DERIVED)
            sheet.use(F="load.failure_force")
            _stress("local_mpa", sheet, f"thruster.load_cases.{index}")
            if sheet["σ"] > sheet["σ_y"]:
                study.warn(
                    "thruster-local-yield",
                    f"At blade failure the body's local stress, {sheet['σ']:.0f} MPa, exceeds its yield "
                    f"strength of {sheet['σ_y']:.0f} MPa. Only the nominal stress is judged.",
                )


def _stress(key: str, sheet: DesignSheet, row: str) -> str:
    sheet.read(F_FE=f"{row}.force_kn", σ_FE=f"{row}.{key}")
    sheet.let("σ = σ_FE * max(1, F / F_FE)", "MPa", "Declared stress, scaled up to the rule's force", DERIVED)
    sheet.material("thruster.material", σ_y="yield_mpa")
    return "σ_y / σ"


def _capacity(sheet: DesignSheet, row: str) -> str:
    sheet.read(F_cap=f"{row}.capacity_kn")
    return "F_cap / F"


def _judge_worst_case(
    thruster: Thruster, cases: list[str], lines: Lines, required: Coefficient, sheet: CheckSheet
) -> None:
    """Works every case on a sheet of its own, lists them, and shows the working of the worst."""
    declared = enumerate(thruster.load_cases or ())
    rows: dict[str, str] = {row.case: f"thruster.load_cases.{index}" for index, row in declared}

    def work(on: DesignSheet, case: str) -> str:
        on.use(F="load.failure_force" if case == BLADE_FAILURE else force_id(case))
        return lines(on, rows[case])

    results = []
    for case in (case for case in cases if case in rows):
        trial = DesignSheet(sheet.study, sheet.source)
        factor = trial.let(f"S = {work(trial, case)}", "", "Safety factor")
        sheet.lack(*trial.missing)
        if not trial.missing:
            results.append((case, trial["F"], factor))
    if absent := [case for case in cases if case not in rows]:
        sheet.lack("thruster.load_cases")
        sheet.notes.append(f"No results are declared for {', '.join(absent)}.")
        sheet.use(*(force_id(case) for case in absent if case != BLADE_FAILURE))
    if not results:
        return
    worst = min(results, key=lambda result: result[2])[0]
    if len(cases) > 1:
        sheet.notes.append(f"Load case {worst} governs.")
        sheet.tables.append(Table("Every load case", ("Case", "Force, kN", "Safety factor"), tuple(results)))
    sheet.judge(work(sheet, worst), required)


def _vibration(thruster: Thruster, direction: str, sheet: CheckSheet) -> None:
    sheet.read(Z="propeller.blades")
    sheet.read("rev/s", n_n="propeller.speed_rpm")
    sheet.use("load.bollard_speed")
    if not sheet.declared("n_50", "thruster.half_power_speed_rpm", "rev/s"):
        sheet.let("n_50 = min(n_b, n_n) * 0.5^(1/3)", "rev/s", "Speed at half power", DERIVED)
        sheet.assume("No speed at half power is declared: power is taken to fall with the cube of the speed.")
    low = sheet.let("f_low = Z * n_50", "Hz", "Blade order at half power")
    high = sheet.let("f_high = Z * max(n_b, n_n)", "Hz", "Blade order at full power")
    fatigue = sheet.study.edition.factors.fatigue

    margins = {}
    for index, mode in enumerate(thruster.modes or ()):
        if mode.direction == direction:
            margin = max(low / mode.frequency_hz, mode.frequency_hz / high)
            designed_for = margin <= 1 and mode.stress_amplitude_mpa is not None
            if designed_for:
                margin = (
                    (mode.fatigue_strength_mpa or math.inf) / (mode.stress_amplitude_mpa or 0) / fatigue.value
                )
                sheet.read(σ_fat=f"thruster.modes.{index}.fatigue_strength_mpa")
            margins[f"thruster.modes.{index}", designed_for] = margin
    if not margins:
        sheet.lack("thruster.modes")
        sheet.notes.append(f"No {direction} mode is declared.")
        return

    mode_key, designed_for = min(margins, key=lambda mode: margins[mode])
    sheet.read(f=f"{mode_key}.frequency_hz")
    if designed_for:
        sheet.notes.append(
            f"The mode at {sheet['f']:g} Hz is resonant above half power, and is judged by fatigue."
        )
        sheet.read(σ_a=f"{mode_key}.stress_amplitude_mpa", σ_fat=f"{mode_key}.fatigue_strength_mpa")
        sheet.judge("σ_fat / σ_a", Coefficient(fatigue.value, DERIVED))
    elif sheet.judge("max(f_low / f, f / f_high)", Coefficient(1, sheet.source), strictly=True) <= 1:
        sheet.notes.append(
            f"The blade order meets the mode at {sheet['f']:g} Hz above half power. If the body is "
            "designed for that, declare the mode's stress_amplitude_mpa and fatigue_strength_mpa."
        )
