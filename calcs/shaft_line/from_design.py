"""The design file's shaft line as a model, a plant and a range of speeds."""

import math

import numpy as np

from calcs.design import Design
from calcs.design.shaft_line import ShaftLine
from calcs.shaft_line.model import Inertia, MassElastic, Spring
from calcs.shaft_line.plant import Cylinder, Firing, Plant
from calcs.shaft_line.speed_range import SpeedRange

RPM = math.pi / 30
GOVERNOR_BAND_PERCENT = 5
FIXED_PITCH_DIESEL_TORQUE = 0.75  # of the torque at MCR, table 6-10
# Of the speed at MCR. The lowest serves where none is declared.
LOWEST_SPEED, HIGHEST_SPEED = 0.3, 1.05


def model_of(line: ShaftLine) -> MassElastic:
    """Masses and shafts keep the order that they have in the design."""
    index = {mass.name: number for number, mass in enumerate(line.masses)}
    masses = (
        Inertia(m.inertia_kgm2, m.speed_ratio or 1.0, m.damping_nms_per_rad or 0.0) for m in line.masses
    )
    springs = (
        Spring(
            index[shaft.between[0]],
            index[shaft.between[1]],
            shaft.stiffness_nm_per_rad,
            shaft.damping_nms_per_rad or 0.0,
            (shaft.psi or 0.0) / (2 * math.pi),
        )
        for shaft in line.shafts
    )
    return MassElastic(tuple(masses), tuple(springs)).with_damping_ratio((line.damping_percent or 0) / 100)


def drive_shares(line: ShaftLine, model: MassElastic) -> tuple[float, ...] | None:
    """Where the prime mover's torque enters. None on a branched line that does not say."""
    weights = [mass.drive_percent or 0.0 for mass in line.masses]
    if not any(weights):
        driven = [cylinder.mass for cylinder in line.cylinders or ()]
        weights = [float(driven.count(mass.name)) for mass in line.masses]
    if not any(weights):
        joints = np.abs(model.twist).sum(axis=0)
        if joints.max() > 2:
            return None
        weights = [float(index > 0 and count == 1) for index, count in enumerate(joints)]
    return tuple(weight / sum(weights) for weight in weights)


def plant_of(
    design: Design,
    model: MassElastic,
    shares: tuple[float, ...],
    nominal_torque: float,
    greatest_torque: float,
    bollard_speed: float,
) -> Plant:
    """`greatest_torque` is the rule's Q_emax, which a prime mover without a curve keeps as it slows."""
    line, speed = design.shaft_line, design.propeller.speed_rpm * RPM
    assert line is not None
    if line.torque_curve:
        curve = {
            p.speed_percent / 100 * speed: p.torque_percent / 100 * nominal_torque for p in line.torque_curve
        }
    else:
        curve = {bollard_speed: greatest_torque, speed: greatest_torque}
    # Whatever the curve says, the prime mover reaches its MCR, and the rule's least torque at bollard.
    given = np.array(sorted(curve.items())).T
    least_share = 1 if design.propeller.controllable or bollard_speed >= speed else FIXED_PITCH_DIESEL_TORQUE
    at_bollard = max(float(np.interp(bollard_speed, *given)), least_share * nominal_torque)
    bollard_torque = min(at_bollard, nominal_torque * speed / bollard_speed)
    for at, least in ((bollard_speed, bollard_torque), (speed, nominal_torque)):
        curve[at] = max(least, float(np.interp(at, *given)))

    index = {mass.name: number for number, mass in enumerate(line.masses)}
    return Plant(
        model,
        shares,
        tuple(sorted(curve.items())),
        bollard_speed,
        bollard_torque,
        nominal_torque / (speed * (line.governor_band_percent or GOVERNOR_BAND_PERCENT) / 100),
        tuple(
            Firing(h.order, 1e3 * h.torque_knm, math.radians(h.phase_deg or 0)) for h in line.harmonics or ()
        ),
        tuple(Cylinder(index[c.mass], math.radians(c.firing_angle_deg)) for c in line.cylinders or ()),
    )


def speed_range(design: Design, model: MassElastic, bollard_speed: float) -> SpeedRange:
    line, speed = design.shaft_line, design.propeller.speed_rpm * RPM
    assert line is not None
    named = [speed, bollard_speed]
    lowest = min(
        line.min_speed_rpm * RPM if line.min_speed_rpm else LOWEST_SPEED * speed, 0.8 * bollard_speed
    )
    if not line.min_speed_rpm:
        named += [at for at in model.omega / design.propeller.blades if 0.05 * speed < at < lowest]
    barred = barred_speeds(design, bollard_speed)
    return SpeedRange(lowest, HIGHEST_SPEED * max(speed, bollard_speed), tuple(named), barred)


def barred_speeds(design: Design, bollard_speed: float) -> tuple[tuple[float, float], ...]:
    """The plant runs at the bollard speed and at MCR whatever is declared, so no range reaches past them."""
    assert design.shaft_line is not None
    limit = min(bollard_speed, design.propeller.speed_rpm * RPM)
    ranges = design.shaft_line.barred_ranges or ()
    return tuple(
        (each.from_rpm * RPM, min(each.to_rpm * RPM, limit)) for each in ranges if each.from_rpm * RPM < limit
    )
