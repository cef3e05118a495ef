"""The torque about the blade's own axis under ice load."""

import math

from calcs.loads.cases import load_cases
from calcs.sheets.outline import patch_arm_mm, read_section, sections_over
from calcs.study import Study
from calcs.working.sources import DERIVED


def add_spindle_torque(study: Study) -> None:
    source, cases = study.edition.sources["spindle_torque"], load_cases(study.design.propeller)
    for name, letter, case in (("backward", "b", cases[1]), ("forward", "f", cases[3])):
        with study.value(f"load.{name}_spindle_torque", source) as sheet:
            sheet.use(f"load.{name}_force")
            read_section(sheet, "c_07", "chord_mm", 0.7)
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
                f"Spindle arm in load case {case.number}",
                "from the spindle axis to the centroid of the loaded patch on the expanded outline",
                source=DERIVED,
            )
            sheet.let(
                f"Q_s{letter} = F_{letter} * max(a, 0.25 * c_07)", "kNm", f"Spindle torque, {name} force"
            )
    with study.value("load.spindle_torque", source) as sheet:
        sheet.use("load.backward_spindle_torque", "load.forward_spindle_torque")
        sheet.let("Q_smax = max(Q_sb, Q_sf)", "kNm", "Greatest spindle torque")
