"""What guides the iterations: a factorised tangent stiffness that is made to last for many steps.

As a blade bends, its stiffness changes mostly because its parts turn. So each node's forces are turned back
to where the factor was made, and the answer is turned forward again. Quasi-Newton updates (BFGS) learn the
rest of the change. None of this alters the equilibrium that is found, only how soon it is found.
"""

from collections.abc import Callable

import numpy as np

from calcs.blade.fe.block import Ints
from calcs.blade.fe.cholesky import Factor
from calcs.blade.interpolation import Floats
from calcs.blade.plastic.body import Body, State

# Past the greatest force the true tangent is not positive, and a stiffer one is taken. Each remedy is a
# spring on the load, in multiples of the elastic stiffness, and an added share of the shear modulus.
REMEDIES = ((0.2, 0.0005), (1, 0.005), (1, 0.05), (1, 0.5))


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
    def __init__(self, body: Body, load: Floats, state: State, elastic_stiffness: float = 0) -> None:
        """Raises `numpy.linalg.LinAlgError`. Only with an `elastic_stiffness` are the remedies tried."""
        self._body, self._load, self._made_at = body, load, state
        self._factor = RoughFactor(_factorised(body, load, state, elastic_stiffness))
        self._turns: Floats | None = None
        self._restart()

    def turn_to(self, state: State) -> None:
        self._turns = self._body.turns(self._made_at, state)
        self._restart()

    def learn(self, move: Floats, change: Floats) -> None:
        """From a move, and the change in the inner forces that it caused."""
        if (curvature := float(move @ change)) > 0:
            self._secants.append((move, change, curvature))

    def correction(self, forces: Floats) -> Floats:
        """A move that brings these inner forces into the load's shape, and leaves the travel unchanged."""
        left, shares = -forces, []
        for move, change, curvature in reversed(self._secants):
            shares.append(move @ left / curvature)
            left -= shares[-1] * change
        found = self._solve(left - (self._mode @ left) * self._load)
        found -= (self._load @ found) * self._mode
        for (move, change, curvature), share in zip(self._secants, reversed(shares), strict=True):
            found += (share - change @ found / curvature) * move
        return found

    def _restart(self) -> None:
        self._secants: list[tuple[Floats, Floats, float]] = []
        self.flexibility = self._solve(self._load)
        self._mode = self.flexibility / (self._load @ self.flexibility)

    def _solve(self, forces: Floats) -> Floats:
        if self._turns is None:
            return self._factor.solve(forces)
        turned_back = np.einsum("jin,nj->ni", self._turns, forces.reshape(-1, 3))
        found = self._factor.solve(turned_back.ravel()).reshape(-1, 3)
        return np.asarray(np.einsum("ijn,nj->ni", self._turns, found).ravel())


def _factorised(body: Body, load: Floats, state: State, elastic_stiffness: float) -> Factor:
    try:
        return Factor(body.block.fronts, body.stiffness(state))
    except np.linalg.LinAlgError:
        for spring, stiffening in REMEDIES if elastic_stiffness else ():
            held = _held(body, load, body.stiffness(state, stiffening), spring * elastic_stiffness)
            try:
                return Factor(body.block.fronts, held)
            except np.linalg.LinAlgError:
                continue
        raise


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
