"""The blade's finite element model, solved for unit loads, with an estimate of its error.

Nothing here depends on the ice class or the edition: their stresses are multiples of these.
"""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, suppress
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from calcs.blade.fe.solid import Solid
from calcs.blade.fe.surface import principal, surface_stresses, von_mises
from calcs.blade.geometry import BladeGeometry, GeometryError
from calcs.blade.interpolation import Floats
from calcs.blade.load_case import LoadCase
from calcs.blade.mesh import ROOT_ZONE, BladeMesh
from calcs.design.grades import Elasticity

if TYPE_CHECKING:
    from threadpoolctl import ThreadpoolController

# The pressure on the face less that on the back, in MPa, at relative radii and fractions of the chord.
Pressure = Callable[[Floats, Floats], Floats]

TOLERANCE = 0.03
GREATEST_IMBALANCE = 1e-4


@cache
def _libraries() -> "ThreadpoolController":
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def one_thread() -> AbstractContextManager[object]:
    """The matrices are too small to gain from threads, and workers side by side would fight over them."""
    limited: AbstractContextManager[object] = _libraries().limit(limits=1, user_api="blas")
    return limited


def thrust_shape(radii: Floats, chords: Floats) -> Floats:
    """Pressure, to scale, for a thrust per unit span of r² √(1 − r) spread evenly along the chord."""
    return radii**2 * np.sqrt(1 - radii) / np.maximum(chords, 0.1 * chords.max())


class BladeModel:
    """Arrays by case follow `cases` and hold the response to 1 kN; surface fields are as in `fe.surface`.

    `thrust_stress` is for 1 kN of thrust on the blade, and `spin_stress` for 1 rad/s.
    """

    def __init__(
        self, geometry: BladeGeometry, material: Elasticity, cases: Sequence[LoadCase], mesh: BladeMesh
    ) -> None:
        self.geometry, self.mesh, self.cases = geometry, mesh, tuple(case.number for case in cases)
        self.solid = solid = Solid(mesh.block, mesh.nodes, material)
        self.section_thickness = geometry.ordinates(mesh.radii[:, None], mesh.x)[0].max(axis=1)
        self._require_sound_elements()

        thrust = self._on_face(lambda radii, x: thrust_shape(radii, geometry.at(radii).chord))
        pressures = np.array([*map(mesh.covered_by, cases), thrust, 0 * thrust])
        forces = np.array([*map(solid.pressure_forces, pressures[:-1]), solid.spin_forces()])
        resultants = forces.sum(axis=1)
        scales = np.append(
            1000 / abs(np.append(resultants[:-2] @ geometry.chord_normal(), resultants[-2, 0])), 1
        )
        pressures *= scales[:, None, None, None]
        forces *= scales[:, None, None]

        displacements, stresses = self._solve(forces, pressures)
        self.pressures, self.displacements, self.stresses = pressures[:-2], displacements[:-2], stresses[:-2]
        self.thrust_stress, self.spin_stress = stresses[-2:]
        self.von_mises = von_mises(self.stresses)
        self.principals = np.stack(principal(self.stresses), axis=1)
        self.peaks = self.von_mises[:, :, mesh.judged].max(axis=(1, 2, 3))
        self.deflections = np.linalg.norm(self.displacements, axis=2).max(axis=1)
        self.errors = np.full(len(self.cases), np.nan)

        applied = forces.sum(axis=1)
        unbalanced = applied + solid.reactions(displacements, forces).sum(axis=1)
        self.imbalance = float((np.linalg.norm(unbalanced, axis=1) / np.linalg.norm(applied, axis=1)).max())
        if not self.imbalance < GREATEST_IMBALANCE:
            raise self._too_slender()

    def stress_under(self, pressure: Pressure) -> Floats:
        """The surface stress under any other pressure, from the factorisation already made."""
        pressures = self._on_face(pressure)
        return self._solve(self.solid.pressure_forces(pressures)[None], pressures[None])[1][0]

    def _on_face(self, pressure: Pressure) -> Floats:
        faces = np.zeros((2, *self.mesh.block.shape[:2]))
        faces[0] = pressure(self.mesh.radii[1::2, None], self.mesh.x[1::2])
        return faces

    def _solve(self, forces: Floats, pressures: Floats) -> tuple[Floats, Floats]:
        with one_thread():
            try:
                displacements = self.solid.displacements(forces)
            except np.linalg.LinAlgError:
                raise self._too_slender() from None
            mesh = self.mesh
            return displacements, surface_stresses(
                self.solid, displacements, pressures, mesh.rows, mesh.columns
            )

    def _require_sound_elements(self) -> None:
        least = self.solid.bricks.jacobians.reshape(len(self.mesh.rows) - 1, -1).min(axis=1)
        for radius in self.mesh.radii[1::2][~(least > 0)]:
            raise GeometryError(
                radius, "the sections change so suddenly that the finite elements turn inside out"
            )

    def _too_slender(self) -> GeometryError:
        thinness = self.section_thickness / self.geometry.at(self.mesh.radii).chord
        return GeometryError(
            self.mesh.radii[thinness.argmin()], "the blade is too thin for a reliable finite element solution"
        )

    def estimate_errors(self, coarser: "BladeModel") -> None:
        """Relative errors of the peak stresses, from a mesh with half as many divisions each way.

        The whole change is taken, which is right if the error falls only in step with the element size.
        """
        change = np.maximum(
            abs(coarser.peaks / self.peaks - 1), abs(coarser.deflections / self.deflections - 1)
        )
        self.errors = np.maximum(change, self._missed_thinning())

    def _missed_thinning(self) -> float:
        """A groove between two rows of nodes escapes both meshes. Stress goes as 1/thickness²."""
        geometry, mesh = self.geometry, self.mesh
        radii = geometry.radii[(geometry.radii > mesh.zone) & (geometry.radii < 0.95)]
        tabulated = geometry.ordinates(radii, 0.5)[0]
        meshed = np.interp(radii, mesh.radii, geometry.ordinates(mesh.radii, 0.5)[0])
        return float(((meshed / tabulated) ** 2 - 1).max(initial=0))


def analyse(
    geometry: BladeGeometry, material: Elasticity, cases: Sequence[LoadCase], zone: float = ROOT_ZONE
) -> BladeModel:
    """The model on the default mesh, or on one twice as fine where the default's error is too great."""

    def solved(fineness: int, layers: int = 2) -> BladeModel:
        return BladeModel(geometry, material, cases, BladeMesh.of(geometry, zone, fineness, layers))

    model = solved(2)
    # One layer is quicker, but can flutter at a skewed tip and so overstate the error.
    for layers in (1, 2):
        with suppress(GeometryError):
            model.estimate_errors(solved(1, layers))
        if model.errors.max() <= TOLERANCE:
            return model
    finer = solved(4)
    finer.estimate_errors(model)
    return finer
