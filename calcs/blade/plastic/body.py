"""A meshed block of yielding metal, clamped along its first row: its inner forces and its stiffness.

All is written in the elements' own coordinates, where every element has the same shape functions. So the
gradients, the forces and the stiffness are each one matrix product.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from calcs.blade.fe.block import Block, Ints
from calcs.blade.fe.elements import BRICK, BRICK_NODES
from calcs.blade.interpolation import Floats
from calcs.blade.plastic.metal import Metal, Response, product, transposed

_POINTS = len(BRICK.weights)
# [direction and point, node]
_SLOPES = BRICK.slopes.swapaxes(0, 1).reshape(-1, 20)
# [direction and direction and point, node and node]
_SLOPE_PAIRS = np.einsum("pja,plb->jlpab", BRICK.slopes, BRICK.slopes).reshape(-1, 400)
# [node, point]
_TO_NODES = np.prod(1 + 3 * BRICK_NODES[:, None] * (BRICK.values @ BRICK_NODES), axis=2) / 8


class InsideOut(ArithmeticError):
    """The displacements turn an element inside out."""


class History(NamedTuple):
    """What the metal remembers: the inverse of its plastic metric, and its equivalent plastic strain."""

    metric: Floats
    hardened: Floats


class State(NamedTuple):
    """`inverse` holds the gradients of the element's coordinates, [direction, axis, point]."""

    displacements: Floats
    forces: Floats
    response: Response
    inverse: Floats

    def history(self) -> History:
        stretch = self.response.stretch * np.cbrt(self.response.volume) ** 2
        metric = product(product(self.inverse, stretch), transposed(self.inverse))
        return History(metric, self.response.hardened)


class Body:
    """Displacements and forces are flat arrays over the free unknowns, in mm and N.

    Values at the Gauss points are flat too, and reshape to [point, element].
    """

    def __init__(self, block: Block, nodes: Floats, metal: Metal) -> None:
        """Raises `InsideOut`."""
        self.block, self.nodes, self.metal = block, nodes, metal
        self.size = 3 * block.free_count
        # [axis, node, element]. All clamped unknowns share one place past the end.
        self._unknowns = np.minimum(3 * block.elements.T + np.arange(3)[:, None, None], self.size)
        self._tangents = _gradients(nodes[block.elements].T)
        inverse, self._jacobians = _inverted(self._tangents)
        self.volumes = self._jacobians * np.repeat(BRICK.weights, len(block.elements))
        self.unstrained = History(product(inverse, transposed(inverse)), np.zeros(len(self.volumes)))

    def on_nodes(self, unknowns: Floats) -> Floats:
        """As [node, axis], with the clamped nodes."""
        return np.append(unknowns, np.zeros(self.nodes.size - self.size)).reshape(-1, 3)

    def state(self, displacements: Floats, history: History) -> State:
        """After one step from `history`. Raises `InsideOut`."""
        tangents = self._tangents + _gradients(np.append(displacements, 0).take(self._unknowns))
        inverse, jacobians = _inverted(tangents)
        volume = jacobians / self._jacobians
        stretch = product(product(tangents, history.metric), transposed(tangents)) / np.cbrt(volume) ** 2
        response = self.metal.respond(stretch, volume, history.hardened)
        tractions = product(response.stress, transposed(inverse)) * self.volumes
        by_element = _SLOPES.T @ tractions.reshape(3, len(_SLOPES), -1)
        forces = np.bincount(self._unknowns.ravel(), by_element.ravel(), self.size + 1)[:-1]
        return State(displacements, np.asarray(forces, float), response, inverse)

    def turns(self, start: State, end: State) -> Floats:
        """The rotation [3, 3, node] of each free node between two states."""
        at_points = product(_inverted(end.inverse)[0], start.inverse).reshape(9, _POINTS, -1)
        nodes, free = self.block.elements.T.ravel(), self.block.free_count
        sums = np.array([np.bincount(nodes, values.ravel())[:free] for values in _TO_NODES @ at_points])
        turns = (sums / np.bincount(nodes)[:free]).reshape(3, 3, -1)
        for _ in range(3):
            # Schulz's iteration takes the stretch out of a deformation.
            turns = 1.5 * turns - 0.5 * product(turns, product(transposed(turns), turns))
        return turns

    def stiffness(self, state: State, stiffening: float = 0) -> Callable[[Ints], Floats]:
        """The tangent matrices of any elements, as `Factor` takes them.

        `stiffening` adds that share of the elastic shear modulus, for a tangent that is not positive.
        """
        moduli, inverse, volumes = state.response.moduli(), state.inverse, self.volumes
        shear = (moduli.shear + stiffening * self.metal.shear_mpa) * volumes
        gradient = transposed(inverse)
        normal, partner = product(moduli.normal, gradient), product(moduli.partner, gradient) * volumes
        left = np.stack([gradient * (moduli.lame * volumes), normal, partner])
        tangent = np.einsum("tijp,tklp->ikjlp", left, np.stack([gradient, partner, normal]))
        tangent += np.einsum("ilp,kjp->ikjlp", gradient * shear, gradient)
        geometric = product(inverse, product(state.response.stress * volumes, gradient) + gradient * shear)
        for axis in range(3):
            tangent[axis, axis] += geometric
        by_element = np.ascontiguousarray(tangent.reshape(9 * 9 * _POINTS, -1).T)

        def matrices(elements: Ints) -> Floats:
            blocks = by_element[elements].reshape(-1, len(_SLOPE_PAIRS)) @ _SLOPE_PAIRS
            return blocks.reshape(-1, 3, 3, 20, 20).swapaxes(2, 3).reshape(-1, 60, 60)

        return matrices


def _gradients(field: Floats) -> Floats:
    """Of a field [axis, node, element], as [axis, direction, point]."""
    return (_SLOPES @ field).reshape(3, 3, -1)


def _inverted(matrices: Floats) -> tuple[Floats, Floats]:
    """The inverses and the determinants."""
    inverse = np.empty_like(matrices)
    for i in range(3):
        below, last = matrices[i - 2], matrices[i - 1]
        for j in range(3):
            np.subtract(below[j - 2] * last[j - 1], below[j - 1] * last[j - 2], out=inverse[j, i])
    determinants = np.einsum("jp,jp->p", matrices[0], inverse[:, 0])
    if not determinants.min() > 0:
        raise InsideOut
    inverse /= determinants
    return inverse, determinants
