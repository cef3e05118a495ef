"""Sets up the plant from the design, chooses the method that the rule allows, and runs the sweeps."""

from dataclasses import dataclass, field, replace

import numpy as np

from calcs.design import Design
from calcs.design.shaft_line import ShaftLine
from calcs.loads.torsion.frequencies import RESONANCES
from calcs.loads.torsion.prime_mover import ENGINE_TORQUE, NOMINAL_TORQUE
from calcs.shaft_line.excitation import Milling
from calcs.shaft_line.frequency_sweep import FrequencySweep, frequency_sweep
from calcs.shaft_line.from_design import RPM, drive_shares, plant_of, speed_range
from calcs.shaft_line.model import Array, MassElastic
from calcs.shaft_line.plant import Plant
from calcs.shaft_line.speed_range import SpeedRange
from calcs.shaft_line.time_sweep import Service, TimeSweep, time_sweeps
from calcs.study import Study

REVOLUTIONS = "shaft_line.milling_revolutions"
JUST_ABOVE = 1.1  # times a resonant speed: about where a barred range usually ends


@dataclass
class Torsion:
    """What is known of the line's response. `obstacle` says why `method` gives no design torque."""

    line: ShaftLine
    model: MassElastic
    span: SpeedRange
    method: str
    millings: tuple[Milling, ...]
    shares: tuple[float, ...] | None
    obstacle: str | None = None
    plant: Plant | None = None
    ice_torque: float = 0.0  # Q_max, in Nm
    in_time: TimeSweep | None = None
    in_frequency: FrequencySweep | None = None
    # By shaft, in kNm: the steady torque that generators and pumps add at MCR.
    take_off: Array = field(default_factory=lambda: np.zeros(0))
    # A diesel engine with no flexible coupling, whose firing pulses the rule wants included.
    direct_diesel: bool = False

    @property
    def service(self) -> Service | None:
        """What the time domain is to sweep, where it can."""
        if self.plant is None or not self.millings:
            return None
        return Service(self.plant, self.millings, self.ice_torque, self.span)

    def shaft_named(self, name: str) -> int:
        return [shaft.name for shaft in self.line.shafts].index(name)


def add_milling_length(study: Study) -> None:
    with study.value(REVOLUTIONS, study.edition.driveline.sources["milling"]) as sheet:
        sheet.given(
            "H_ice", study.ice_class.thickness_m, "m", f"Design ice thickness of {study.ice_class.name}"
        )
        sheet.let("N_Q = 2 * H_ice", "", "Revolutions in a milling sequence")


def set_up(study: Study, line: ShaftLine, model: MassElastic) -> Torsion:
    """All but the sweeps."""
    design, rule, values = study.design, study.edition.driveline, study.values
    blades, bollard = design.propeller.blades, 2 * np.pi * values["load.bollard_speed"].value
    resonant = values[RESONANCES].value > 0
    millings = tuple(
        Milling(impacts, blades, values[REVOLUTIONS].value, line.ramp or "linear")
        for impacts in rule.impacts.get(blades, ())
    )
    span, shares = speed_range(design, model, bollard), drive_shares(line, model)
    margin = next(step.value for step in values[RESONANCES].steps if step.symbol == "Δn")
    if 0 < (window_start := bollard - 2 * np.pi * margin) < 0.999 * span.lowest:
        span = replace(span, lowest=window_start)
    simulated = resonant or not millings or _resonates_in_service(design, model, span)
    method = line.method or ("time-domain" if simulated else "estimate")
    torsion = Torsion(line, model, span, method, millings, shares, _obstacle(study, method, resonant))
    if shares is None or ENGINE_TORQUE not in values or "load.ice_torque" not in values:
        return torsion

    nominal, greatest, torsion.ice_torque = (
        1e3 * values[v].value for v in (NOMINAL_TORQUE, ENGINE_TORQUE, "load.ice_torque")
    )
    torsion.plant = plant_of(design, model, shares, nominal, greatest, bollard)
    taken = np.array([mass.take_off_kw or 0 for mass in line.masses]) / (design.propeller.speed_rpm * RPM)
    torsion.take_off = model.static_torque(taken.sum() * np.array(shares) - taken)
    flexible = np.array([shaft.kind == "coupling" for shaft in line.shafts])
    unshielded = np.array(shares) @ ~model.beyond[flexible].any(axis=0)
    torsion.direct_diesel = design.installation.prime_mover == "diesel" and unshielded > 0
    torsion.span = replace(span, starts=_required_starts(study, torsion.plant, span))
    return torsion


def _resonates_in_service(design: Design, model: MassElastic, span: SpeedRange) -> bool:
    """An edition may allow the estimate for such a line, but it is then used only on request."""
    lowest = RPM * (design.get("shaft_line.min_speed_rpm") or 0)
    speeds = model.omega / design.propeller.blades
    return any(
        lowest <= speed <= RPM * design.propeller.speed_rpm and not span.bars(speed) for speed in speeds
    )


def _required_starts(study: Study, plant: Plant, span: SpeedRange) -> tuple[float, ...]:
    """The first speeds that the rule ties to the resonances. No barred range takes them away."""
    orders = [float(study.design.propeller.blades)]
    if not study.edition.driveline.starts_above_resonances:
        return tuple(span.resonances(plant, np.array(orders)).tolist())
    if plant.harmonics:
        firing = plant.engine_orders[np.abs(plant.firing_torques.sum(axis=1)).argmax()]
        orders += [plant.engine_ratio, plant.engine_ratio * firing]
    above = np.minimum(JUST_ABOVE * span.resonances(plant, np.array(orders)), span.highest)
    return tuple(np.unique(above).tolist())


def add_sweeps(study: Study, torsion: Torsion) -> None:
    """Every method is run where it can be, so that the report can show them side by side."""
    blades = study.design.propeller.blades
    in_frequency, in_time = (
        study.compares_methods or torsion.method == method for method in ("frequency-domain", "time-domain")
    )
    if in_frequency and torsion.plant and (orders := study.edition.driveline.blade_orders.get(blades)):
        harmonic = (torsion.plant, orders, blades, torsion.ice_torque, torsion.span)
        torsion.in_frequency = study.cached(
            ("frequency sweep", *harmonic), lambda: frequency_sweep(*harmonic)
        )
    if in_time and (service := torsion.service):
        torsion.in_time = study.solved_once(service, lambda: time_sweeps([service])[service])
        if torsion.in_time is None and torsion.method == "time-domain":
            torsion.obstacle = (
                "The model is too large for the time domain. Combine some masses, leave out weak engine "
                "orders, or set shaft_line.method to frequency-domain."
            )


def _obstacle(study: Study, method: str, resonant: bool) -> str | None:
    rule, blades = study.edition.driveline, study.design.propeller.blades
    if method == "estimate":
        return (
            "The line has a first blade order resonance, so the estimate is not allowed."
            if resonant
            else None
        )
    if method == "frequency-domain" and not rule.blade_orders:
        return "This edition has no frequency-domain method."
    if blades not in rule.impacts:
        remedy = "" if resonant else " The line is not resonant, so shaft_line.method may be set to estimate."
        return (
            f"The rule gives the ice excitation for {min(rule.impacts)} to {max(rule.impacts)} blades only, "
            f"and this propeller has {blades}.{remedy}"
        )
    return None
