"""A meshed block, clamped along its first row, factorised once for any number of loads."""

from functools import cached_property, partial

import numpy as np

from calcs.blade.fe.block import Block
from calcs.blade.fe.cholesky import Factor
from calcs.blade.fe.elements import Bricks, pressure_forces
from calcs.blade.interpolation import Floats
from calcs.design.grades import Elasticity


class Solid:
    """Forces and displacements are arrays [case, node, axis], in N and mm."""

    def __init__(self, block: Block, nodes: Floats, material: Elasticity) -> None:
        self.block, self.nodes, self.material = block, nodes, material

    def __reduce__(self) -> tuple[type["Solid"], tuple[Block, Floats, Elasticity]]:
        """A pickle leaves out what is large and can be found again, such as the factorisation."""
        return Solid, (self.block, self.nodes, self.material)

    @cached_property
    def bricks(self) -> Bricks:
        return Bricks(self.nodes[self.block.elements])

    @cached_property
    def _factor(self) -> Factor:
        return Factor(self.block.fronts, partial(self.bricks.stiffness, self.material))

    def displacements(self, forces: Floats) -> Floats:
        free = self.block.free_count
        result = np.zeros_like(forces)
        solved = self._factor.solve(forces[:, :free].reshape(len(forces), -1))
        result[:, :free] = solved.reshape(len(forces), free, 3)
        return result

    def elastic_forces(self, displacements: Floats, elements: np.ndarray) -> Floats:
        """K u, summed over some elements."""
        nodes = self.block.elements[elements]
        by_axis = displacements[:, nodes].transpose(1, 3, 2, 0).reshape(len(nodes), 60, -1)
        forces = (self.bricks.stiffness(self.material, elements) @ by_axis).reshape(len(nodes), 3, 20, -1)
        return np.stack([self._gather(nodes, case) for case in forces.transpose(3, 0, 2, 1)])

    def reactions(self, displacements: Floats, forces: Floats) -> Floats:
        """At the clamped nodes, which are numbered last."""
        elastic = self.elastic_forces(displacements, self.block.element_numbers[0].ravel())
        return (elastic - forces)[:, self.block.free_count :]

    def pressure_forces(self, pressure: Floats) -> Floats:
        """From a pressure [side, row, column] on each element face of the lower and the upper side."""
        inward = pressure * np.array([1, -1])[:, None, None]
        return self._gather(self.block.faces, self._unit_pressure * inward[..., None, None])

    def spin_forces(self) -> Floats:
        """Centrifugal forces at 1 rad/s about the x axis."""
        per_volume = self.bricks.coordinates * [0, 1, 1] * self.material.density_kg_m3 * 1e-12
        return self._gather(self.block.elements, self.bricks.body_forces(per_volume))

    def stresses(self, displacements: Floats) -> Floats:
        """Tensors [node, 3, 3] for one case, averaged over the elements at each node."""
        elements = self.block.elements
        by_element = self.bricks.stresses(self.material, displacements[elements])
        summed = np.stack([self._gather(elements, by_element[:, :, row]) for row in range(3)], axis=1)
        return summed / np.bincount(elements.ravel())[:, None, None]

    @cached_property
    def _unit_pressure(self) -> Floats:
        return pressure_forces(self.nodes[self.block.faces])

    def _gather(self, nodes: np.ndarray, forces: Floats) -> Floats:
        count = self.block.node_count
        return np.stack([np.bincount(nodes.ravel(), forces[..., i].ravel(), count) for i in range(3)], axis=1)
