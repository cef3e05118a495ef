"""The loads at which the blade itself bends, and which everything behind it must survive."""

from calcs.sheets.outline import read_section
from calcs.study import Study


def add_failure_loads(study: Study) -> None:
    edition = study.edition
    with study.value("load.failure_force", edition.sources["failure_force"]) as sheet:
        sheet.read("m", c="blade.root.chord_mm", t="blade.root.thickness_mm", r="blade.root.radius_mm")
        sheet.read(D="propeller.diameter_m")
        sheet.material("blade.material", σ_y="yield_mpa", σ_u="tensile_mpa")
        sheet.let("σ_ref1 = 0.6 * σ_y + 0.4 * σ_u", "MPa", "Reference strength for blade failure")
        sheet.let("F_ex = 300 * c * t^2 * σ_ref1 / (0.8 * D - 2 * r)", "kN", "Blade failure force")

    with study.value("load.failure_spindle_torque", edition.sources["failure_spindle_torque"]) as sheet:
        sheet.use("load.failure_force")
        read_section(sheet, "c_08", "chord_mm", 0.8)
        read_section(sheet, "s_08", "skew_mm", 0.8)
        sheet.let("C_LE = c_08/2 - s_08", "m", "Chord ahead of the spindle axis at 0.8R")
        sheet.let("C_TE = c_08/2 + s_08", "m", "Chord behind the spindle axis at 0.8R")
        edition.failure_spindle_torque(sheet)
