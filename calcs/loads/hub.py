"""What reaches the hub's parts: centrifugal force, spindle torque less friction, and crank force."""

from calcs.sheets.design_sheet import DesignSheet
from calcs.study import Study
from calcs.working.sources import DNV_PAPER, derived

_METHOD = derived(f"after {DNV_PAPER}, section 5.4")


def add_hub_loads(study: Study) -> None:
    if study.design.blade.construction == "solid":
        return
    with study.value("hub.centrifugal_force") as sheet:
        sheet.read(m="blade.mass_kg")
        sheet.read("m", r_g="blade.gravity_radius_mm")
        sheet.read("rev/s", n_n="propeller.speed_rpm")
        sheet.let("F_c = m * (2 * π * n_n)^2 * r_g / 1000", "kN", "Centrifugal force of a blade")

    for name, letter in (("backward", "b"), ("forward", "f")):
        with study.value(f"hub.net_torque.{name}", _METHOD) as sheet:
            sheet.use(f"load.{name}_spindle_torque", f"load.{name}_force")
            _less_friction(sheet, f"Q_{letter}", f"Q_s{letter}", f"F_{letter}", f"{name} force")
    with study.value("hub.net_torque.ice", _METHOD) as sheet:
        sheet.use("hub.net_torque.backward", "hub.net_torque.forward")
        sheet.let("Q_ice = max(Q_b, Q_f)", "kNm", "Net spindle torque, ice load")
    with study.value("hub.net_torque.failure", _METHOD) as sheet:
        sheet.use("load.failure_spindle_torque", "load.failure_force")
        if study.get("bearing.friction"):
            study.edition.failure_spindle_force(sheet)
        _less_friction(sheet, "Q_ex", "Q_sex", "F_sex", "blade failure")

    if study.design.propeller.controllable:
        for case, symbol, title in (("ice", "P_ice", "ice load"), ("failure", "P_ex", "blade failure")):
            with study.value(f"hub.crank_force.{case}", _METHOD) as sheet:
                sheet.use(Q=f"hub.net_torque.{case}")
                crank_force(sheet, symbol, "Q", f"Crank force, {title}")


def _less_friction(sheet: DesignSheet, symbol: str, torque: str, force: str, case: str) -> None:
    title = f"Net spindle torque, {case}"
    if not sheet.study.get("bearing.friction"):
        if sheet.study.design.propeller.controllable:
            sheet.assume("No bearing friction is given, so the spindle torque is not reduced for friction.")
        sheet.let(f"{symbol} = {torque}", "kNm", title)
        return
    sheet.read(μ="bearing.friction", D="propeller.diameter_m")
    sheet.read("m", r="bearing.radius_mm")
    sheet.let(f"M = {force} * (0.4 * D - r)", "kNm", "Bending moment at the bearing")
    sheet.let(f"{symbol} = {torque} - min(4 * μ * M / π, {torque} / 3)", "kNm", title)


def crank_force(sheet: DesignSheet, symbol: str, torque: str, title: str) -> None:
    sheet.read("m", r_c="mechanism.crank_radius_mm")
    sheet.read(θ="mechanism.crank_angle_deg")
    sheet.let(f"{symbol} = {torque} / (r_c * cos(θ))", "kN", title)
