"""Follows a body under a load of fixed shape, through and past its greatest force.

The load's own displacement, its travel, is prescribed, and the force follows. Each step starts from a
parabola through the last three, and is balanced by iterations. A step that finds no balance is shortened.

An old tangent can be so much too stiff that it takes a state for balanced too soon. So the last state is
balanced again with a new tangent. If that changes the force, the path is followed again, with a new tangent
at every step.
"""

from collections.abc import Callable
from contextlib import suppress
from math import ceil, prod
from typing import NamedTuple

import numpy as np

from calcs.blade.fe.cholesky import Factor
from calcs.blade.interpolation import Floats
from calcs.blade.plastic.body import Body, History, InsideOut, State
from calcs.blade.plastic.tangent import RoughFactor, Tangent, factorised

# The work of the unbalanced forces over their correction, as a share of the load's work over the step.
TOLERANCE = 3e-4
# A new tangent costs as much as some tens of iterations. It is made once a step has taken this many.
ITERATIONS_PER_TANGENT = 12
MOST_TANGENTS = 5
# The greatest change in the last force, as a share of it, that confirms a path.
CONFIRMED = 0.005
# As shares of the longest step.
FIRST_STEP, SHORTEST_STEP = 0.5, 1e-3
MOST_STEPS_PER_PLANNED = 8

Measure = Callable[[Floats], float]
Watch = Callable[[float], None]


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


class Start:
    """The unloaded body and its factor, which serve every load."""

    def __init__(self, body: Body) -> None:
        """Raises `numpy.linalg.LinAlgError` for a body that is too slender."""
        self.body, self.state = body, body.state(np.zeros(body.size), body.unstrained)
        self.factor = RoughFactor(Factor(body.block.fronts, body.stiffness(self.state)))


class Path:
    """`load` holds the nodal forces of a unit force, and `elastic` the small displacements under it."""

    def __init__(self, start: Start, load: Floats) -> None:
        self.body, self.load, self._start = start.body, load, start.state
        self._tangent = Tangent(start.body, load, start.state, start.factor)
        self.elastic = self._tangent.flexibility
        self._stiffness = 1 / float(load @ self.elastic)

    def follow(self, reached: Measure, steps: int, watch: Watch = lambda reached: None) -> list[Point]:
        """Each equilibrium from rest, until `reached` of the displacements is 1. Raises `NotConverged`."""
        with suppress(NotConverged):
            *points, end = self._traced(reached, steps, watch, renewing=False)
            last = points[-1]
            if state := self._balanced(end.state.displacements, last, last.state.history(), renewing=True):
                force = self._force(state, last)
                if abs(force / end.force - 1) < CONFIRMED:
                    return [*points, Point(end.travel, force, reached(state.displacements), state)]
        return self._traced(reached, steps, watch, renewing=True)

    def _traced(self, reached: Measure, steps: int, watch: Watch, renewing: bool) -> list[Point]:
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
            state = self._balanced(self._extrapolated(points, step), last, history, renewing)
            if state is None:
                share = min(share, (1 - last.reached) * steps) / 3
                if share < SHORTEST_STEP:
                    break
                continue
            point = Point(last.travel + step, self._force(state, last), reached(state.displacements), state)
            points.append(point)
            watch(min(point.reached, 1))
            if point.reached > 0.995:
                return points
            if point.reached > last.reached:
                rate = min(step / (point.reached - last.reached), 2 * rate)
            history, share = state.history(), min(1.5 * share, 1)
        raise NotConverged(points[-1].reached)

    def _extrapolated(self, points: list[Point], step: float) -> Floats:
        if len(points) == 1:
            return self.elastic * (step * self._stiffness)
        points, travel = points[-3:], points[-1].travel + step
        weights = [
            prod((travel - b.travel) / (a.travel - b.travel) for b in points if b is not a) for a in points
        ]
        return np.array(weights) @ np.array([point.state.displacements for point in points])

    def _force(self, state: State, last: Point) -> float:
        """By virtual work along the step, which what is left unbalanced hardly disturbs."""
        moved = state.displacements - last.state.displacements
        return float(state.forces @ moved / (self.load @ moved))

    def _balanced(self, guess: Floats, last: Point, history: History, renewing: bool) -> State | None:
        try:
            state = self.body.state(guess, history)
            self._tangent.turn_to(state)
            for tangents in range(MOST_TANGENTS):
                if tangents or renewing:
                    # The pressure in a state that is not balanced is mostly noise, which upsets the tangent.
                    calm = state._replace(response=state.response._replace(volume=last.state.response.volume))
                    factor = factorised(self.body, self.load, calm, self._stiffness)
                    self._tangent = Tangent(self.body, self.load, state, factor)
                for _ in range(ITERATIONS_PER_TANGENT):
                    move = self._tangent.correction(state.forces)
                    unbalanced = abs(move @ state.forces)
                    state = self._searched(state, move, history)
                    if unbalanced < TOLERANCE * state.forces @ (
                        state.displacements - last.state.displacements
                    ):
                        return state
        except (InsideOut, np.linalg.LinAlgError):
            pass
        self._tangent.forget()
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
