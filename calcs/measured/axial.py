"""The shaft line as it vibrates along its axis, between the propeller and the thrust bearing."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import interpolate, linalg

from calcs.measured.channel import Array

ELEMENTS = 40


def added_mass_kg(diameter_m: float, density: float) -> float:
    """The water that moves with a propeller along its axis (Browne et al., 2.2)."""
    return density * diameter_m**3 / 3


@dataclass(frozen=True)
class AxialLine:
    """A uniform shaft with a mass at each end, on the spring of its thrust bearing. Units are kg and N/m.

    The gauge lies at a share of the shaft's length, counted from the propeller.
    """

    propeller_mass: float
    shaft_mass: float
    shaft_stiffness: float
    bearing_mass: float
    bearing_stiffness: float
    gauge: float

    @cached_property
    def _modes(self) -> tuple[Array, Array]:
        """The natural frequencies in Hz, and each mode's share of a steady thrust at the gauge."""
        masses = np.full(ELEMENTS + 1, self.shaft_mass / ELEMENTS)
        masses[[0, -1]] = masses[0] / 2 + np.array([self.propeller_mass, self.bearing_mass])
        spring = ELEMENTS * self.shaft_stiffness
        diagonal = np.full(ELEMENTS + 1, 2.0 * spring)
        diagonal[[0, -1]] = spring, spring + self.bearing_stiffness
        squares, shapes = linalg.eigh_tridiagonal(
            diagonal / masses, -spring / np.sqrt(masses[:-1] * masses[1:])
        )
        shapes /= np.sqrt(masses)[:, None]
        middles = (np.arange(ELEMENTS) + 0.5) / ELEMENTS
        forces = interpolate.make_interp_spline(middles, -spring * np.diff(shapes, axis=0), k=1)(self.gauge)
        return np.sqrt(squares) / (2 * np.pi), forces * shapes[0] / squares

    @property
    def frequencies_hz(self) -> Array:
        return self._modes[0]

    def transfer(self, damping_ratio: float, frequencies: Array) -> NDArray[np.complex128]:
        """Thrust at the gauge over thrust on the blades, with the same damping in every mode."""
        total = np.zeros(len(frequencies), dtype=complex)
        for natural, share in zip(*self._modes, strict=True):
            ratio = frequencies / natural
            total += share / (1 - ratio**2 + 2j * damping_ratio * ratio)
        return total
