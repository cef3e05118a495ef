"""Other makers' parts, judged by their declared ratings: couplings, gears and the thrust bearing."""

from functools import partial

import numpy as np

from calcs.checks.driveline.member import Member
from calcs.loads.torsion.response import Torsion
from calcs.loads.torsion.torques import use_torque
from calcs.sheets.design_sheet import CheckSheet
from calcs.study import Study


def check_ratings(member: Member, torsion: Torsion, index: int) -> None:
    peak, amplitude = f"{member.key}.rated_torque_knm", f"{member.key}.rated_amplitude_knm"

    def torque(sheet: CheckSheet) -> None:
        sheet.read(Q_rated=peak)
        use_torque(sheet, torsion, index, "peak_torque")
        sheet.judge("Q_rated / Q_peak", member.required("ice"))

    def fatigue(sheet: CheckSheet) -> None:
        sheet.read(Q_rated=amplitude)
        use_torque(sheet, torsion, index, "torque_amplitude")
        sheet.judge("Q_rated / Q_a", member.required("fatigue"))

    member.check("ice", "peak torque", torque, kind="ice", dimension=peak)
    member.check("fatigue", "torque amplitude", fatigue, kind="fatigue", dimension=amplitude)


def add_gears(study: Study, torsion: Torsion) -> None:
    """Every change of speed needs a rated gear. One that has none is an incomplete check of its own."""
    gears = torsion.line.gears or ()
    rated = [torsion.shaft_named(gear.shaft) for gear in gears]
    for row, (gear, index) in enumerate(zip(gears, rated, strict=True)):
        member = Member.named(study, f"shaft_line.gear_{row + 1}", gear.name, f"shaft_line.gears.{row}")
        check_ratings(member, torsion, index)

    model = torsion.model
    unrated = [
        torsion.line.shafts[index].name
        for index, spring in enumerate(model.springs)
        if model.mass_ratio[spring.first] != model.mass_ratio[spring.second]
        and not any(_in_series(torsion, index, other) for other in rated)
    ]
    for number, name in enumerate(unrated, start=len(gears) + 1):
        member = Member(study, f"shaft_line.gear_{number}", f"Gear at {name}", "shaft_line.gears")
        member.check("ice", "peak torque", partial(_lack_gear, name), kind="ice")


def _in_series(torsion: Torsion, one: int, other: int) -> bool:
    """Whether one shaft lies beyond the other, and both pass the same share of the drive."""
    beyond = torsion.model.beyond[[one, other]]
    shares = beyond @ np.array(torsion.shares or np.zeros(beyond.shape[1]))
    return bool(beyond[0] @ beyond[1] and np.isclose(*shares))


def _lack_gear(shaft: str, sheet: CheckSheet) -> None:
    sheet.lack("shaft_line.gears")
    sheet.notes.append(f"The speed changes at {shaft}, but the design has no gear with a rated torque there.")


def add_thrust_bearing(study: Study) -> None:
    key = "shaft_line.thrust_bearing"
    member = Member(study, key, "Thrust bearing", key, dimension=f"{key}.rated_thrust_kn")

    def against(load: str, case: str, sheet: CheckSheet) -> None:
        sheet.read(T_rated=f"{member.key}.rated_thrust_kn")
        sheet.use(F=load)
        sheet.judge("T_rated / F", member.required(case))

    member.check("ice", "design thrust", partial(against, "load.design_thrust", "ice"), kind="ice")
    member.check(
        "failure", "blade failure", partial(against, "load.failure_force", "failure"), kind="failure"
    )
