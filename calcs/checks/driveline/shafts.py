"""Shafts, judged by their stresses."""

from calcs.checks.driveline.flanges import add_flanges as add_flanges  # released from this module
from calcs.checks.driveline.member import Member, read_bore, shear_fatigue
from calcs.checks.driveline.ratings import check_ratings
from calcs.loads.torsion.response import Torsion
from calcs.loads.torsion.torques import shaft_id, use_torque
from calcs.sheets.design_sheet import CheckSheet
from calcs.study import Study


def add_shafts(study: Study, torsion: Torsion) -> None:
    for index, shaft in enumerate(torsion.line.shafts):
        key = f"shaft_line.shafts.{index}"
        member = Member.named(study, shaft_id(index), shaft.name, key, f"{key}.diameter_mm")
        (check_ratings if shaft.rated else _check_shaft)(member, torsion, index)


def _takes_thrust(torsion: Torsion, index: int) -> bool:
    """Where the thrust bearing sits is not declared, so all that turns with the propeller is taken to."""
    return bool(torsion.model.shaft_ratio[index] == 1) and not torsion.line.shafts[index].rated


def _check_shaft(member: Member, torsion: Torsion, index: int) -> None:
    shear = "1e6 * 16 * {} / (π * d^3 * w)"

    def section(sheet: CheckSheet) -> None:
        sheet.read(d=f"{member.key}.diameter_mm")
        read_bore(sheet, "d_i", f"{member.key}.bore_mm")
        sheet.let("w = 1 - (d_i / d)^4", "", "Reduction for the bore")

    def torque(sheet: CheckSheet) -> None:
        section(sheet)
        use_torque(sheet, torsion, index, "peak_torque")
        sheet.let(f"σ = sqrt(3) * {shear.format('Q_peak')}", "MPa", "Equivalent stress")
        member.judge_yield(sheet, "ice")

    def failure(sheet: CheckSheet) -> None:
        section(sheet)
        sheet.use("load.failure_force")
        axial = "1000 * 4 * F_ex / (π * (d^2 - d_i^2))"
        if index == torsion.model.propeller_shaft:
            sheet.read(D="propeller.diameter_m")
            sheet.let("M = F_ex * 0.4 * D", "kNm", "Bending moment")
            sheet.notes.append(
                "The whole moment is taken as bending. The same moment as torsion would give a lower stress."
            )
            sheet.let(f"σ = 1e6 * 32 * M / (π * d^3 * w) + {axial}", "MPa", "Bending and axial stress")
        else:
            sheet.assume("The propeller shaft and its bearings take the whole moment of the failing blade.")
            sheet.let(f"σ = {axial}", "MPa", "Axial stress")
        member.judge_yield(sheet, "failure")

    def fatigue(sheet: CheckSheet) -> None:
        section(sheet)
        use_torque(sheet, torsion, index, "peak_torque", "torque_amplitude")
        shear_fatigue(sheet, member, shear, "d")

    member.check("ice", "peak torque", torque, kind="ice")
    if _takes_thrust(torsion, index):
        member.check("failure", "blade failure", failure, kind="failure")
    member.check("fatigue", "fatigue", fatigue, kind="fatigue")
    member.check_toughness()
