"""What reaches the hub's parts: centrifugal force, spindle torque less friction, and crank force."""

from calcs.loads.blade_failure import is_analysed
from calcs.loads.spindle import cases_towards, torque_id
from calcs.sheets.design_sheet import DesignSheet
from calcs.sheets.outline import read_section
from calcs.study import Study
from calcs.working.sources import DNV_PAPER, derived

_METHOD = derived(f"after {DNV_PAPER}, section 5.4")
_LESS_BEARING_FRICTION = "{torque} - min(4 * μ * {force} * a_M / π, {torque} / 3)"


def add_hub_loads(study: Study) -> None:
    if study.design.blade.construction == "solid":
        return
    with study.value("hub.centrifugal_force", derived("the blade's mass, rotating at full speed")) as sheet:
        sheet.read(m="blade.mass_kg")
        sheet.read("m", r_g="blade.gravity_radius_mm")
        sheet.read("rev/s", n_n="propeller.speed_rpm")
        sheet.let("F_c = m * (2 * π * n_n)^2 * r_g / 1000", "kN", "Centrifugal force of a blade")

    for name, letter in (("backward", "b"), ("forward", "f")):
        with study.value(f"hub.net_torque.{name}", _METHOD) as sheet:
            _net_ice_torque(sheet, name, letter)
    with study.value("hub.net_torque.ice", _METHOD) as sheet:
        sheet.use("hub.net_torque.backward", "hub.net_torque.forward")
        sheet.let("Q_ice = max(Q_b, Q_f)", "kNm", "Net spindle torque, ice load")
    with study.value("hub.net_torque.failure", _METHOD) as sheet:
        _net_failure_torque(sheet)

    if study.design.propeller.controllable:
        for case, symbol, title in (("ice", "P_ice", "ice load"), ("failure", "P_ex", "blade failure")):
            with study.value(f"hub.crank_force.{case}", _METHOD) as sheet:
                sheet.use(Q=f"hub.net_torque.{case}")
                crank_force(sheet, symbol, "Q", f"Crank force, {title}")
        _add_servo_forces(study)


def _add_servo_forces(study: Study) -> None:
    with study.value("hub.servo_force", derived("the relief pressure on the cylinder's whole bore")) as sheet:
        sheet.read(D_c="mechanism.servo.bore_mm", p_relief="mechanism.servo.relief_pressure_mpa")
        sheet.let("F_servo = p_relief * π * D_c^2 / 4000", "kN", "Servo force at the relief pressure")
    with study.value("hub.crank_force.relief", derived("equilibrium of the cross-head")) as sheet:
        sheet.use("hub.servo_force")
        sheet.read(Z="propeller.blades")
        sheet.assume(
            "All blades share the servo's force. The force with which ice can hold back a single blade is "
            "that of the checks under the ice load and at blade failure."
        )
        sheet.let("P_relief = F_servo / Z", "kN", "Crank force, relief pressure")


def _net_ice_torque(sheet: DesignSheet, direction: str, letter: str) -> None:
    title = f"Net spindle torque, {direction} force"
    if not sheet.study.get("bearing.friction"):
        sheet.use(f"load.{direction}_spindle_torque")
        _less_default_friction(sheet, f"Q_{letter}", f"Q_s{letter}", title)
        return
    # Friction grows with the force, so a load case with half the force has only half the friction.
    _read_bearing(sheet)
    sheet.use(f"load.{direction}_force")
    read_section(sheet, "c_07", "chord_mm", 0.7)
    least = sheet.study.edition.sources["spindle_torque"]
    sheet.let(f"Q_s0 = 0.25 * F_{letter} * c_07", "kNm", "The rule's least spindle torque", least)
    loads = [(0, f"F_{letter}", "The rule's least spindle torque")]
    for case in cases_towards(sheet.study.design, direction):
        sheet.use(torque_id(case), case.value_id)
        loads.append((case.number, f"F_{case.number}", f"Spindle torque in load case {case.number}"))
    for number, force, name in loads:
        net = _LESS_BEARING_FRICTION.format(torque=f"Q_s{number}", force=force)
        sheet.let(f"Q_{number} = {net}", "kNm", f"{name}, less friction")
    sheet.let(f"Q_{letter} = max({', '.join(f'Q_{number}' for number, _, _ in loads)})", "kNm", title)


def _net_failure_torque(sheet: DesignSheet) -> None:
    title = "Net spindle torque, blade failure"
    sheet.use("load.failure_spindle_torque", "load.failure_force")
    if not sheet.study.get("bearing.friction"):
        _less_default_friction(sheet, "Q_ex", "Q_sex", title)
        return
    if is_analysed(sheet.study.design):
        from calcs.loads.plastic_failure import analysed_spindle_force

        analysed_spindle_force(sheet)
    else:
        sheet.study.edition.failure_spindle_force(sheet)
    _read_bearing(sheet)
    sheet.let(f"Q_ex = {_LESS_BEARING_FRICTION.format(torque='Q_sex', force='F_sex')}", "kNm", title)


def _read_bearing(sheet: DesignSheet) -> None:
    sheet.read(μ="bearing.friction", D="propeller.diameter_m")
    sheet.read("m", r="bearing.radius_mm")
    sheet.let("a_M = 0.4 * D - r", "m", "Lever arm of the blade force about the bearing")


def _less_default_friction(sheet: DesignSheet, symbol: str, torque: str, title: str) -> None:
    """For a design that declares no friction, or a friction of 0."""
    undeclared, share = sheet.study.get("bearing.friction") is None, sheet.study.edition.hub.friction_share
    if undeclared and share:
        sheet.given("f", share, "", "Share of the spindle torque that friction takes")
        sheet.assume("No friction is declared, so the rule's default is used: a third of the spindle torque.")
        sheet.let(f"{symbol} = (1 - f) * {torque}", "kNm", title, share.source)
        return
    if undeclared and sheet.study.design.propeller.controllable:
        sheet.assume("No bearing friction is given, so the spindle torque is not reduced for friction.")
    sheet.let(f"{symbol} = {torque}", "kNm", title)


def crank_force(sheet: DesignSheet, symbol: str, torque: str, title: str) -> None:
    sheet.read("m", r_c="mechanism.crank_radius_mm")
    sheet.read(θ="mechanism.crank_angle_deg")
    sheet.let(f"{symbol} = {torque} / (r_c * cos(θ))", "kN", title)


def spindle_cycle(sheet: DesignSheet) -> None:
    """Puts on the sheet N_ice, and the spindle torque's amplitude Q_a, its peak Q_peak and its mean Q_h."""
    sheet.use("load.cycles")
    if source := sheet.study.edition.hub.fatigue_without_friction:
        sheet.use("load.backward_spindle_torque", "load.forward_spindle_torque")
        backward, forward = "Q_sb", "Q_sf"
    else:
        sheet.use("hub.net_torque.backward", "hub.net_torque.forward")
        backward, forward = "Q_b", "Q_f"
    sheet.let(f"Q_a = ({backward} + {forward}) / 2", "kNm", "Amplitude of the spindle torque", source)
    sheet.let(f"Q_peak = max({backward}, {forward})", "kNm", "Peak of the spindle torque")
    if not sheet.declared("Q_h", "mechanism.holding_torque_knm"):
        sheet.given("Q_h", 0, "kNm", "Holding torque")
        sheet.assume("No holding torque is declared, so it adds no mean stress.")


def crank_cycle(sheet: DesignSheet) -> None:
    """The `spindle_cycle`, with the crank force P at its peak and the crank force P_h at its mean."""
    spindle_cycle(sheet)
    crank_force(sheet, "P", "Q_peak", "Crank force at the peak")
    crank_force(sheet, "P_h", "abs(Q_h)", "Crank force that holds the pitch")


def cycles_of_all_blades(sheet: DesignSheet) -> str:
    """For a part that every blade loads. Returns the symbol of its number of cycles."""
    sheet.read(Z="propeller.blades")
    sheet.let(
        "N = Z * N_ice", "", "Number of ice loads from all blades", sheet.study.edition.sources["cycles"]
    )
    return "N"
