"""A lumped mass-elastic model: a tree of masses and shafts, with the propeller as mass 0.

Inputs are at each part's own speed. The matrices are reduced to the propeller's speed, which removes the
gears. Shaft torques are given back at the shaft's own speed, positive when they drive the propeller.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from calcs.design.tree import walk

Array = NDArray[np.float64]
ComplexArray = NDArray[np.complex128]


@dataclass(frozen=True)
class Inertia:
    inertia: float
    speed_ratio: float = 1.0
    damping: float = 0.0  # absolute, N m s/rad


@dataclass(frozen=True)
class Spring:
    """Joins two masses, given by index, and turns with the second."""

    first: int
    second: int
    stiffness: float
    damping: float = 0.0  # relative, N m s/rad
    loss_factor: float = 0.0  # damping torque over elastic torque, the same at every natural frequency


@dataclass(frozen=True)
class MassElastic:
    masses: tuple[Inertia, ...]
    springs: tuple[Spring, ...]

    def __post_init__(self) -> None:
        if not len(self._outward) == len(self.springs) == len(self.masses) - 1:
            raise ValueError("The shafts must join all the masses, without a loop.")

    def with_damping_ratio(self, ratio: float) -> "MassElastic":
        """The same line with this fraction of critical damping added to every mode."""
        springs = (replace(spring, loss_factor=spring.loss_factor + 2 * ratio) for spring in self.springs)
        return MassElastic(self.masses, tuple(springs))

    @cached_property
    def _outward(self) -> list[tuple[int, int, int]]:
        return walk([(spring.first, spring.second) for spring in self.springs])

    @property
    def propeller_shaft(self) -> int:
        return self._outward[0][0]

    @cached_property
    def mass_ratio(self) -> Array:
        return np.array([mass.speed_ratio for mass in self.masses], dtype=float)

    @cached_property
    def shaft_ratio(self) -> Array:
        return self.mass_ratio[[spring.second for spring in self.springs]]

    @cached_property
    def inertia(self) -> Array:
        return np.array([mass.inertia for mass in self.masses]) * self.mass_ratio**2

    @cached_property
    def stiffness(self) -> Array:
        return np.array([spring.stiffness for spring in self.springs]) * self.shaft_ratio**2

    @cached_property
    def twist(self) -> Array:
        """Shafts by masses: the angle of each shaft's far end less that of its propeller end."""
        matrix = np.zeros((len(self.springs), len(self.masses)))
        for shaft, near, far in self._outward:
            matrix[shaft, [near, far]] = -1, 1
        return matrix

    @cached_property
    def beyond(self) -> Array:
        """Shafts by masses: 1 where the mass lies on the engine side of the shaft."""
        matrix = np.zeros((len(self.masses), len(self.springs)))
        for shaft, near, far in self._outward:
            matrix[far] = matrix[near]
            matrix[far, shaft] = 1
        return matrix.T

    @cached_property
    def inertia_share(self) -> Array:
        """The rule's I_e / I_t of each shaft."""
        return self.beyond @ self.inertia / self.inertia.sum()

    def static_torque(self, applied: Array) -> Array:
        """Shaft torques when the propeller holds reduced torques `applied` to the masses."""
        return applied @ self.beyond.T / self.shaft_ratio

    @cached_property
    def _modes(self) -> tuple[Array, Array]:
        # The singular values of √K·twist/√I are the natural frequencies. Unlike the eigenvalues of K and I
        # they hold no rigid mode, and keep their digits when stiffnesses lie many decades apart.
        root = np.sqrt(self.inertia)
        _, omega, shapes = np.linalg.svd(np.sqrt(self.stiffness)[:, None] * self.twist / root, False)
        return omega[::-1], (shapes[::-1] / root).T

    @property
    def omega(self) -> Array:
        """Undamped natural frequencies in rad/s, rising, without the rigid mode."""
        return self._modes[0]

    @property
    def frequencies_hz(self) -> Array:
        return self.omega / (2 * np.pi)

    @property
    def shapes(self) -> Array:
        """Masses by modes, in reduced angles, scaled to unit modal inertia."""
        return self._modes[1]

    @cached_property
    def elastic_torque(self) -> Array:
        """Shafts by masses: reduced torque for unit angles."""
        return self.stiffness[:, None] * self.twist

    @cached_property
    def damping_torque(self) -> Array:
        """Shafts by masses: reduced torque for unit speeds.

        A loss factor η stands for a dashpot η·k/ω, with each mode taking its own ω.
        """
        viscous = np.array([spring.damping for spring in self.springs]) * self.shaft_ratio**2
        loss = np.array([spring.loss_factor for spring in self.springs])
        over_omega = (self.shapes / self.omega) @ self.shapes.T * self.inertia
        return viscous[:, None] * self.twist + loss[:, None] * self.elastic_torque @ over_omega

    @cached_property
    def damping_matrix(self) -> Array:
        absolute = np.array([mass.damping for mass in self.masses]) * self.mass_ratio**2
        return np.diag(absolute) + self.twist.T @ self.damping_torque

    def steady_torque(
        self, omega: ArrayLike, applied: ArrayLike, propeller_damping: ArrayLike = 0.0
    ) -> ComplexArray:
        """Frequencies by shafts: complex amplitudes under reduced torques `applied` to the masses."""
        s = 1j * np.atleast_1d(omega)
        # One product forms all the matrices s² M + s C + K.
        terms = np.array([np.diag(self.inertia), self.damping_matrix, self.twist.T @ self.elastic_torque])
        dynamic = np.tensordot(np.column_stack([s**2, s, np.ones_like(s)]), terms, 1)
        dynamic[:, 0, 0] += s * np.asarray(propeller_damping)
        torques = np.broadcast_to(applied, dynamic.shape[:2])
        angles = np.linalg.solve(dynamic, torques[..., None])[..., 0]
        reduced = angles @ self.elastic_torque.T + s[:, None] * (angles @ self.damping_torque.T)
        return reduced / self.shaft_ratio
