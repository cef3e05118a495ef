"""Unsteady flows that are known exactly, and the same flows by the propeller's time stepper.

The wing has a half chord of 1 in a stream of speed 1, so times and frequencies are the reduced ones. Its
lift is given over that of thin wing theory in steady flow.
"""

from collections.abc import Callable

import numpy as np
from scipy.integrate import quad
from scipy.special import hankel2, j0, j1

from calcs.blade.interpolation import Floats
from calcs.hydro.grid import USUAL, chordwise_spacing
from calcs.hydro.influence import dot
from calcs.hydro.panels import Surface
from calcs.hydro.unsteady import Obstacle, Stepper, Wake, pressures

THICKNESS, ASPECT_RATIO, INCIDENCE = 0.03, 40, 0.01


def theodorsen(frequency: float) -> complex:
    return complex(1 / (1 + 1j * hankel2(0, frequency) / hankel2(1, frequency)))


def wagner(time: float) -> float:
    """It is the Fourier transform of Theodorsen's function."""

    def slowly(frequency: float) -> float:
        return (theodorsen(frequency).real - 0.5) / frequency

    near = quad(lambda frequency: slowly(frequency) * np.sin(frequency * time), 1e-9, 1, limit=200)[0]
    return float(0.5 + 2 / np.pi * (near + quad(slowly, 1, np.inf, weight="sin", wvar=time)[0]))


def heaving(frequency: float) -> complex:
    """Theodorsen's lift, with that of the added mass."""
    return theodorsen(frequency) + 0.5j * frequency


def sears(frequency: float) -> complex:
    """The lift in a gust that travels with the stream, against the gust at mid-chord."""
    return complex((j0(frequency) - 1j * j1(frequency)) * theodorsen(frequency) + 1j * j1(frequency))


def added_mass_near_wall(distance: float) -> float:
    """Of a unit sphere that moves towards a wall, over the mass it displaces: Hicks's series of images."""
    angle = np.arccosh(distance)
    return float(0.5 + 1.5 * np.sum((np.sinh(angle) / np.sinh(angle * np.arange(2, 60))) ** 3))


def _wing_lift(upwash: Callable[[Floats, Floats], Floats], step: float, steps: int) -> Floats:
    """At mid-span and at each step, from the upwash at places along the chord and at times."""
    fractions, along = chordwise_spacing(USUAL.chordwise)
    x = 2 * fractions[:, None] - 1
    half = THICKNESS * (1 - x) * np.sqrt(1 + x) / 1.089
    span = ASPECT_RATIO * np.array([-1, -0.98, -0.7, 0.7, 0.98, 1])
    closed = half * (abs(span) < ASPECT_RATIO)
    around = np.concatenate([x[::-1], x[1:]]), span, np.concatenate([-closed[::-1], closed[1:]])
    wing = Surface(np.stack(np.broadcast_arrays(*around), axis=-1), along=along)
    rows = np.cumsum(np.minimum(2 * fractions[1] / 3 * 1.35 ** np.arange(40), step))
    behind = np.concatenate([[0], rows, np.arange(rows[-1] + step, step * (steps + 2), step)])
    sheet = Surface(wing.nodes[0] + behind[:, None, None] * [1, 0, 0])

    onsets = np.tile([1.0, 0, 0], (len(wing.centres), steps, 1))
    onsets[..., 2] = INCIDENCE * upwash(wing.centres[:, :1], step * np.arange(steps, dtype=float))
    stepper = Stepper(wing, Wake(wing, sheet, behind / step))
    sources = -dot(onsets, wing.normals[:, None]).T
    potentials = np.array([stepper.step(each[None])[0] for each in sources]).T
    velocities = wing.gradient(potentials) + wing.tangential(onsets)
    lifts = -pressures(onsets, velocities, potentials, step) * wing.vector_areas[:, 2:]
    middle = lifts.reshape(*wing.shape, steps)[:, 2].sum(axis=0)
    return np.asarray(middle / (2 * np.pi * INCIDENCE * (span[3] - span[2])), float)


def lift_after_start(times: Floats, step: float = 0.2) -> Floats:
    steps = int(times.max() / step) + 5
    lifts = _wing_lift(lambda x, time: np.ones_like(x + time), step, steps)
    # The stream rises from nothing during the step before the first, so it starts half a step early.
    return np.interp(times, step * (np.arange(steps) + 0.5), lifts)


def lift_in_waves(frequency: float, *, gust: bool, steps_per_period: int = 24) -> complex:
    """In heave, or in a gust. The lift is that of the fifth period, as a complex amplitude."""
    step = 2 * np.pi / frequency / steps_per_period
    lifts = _wing_lift(lambda x, time: np.sin(frequency * (time - gust * x)), step, 5 * steps_per_period + 2)
    return complex(2j * np.fft.rfft(lifts[-steps_per_period - 2 : -2])[1] / steps_per_period)


def _turned_about_x(along: Floats, radii: Floats, panels: int) -> Surface:
    angles = np.linspace(0, 2 * np.pi, panels + 1)
    nodes = along[:, None], radii[:, None] * np.cos(angles), radii[:, None] * np.sin(angles)
    return Surface(np.stack(np.broadcast_arrays(*nodes), axis=-1))


def added_mass_by_steps(distance: float, rings: int = 16) -> float:
    """From the pressure on a sphere that shakes before an obstacle, a thick disc of 12 times its radius."""
    polar = np.linspace(0, np.pi, rings + 1)
    sphere = _turned_about_x(np.cos(polar), np.sin(polar), 2 * rings)
    face = 12 * np.linspace(1, 0, rings + 1) ** 2
    along = distance + np.concatenate([[4, 4, 4, 2], 0 * face])
    disc = _turned_about_x(along, np.concatenate([[0, 6, 12, 12], face]), 16)
    wall = Obstacle(disc, np.zeros(len(disc.centres)))

    phases = np.linspace(0, 2 * np.pi, 12, endpoint=False)
    onsets = np.zeros((len(sphere.centres), 1, 3)) - np.sin(phases)[:, None] * [1, 0, 0]
    stepper, on_wall, found = Stepper(sphere), np.zeros(len(disc.centres)), []
    for sources in -dot(onsets, sphere.normals[:, None]).T:
        passing = wall.passed_by(sphere, None, 0, sources)
        potential, on_wall = stepper.step_past(sources[None], wall, [passing], on_wall)
        found.append(potential[0])
    potentials = np.transpose(found)
    velocities = sphere.gradient(potentials) + sphere.tangential(onsets)
    resistance = sphere.vector_areas[:, 0] @ pressures(onsets, velocities, potentials, phases[1])
    return float(2 * np.mean(resistance * np.cos(phases)) / (4 * np.pi / 3))
