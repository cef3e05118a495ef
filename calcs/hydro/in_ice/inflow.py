"""The water that comes to the propeller, in the frame of the ship. Velocities are in n·D."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import RegularGridInterpolator

from calcs.blade.interpolation import Floats
from calcs.hydro.in_ice.block import Block
from calcs.hydro.in_ice.request import WakeField
from calcs.hydro.influence import unit
from calcs.hydro.panels import turned
from calcs.hydro.propeller import AHEAD


@dataclass(frozen=True, eq=False)
class Inflow:
    """The stream meets the shaft at `oblique` radians, and crosses the disc towards the angle `towards`."""

    advance: float
    oblique: float = 0.0
    towards: float = 0.0
    wake: WakeField | None = None
    block: Block | None = None

    @property
    def _direction(self) -> Floats:
        return turned(np.array([-np.cos(self.oblique), 0, np.sin(self.oblique)]), self.towards)

    def unsheltered(self, points: Floats) -> Floats:
        """As if there were no ice. A wake field takes the place of the stream's part along the shaft."""
        along = -AHEAD + 0 * points if self.wake is None else _in_wake(self.wake, points)
        return self.advance * (along * -self._direction[0] + self._direction * [0, 1, 1])

    def at(self, points: Floats) -> Floats:
        if self.block is None:
            return self.unsheltered(points)
        lost = self.block.shelter(points, self._direction / -self._direction[0])
        return self.unsheltered(points) * (1 - lost[..., None])


def _in_wake(wake: WakeField, points: Floats) -> Floats:
    """Linear between the table's points. Inside its first radius and outside its last, these hold."""
    axial = np.array(wake.axial)
    table = np.stack([axial, wake.tangential or 0 * axial, wake.radial or 0 * axial], axis=-1)
    first = wake.angles_deg[0]
    around = RegularGridInterpolator(
        (wake.relative_radii, (*wake.angles_deg, first + 360)), np.concatenate([table, table[:, :1]], axis=1)
    )
    _, y, z = np.moveaxis(points, -1, 0)
    radii = np.clip(2 * np.hypot(y, z), wake.relative_radii[0], wake.relative_radii[-1])
    angles = first + (np.degrees(np.arctan2(-y, z)) - first) % 360
    aft, turning, outward = np.moveaxis(around((radii, angles)), -1, 0)[..., None]
    radial = unit(points * [0, 1, 1])
    return np.asarray(turning * np.cross(AHEAD, radial) + outward * radial - aft * AHEAD, float)
