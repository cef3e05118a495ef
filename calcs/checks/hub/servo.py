"""The servo cylinder: its wall and its ends. Forces are in kN, lengths in mm and stresses in MPa."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from calcs.checks.hub.parts import (
    SERVO,
    check_fatigue,
    check_part,
    exempt_below_yield,
    judge_either_way,
    method,
)
from calcs.fatigue.parts import judge_fatigue, read_notch
from calcs.loads.hub import crank_cycle, cycles_of_all_blades
from calcs.sheets.design_sheet import CheckSheet
from calcs.study import Study
from calcs.working.sources import DNV_PAPER, Coefficient, Source, paper

_PROTECTED = "mechanism.servo.relief_at_cylinder"
_END = "mechanism.servo.ends"
_ENDS = replace(SERVO, size=f"{_END}.thickness_mm", described_by=_END, detail="Servo cylinder, ends")
_NOTCHED = replace(SERVO, described_by="mechanism.servo.notch", detail="Servo cylinder, fatigue")
_VESSEL_FACTOR = Coefficient(1.5, paper(DNV_PAPER, "section 5.4.4"))
_HOOP = "{pressure} * (D_c + w) / (2 * w)"


def _read_cylinder(sheet: CheckSheet) -> None:
    sheet.read(D_c="mechanism.servo.bore_mm", w="mechanism.servo.wall_mm", d="mechanism.rod.diameter_mm")
    sheet.let("A = π * (D_c^2 - d^2) / 4", "mm²", "Piston area")


def _design_pressure(sheet: CheckSheet, protected: bool) -> None:
    _read_cylinder(sheet)
    sheet.read(p_relief="mechanism.servo.relief_pressure_mpa")
    sheet.use("hub.crank_force.ice")
    pressures = "p_relief, 1000 * P_ice / A"
    if not protected:
        sheet.use("hub.crank_force.failure")
        pressures += ", 1000 * P_ex / A"
    source = sheet.study.edition.hub.relief_spares_blade_failure
    sheet.let(f"p = max({pressures})", "MPa", "Design pressure", source)


def _hoop_stress(sheet: CheckSheet) -> None:
    sheet.let(f"σ = {_HOOP.format(pressure='p')}", "MPa", "Hoop stress")


def _end_stress(sheet: CheckSheet) -> None:
    sheet.read(t=f"{_END}.thickness_mm")
    sheet.given("ν", 0.3, "", "Poisson's ratio")
    sheet.let("x = d / D_c", "", "The rod's opening over the bore")
    sheet.let("k_closed = 3 * (3 + ν) / 8", "", "Stress coefficient of a simply supported plate")
    sheet.let(
        "k_open = 0.75 * (3 + ν + (1 - ν) * x^4 - 4 * x^2 + 4 * (1 + ν) * x^2 * ln(x)) / (1 - x^2)",
        "",
        "Stress coefficient of that plate at the edge of the opening",
    )
    flat = "max(k_closed, k_open) * p * (D_c / (2 * t))^2"
    if not (sheet.study.get(f"{_END}.crown_radius_mm") or sheet.study.get(f"{_END}.knuckle_radius_mm")):
        sheet.assume("No crown radius is declared, so the ends are taken as flat.")
        sheet.let(f"σ = {flat}", "MPa", "Bending stress in a flat end")
        return
    sheet.read(R_c=f"{_END}.crown_radius_mm", R_k=f"{_END}.knuckle_radius_mm")
    sheet.let(f"σ_flat = {flat}", "MPa", "Bending stress in a flat end of the same thickness")
    sheet.let("σ_crown = p * (R_c + t / 2) / (2 * t)", "MPa", "Membrane stress in the crown")
    sheet.let("y = 2 - (R_c + t / 2) / (R_k + t / 2)", "", "Hoop over meridional stress in the knuckle")
    sheet.let("σ_shell = σ_crown * max(2, sqrt(1 - y + y^2))", "MPa", "Stress at the opening or the knuckle")
    # Membrane theory ignores bending, which is what carries a thick end.
    sheet.let("σ = min(σ_flat, σ_shell)", "MPa", "Stress in a dished end")


def _judge(stress: Callable[[CheckSheet], None], required: Coefficient, sheet: CheckSheet) -> None:
    def work(sheet: CheckSheet, protected: bool) -> None:
        _design_pressure(sheet, protected)
        stress(sheet)
        sheet.material(SERVO.material, σ_y="yield_mpa")
        sheet.judge("σ_y / σ", required, strictly=True)

    if not sheet.study.edition.hub.relief_spares_blade_failure:
        work(sheet, False)
        return
    judge_either_way(
        sheet,
        _PROTECTED,
        work,
        strictest=(
            False,
            "No relief valves are declared at the cylinder, so none are counted.",
        ),
        most_lenient=(True, "The cylinder is taken to have relief valves, since it would fail without them."),
    )


def _fatigue(sheet: CheckSheet) -> None:
    crank_cycle(sheet)
    _read_cylinder(sheet)
    cycles = cycles_of_all_blades(sheet)
    # The oil on one side of the piston is pressed by the loads of one direction only.
    sheet.let(f"σ_a = 0.5 * {_HOOP.format(pressure='1000 * P / A')}", "MPa", "Nominal stress amplitude")
    sheet.let(f"σ_m = σ_a + {_HOOP.format(pressure='1000 * Z * P_h / A')}", "MPa", "Mean stress")
    read_notch(sheet, SERVO.key)
    judge_fatigue(sheet, SERVO.material, "w", "axial", cycles)
    exempt_below_yield(sheet, SERVO, "σ_a + σ_m")


def add_servo(study: Study) -> None:
    edition = study.edition
    clause = (edition.hub.relief_spares_blade_failure or edition.factors.part_yield.source).clause
    how = method("sections 5.4.3 and 5.4.4").reference
    for part, name, title, stress, reference in (
        (SERVO, "cylinder", "hoop stress", _hoop_stress, how),
        (_ENDS, "ends", "ends", _end_stress, f"plate and membrane theory, {how}"),
    ):
        work = partial(_judge, stress, edition.hub.factors.get(f"servo.{name}", _VESSEL_FACTOR))
        check_part(study, part, name, title, Source("derived", clause, reference), work)
    check_fatigue(study, _NOTCHED, "section 5.4.2", _fatigue)
