"""The radial bearings that a blade's force loads, and the life of rolling bearings."""

from functools import partial

from calcs.checks.driveline.member import Member
from calcs.checks.hub.parts import CASES
from calcs.design.shaft_line import ShaftLine
from calcs.loads.failure_torque import tangential_share
from calcs.loads.shaft_bending import PLACES
from calcs.sheets.design_sheet import CheckSheet
from calcs.study import Study
from calcs.working.sources import Coefficient

_KEY = "shaft_line.bearings"
_TITLES = {"aft": "Aft bearing", "second": "Second bearing"}
_BEAM = "a continuous beam, whose moment turns to a quarter of the opposite sign at the second bearing"


def add_bearings(study: Study, line: ShaftLine) -> None:
    for row, bearing in enumerate(line.bearings or ()):
        key = f"{_KEY}.{row}"
        member = Member.named(study, f"shaft_line.bearing_{row + 1}", bearing.name, key, topic="bearings")
        for case, title in CASES.items() if bearing.place else ():
            work, source = partial(_radial_load, member, case), member.mechanics(case, _BEAM)
            member.check(case, title, work, source, kind=case, dimension=f"{key}.rated_load_kn")
        if bearing.kind == "rolling" and (least := member.limit("life")):
            member.check(
                "life", "rating life", partial(_life, key, least), least.source, dimension=f"{key}.life_h"
            )

    every = Member(study, _KEY, "Bearings", _KEY, "bearings")
    for place, title in _TITLES.items():
        if not any(bearing.place == place for bearing in line.bearings or ()):
            keys = [f"a row of {_KEY} with the place {place}"]
            study.not_described(
                f"{_KEY}.{place}", f"{title} of the shaft line", keys, every.mechanics("failure")
            )
    if every.limit("life") and not line.bearings:
        study.not_described(f"{_KEY}.life", "Life of rolling bearings", [_KEY], every.mechanics("life"))


def _life(key: str, least: Coefficient, sheet: CheckSheet) -> None:
    sheet.read(L_10a=f"{key}.life_h")
    sheet.given("L_min", least, "h", "Least rating life")
    sheet.judge("L_10a / L_min", Coefficient(1, least.source))


def _radial_load(member: Member, case: str, sheet: CheckSheet) -> None:
    aft = member.study.get(f"{member.key}.place") == "aft"
    if case == "failure":
        sheet.use(F="load.failure_force")
    else:
        sheet.use("load.backward_force", "load.forward_force")
        sheet.let("F = max(F_b, F_f)", "kN", "Force on the blade")
    sheet.read(D="propeller.diameter_m", R_rated=f"{member.key}.rated_load_kn")
    sheet.read("m", x_1=f"{PLACES}.aft_mm", x_2=f"{PLACES}.second_mm")
    reaction = "1.25 / (x_2 - x_1)"
    if not aft and sheet.declared("x_3", f"{PLACES}.third_mm", "m"):
        reaction += " + 0.25 / (x_3 - x_2)"
    elif not aft:
        sheet.assume("The third bearing lies as far from the second as the second from the first.")
        reaction = "1.5 / (x_2 - x_1)"
    sheet.let(f"c = {reaction}", "1/m", "Bearing load over the moment at the aft bearing")
    radial = "c * F * 0.4 * D"
    if sheet.study.edition.driveline.failure_torsion:
        tangential_share(sheet)
        across = "(1 + c * x_1)" if aft else "c * x_1"
        sheet.let(f"R_t = k_t * F * {across}", "kN", "Load from the tangential part of the force")
        radial = f"sqrt(({radial})^2 + R_t^2)"
    sheet.let(f"R = {radial}", "kN", "Radial load")
    sheet.assume("The bearing's rating leaves room for the weight of the shaft and the propeller.")
    sheet.judge("R_rated / R", member.required(case))
