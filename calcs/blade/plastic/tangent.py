"""What guides the iterations: a factorised tangent stiffness that is made to last for many steps.

As a blade bends, its stiffness changes mostly because its parts turn. So each node's forces are turned back
to where the factor was made, and the answer is turned forward again. Quasi-Newton updates (BFGS) learn the
rest of the change. None of this alters the equilibrium that is found, only how soon it is found.
"""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from calcs.blade.fe.block import Ints
from calcs.blade.fe.cholesky import Factor
from calcs.blade.interpolation import Floats
from calcs.blade.plastic.body import Body, State
from calcs.blade.plastic.metal import IDENTITY, transposed

# Past the greatest force the true tangent is not positive, and a stiffer one is taken. Each remedy is a
# spring on the load, in multiples of the elastic stiffness, and an added share of the shear modulus.
REMEDIES = ((0, 0), (0.2, 0.0005), (1, 0.005), (1, 0.05), (1, 0.5))
# What the iterations have learnt is carried from step to step, for this many of them.
KEPT_SECANTS = 20


class RoughFactor:
    """A factor for one load at a time, many times over: one product for each front, in single precision."""

    def __init__(self, factor: Factor) -> None:
        self._fronts = []
        for front, inverse, coupling in factor.eliminations():
            matrix = np.empty((front.size, front.own_size), np.float32)
            own = matrix[: front.own_size]
            own[:] = inverse
            np.matmul(coupling.T.astype(np.float32), -own, out=matrix[front.own_size :])
            unknowns = np.concatenate([np.arange(front.own.start, front.own.stop), front.border])
            self._fronts.append((front.own, unknowns, matrix))

    def solve(self, forces: Floats) -> Floats:
        x = forces.astype(np.float32)
        for own, unknowns, matrix in self._fronts:
            passed_on = matrix.dot(x[own])
            x[own] = 0
            passed_on += x.take(unknowns)
            x[unknowns] = passed_on
        for own, unknowns, matrix in reversed(self._fronts):
            x.take(unknowns).dot(matrix, out=x[own])
        return x.astype(float)


class Tangent:
    """For a `factor` that was made in a `state`. Inside, every vector is turned back to that state.

    `flexibility` holds the displacements under a unit force in that state.
    """

    def __init__(self, body: Body, load: Floats, state: State, factor: RoughFactor) -> None:
        self._body, self._fixed_load, self._made_at, self._factor = body, load, state, factor
        self.flexibility = factor.solve(load)
        self._load, self._mode = load, self.flexibility / (load @ self.flexibility)
        self._turns = np.repeat(IDENTITY, body.block.free_count, axis=2)
        self._secants: list[tuple[Floats, Floats, float]] = []

    def turn_to(self, state: State) -> None:
        self._turns = self._body.turns(self._made_at, state)
        self._load = self._back(self._fixed_load)
        self._mode /= self._load @ self._mode
        kept, self._secants = self._secants[-KEPT_SECANTS:], []
        for move, change, _ in kept:
            self._keep(self._without_travel(move), change)

    def learn(self, move: Floats, change: Floats) -> None:
        """From a move, and the change in the inner forces that it caused."""
        self._keep(self._back(move), self._back(change))

    def forget(self) -> None:
        self._secants = []

    def correction(self, forces: Floats) -> Floats:
        """A move that brings these inner forces into the load's shape, and leaves the travel unchanged."""
        left, shares = -self._back(forces), []
        for move, change, curvature in reversed(self._secants):
            shares.append(move @ left / curvature)
            left -= shares[-1] * change
        found = self._without_travel(self._factor.solve(left - (self._mode @ left) * self._load))
        for (move, change, curvature), share in zip(self._secants, reversed(shares), strict=True):
            found += (share - change @ found / curvature) * move
        return _turned(self._turns, found)

    def _keep(self, move: Floats, change: Floats) -> None:
        if (curvature := float(move @ change)) > 0:
            self._secants.append((move, change, curvature))

    def _back(self, vectors: Floats) -> Floats:
        return _turned(transposed(self._turns), vectors)

    def _without_travel(self, move: Floats) -> Floats:
        return move - float(self._load @ move) * self._mode


def _turned(turns: Floats, vectors: Floats) -> Floats:
    by_axis = np.ascontiguousarray(vectors.reshape(-1, 3).T)
    return np.asarray(np.einsum("ijn,jn->in", turns, by_axis).T.ravel())


def factorised(body: Body, load: Floats, state: State, elastic_stiffness: float) -> RoughFactor:
    """Raises `numpy.linalg.LinAlgError` if no remedy makes the tangent positive."""
    for spring, stiffening in REMEDIES:
        with suppress(np.linalg.LinAlgError):
            held = _held(body, load, body.stiffness(state, stiffening), spring * elastic_stiffness)
            return RoughFactor(Factor(body.block.fronts, held))
    raise np.linalg.LinAlgError


def _held(
    body: Body, load: Floats, stiffness: Callable[[Ints], Floats], spring: float
) -> Callable[[Ints], Floats]:
    """With a spring on the element that bears most of the load."""
    loads = body.on_nodes(load)[body.block.elements].swapaxes(1, 2)
    totals = np.linalg.norm(loads.sum(axis=2), axis=1)
    held = totals.argmax()
    shape = loads[held].ravel() / totals[held]
    added = spring * np.outer(shape, shape)

    def matrices(elements: Ints) -> Floats:
        found = stiffness(elements)
        found[elements == held] += added
        return found

    return matrices
