"""The lift of a blade section with a turbulent boundary layer on its face, its back and in its wake.

The layer follows the integral equations of Drela (XFOIL, 1989). It displaces the potential flow, which in
turn drives it, and the two are solved together by Newton's method. Lengths are in chords, and speeds in that
of the stream.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from calcs.blade.interpolation import Floats
from calcs.hydro.section_flow import SectionFlow

CHORD_FRACTIONS = (1 - np.cos(np.linspace(0, np.pi, 37))) / 2
START = 0.05  # of the chord; up to there the layer is that of a flat plate
PLATE_SHAPE = 1.45
WAKE_PANELS = 12
DEAD_WATER = 2.5  # its length behind a blunt edge, in the edge's thickness
MOST_STEPS = 30


def viscous_circulation(flow: SectionFlow, angle: float, reynolds: float) -> float | None:
    """None where the flow does not settle, as when much of it separates.

    The section has its nodes at `CHORD_FRACTIONS`.
    """
    nodes, lengths = flow.nodes, abs(np.diff(flow.nodes))
    behind = np.concatenate([[0], np.geomspace(lengths[0], 1, WAKE_PANELS)])
    speeds, response = flow.with_wake(angle, behind)
    # The dead water behind a blunt edge takes back what the base lets out.
    closing = np.minimum(behind / (DEAD_WATER * flow.base), 1)
    speeds -= response[:, len(nodes) :] @ (speeds[len(nodes)] * flow.base * closing**2 * (3 - 2 * closing))

    # The layer's stations run downstream: along the face, along the back, and along the wake.
    nose, first = len(nodes) // 2, int(np.searchsorted(CHORD_FRACTIONS, START))
    side = np.arange(first, nose)
    stations = np.concatenate([nose - side, nose + side, len(nodes) + np.arange(len(behind))])
    signs = np.where(stations < nose, -1.0, 1.0)
    fluxes = np.eye(len(speeds))[:, stations] * signs
    growth = CHORD_FRACTIONS[:first] / CHORD_FRACTIONS[first]
    fluxes[nose - np.arange(first), 0], fluxes[nose + np.arange(first), len(side)] = -growth, growth
    # A sharp trailing edge's own speed is too uncertain to drive a layer, so its fluxes are extrapolated.
    for edge, inward in ((0, 1), (len(nodes) - 1, -1)):
        slope = (fluxes[edge + inward] - fluxes[edge + 2 * inward]) / lengths[1]
        fluxes[edge] = fluxes[edge + inward] + slope * lengths[0]
    fluxes[len(nodes)] = fluxes[len(nodes) - 1] - fluxes[0]
    response = response @ fluxes

    runs = np.concatenate([[0], np.cumsum(lengths), behind])[stations]
    layer = _Layer(abs(np.diff(runs, prepend=0)), CHORD_FRACTIONS[side], reynolds)
    displaced = layer.settle(signs * speeds[stations], signs[:, None] * response[stations])
    return None if displaced is None else flow.circulation((speeds + response @ displaced)[: len(nodes)])


@dataclass(frozen=True, eq=False)
class _Layer:
    """A state is [4, station]: the logarithms of θ, of H − 1, of the greatest shear stress and of the speed.

    θ is the momentum thickness, and H the displacement thickness over θ. `steps` lead to each station from
    the one before. `x` are the stations of one side.
    """

    steps: Floats
    x: Floats
    reynolds: float

    def settle(self, inviscid: Floats, response: Floats) -> Floats | None:
        """The flux that the layer displaces at each station."""
        count, side = len(inviscid), len(self.x)
        own = np.arange(count)
        before, other = np.where(own == 2 * side, side - 1, own - 1), np.full(count, 2 * side - 1)
        plate = self._plate()
        theta = np.concatenate([plate, plate, np.full(count - 2 * side, 2 * plate[-1])])
        state = np.log(np.broadcast_arrays(theta, PLATE_SHAPE - 1, 0.0015, np.maximum(inviscid, 0.9)))
        nudges = 1e-7 * np.eye(12, 13).reshape(3, 4, 13, 1)
        for _ in range(MOST_STEPS):
            trials = self._misses(
                *(np.stack([state, state[:, before], state[:, other]])[:, :, None] + nudges)
            )
            slopes = (trials[:, :-1] - trials[:, -1:]).reshape(3, 3, 4, count) / 1e-7
            jacobian = np.zeros((4, count, 4, count))
            for index, columns in enumerate((own, before, other)):
                jacobian[:3, own, :, columns] += slopes[:, index].transpose(2, 0, 1)
            theta, excess, _, speed = np.exp(state)
            flux = speed * theta * (excess + 1)
            rates = np.stack([flux, speed * theta * excess, np.zeros(count), flux])
            jacobian[3] = -response[:, None] * rates
            jacobian[3, own, 3, own] += speed
            misses = np.append(trials[:, -1], speed - inviscid - response @ flux)
            change = np.linalg.solve(jacobian.reshape(4 * count, -1), -misses).reshape(4, -1)
            size = abs(change * [[1], [1], [0.5], [4]]).max()
            if size < 0.01:
                return np.asarray(flux + (rates * change).sum(axis=0), float)
            state += change / max(1, size / 0.7)
        return None

    def _plate(self) -> Floats:
        return 0.036 * self.x * (self.reynolds * self.x) ** -0.2

    def _misses(self, here: Floats, before: Floats, other: Floats) -> Floats:
        """[3, trial, station]: in momentum, in energy and in the lag of the stress, over each step."""
        wake = 2 * len(self.x)
        on_wall = np.arange(len(self.steps)) < wake
        now, then = _Closure(here, on_wall, self.reynolds), _Closure(before, on_wall, self.reynolds)
        grown, _, stressed, faster = here - before
        shape = (now.shape + then.shape) / 2
        # The stress and the shape settle within a step. Rates from its middle would make them swing.
        misses = np.stack(
            [
                grown + (shape + 2) * faster - self.steps * (now.drag + then.drag) / 2,
                np.log(now.energy / then.energy) + (1 - shape) * faster - self.steps * now.gain,
                stressed + 2 * faster - self.steps * now.lag,
            ]
        )
        for first in (0, len(self.x)):
            misses[0, :, first] = here[0, :, first] - np.log(self._plate()[0])
            misses[1, :, first] = now.shape[:, first] - PLATE_SHAPE
            misses[2, :, first] = here[2, :, first] - np.log(now.settled_stress[:, first])
        # The wake starts with the layers of both sides.
        face, back = np.exp(before[..., wake]), np.exp(other[..., wake])
        both = face[0] + back[0]
        joined = np.vstack([both, (face[0] * face[1:3] + back[0] * back[1:3]) / both])
        misses[..., wake] = here[:3, :, wake] - np.log(joined)
        return misses


class _Closure:
    """The turbulent correlations. A wake is two layers without friction.

    `energy` is the energy thickness over θ. `drag`, `gain` and `lag` are the rates at which the logarithms
    of θ, of `energy` and of the stress would grow at constant speed.
    """

    def __init__(self, state: Floats, on_wall: NDArray[np.bool_], reynolds: float) -> None:
        theta, excess, stress, speed = np.exp(state)
        theta = np.where(on_wall, theta, theta / 2)
        self.shape = shape = excess + 1
        local = np.maximum(reynolds * speed * theta, 200)
        friction = 0.3 * np.exp(-1.33 * shape) * np.log10(local) ** (-1.74 - 0.31 * shape)
        friction = on_wall * (friction + 0.00011 * (np.tanh(4 - shape / 0.875) - 1))
        parting = np.minimum(3 + 400 / local, 4)
        short, past, log = np.maximum(parting - shape, 0), np.maximum(shape - parting, 0), np.log(local)
        attached = (0.5 - 4 / local) * (short / (parting - 1)) ** 2 * 1.5 / (shape + 0.5)
        separated = past**2 * (0.015 / shape + 0.007 * log / (past + 4 / log) ** 2)
        self.energy = energy = 1.5 + 4 / local + attached + separated
        slip = np.minimum(energy / 2 * (1 - 4 * excess / (3 * shape)), 0.98)
        self.settled_stress = 0.015 * energy / (1 - slip) * (excess / shape) ** 3
        self.drag = friction / (2 * theta)
        self.gain = (friction * slip + 2 * stress * (1 - slip)) / (energy * theta) - self.drag
        depth = theta * (3.15 + 1.72 / excess + shape)
        settled_slope = 4 / (3 * shape * theta) * (friction / 2 - (excess / (6.7 * shape)) ** 2)
        self.lag = 5.6 * (np.sqrt(self.settled_stress) - np.sqrt(stress)) / depth + 2 * settled_slope
