"""Follows a body under a load of fixed shape, through and past its greatest force.

The load's own displacement, its travel, is prescribed, and the force follows. Each step starts from a
parabola through the last three, and is balanced by iterations. A step that finds no balance is shortened.
"""

from collections.abc import Callable, Iterator
from math import ceil, prod
from typing import NamedTuple

import numpy as np

from calcs.blade.interpolation import Floats
from calcs.blade.plastic.body import Body, History, InsideOut, State
from calcs.blade.plastic.tangent import Tangent

# The work of the unbalanced forces over their correction, as a share of the load's work over the step.
TOLERANCE = 1e-4
# A new tangent costs as much as some tens of iterations. It is made once a step has taken this many.
ITERATIONS_PER_TANGENT = 10
MOST_TANGENTS = 5
# As shares of the longest step.
FIRST_STEP, SHORTEST_STEP = 0.5, 1e-3
MOST_STEPS_PER_PLANNED = 8


class NotConverged(ArithmeticError):
    """No equilibrium was found beyond this share of the way."""

    def __init__(self, reached: float) -> None:
        super().__init__(reached)
        self.reached = reached


class Point(NamedTuple):
    """An equilibrium. `reached` is the share of the way."""

    travel: float
    force: float
    reached: float
    state: State


class Path:
    """`load` holds the nodal forces of a unit force, and `elastic` the small displacements under it."""

    def __init__(self, body: Body, load: Floats) -> None:
        """Raises `numpy.linalg.LinAlgError` for a body that is too slender."""
        self.body, self.load = body, load
        self._start = body.state(np.zeros(body.size), body.unstrained)
        self._tangent = Tangent(body, load, self._start)
        self.elastic = self._tangent.flexibility
        self._stiffness = 1 / float(load @ self.elastic)

    def follow(self, reached: Callable[[Floats], float], steps: int) -> Iterator[Point]:
        """Yields each equilibrium, until `reached` of the displacements is 1. Raises `NotConverged`."""
        points, history = [Point(0, 0, 0, self._start)], self.body.unstrained
        rate, share = 1 / (self._stiffness * reached(self.elastic)), FIRST_STEP
        for _ in range(MOST_STEPS_PER_PLANNED * steps):
            last = points[-1]
            # Equal steps to the end, so that the last is no sliver.
            steps_left = max(1, ceil((1 - last.reached) * steps / share - 0.25))
            step = rate * (1 - last.reached) / steps_left
            for _ in range(2 if steps_left == 1 else 0):
                gained = reached(self._extrapolated(points, step)) - last.reached
                step *= (1 - last.reached) / max(gained, (1 - last.reached) / 1.5)
            state = self._balanced(self._extrapolated(points, step), last, history)
            if state is None:
                share = min(share, (1 - last.reached) * steps) / 3
                if share < SHORTEST_STEP:
                    break
                continue
            point = Point(last.travel + step, self._force(state, last), reached(state.displacements), state)
            yield point
            if point.reached > 0.995:
                return
            if point.reached > last.reached:
                rate = min(step / (point.reached - last.reached), 2 * rate)
            points, history, share = [*points[-2:], point], state.history(), min(1.5 * share, 1)
        raise NotConverged(points[-1].reached)

    def _extrapolated(self, points: list[Point], step: float) -> Floats:
        if len(points) == 1:
            return self.elastic * (step * self._stiffness)
        travel = points[-1].travel + step
        weights = [
            prod((travel - b.travel) / (a.travel - b.travel) for b in points if b is not a) for a in points
        ]
        return np.array(weights) @ np.array([point.state.displacements for point in points])

    def _force(self, state: State, last: Point) -> float:
        """By virtual work along the step, which what is left unbalanced hardly disturbs."""
        moved = state.displacements - last.state.displacements
        return float(state.forces @ moved / (self.load @ moved))

    def _balanced(self, guess: Floats, last: Point, history: History) -> State | None:
        try:
            state = self.body.state(guess, history)
            self._tangent.turn_to(state)
            for _ in range(MOST_TANGENTS):
                for _ in range(ITERATIONS_PER_TANGENT):
                    move = self._tangent.correction(state.forces)
                    unbalanced = abs(move @ state.forces)
                    state = self._searched(state, move, history)
                    if unbalanced < TOLERANCE * state.forces @ (
                        state.displacements - last.state.displacements
                    ):
                        return state
                self._tangent = Tangent(self.body, self.load, state, self._stiffness)
        except (InsideOut, np.linalg.LinAlgError):
            pass
        return None

    def _searched(self, state: State, move: Floats, history: History) -> State:
        """Goes along `move`, but not far past the least energy. Metal that unloads is suddenly stiff."""
        downhill, length = -abs(float(move @ state.forces)), 1.0
        for _ in range(5):
            moved = self.body.state(state.displacements + length * move, history)
            slope = float(move @ moved.forces)
            if slope <= -0.7 * downhill:
                break
            length *= max(downhill / (downhill - slope), 0.2)
        self._tangent.learn(moved.displacements - state.displacements, moved.forces - state.forces)
        return moved
