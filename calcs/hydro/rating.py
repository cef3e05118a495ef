"""Whether the blades give the declared thrust at the declared power.

A design names no ship speed, so each of the two fixes an advance ratio, and the other is computed there.
"""

import math
from dataclasses import dataclass
from typing import Literal

from scipy.optimize import brentq

from calcs.design import Design
from calcs.hydro.curves import MOST_ADVANCE
from calcs.hydro.propeller import Flow, PanelModel
from calcs.hydro.scope import doubt_at

SEA_WATER_KG_M3 = 1025.0
# Room for the method's own error, for losses in the shaft line and for the hull's wake.
TOLERANCE = 0.15

Agreement = Literal["agrees", "differs", "not_trusted", "incomplete"]


@dataclass(frozen=True)
class RatedPoint:
    """Where the blades meet the `given` declared value. `deviation` is the other one's, over its declared."""

    given: Literal["thrust", "power"]
    advance: float
    inflow_m_per_s: float
    thrust_kn: float
    power_kw: float
    deviation: float | None
    doubt: str | None


@dataclass(frozen=True)
class RatingCheck:
    status: Agreement
    text: str
    declared_thrust_kn: float | None
    declared_power_kw: float | None
    tolerance: float
    points: list[RatedPoint]


def unit_thrust_kn(diameter_m: float, speed_rps: float) -> float:
    return SEA_WATER_KG_M3 * speed_rps**2 * diameter_m**4 / 1000


def flow_with(model: PanelModel, coefficient: Literal["kt", "kq"], value: float) -> Flow | None:
    """None where even bollard pull gives less."""

    def excess(advance: float) -> float:
        return float(getattr(model.flow(advance), coefficient) - value)

    if excess(0) < 0:
        return None
    # Far past zero thrust the curves may turn, so the first crossing is sought.
    ends = (step / 4 for step in range(1, 4 * MOST_ADVANCE + 1))
    end = next((end for end in ends if excess(end) <= 0), None)
    return None if end is None else model.flow(brentq(excess, end - 0.25, end, xtol=1e-7))


def check_rating(design: Design, model: PanelModel) -> RatingCheck:
    diameter, speed = design.propeller.diameter_m, design.propeller.speed_rpm / 60
    thrust, power = design.propeller.thrust_kn, design.installation.power_kw
    per_kt = unit_thrust_kn(diameter, speed)
    per_kq = 2 * math.pi * speed * diameter * per_kt

    def rated(given: Literal["thrust", "power"], flow: Flow) -> RatedPoint:
        found_thrust, found_power = flow.kt * per_kt, flow.kq * per_kq
        found, declared = (found_power, power) if given == "thrust" else (found_thrust, thrust)
        deviation = found / declared - 1 if declared else None
        inflow, doubt = flow.advance * speed * diameter, doubt_at(model, flow.advance)
        return RatedPoint(given, flow.advance, inflow, found_thrust, found_power, deviation, doubt)

    points, beyond = [], []
    if thrust:
        if flow := flow_with(model, "kt", thrust / per_kt):
            points.append(rated("thrust", flow))
        else:
            beyond.append(f"give at most {model.flow(0).kt * per_kt:.0f} kN, not {thrust:g} kN")
    if power:
        if flow := flow_with(model, "kq", power / per_kq):
            points.append(rated("power", flow))
        else:
            beyond.append(f"absorb at most {model.flow(0).kq * per_kq:.0f} kW, not {power:g} kW")
    return RatingCheck(*_judge(design, points, beyond), thrust, power, TOLERANCE, points)


def _judge(design: Design, points: list[RatedPoint], beyond: list[str]) -> tuple[Agreement, str]:
    advice = "Check the thrust, the power, the speed of rotation and the pitch."
    if beyond:
        return "differs", f"Even at bollard pull the blades {' and '.join(beyond)}. {advice}"
    if missing := [key for key in ("propeller.thrust_kn", "installation.power_kw") if not design.get(key)]:
        return "incomplete", f"Thrust and power cannot be compared without {' and '.join(missing)}."
    trusted = [point for point in points if point.doubt is None]
    if not trusted:
        return "not_trusted", (
            f"The declared free-running condition lies {points[0].doubt}, where the panel method is not "
            "trusted. The declared values are therefore not checked."
        )
    worst = max(trusted, key=lambda point: abs(point.deviation or 0))
    deviation = worst.deviation or 0
    found = f"need {worst.power_kw:.0f} kW" if worst.given == "thrust" else f"give {worst.thrust_kn:.0f} kN"
    text = (
        f"At the declared {worst.given} the blades {found}, {100 * abs(deviation):.0f} % "
        f"{'more' if deviation > 0 else 'less'} than declared."
    )
    return ("agrees", text) if abs(deviation) <= TOLERANCE else ("differs", f"{text} {advice}")
