"""What viscosity adds to potential flow. The constants are published ones, used unchanged."""

from dataclasses import dataclass

import numpy as np

from calcs.blade.interpolation import Floats
from calcs.hydro.influence import dot, unit
from calcs.hydro.panels import Surface

VISCOSITY_M2_S = 1.0e-6
LARGEST_MODEL_M = 0.6
ROUGHNESS_M = 30e-6
LEAST_REYNOLDS = 2e5
SUCTION_FIT = 0.15  # of the chord, over which the leading edge's singularity is read


@dataclass(frozen=True)
class Scale:
    """The propeller's size and speed. Chords are in diameters and speeds in nD."""

    diameter_m: float
    speed_rps: float

    def reynolds(self, chords: Floats, speeds: Floats) -> Floats:
        reynolds = chords * speeds * self.speed_rps * self.diameter_m**2 / VISCOSITY_M2_S
        return np.maximum(reynolds, LEAST_REYNOLDS)

    def friction(self, chords: Floats, speeds: Floats) -> Floats:
        """One side's coefficient by the ITTC 1978 method: smooth for a model, rough for a ship."""
        if self.diameter_m > LARGEST_MODEL_M:
            return (1.89 + 1.62 * np.log10(chords * self.diameter_m / ROUGHNESS_M)) ** -2.5
        reynolds = self.reynolds(chords, speeds)
        return 0.044 / reynolds ** (1 / 6) - 5 / reynolds ** (2 / 3)


class LeadingEdge:
    """Away from shock-free entry the flow separates at the leading edge, which loses its suction."""

    def __init__(self, blade: Surface, chord_fractions: Floats, chords: Floats) -> None:
        self._rows = rows = blade.shape[0] // 2
        strips = blade.shape[1]
        self.panels = slice((rows - 1) * strips, (rows + 1) * strips)
        middles = (
            chord_fractions[:-1] + np.diff(chord_fractions) * np.broadcast_to(blade.along, 2 * rows)[rows:]
        )
        near = middles[: max(3, int(np.sum(middles < SUCTION_FIT)))]
        # The jump in potential starts as 4C√s, at s from the edge, and the suction is πρC².
        self._fit = np.linalg.pinv(np.column_stack([near**0.5, near**1.5]))[0]

        mean_surface = (blade.nodes[rows::-1] + blade.nodes[rows:]) / 2
        edges = np.diff(mean_surface[0], axis=0)
        runs = mean_surface[len(near)] - mean_surface[0]
        aft = unit(runs[1:] + runs[:-1])
        to_back = unit(np.cross(aft, edges))
        self._inward = unit(np.cross(edges, to_back))
        self._suction = np.pi * np.linalg.norm(edges, axis=-1) / (16 * chords * dot(aft, self._inward))

    def forces(self, potential: Floats) -> Floats:
        """On `panels`, the two rows that meet at the edge, from the potential [i, j]."""
        jumps = potential[self._rows :] - potential[self._rows - 1 :: -1]
        strength = self._fit @ jumps[: len(self._fit)]
        return np.tile((self._suction * strength**2)[:, None] * self._inward / 2, (2, 1))
