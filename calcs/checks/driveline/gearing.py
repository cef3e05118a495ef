"""A gear's teeth, by the safety factors that its maker has worked out."""

from functools import partial

from calcs.checks.driveline.member import Member, shaft_cycles
from calcs.loads.torsion.response import Torsion
from calcs.loads.torsion.torques import use_torque
from calcs.result import Kind
from calcs.sheets.design_sheet import CheckSheet
from calcs.working.sources import Coefficient, derived

_TITLES = {"tooth_root": "tooth root", "pitting": "pitting", "scuffing": "scuffing"}
_SCALING = derived("the root's stress grows with the torque, and the contact stress with its square root")


def check_gearing(member: Member, torsion: Torsion, index: int) -> bool:
    """True where these checks judge the gear."""
    declared, judged = member.study.get(f"{member.key}.calculation"), False
    for name, title in _TITLES.items():
        if not (required := member.limit(name)):
            continue
        if declared:
            work = partial(
                _scuffing if name == "scuffing" else _scaled, member, torsion, index, name, required
            )
            kind: Kind = "ice" if name == "scuffing" else "fatigue"
            member.check(
                name, title, work, required.source, kind=kind, dimension=f"{member.key}.calculation.{name}"
            )
            judged = True
        else:
            member.not_described(name, title, f"calculation.{name}")
    return judged


def _scaled(
    member: Member, torsion: Torsion, index: int, name: str, required: Coefficient, sheet: CheckSheet
) -> None:
    key = f"{member.key}.calculation"
    sheet.read(S_maker=f"{key}.{name}", Q_calc=f"{key}.peak_torque_knm", Q_a_calc=f"{key}.amplitude_knm")
    use_torque(sheet, torsion, index, "peak_torque", "torque_amplitude")
    shaft_cycles(sheet)
    sheet.assume("The gear maker's spectrum covers all N ice loads, and the running in open water.")
    title = "The calculation's torques over the rule's, if they are lower"
    sheet.let("k = min(1, Q_calc / Q_peak, Q_a_calc / Q_a)", "", title, _SCALING)
    sheet.judge("S_maker * k" if name == "tooth_root" else "S_maker * sqrt(k)", required)


def _scuffing(
    member: Member, torsion: Torsion, index: int, name: str, required: Coefficient, sheet: CheckSheet
) -> None:
    key = f"{member.key}.calculation"
    sheet.read(S_maker=f"{key}.{name}", Q_calc=f"{key}.peak_torque_knm")
    use_torque(sheet, torsion, index, "peak_torque")
    sheet.let("k = Q_calc / Q_peak", "", "The calculation's peak torque over the rule's")
    sheet.judge("S_maker", required)
    if sheet["k"] < 1 and sheet.status != "fail":
        sheet.settle(
            "incomplete",
            f"The factor was worked out for {sheet['Q_calc']:g} kNm, and cannot be scaled. The gear maker "
            f"must work it out for the peak torque of {sheet['Q_peak']:.1f} kNm.",
        )
