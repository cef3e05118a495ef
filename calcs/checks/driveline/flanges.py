"""The flange couplings between shafts."""

from calcs.checks.driveline.member import Member, shear_fatigue
from calcs.loads.torsion.response import Torsion
from calcs.loads.torsion.torques import use_torque
from calcs.sheets.design_sheet import CheckSheet
from calcs.study import Study


def add_flanges(study: Study, torsion: Torsion) -> None:
    for row, flange in enumerate(torsion.line.flanges or ()):
        key = f"shaft_line.flanges.{row}"
        member = Member.named(
            study, f"shaft_line.flange_{row + 1}", f"{flange.name} bolts", key, f"{key}.diameter_mm"
        )
        _check_flange(member, torsion, torsion.shaft_named(flange.shaft))


def _takes_thrust(torsion: Torsion, index: int) -> bool:
    """Where the thrust bearing sits is not declared, so all that turns with the propeller is taken to."""
    return bool(torsion.model.shaft_ratio[index] == 1) and not torsion.line.shafts[index].rated


def _check_flange(member: Member, torsion: Torsion, index: int) -> None:
    shear = "1000 * 2 * {} / (PCD * A)"

    def bolts(sheet: CheckSheet) -> None:
        sheet.read(z=f"{member.key}.count", d_b=f"{member.key}.diameter_mm")
        sheet.read("m", PCD=f"{member.key}.pitch_circle_mm")
        sheet.let("A = z * π * d_b^2 / 4", "mm²", "Area of all the bolts")

    def torque(sheet: CheckSheet) -> None:
        bolts(sheet)
        use_torque(sheet, torsion, index, "peak_torque")
        sheet.let(f"τ = {shear.format('Q_peak')}", "MPa", "Shear stress")
        if _takes_thrust(torsion, index):
            sheet.use("load.design_thrust")
            sheet.let("σ = sqrt((1000 * T_r / A)^2 + 3 * τ^2)", "MPa", "Equivalent stress with the thrust")
        else:
            sheet.let("σ = sqrt(3) * τ", "MPa", "Equivalent stress")
        member.judge_yield(sheet, "ice")

    def failure(sheet: CheckSheet) -> None:
        bolts(sheet)
        sheet.use("load.failure_force")
        sheet.assume("The flange lies inboard of the propeller shaft's bearings, and takes no bending.")
        sheet.let("σ = 1000 * F_ex / A", "MPa", "Axial stress")
        member.judge_yield(sheet, "failure")

    def fatigue(sheet: CheckSheet) -> None:
        bolts(sheet)
        use_torque(sheet, torsion, index, "peak_torque", "torque_amplitude")
        shear_fatigue(sheet, member, shear, "d_b")

    member.check("ice", "peak torque", torque, kind="ice")
    if _takes_thrust(torsion, index):
        member.check("failure", "blade failure", failure, kind="failure")
    member.check("fatigue", "fatigue", fatigue, kind="fatigue")
    member.check_toughness(bolt=True)
