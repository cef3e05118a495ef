"""A shaft's least diameter, and its checks, in an edition that has formulas for it."""

from functools import partial

from calcs.checks.driveline.member import read_bore
from calcs.checks.driveline.section import Section
from calcs.checks.driveline.shaft_stresses import bending_concentration
from calcs.editions.driveline import ShaftDiameters
from calcs.loads.shaft_bending import is_bent, moment_share
from calcs.loads.torsion.response import Torsion
from calcs.loads.torsion.torques import shaft_id, use_torque
from calcs.sheets.design_sheet import CheckSheet, DesignSheet
from calcs.study import Study
from calcs.working.sources import Source


def check_diameters(section: Section, rule: ShaftDiameters) -> None:
    """Each formula is solved for the safety factor at which it asks for the actual diameter."""
    check = section.member.check
    check("ice", "peak torque", partial(_plain, section, rule), rule.plain.source, kind="ice")
    check(
        "notch", "peak torque at the notch", partial(_notch, section, rule), rule.notched.source, kind="ice"
    )
    if section.pushed:
        check("failure", "blade failure", partial(_failure, section, rule), kind="failure")


def _peak_torque(section: Section, sheet: CheckSheet, weight: str = "") -> str:
    """The symbol of the torque. That of a gear's shaft includes its bending, which `weight` multiplies."""
    section.read(sheet)
    section.torques(sheet, "peak_torque")
    sheet.material(section.material, σ_y="yield_mpa")
    if not section.meshing:
        return "Q_peak"
    clause = sheet.study.edition.driveline.sources["gear_shafts"].clause
    sheet.let(
        f"Q_eq = sqrt(Q_peak^2 + 4/3 * ({weight}{section.mesh_moment(sheet, 'Q_peak')})^2)",
        "kNm",
        "Torque of the same stress as torsion and bending together",
        Source("derived", clause, "von Mises"),
    )
    return "Q_eq"


def _plain(section: Section, rule: ShaftDiameters, sheet: CheckSheet) -> None:
    torque = _peak_torque(section, sheet)
    sheet.let(f"σ = {torque} * ({rule.plain.value:g} / d)^3 / w", "MPa", "Equivalent stress")
    sheet.judge("σ_y / σ", rule.plain_factor)


def _notch(section: Section, rule: ShaftDiameters, sheet: CheckSheet) -> None:
    section.read_notch(sheet)
    if section.meshing:
        bending_concentration(section, sheet)
    torque = _peak_torque(section, sheet, "K_tb / K_t * ")
    sheet.let(f"σ = K_t * {torque} * ({rule.notched.value:g} / d)^3 / w", "MPa", "Stress at the notch")
    sheet.judge("σ_y / σ", rule.notched_factor)


def _failure(section: Section, rule: ShaftDiameters, sheet: CheckSheet) -> None:
    section.read(sheet)
    sheet.use("load.failure_force")
    section.moment_share(sheet)
    bending = f"k_M * F_ex * D * ({rule.bending.value:g} / d)^3 / w"
    if sheet["k_M"] == 1:
        sheet.source = rule.bending.source
        sheet.notes.append("The rule does not combine the whole bending moment with any other load.")
        sheet.let(f"σ = {bending}", "MPa", "Bending stress")
    else:
        sheet.let(f"σ_b = {bending}", "MPa", "Bending stress", rule.bending.source)
        sheet.let("σ = σ_b + 1000 * 4 * F_ex / (π * (d^2 - d_i^2))", "MPa", "Bending and axial stress")
    section.member.judge_yield(sheet, "failure", section.material)


def add_required_diameters(study: Study, torsion: Torsion) -> None:
    if not (rule := study.edition.driveline.shaft_diameters):
        return
    clause = study.edition.driveline.sources["shafts.diameter"]
    for index, shaft in enumerate(torsion.line.shafts):
        if not shaft.rated:
            with study.value(f"{shaft_id(index)}.required_diameter", clause) as sheet:
                _required_diameter(sheet, rule, torsion, index, clause)


def _required_diameter(
    sheet: DesignSheet, rule: ShaftDiameters, torsion: Torsion, index: int, source: Source
) -> None:
    key = f"shaft_line.shafts.{index}"
    sheet.material(f"{key}.material", σ_y="yield_mpa")
    sheet.read(α_t=f"{key}.notch.stress_concentration")
    read_bore(sheet, "d_i", f"{key}.bore_mm")
    use_torque(sheet, torsion, index, "peak_torque")
    sheet.given("S_plain", rule.plain_factor, "", "Safety factor in a plain section")
    sheet.given("S_notch", rule.notched_factor, "", "Safety factor at a notch")
    demands = [
        ("d_plain", rule.plain, "Q_peak * S_plain", "the peak torque"),
        ("d_notch", rule.notched, "Q_peak * S_notch * α_t", "the peak torque at its notch"),
    ]
    if is_bent(torsion, index):
        sheet.use("load.failure_force")
        sheet.read(D="propeller.diameter_m")
        moment_share(sheet, torsion, index)
        demands.append(("d_bend", rule.bending, "k_M * F_ex * D", "blade failure"))
    for symbol, constant, load, title in demands:
        formula = f"{symbol} = {constant.value:g} * ({load} / σ_y)^(1/3)"
        sheet.let(formula, "mm", f"Diameter of a solid shaft for {title}", constant.source)
    solid = sheet.let(f"d_0 = max({', '.join(each[0] for each in demands)})", "mm", "The greatest of these")
    sheet.require()
    sheet.found(
        "d_req",
        _with_bore(solid, sheet["d_i"]),
        "mm",
        f"Required diameter, {torsion.line.shafts[index].name}",
        "the diameter d at which d³·(1 − d_i⁴/d⁴) = d_0³",
        "d_0 d_i",
        source,
    )


def _with_bore(solid: float, bore: float) -> float:
    diameter = max(solid, bore)
    # Each round leaves less than a quarter of the error.
    for _ in range(30):
        diameter = (bore**4 + diameter * solid**3) ** 0.25
    return diameter
