"""The torque about the blade's own axis under ice load."""

import math

from calcs.blade.load_case import LoadCase
from calcs.design import Design
from calcs.loads.cases import cases_of
from calcs.sheets.outline import keys_at, patch_arm_mm, read_section, sections_over
from calcs.study import Study
from calcs.working.sources import DERIVED

# The side of the blade that each force presses on.
_SIDES = {"backward": "back", "forward": "face"}


def cases_towards(design: Design, direction: str) -> list[LoadCase]:
    """The load cases that bend the blade `backward`, or `forward`."""
    return [case for case in cases_of(design).values() if case.side == _SIDES[direction]]


def torque_id(case: LoadCase) -> str:
    return f"load.spindle_torque.case_{case.number}"


def add_spindle_torque(study: Study) -> None:
    source = study.edition.sources["spindle_torque"]
    for case in cases_of(study.design).values():
        _add_case(study, case)
    for name, letter in (("backward", "b"), ("forward", "f")):
        with study.value(f"load.{name}_spindle_torque", source) as sheet:
            cases = cases_towards(study.design, name)
            sheet.use(f"load.{name}_force", *map(torque_id, cases))
            read_section(sheet, "c_07", "chord_mm", 0.7)
            torques = ", ".join(f"Q_s{case.number}" for case in cases)
            formula = f"max({torques}, 0.25 * F_{letter} * c_07)"
            sheet.let(f"Q_s{letter} = {formula}", "kNm", f"Spindle torque, {name} force")
    with study.value("load.spindle_torque", source) as sheet:
        sheet.use("load.backward_spindle_torque", "load.forward_spindle_torque")
        sheet.let("Q_smax = max(Q_sb, Q_sf)", "kNm", "Greatest spindle torque")


def _add_case(study: Study, case: LoadCase) -> None:
    number = case.number
    with study.value(torque_id(case), study.edition.sources["spindle_torque"]) as sheet:
        sheet.use(case.value_id)
        sections = sections_over(sheet, case.inner_radius, 1)
        arm = (
            patch_arm_mm(sections, case.inner_radius, case.chord_from, case.chord_to)
            if sections
            else math.nan
        )
        sheet.found(
            "a",
            abs(arm) / 1000,
            "m",
            f"Spindle arm in load case {number}",
            "from the spindle axis to the centroid of the loaded patch on the expanded outline",
            source=DERIVED,
            rests_on=keys_at(sections, (case.inner_radius + 1) / 2, "chord_mm", "skew_mm"),
        )
        sheet.let(f"Q_s{number} = F_{number} * a", "kNm", f"Spindle torque in load case {number}")
