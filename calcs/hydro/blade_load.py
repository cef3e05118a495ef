"""The steady load on one blade in one condition: its pressure, and the torque about its spindle axis."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calcs.blade.geometry import Stations
from calcs.blade.interpolation import Floats, gauss_points, monotone_cubic
from calcs.blade.model import Pressure
from calcs.errors import InputError
from calcs.hydro.grid import turned_by
from calcs.hydro.influence import unit
from calcs.hydro.propeller import Flow, PanelModel
from calcs.hydro.rating import flow_with, unit_thrust_kn
from calcs.hydro.scope import trusted_advances

OUTWARD = np.array([0.0, 1.0, 1.0])


@dataclass(frozen=True, eq=False)
class BladeLoad:
    """The flow's pressures, brought to `thrust_kn` on all blades. Torques are positive towards more pitch.

    Where `scaled`, the flow is the nearest trusted one, and gives only the distribution.
    """

    model: PanelModel
    flow: Flow
    thrust_kn: float
    speed_rps: float
    scaled: bool

    @classmethod
    def at(cls, model: PanelModel, thrust_kn: float, speed_rps: float, *, bollard: bool) -> "BladeLoad":
        least, most = trusted_advances(model)
        kt = thrust_kn / unit_thrust_kn(model.geometry.radius / 500, speed_rps)
        exact = None if bollard else flow_with(model, "kt", kt)
        if exact and least <= exact.advance <= most:
            return cls(model, exact, thrust_kn, speed_rps, scaled=False)
        nearest = model.flow(most if exact and exact.advance > most else least)
        if nearest.kt <= 0:
            raise InputError.at(
                "blade.sections", "the sections give no thrust; check the pitch and the sign of the camber"
            )
        return cls(model, nearest, thrust_kn, speed_rps, scaled=True)

    @property
    def _diameter_m(self) -> float:
        return self.model.geometry.radius / 500

    @cached_property
    def difference_kpa(self) -> Floats:
        """[strip, panel from the leading edge]: the pressure on the face less that on the back."""
        face, back = self.model.grid.sides(self.flow.pressure)
        return (face - back) * self.thrust_kn / (self.flow.kt * self._diameter_m**2)

    def pressure_on(self, columns: Floats) -> Pressure:
        """For elements between these fractions of the chord. Each gets the mean over its own stretch, since a
        sample would hit or miss the leading edge's peak.
        """
        grid = self.model.grid
        running = np.cumsum(self.difference_kpa * np.diff(grid.chord_fractions), axis=1)
        at_columns = [np.interp(columns, grid.chord_fractions, np.append(0, strip)) for strip in running]
        means_mpa = np.diff(at_columns) / np.diff(columns) / 1000
        return lambda radii, x: monotone_cubic(grid.strip_radii, means_mpa, np.ravel(radii))

    @property
    def hydrodynamic_torque_knm(self) -> float:
        return float(np.cross(*self.from_water())[:, 2].sum())

    def centrifugal_torque_knm(self, density_kg_m3: float) -> float:
        """It turns a blade towards zero pitch."""
        return float(np.cross(*self._from_rotation(0, density_kg_m3))[:, 2].sum())

    def on_section(self, relative_radius: float, density_kg_m3: float) -> tuple[float, float]:
        """From water and rotation: the moment about the chord in kNm, and the pull along the radius in kN."""
        middle, aft, outward = self._section(relative_radius)
        loads = self.from_water(relative_radius), self._from_rotation(relative_radius, density_kg_m3)
        points, forces = (np.concatenate(parts) for parts in zip(*loads, strict=True))
        return float(np.cross(points - middle, forces).sum(axis=0) @ aft), float(forces.sum(axis=0) @ outward)

    def bending_from_water(self, relative_radius: float) -> tuple[float, float]:
        """The moments in kNm that bend the blade towards the section's back and its trailing edge."""
        middle, aft, outward = self._section(relative_radius)
        points, forces = self.from_water(relative_radius)
        moment = np.cross(points - middle, forces).sum(axis=0)
        return float(moment @ aft), float(moment @ np.cross(outward, aft))

    def _section(self, relative_radius: float) -> tuple[Floats, Floats, Floats]:
        """Its middle in m, and the directions along its chord and along the radius."""
        stations = self._turned(np.array(relative_radius))
        height = self.model.geometry.ordinates(relative_radius, 0.5)[1]
        ahead, middle, behind = stations.place([0.49, 0.5, 0.51], height) / 1000
        return middle, unit(behind - ahead), unit(middle * OUTWARD)

    def from_water(self, outside: float = 0) -> tuple[Floats, Floats]:
        """Points in m and the forces on them in kN, outside a relative radius."""
        grid = self.model.grid
        shares = np.clip((grid.radii[1:] - outside) / np.diff(grid.radii), 0, 1)
        forces = self.flow.forces * np.tile(shares, grid.surface.shape[0])[:, None]
        return grid.surface.centres * self._diameter_m, forces * self.thrust_kn / self.flow.kt

    def _from_rotation(self, outside: float, density_kg_m3: float) -> tuple[Floats, Floats]:
        geometry = self.model.geometry
        radii, radial_weights = gauss_points(np.linspace(max(outside, geometry.hub), geometry.tip, 17))
        x, weights = gauss_points(self.model.grid.chord_fractions, 2)
        across, shares = gauss_points([-0.5, 0.5], 2)
        stations = self._turned(radii[:, None, None])
        thickness, mean_line = geometry.ordinates(radii[:, None, None], x[:, None])
        points = stations.place(x[:, None], mean_line + across * thickness).reshape(-1, 3) / 1000
        parts = np.einsum("r,x,s->rxs", radial_weights, weights, shares)
        volumes_m3 = (parts * thickness * stations.chord * geometry.radius).reshape(-1, 1) / 1e9
        return points, density_kg_m3 * volumes_m3 * (
            2 * math.pi * self.speed_rps
        ) ** 2 * points * OUTWARD / 1000

    def _turned(self, radii: Floats) -> Stations:
        return turned_by(self.model.geometry.at(radii), self.model.turn)
