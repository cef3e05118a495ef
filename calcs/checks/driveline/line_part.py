"""What the parts that sit on a shaft share: which loads reach them."""

from calcs.checks.driveline.member import Member, Work
from calcs.loads.torsion.response import Torsion
from calcs.loads.torsion.torques import shaft_id
from calcs.sheets.design_sheet import CheckSheet

_NO_TORQUE = (
    "This edition asks only for the axial and bending loads of blade failure, and not for its torque."
)


def takes_thrust(member: Member, torsion: Torsion, index: int) -> bool:
    """Unless the design says otherwise, all that turns with the propeller is taken to."""
    if (declared := member.study.get(f"{member.key}.carries_thrust")) is not None:
        return bool(declared)
    rigid = torsion.line.shafts[index].kind not in ("coupling", "clutch")
    return rigid and bool(torsion.model.shaft_ratio[index] == 1)


def use_failure_torque(sheet: CheckSheet, index: int) -> bool:
    """Puts Q_fail on the sheet, or notes why the edition leaves it out."""
    if not sheet.study.edition.driveline.failure_torsion:
        sheet.notes.append(_NO_TORQUE)
        return False
    sheet.use(f"{shaft_id(index)}.failure_torque")
    return True


def check_failure_torque(member: Member, index: int, work: Work, dimension: str | None = None) -> None:
    """For a part that blade failure loads by its torque alone. `work` finds Q_fail on the sheet."""

    def judge(sheet: CheckSheet) -> None:
        if use_failure_torque(sheet, index):
            work(sheet)
        else:
            sheet.settle("not_applicable", sheet.notes.pop())

    member.check("failure", "blade failure", judge, kind="failure", dimension=dimension)
