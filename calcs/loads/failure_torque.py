"""The torque about the shaft's axis with which the ice bends a blade."""

from calcs.sheets.design_sheet import DesignSheet
from calcs.sheets.outline import SECTIONS, column_at
from calcs.study import Study
from calcs.working.quantity import Quantity
from calcs.working.sources import Source

FAILURE_TORQUE = "load.failure_torque"


def add_failure_torque(study: Study) -> None:
    """Every edition has the value. `driveline.failure_torsion` says whether parts are judged by it."""
    how = "the failure force acts at 0.8R in the weakest direction, which is normal to the root's chord"
    source = Source("derived", study.edition.sources["failure_force"].clause, how)
    with study.value(FAILURE_TORQUE, source) as sheet:
        sheet.use("load.failure_force")
        sheet.read(D="propeller.diameter_m")
        tangential_share(sheet)
        sheet.let("Q_ex = k_t * F_ex * 0.4 * D", "kNm", "Torque on the propeller at blade failure")
        if not study.edition.driveline.failure_torsion:
            sheet.notes.append(
                "This edition lays the failure force parallel to the shaft, and asks only for its axial "
                "and bending loads. Only the propeller's fitting and boss are judged by this torque."
            )


def tangential_share(sheet: DesignSheet) -> None:
    """Puts k_t on the sheet: the sine of the root's pitch angle."""
    design = sheet.study.design
    sheet.read("m", r_root="blade.root.radius_mm")
    if design.blade.sections and not sheet.missing:
        place = 2 * sheet["r_root"] / design.propeller.diameter_m
        pitch = column_at(design.blade.sections, "pitch_mm", place) / 1000
        sheet.put(Quantity("P_root", "Pitch at the root", pitch, "m", origin=SECTIONS))
    else:
        sheet.read(P_root="propeller.pitch_07_m")
        sheet.assume("The root has the same pitch as the section at 0.7R.")
    sheet.let(
        "k_t = P_root / sqrt(P_root^2 + (2 * π * r_root)^2)",
        "",
        "Tangential share of the force",
    )
