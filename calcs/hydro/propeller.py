"""Steady flow through an open propeller in uniform inflow.

Lengths are in diameters, velocities in n·D and pressures in ρn²D². For a given wake the flow is a sum of
the flows due to advance, to rotation and to each wake strip's circulation. These are solved for three pitches
of the wake and interpolated, so that a whole curve costs little more than one point.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from threadpoolctl import threadpool_limits

from calcs.blade.geometry import BladeGeometry
from calcs.blade.interpolation import Floats
from calcs.hydro.grid import USUAL, Resolution, blade_grid, hub_grid, wake_grid
from calcs.hydro.influence import dot
from calcs.hydro.panels import Surface, induced, induced_by_strips
from calcs.hydro.viscosity import LeadingEdge, Scale

AHEAD = np.array([1.0, 0.0, 0.0])


@dataclass(frozen=True, eq=False)
class Flow:
    """The flow at one advance ratio. `pressure` and `forces` are those on one blade's panels."""

    advance: float
    kt: float
    kq: float
    wake_pitch: float
    pressure: Floats
    dynamic_pressure: Floats
    forces: Floats


class PanelModel:
    """Without a `scale` the flow is inviscid. `turn` is added to the sections' pitch angles, in radians."""

    def __init__(
        self,
        geometry: BladeGeometry,
        scale: Scale | None,
        turn: float = 0.0,
        resolution: Resolution | None = None,
    ) -> None:
        self.geometry, self.blades, self.scale, self.turn = geometry, geometry.blades, scale, turn
        with threadpool_limits(limits=1, user_api="blas"):
            self.grid = grid = blade_grid(geometry, resolution or USUAL, turn, scale or False)
        self.pitch_ratio = float(0.7 * np.pi * np.tan(geometry.at(0.7).pitch_angle + turn))
        blade = grid.surface
        self._onsets = _onsets(blade.centres)
        self._leading_edge = LeadingEdge(blade, grid.chord_fractions, grid.chords)

        # From about the wake's pitch at bollard pull to beyond that of no thrust.
        self._wake_pitches = 1 / np.linspace(
            1 / (0.6 * self.pitch_ratio**0.5), 1 / (1.3 * self.pitch_ratio), 3
        )
        # The matrices are too small to gain from threads, and workers side by side would fight over them.
        with threadpool_limits(limits=1, user_api="blas"):
            on_itself = induced(blade, _sources(blade), None, self.blades)
            self._potentials = np.stack([self._solve(pitch, *on_itself) for pitch in self._wake_pitches])
        self._velocities = np.stack([blade.gradient(potentials) for potentials in self._potentials])
        self._velocities[:, :, :2] += blade.tangential(self._onsets)
        self.close_tip(self._velocities.swapaxes(0, 1))

    def close_tip(self, velocities: Floats) -> None:
        """The flow is singular where the last strip closes the tip, so that takes its neighbour's."""
        strips = self.grid.surface.shape[1]
        velocities[strips - 1 :: strips] = velocities[strips - 2 :: strips]

    def _solve(self, wake_pitch: float, blade_on_blade: Floats, blade_known: Floats) -> Floats:
        """[blade's panel, flow]. The hub's panels follow the wake, and so differ with its pitch."""
        blade, sectors = self.grid.surface, self.blades
        wake = wake_grid(self.grid, wake_pitch)
        hub = hub_grid(self.grid, wake, sectors)
        hub_sources = _sources(hub) * [1, 0]  # a body of revolution turns without moving water
        blade_on_hub, hub_known = induced(blade, _sources(blade), hub.centres, sectors)
        hub_on_blade, more_on_blade = induced(hub, hub_sources, blade.centres, sectors)
        hub_on_hub, more_on_hub = induced(hub, hub_sources, None, sectors)
        matrix = np.block([[blade_on_blade, hub_on_blade], [blade_on_hub, hub_on_hub]])
        known = np.concatenate([blade_known + more_on_blade, hub_known + more_on_hub])
        shed = induced_by_strips(wake, np.concatenate([blade.centres, hub.centres]), sectors)
        return np.linalg.solve(matrix, np.hstack([known, -shed]))[: len(blade.centres)]

    def flow(self, advance: float, wake_pitch: float | None = None) -> Flow:
        """The wake takes the pitch that the load gives it, unless one is prescribed."""
        wake_pitch = wake_pitch or self._aligned_wake_pitch(advance)
        weights = self._weights(wake_pitch)
        onset = advance * self._onsets[:, 0] + self._onsets[:, 1]
        dynamic_pressure = dot(onset, onset) / 2
        shares = np.concatenate([[advance, 1], self.circulation(advance, wake_pitch)])
        velocity = np.tensordot(weights, shares @ self._velocities, 1)
        pressure = dynamic_pressure - dot(velocity, velocity) / 2
        potential = weights @ (self._potentials @ shares)
        forces = self.forces(pressure, velocity, dynamic_pressure, potential)
        return Flow(advance, *self.coefficients(forces), wake_pitch, pressure, dynamic_pressure, forces)

    def coefficients(self, forces: Floats) -> tuple[float, float]:
        """K_T and K_Q, if every blade bears these forces."""
        moments = np.cross(self.grid.surface.centres, forces)
        return float(self.blades * forces[:, 0].sum()), float(-self.blades * moments[:, 0].sum())

    def forces(
        self, pressure: Floats, velocity: Floats, dynamic_pressure: Floats, potential: Floats
    ) -> Floats:
        """On each of a blade's panels: its pressure, and what viscosity adds."""
        blade = self.grid.surface
        forces = -pressure[:, None] * blade.vector_areas
        if self.scale is not None:
            chords = np.tile(self.grid.chords, blade.shape[0])
            friction = self.scale.friction(chords, np.sqrt(2 * dynamic_pressure))
            forces += (friction * blade.areas * np.linalg.norm(velocity, axis=-1) / 2)[:, None] * velocity
            forces[self._leading_edge.panels] += self._leading_edge.forces(potential.reshape(blade.shape))
        return forces

    def thrust_both_ways(self, advance: float) -> tuple[float, float]:
        """Inviscid K_T from the pressures, and from the circulation (Kutta and Joukowski)."""
        flow, radii = self.flow(advance), self.grid.strip_radii / 2
        swirl = (flow.wake_pitch - advance) * np.sin(2 * np.arctan2(flow.wake_pitch, 2 * np.pi * radii)) / 2
        lifts = self.circulation(advance, flow.wake_pitch) * (2 * np.pi * radii - swirl)
        from_pressure = -flow.pressure @ self.grid.surface.vector_areas[:, 0]
        return float(self.blades * from_pressure), float(self.blades * lifts @ np.diff(self.grid.radii) / 2)

    def _weights(self, wake_pitch: float) -> Floats:
        """Of the three solutions. A helical sheet induces nearly in proportion to its turns per length."""
        turns = 1 / self._wake_pitches
        return np.asarray(np.polyval(np.polyfit(turns, np.eye(3), 2), 1 / wake_pitch), float)

    def circulation(self, advance: float, wake_pitch: float) -> Floats:
        """By Morino's Kutta condition: each wake strip carries on its trailing edge's jump in potential."""
        strips = len(self.grid.chords)
        jumps = self._potentials[:, -strips:] - self._potentials[:, :strips]
        jumps = np.tensordot(self._weights(wake_pitch), jumps, 1)
        return np.asarray(np.linalg.solve(np.eye(strips) - jumps[:, 2:], jumps[:, :2] @ [advance, 1]), float)

    def _aligned_wake_pitch(self, advance: float) -> float:
        """The pitch of the rigid helicoid (Betz) that carries the blades' own moment of circulation.

        Such a sheet moves aft at w, so that its pitch is J + w, and ZΓ = 4πr·F·w·sin β·cos β with Prandtl's
        tip factor F.
        """
        radii, widths = self.grid.strip_radii / 2, np.diff(self.grid.radii) / 2
        tip = self.grid.radii[-1] / 2

        def excess(pitch: float) -> float:
            angles = np.arctan2(pitch, 2 * np.pi * radii)
            spacing = 2 * tip * np.sin(np.arctan2(pitch, 2 * np.pi * tip)) / self.blades
            tip_factor = 2 / np.pi * np.arccos(np.exp(-(tip - radii) / spacing))
            per_speed = 2 * np.pi * radii * tip_factor * np.sin(2 * angles) / self.blades
            moments = radii * widths
            return float(advance + self.circulation(advance, pitch) @ moments / (per_speed @ moments) - pitch)

        least, most = 0.7 * self._wake_pitches[0], 2 * self._wake_pitches[-1]
        if excess(least) <= 0:
            return least
        return most if excess(most) >= 0 else brentq(excess, least, most, xtol=1e-9)


def _onsets(points: Floats) -> Floats:
    """[point, flow, axis]: what the blade meets at unit advance, and at unit speed of rotation."""
    rotation = -2 * np.pi * np.cross(AHEAD, points)
    return np.stack([np.broadcast_to(-AHEAD, rotation.shape), rotation], axis=1)


def _sources(body: Surface) -> Floats:
    # At the corners' mean, where the normal belongs. Off it, a twisted panel would feel a false incidence.
    return -dot(_onsets(body.corners.mean(axis=0)), body.normals[:, None])
