"""Other makers' parts, by their declared ratings: couplings, clutches, gears and the thrust bearing."""

from dataclasses import replace
from functools import partial

import numpy as np

from calcs.checks.driveline.couplings import check_dynamic_friction, check_permissible_torques
from calcs.checks.driveline.gearing import check_gearing
from calcs.checks.driveline.line_part import check_failure_torque
from calcs.checks.driveline.member import Member
from calcs.loads.torsion.response import Torsion
from calcs.loads.torsion.torques import use_torque
from calcs.result import Kind
from calcs.sheets.design_sheet import CheckSheet
from calcs.study import Study

_THRUST = "shaft_line.thrust_bearing"
_ON_THE_HUB = "ice impact on the hub"


def check_ratings(member: Member, torsion: Torsion, index: int) -> None:
    """A shaft of the line that is a coupling, a clutch or another maker's component."""
    shaft = torsion.line.shafts[index]
    member = replace(member, topic=shaft.kind or "component")
    _check_peak(member, torsion, index, strictly=shaft.kind == "coupling" and bool(member.limit("ice")))
    if shaft.kind == "clutch":
        check_dynamic_friction(member, torsion, index)
        reason = "A friction clutch slips, and the torque at blade failure does not damage it."
        member.check("failure", "blade failure", lambda sheet: sheet.settle("not_applicable", reason))
    else:
        check_failure_torque(member, index, partial(_judge_failure, member), f"{member.key}.rated_torque_knm")
    judged = shaft.kind == "coupling" and check_permissible_torques(member, torsion, index)
    if shaft.rated_amplitude_knm or not (judged or shaft.kind == "clutch"):
        check_amplitude(member, torsion, index)


def _check_peak(member: Member, torsion: Torsion, index: int, *, strictly: bool = False) -> None:
    key, own = f"{member.key}.rated_torque_knm", member.limit("ice")

    def judge(sheet: CheckSheet) -> None:
        sheet.read(Q_rated=key)
        use_torque(sheet, torsion, index, "peak_torque")
        sheet.judge("Q_rated / Q_peak", member.required("ice"), strictly=strictly)

    source = own.source if own and own.source.clause else None
    member.check("ice", "peak torque", judge, source, kind="ice", dimension=key)


def check_amplitude(member: Member, torsion: Torsion, index: int) -> None:
    key = f"{member.key}.rated_amplitude_knm"

    def judge(sheet: CheckSheet) -> None:
        sheet.read(Q_rated=key)
        use_torque(sheet, torsion, index, "torque_amplitude")
        sheet.judge("Q_rated / Q_a", member.required("fatigue"))

    member.check("fatigue", "torque amplitude", judge, kind="fatigue", dimension=key)


def _judge_failure(member: Member, sheet: CheckSheet) -> None:
    sheet.read(Q_rated=f"{member.key}.rated_torque_knm")
    sheet.judge("Q_rated / Q_fail", member.required("failure"))


def add_gears(study: Study, torsion: Torsion) -> None:
    """Every change of speed needs a rated gear. One that has none gets a check of its own."""
    gears = torsion.line.gears or ()
    rated = [torsion.shaft_named(gear.shaft) for gear in gears]
    for row, (gear, index) in enumerate(zip(gears, rated, strict=True)):
        key = f"shaft_line.gears.{row}"
        member = Member.named(study, f"shaft_line.gear_{row + 1}", gear.name, key, topic="gears")
        judged = check_gearing(member, torsion, index)
        if gear.rated_torque_knm or not judged:
            _check_peak(member, torsion, index)
        if gear.rated_amplitude_knm or not judged:
            check_amplitude(member, torsion, index)
        check_failure_torque(member, index, partial(_judge_failure, member), f"{key}.rated_torque_knm")

    for number, index in enumerate(_without_a_gear(torsion, rated), start=len(gears) + 1):
        name = torsion.line.shafts[index].name
        member = Member(study, f"shaft_line.gear_{number}", f"Gear at {name}", "shaft_line.gears", "gears")
        if any(_in_series(torsion, index, other) for other in rated):
            # It may be a further stage of a declared gear, or a gear of its own.
            keys = [f"a row of {member.key} for this change of speed"]
            study.not_described(f"{member.id}.ice", member.title, keys, member.mechanics("ice"), kind="ice")
        else:
            member.check("ice", "peak torque", partial(_lack_gear, name), kind="ice")


def _without_a_gear(torsion: Torsion, rated: list[int]) -> list[int]:
    """The shafts across which the speed changes, less the nearest one in series with each gear."""
    model = torsion.model
    changes = [
        index
        for index, spring in enumerate(model.springs)
        if model.mass_ratio[spring.first] != model.mass_ratio[spring.second]
    ]
    for gear in rated:
        masses_between = (model.beyond != model.beyond[gear]).sum(axis=1)
        if near := [index for index in changes if _in_series(torsion, index, gear)]:
            changes.remove(min(near, key=masses_between.__getitem__))
    return changes


def _in_series(torsion: Torsion, one: int, other: int) -> bool:
    """Whether one shaft lies beyond the other, and both pass the same share of the drive."""
    beyond = torsion.model.beyond[[one, other]]
    shares = beyond @ np.array(torsion.shares or np.zeros(beyond.shape[1]))
    return bool(beyond[0] @ beyond[1] and np.isclose(*shares))


def _lack_gear(shaft: str, sheet: CheckSheet) -> None:
    sheet.lack("shaft_line.gears")
    sheet.notes.append(f"The speed changes at {shaft}, but the design has no gear with a rated torque there.")


def add_thrust_bearing(study: Study) -> None:
    _check_thrust(study, "ice", "design thrust", "load.design_thrust", "ice")
    _check_thrust(study, "failure", "blade failure", "load.failure_force", "failure")
    if study.design.installation.azimuthing and not study.design.thruster:
        source = _thrust_bearing(study).mechanics("ice")
        study.not_described(f"{_THRUST}.hub_impact", f"Thrust bearing, {_ON_THE_HUB}", ["thruster"], source)


def add_hub_impact(study: Study, force_id: str) -> None:
    """Ice that strikes a thruster's hub reaches the body through the thrust bearing."""
    _check_thrust(study, "hub_impact", _ON_THE_HUB, force_id, "ice")


def _thrust_bearing(study: Study) -> Member:
    return Member(study, _THRUST, "Thrust bearing", _THRUST, "thrust_bearing", f"{_THRUST}.rated_thrust_kn")


def _check_thrust(study: Study, name: str, title: str, load: str, case: Kind) -> None:
    member = _thrust_bearing(study)

    def judge(sheet: CheckSheet) -> None:
        sheet.read(T_rated=f"{_THRUST}.rated_thrust_kn")
        sheet.use(F=load)
        sheet.judge("T_rated / F", member.required(case))

    member.check(name, title, judge, member.mechanics(case), kind=case)
