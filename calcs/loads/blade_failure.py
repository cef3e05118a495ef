"""The loads at which the blade itself bends, and which everything behind it must survive."""

from calcs.blade.mesh import ROOT_ZONE
from calcs.design import Design
from calcs.sheets.design_sheet import DesignSheet
from calcs.sheets.inner_blade import cuts_at, radii_between, thicker_reading
from calcs.sheets.outline import keys_at, read_section
from calcs.study import Study

_FORCE = "300 * c{0} * t{0}^2 * σ_ref1 / (0.8 * D - 2 * r{0})"


def is_analysed(design: Design) -> bool:
    """Whether the failure loads come from the plastic analysis."""
    return design.blade.failure_method == "analysis"


def add_failure_loads(study: Study) -> None:
    if is_analysed(study.design):
        from calcs.loads.plastic_failure import add_analysed_failure_loads

        add_analysed_failure_loads(study)
    else:
        add_formula_failure_loads(study)


def add_formula_failure_loads(study: Study) -> None:
    edition = study.edition
    with study.value("load.failure_force", edition.sources["failure_force"]) as sheet:
        sheet.read("m", c="blade.root.chord_mm", t="blade.root.thickness_mm", r="blade.root.radius_mm")
        sheet.read(D="propeller.diameter_m")
        sheet.material("blade.material", σ_y="yield_mpa", σ_u="tensile_mpa")
        sheet.let("σ_ref1 = 0.6 * σ_y + 0.4 * σ_u", "MPa", "Reference strength for blade failure")
        formula = _FORCE.format("")
        if edition.least_failure_force and _read_weakest_section(sheet):
            sheet.let(f"F_root = {formula}", "kN", "Failure force of the declared root")
            sheet.let(f"F_s = {_FORCE.format('_s')}", "kN", "Failure force of the weakest section")
            formula = "min(F_root, F_s)"
        sheet.let(f"F_ex = {formula}", "kN", "Blade failure force")

    with study.value("load.failure_spindle_torque", edition.sources["failure_spindle_torque"]) as sheet:
        sheet.use("load.failure_force")
        read_section(sheet, "c_08", "chord_mm", 0.8)
        read_section(sheet, "s_08", "skew_mm", 0.8)
        sheet.let("C_LE = c_08/2 - s_08", "m", "Chord ahead of the spindle axis at 0.8R")
        sheet.let("C_TE = c_08/2 + s_08", "m", "Chord behind the spindle axis at 0.8R")
        edition.failure_spindle_torque(sheet)


def _read_weakest_section(sheet: DesignSheet) -> bool:
    """Puts on the sheet the table's section between the root and 0.5R that fails first, if there is one."""
    blade, tip_mm = sheet.study.design.blade, 500 * sheet["D"]
    if blade.root is None:
        return False
    sections = blade.sections or ()
    radii = radii_between(sections, blade.root.radius_mm / tip_mm, ROOT_ZONE) if sections else []
    if not radii:
        sheet.notes.append("No section between the root and 0.5R is known, so the root's force is used.")
        return False
    # A low force spares the other parts, so a contradiction must not lower it.
    cut = max(cuts_at(sections, radii, tip_mm, thicker_reading), key=lambda cut: cut.weakness(0.8 * tip_mm))
    method = "of the section with the least failure force from the root to 0.5R, by the section table"
    keys = keys_at(sections, cut.radius_mm / tip_mm, "chord_mm", "thickness_mm")
    sheet.found(
        "r_s",
        cut.radius_mm / 1000,
        "m",
        "Radius of the weakest section",
        f"the radius {method}",
        rests_on=keys,
    )
    sheet.found("c_s", cut.chord_mm / 1000, "m", "Chord of the weakest section", "from the table", "r_s")
    sheet.found(
        "t_s", cut.thickness_mm / 1000, "m", "Thickness of the weakest section", "from the table", "r_s"
    )
    return True
