"""Potential flow stepped in time, about equal bodies that shed wakes and may pass an obstacle.

The bodies repeat about the x axis, and each has its own flow. Arrays are [body, panel]. A wake keeps its
place behind its body, and each of its rows carries the circulation of the time when the row was shed.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from calcs.blade.interpolation import Floats
from calcs.hydro.influence import dot
from calcs.hydro.panels import (
    Panels,
    Surface,
    halves,
    induced,
    induced_by_sector,
    induced_by_sheet,
    seen_from,
    turned,
)

# Of the greatest potential on the obstacle.
TOLERANCE = 1e-4
MOST_SWEEPS = 50


class NotSettled(ArithmeticError):
    """An iteration did not converge."""


@dataclass(frozen=True, eq=False)
class Wake:
    """The sheet behind `wing`, whose panels are the body's first. `ages` are in steps, at the nodes i."""

    wing: Surface
    sheet: Surface
    ages: Floats

    def memory(self) -> Floats:
        """[row, steps ago]: the mean over each row of a circulation that is linear between the steps."""
        ahead = np.clip(self.ages[:, None] - np.arange(np.ceil(self.ages[-1]) + 1), -1, 1)
        return np.diff(ahead - ahead * abs(ahead) / 2, axis=0) / np.diff(self.ages)[:, None]

    def jumps(self, values: Floats) -> Floats:
        """Across the trailing edge, of values [..., panel]. By Morino's Kutta condition they are shed."""
        strips, end = self.wing.shape[1], len(self.wing.centres)
        return values[..., end - strips : end] - values[..., :strips]


class _Cyclic:
    """A matrix that is the same from each body's view, given by blocks [bodies onward, to, from]."""

    def __init__(self, blocks: Floats) -> None:
        count = len(blocks)
        self._row = np.concatenate(list(blocks), axis=1)
        self._onward = (np.arange(count)[:, None] + np.arange(count)) % count

    @classmethod
    def inverse_of(cls, blocks: Floats) -> "_Cyclic":
        """Each harmonic around the axis is a small system of its own."""
        return cls(np.fft.irfft(np.linalg.inv(np.fft.rfft(blocks, axis=0)), len(blocks), axis=0))

    def __matmul__(self, values: Floats) -> Floats:
        return (self._row @ values[self._onward].reshape(len(values), -1).T).T


@dataclass(frozen=True, eq=False)
class Passing:
    """What one body in one position and the obstacle induce on each other, by doublets and by sources.

    A revolution needs many of these, so the matrices have single precision.
    """

    on_body: NDArray[np.float32]
    on_obstacle: NDArray[np.float32]
    known_on_body: Floats
    known_on_obstacle: Floats


class Obstacle:
    """A closed body that stands still, with a steady ∂φ/∂n of `sources` [panel]."""

    def __init__(self, panels: Panels, sources: Floats) -> None:
        self.panels, self.sources = panels, sources[:, None]
        matrix, known = induced(panels, self.sources, None)
        self.inverse, self.known = np.linalg.inv(matrix), known[:, 0]

    def passed_by(self, body: Panels, wake: Wake | None, angle: float, sources: Floats) -> Passing:
        """The body, with the sources [panel] that it has there, is turned by `angle`."""
        own, points = self.panels, turned(self.panels.centres, -angle)
        on_body, known_on_body = seen_from(
            halves(own.corners), len(points), self.sources, turned(body.centres, angle)
        )
        on_obstacle, known = seen_from(halves(body.corners), len(sources), sources[:, None], points)
        shed = (
            [rows.reshape(len(points), -1) for rows in induced_by_sheet(wake.sheet, points)] if wake else []
        )
        return Passing(
            on_body.astype(np.float32),
            np.hstack([on_obstacle, *shed], dtype=np.float32),
            known_on_body[:, 0],
            known[:, 0],
        )


class Stepper:
    """Before the first step, each strip has always had `circulation`."""

    def __init__(
        self, body: Panels, wake: Wake | None = None, count: int = 1, circulation: Floats | float = 0.0
    ) -> None:
        self._wake = wake
        matrix, sources = map(np.array, zip(*induced_by_sector(body, None, None, count), strict=True))
        self._sources = _Cyclic(sources)
        if wake:
            self._memory = wake.memory()
            self._history = np.zeros((count, self._memory.shape[1] - 1, wake.sheet.shape[1])) + circulation
            shed = np.array(list(induced_by_sheet(wake.sheet, body.centres, count)))
            self._shed = _Cyclic(shed.reshape(*shed.shape[:2], -1))
            # The newest rows carry a part of the circulation that is being solved for.
            matrix += (self._memory[:, 0] @ shed) @ wake.jumps(np.eye(len(body.centres))).T
        self._inverse = _Cyclic.inverse_of(matrix)

    def step(self, sources: Floats) -> Floats:
        """The potential at the next time, at which ∂φ/∂n is `sources`."""
        return self._kept(self._inverse @ self._known(sources))

    def step_past(
        self, sources: Floats, obstacle: Obstacle, passings: Sequence[Passing], guess: Floats
    ) -> tuple[Floats, Floats]:
        """Also gives the potential on the obstacle, of which `guess` is an estimate. Raises `NotSettled`."""
        known = self._known(sources) + [passing.known_on_body for passing in passings]
        known_there = obstacle.known + sum(passing.known_on_obstacle for passing in passings)
        for _ in range(MOST_SWEEPS):
            there = guess.astype(np.float32)
            potential = self._inverse @ (known - [passing.on_body @ there for passing in passings])
            doublets = self._doublets(potential).astype(np.float32)
            induced_there = sum(p.on_obstacle @ own for p, own in zip(passings, doublets, strict=True))
            guess = obstacle.inverse @ (known_there - induced_there)
            if abs(guess - there).max() <= TOLERANCE * abs(guess).max():
                return self._kept(potential), guess
        raise NotSettled

    def renumber(self) -> None:
        """Each body takes the number of the next one, into whose first position it has turned."""
        self._history = np.roll(self._history, 1, axis=0)

    def _older_rows(self) -> Floats:
        """[body, row, strip]: what the wake carries from earlier steps."""
        return self._memory[:, 1:] @ self._history

    def _known(self, sources: Floats) -> Floats:
        known = self._sources @ sources
        return known - self._shed @ self._older_rows().reshape(len(known), -1) if self._wake else known

    def _doublets(self, potential: Floats) -> Floats:
        """On each body's panels, and then on those of its wake."""
        if not self._wake:
            return potential
        rows = self._older_rows() + self._memory[:, :1] * self._wake.jumps(potential)[:, None]
        return np.hstack([potential, rows.reshape(len(potential), -1)])

    def _kept(self, potential: Floats) -> Floats:
        if self._wake:
            self._history = np.concatenate(
                [self._wake.jumps(potential)[:, None], self._history[:, :-1]], axis=1
            )
        return potential


def rates(potentials: Floats, step: float) -> Floats:
    """∂φ/∂t of potentials [panel, time] that repeat, by differences of the fourth order."""
    near, far = (np.roll(potentials, -by, axis=1) - np.roll(potentials, by, axis=1) for by in (1, 2))
    return (8 * near - far) / (12 * step)


def pressures(onsets: Floats, velocities: Floats, potentials: Floats, step: float) -> Floats:
    """[panel, time], over the density, by Bernoulli's equation in the frame of the body."""
    return (dot(onsets, onsets) - dot(velocities, velocities)) / 2 - rates(potentials, step)
