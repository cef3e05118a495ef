"""The Unified Load Model, as Browne et al. give it in "Propeller design load model" (TP 13243E), 5.4 and 5.5.

It predicts the greatest ice loads on an exposed propeller that meets a single block. Thrusts are magnitudes.
"""

from collections.abc import Callable
from dataclasses import dataclass

from calcs.result import Value
from calcs.working.quantity import Quantity
from calcs.working.sheet import Sheet, Undetermined
from calcs.working.sources import paper

BROWNE = "Browne et al."


@dataclass(frozen=True)
class Case:
    """A propeller, how it runs, and the ice. A load that needs a missing particular is left out."""

    ducted: bool
    blades: int
    diameter_m: float
    hub_diameter_m: float
    area_ratio: float | None
    pitch_07_m: float | None
    thickness_07_m: float | None
    speed_rpm: float
    advance_ratio: float
    ice_thickness_m: float
    ice_strength_mpa: float
    attack_angle_deg: float


def unified_loads(case: Case) -> dict[str, Value]:
    values = {}
    for name, (section, work) in _LOADS.items():
        sheet = _sheet(case, section)
        try:
            work(sheet, case)
        except Undetermined:
            continue
        *steps, last = sheet.steps
        values[name] = Value(f"unified.{name}", last, tuple(steps), notes=tuple(sheet.notes))
    return values


def _sheet(case: Case, section: str) -> Sheet:
    sheet = Sheet(paper(BROWNE, section))
    for symbol, title, value, unit in (
        ("Z", "Number of blades", case.blades, ""),
        ("D", "Diameter", case.diameter_m, "m"),
        ("d", "Hub diameter", case.hub_diameter_m, "m"),
        ("EAR", "Expanded area ratio", case.area_ratio, ""),
        ("P", "Pitch at 0.7R", case.pitch_07_m, "m"),
        ("t", "Blade thickness at 0.7R", case.thickness_07_m, "m"),
        ("n", "Speed of rotation", case.speed_rpm / 60, "rev/s"),
        ("J", "Advance ratio", case.advance_ratio, ""),
        ("H_ice", "Ice thickness", case.ice_thickness_m, "m"),
        ("σ", "Ice strength", case.ice_strength_mpa, "MPa"),
        ("α", "Angle of attack", case.attack_angle_deg, "°"),
    ):
        if value is not None:
            sheet.put(Quantity(symbol, title, float(value), unit))
    return sheet


def _need(sheet: Sheet, *symbols: str) -> None:
    if not sheet.quantities.keys() >= set(symbols):
        raise Undetermined


def _thickness(sheet: Sheet, limits: str) -> None:
    if sheet.let(f"H = min(H_ice, {limits})", "m", "Effective ice thickness") < sheet["H_ice"]:
        sheet.notes.append(f"The Unified Load Model limits the ice thickness to {sheet['H']:.3g} m.")


def _backward_thrust(sheet: Sheet, case: Case) -> None:
    _need(sheet, "EAR")
    # A nozzle keeps out blocks thicker than 0.7 of the blade's length.
    _thickness(sheet, "0.65 * D, 0.7 * (D - d) / 2" if case.ducted else "0.65 * D")
    sheet.let(
        "T_b = 1.13 * 93.0 * (σ * EAR / Z)^0.287 * (H / D)^1.36 * exp(-0.183 * α) * (n * D)^0.712 * D^2.02",
        "kN",
        "Backward ice thrust",
    )


def _forward_thrust(sheet: Sheet, case: Case) -> None:
    _need(sheet, "EAR")
    pressure = 350 if case.ducted else 400
    sheet.let(f"T_f = 1.13 * {pressure} * (EAR / Z) * π * (D / 2)^2", "kN", "Forward ice thrust")


def _mean_torque(sheet: Sheet, case: Case) -> None:
    _need(sheet, "P", "t")
    _thickness(sheet, "0.55 * D")
    sheet.let(
        "Q_mean = 152 * (1 - d / D) * σ^0.183 * (H / D)^1.20 * (-0.881 * J^2 + J + 0.520)"
        " * (P / D)^0.275 * (t / D)^0.562 * (n * D)^0.201 * D^3.04",
        "kNm",
        "Mean ice torque",
    )


def _maximum_torque(sheet: Sheet, case: Case) -> None:
    _need(sheet, "P", "t")
    _thickness(sheet, "0.55 * D")
    sheet.let(
        "Q_max = 234 * (1 - d / D) * σ^0.195 * (H / D)^1.07 * (-0.902 * J^2 + J + 0.438)"
        " * (P / D)^0.162 * (t / D)^0.605 * (n * D)^0.173 * D^3.04",
        "kNm",
        "Maximum ice torque",
    )


_LOADS: dict[str, tuple[str, Callable[[Sheet, Case], None]]] = {
    "backward_thrust": ("5.4.2", _backward_thrust),
    "forward_thrust": ("5.4.1", _forward_thrust),
    "maximum_torque": ("5.5", _maximum_torque),
    "mean_torque": ("5.5", _mean_torque),
}
