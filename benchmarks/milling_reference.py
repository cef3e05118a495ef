"""Milling by SciPy's `solve_ivp`, in the masses' own angles: a yardstick of accuracy and speed.

It takes its numbers from a `Plant`, and shares no matrix, table or initial state with the product's solver.
"""

import math

import numpy as np
from scipy.integrate import solve_ivp

from calcs.shaft_line.model import Array, Inertia, MassElastic, Spring
from calcs.shaft_line.plant import Cylinder, Firing, Plant
from calcs.shaft_line.run import CRAWL, Run, tail_time

SAMPLES_PER_REVOLUTION = 1440


def geared_diesel(cylinders: int = 6, line_shafts: int = 1, *, firing: bool = True) -> Plant:
    """An invented 7.2 MW four-stroke of `cylinders + line_shafts + 7` masses, with a shaft generator."""
    masses = [Inertia(14000), *[Inertia(120 / line_shafts)] * line_shafts, Inertia(1500, 1, 900)]
    springs = [Spring(i, i + 1, 2.6e7 * (line_shafts + 1), 4e3) for i in range(line_shafts + 1)]
    wheel = len(masses) - 1
    masses += [Inertia(25, 4), Inertia(30, 8), Inertia(40, 4), Inertia(520, 4)]
    springs += [
        Spring(wheel, wheel + 1, 6e7, 600),
        Spring(wheel, wheel + 2, 6e4, 120),
        Spring(wheel + 1, wheel + 3, 3e7, 300),
        Spring(wheel + 3, wheel + 4, 1.6e6, 5200),
    ]
    first = len(masses)
    masses += [Inertia(48, 4, 110)] * cylinders + [Inertia(60, 4, 900)]
    springs += [Spring(i - 1, i, 9e7, 2500) for i in range(first, len(masses))]
    speed, torque = 150 * np.pi / 30, 458e3
    harmonics = (Firing(0.5, 24e3, 3.6), Firing(1, 40e3, 0.4), Firing(1.5, 36e3, 3.3), Firing(3, 14e3, 6.1))
    return Plant(
        MassElastic(tuple(masses), tuple(springs)),
        drive_shares=(*[0.0] * first, *[1 / cylinders] * cylinders, 0.0),
        torque_curve=((0.3 * speed, 0.55 * torque), (0.9 * speed, torque), (speed, 1.1 * torque)),
        bollard_speed=speed,
        bollard_torque=torque,
        governor_gain=torque / (0.05 * speed),
        harmonics=(*harmonics, Firing(4.5, 6e3, 2.9), Firing(6, 2.5e3, 5.8)) if firing else (),
        cylinders=tuple(Cylinder(first + i, 4 * np.pi * i / cylinders) for i in range(cylinders)),
    )


def extremes(plant: Plant, run: Run, method: str, tolerance: float) -> tuple[Array, Array]:
    """Each shaft's highest and lowest torque. Viscous damping only; shafts name their near end first."""
    masses, springs, count = plant.model.masses, plant.model.springs, len(plant.model.masses)
    inertia = np.array([mass.inertia * mass.speed_ratio**2 for mass in masses])
    weights, shares, propeller = inertia / inertia.sum(), np.array(plant.drive_shares), np.eye(count)[0]
    ratio = np.array([masses[spring.second].speed_ratio for spring in springs])
    twist = np.array([np.eye(count)[spring.second] - np.eye(count)[spring.first] for spring in springs])
    elastic = twist * (np.array([spring.stiffness for spring in springs]) * ratio**2)[:, None]
    viscous = twist * (np.array([spring.damping for spring in springs]) * ratio**2)[:, None]
    absolute = np.array([mass.damping * mass.speed_ratio**2 for mass in masses])
    stiffness = twist.T @ elastic
    damping = twist.T @ viscous + absolute[:, None] * (np.eye(count) - weights)
    water = weights if masses[0].damping else propeller
    curve_speed, curve_torque = np.array(plant.torque_curve).T
    running = plant.bollard_torque * (run.speed / plant.bollard_speed) ** 2
    running = min(running, float(np.interp(run.speed, curve_speed, curve_torque)))

    # Angles are measured from steady rotation at the first speed, so that the tolerance bears on the twists.
    angles = np.linalg.lstsq(stiffness, running * (shares - propeller))[0]
    speeds = np.zeros(count)
    engine = masses[plant.cylinders[0].mass].speed_ratio if plant.cylinders else 1
    orders = np.array([harmonic.order for harmonic in plant.harmonics])
    firing = np.zeros((len(orders), count), dtype=complex)  # the torque is Im(firing·exp(i·order·crank))
    for row, harmonic in zip(firing, plant.harmonics, strict=True):
        for cylinder in plant.cylinders:
            phase = harmonic.phase + harmonic.order * (run.crank_angle - cylinder.firing_angle)
            row[cylinder.mass] += engine * harmonic.amplitude * np.exp(1j * phase)
        s = 1j * harmonic.order * engine * run.speed
        slope = 2 * running / run.speed * np.outer(propeller, water)
        steady = np.linalg.solve(s**2 * np.diag(inertia) + s * (damping + slope) + stiffness, row)
        angles, speeds = angles + steady.imag, speeds + (s * steady).imag
    angles -= weights @ angles

    milling, start = run.milling, angles[0]
    pitch, duration = 360 / (milling.blades * milling.impacts.blocks), milling.impacts.duration_deg
    impacts = math.floor(milling.length_deg / pitch + 1e-9)
    linear = np.block(
        [[np.zeros((count, count)), np.eye(count)], [-np.hstack([stiffness, damping]) / inertia[:, None]]]
    )

    def turned(t: float, y: Array) -> float:
        return math.degrees(run.speed * t + y[0] - start)

    def ice(angle: float) -> float:
        latest = min(int(angle // pitch), impacts - 1)
        striking = range(max(0, math.ceil((angle - duration) / pitch)), latest + 1)
        total = sum(math.sin(math.pi * (angle - i * pitch) / duration) for i in striking)
        ramp = max(0, min(angle, milling.length_deg - angle, 360)) / 360
        return run.ice_torque * milling.impacts.magnitude * total * ramp

    def slopes(t: float, y: Array) -> Array:
        lost, relative = -weights @ y[count:], 1 + water @ y[count:] / run.speed
        limit = np.interp(run.speed - lost, curve_speed, curve_torque)
        torques = shares * min(max(running + plant.governor_gain * lost, 0), limit)
        torques[0] -= ice(turned(t, y)) + running * relative * abs(relative)
        if len(orders):
            torques += (np.exp(1j * engine * (run.speed * t + weights @ y[:count]) * orders) @ firing).imag
        rates = linear @ y
        rates[count:] += torques / inertia
        return rates

    def finished(t: float, y: Array) -> float:
        return turned(t, y) - milling.length_deg

    def standstill(t: float, y: Array) -> float:
        return run.speed + weights @ y[count:]

    finished.terminal = standstill.terminal = True  # type: ignore[attr-defined]
    revolution, tail = 2 * np.pi / run.speed, float(tail_time(plant, np.array(run.speed)))
    options = {"method": method, "rtol": tolerance, "atol": tolerance * 1e-3}
    if method in ("LSODA", "BDF", "Radau"):
        options["jac"] = lambda t, y: linear

    def solve(begin: float, end: float, y: Array, events: list) -> tuple[Array, list, list]:
        times = np.linspace(begin, end, math.ceil((end - begin) / revolution * SAMPLES_PER_REVOLUTION))
        solution = solve_ivp(slopes, (begin, end), y, t_eval=times, events=events, **options)
        return solution.y, solution.t_events[0], solution.y_events[0]

    limit = CRAWL * milling.revolutions * revolution + tail
    states, when, last = solve(0, limit, np.r_[angles, speeds], [finished, standstill])
    if len(when):
        states = np.hstack([states, solve(when[0], when[0] + tail, last[0], [standstill])[0]])
    torques = (elastic @ states[:count] + viscous @ states[count:]) / ratio[:, None]
    return torques.max(axis=1), torques.min(axis=1)
