"""A shaft's least diameter, in an edition that has formulas for it."""

from calcs.checks.driveline.member import read_bore
from calcs.editions.driveline import ShaftDiameters
from calcs.loads.shaft_bending import is_bent, moment_share
from calcs.loads.torsion.response import Torsion
from calcs.loads.torsion.torques import shaft_id, use_torque
from calcs.sheets.design_sheet import DesignSheet
from calcs.study import Study
from calcs.working.sources import Source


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
