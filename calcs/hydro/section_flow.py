"""Potential flow about a blade section in the plane, by a sheet of linearly varying vorticity.

Points are complex, in chords, with the leading edge at x = 0. An outline runs from the trailing edge along
the face and returns along the back, and is a streamline. Its base, the blunt trailing edge, is open and lets
out water at the speed of the flow beside it (Drela 1989). The stream has unit speed.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from calcs.blade.interpolation import Floats

Points = NDArray[np.complex128]

LEAST_BASE = 1e-4


@dataclass(frozen=True, eq=False)
class SectionFlow:
    """Speeds and fluxes are those at the nodes, and count positive in the nodes' order."""

    nodes: Points

    @classmethod
    def about(cls, x: Floats, thickness: Floats, mean_line: Floats) -> "SectionFlow":
        thickness = thickness + x * max(LEAST_BASE - thickness[-1], 0)
        face, back = x + 1j * (mean_line - thickness / 2), x + 1j * (mean_line + thickness / 2)
        return cls(np.concatenate([face[::-1], back[1:]]))

    @property
    def base(self) -> float:
        return float(abs(self.nodes[-1] - self.nodes[0]))

    @property
    def heading(self) -> complex:
        """The direction in which the flow leaves the trailing edge."""
        face, back = self.nodes[0] - self.nodes[1], self.nodes[-1] - self.nodes[-2]
        return complex(np.exp(0.5j * (np.angle(face) + np.angle(back))))

    @property
    def shock_free_angle(self) -> float:
        """The angle of attack at which the flow parts at the leading edge."""
        along, across = self._in_streams[len(self.nodes) // 2]
        return float(np.arctan(-along / across))

    def speeds(self, angle: float) -> Floats:
        return self._in_streams @ np.array([np.cos(angle), np.sin(angle)])

    def circulation(self, speeds: Floats) -> float:
        on_base = (speeds[0] - speeds[-1]) * self.heading.imag * self.base
        return float((speeds[1:] + speeds[:-1]) @ abs(np.diff(self.nodes)) + on_base) / 2

    def with_wake(self, angle: float, behind: Floats) -> tuple[Floats, Floats]:
        """The speeds on the outline and then at distances `behind` it, and how a boundary layer changes them.

        The change [node, node] is for a unit of the flux that the layer displaces at each node.
        """
        wake = (self.nodes[0] + self.nodes[-1]) / 2 + behind * self.heading
        on_outline = _source_streams(self.nodes, self.nodes)
        start, end = _local(self.nodes, wake)
        on_wake = -_log_integral(-start, -end).imag / (2 * np.pi)
        sources = self._cancelling(np.hstack([on_outline, on_wake]))
        speeds = np.hstack([self._in_streams, sources])
        speeds = np.vstack([speeds, self._along(wake, speeds)])

        fluxes = np.split(np.eye(len(speeds)), [len(self.nodes)])
        strengths = [
            np.diff(flux, axis=0) / abs(np.diff(line))[:, None]
            for flux, line in zip(fluxes, (self.nodes, wake), strict=True)
        ]
        return speeds[:, :2] @ [np.cos(angle), np.sin(angle)], speeds[:, 2:] @ np.vstack(strengths)

    @cached_property
    def _in_streams(self) -> Floats:
        return self._cancelling(np.column_stack([self.nodes.imag, -self.nodes.real]))

    def _cancelling(self, streams: Floats) -> Floats:
        """The speeds [node, cause] of the sheet that evens out these stream functions along the outline."""
        known = np.vstack([-streams, np.zeros(streams.shape[1])])
        return np.asarray(np.linalg.solve(self._matrix, known)[:-1], float)

    @cached_property
    def _matrix(self) -> Floats:
        sheet, base = _sheet_streams(self.nodes, self.nodes), self.nodes[[-1, 0]]
        outflow = self.heading.real * _source_streams(self.nodes, base)
        outflow -= self.heading.imag * _sheet_streams(self.nodes, base).sum(axis=1, keepdims=True)
        sheet[:, [0, -1]] += outflow * [-0.5, 0.5]
        matrix = np.pad(sheet, (0, 1))
        matrix[:-1, -1] = 1  # the outline's own stream function is unknown
        matrix[-1, [0, -2]] = 1  # the Kutta condition
        return matrix

    def _along(self, wake: Points, on_outline: Floats) -> Floats:
        """[node of the wake, cause], where the causes are the two streams and each panel's source."""
        steps = np.diff(wake)
        # The speed is singular at a node, and midway between nodes it is blind to a zigzag in the sources.
        beside = np.concatenate([wake[1:] - steps / 6, wake[1:] + np.append(steps[1:], -steps[-1]) / 6])
        heading = self.heading
        start, end = _local(beside, self.nodes)
        turn, logs = heading * abs(np.diff(self.nodes)) / np.diff(self.nodes), np.log(start / end)
        sheet = _to_nodes(turn * logs, turn * (start * logs / (start - end) - 1)).imag
        start, end = _local(beside, self.nodes[[-1, 0]])
        sheet[:, [0, -1]] += (1j * np.log(start / end)).real * [0.5, -0.5]
        start, end = _local(beside, wake)
        sources = np.hstack([(turn * logs).real, np.log(abs(start / end))]) / (2 * np.pi)
        streams = np.tile([heading.real, heading.imag], (len(beside), 1))
        before, after = np.split(np.hstack([streams, sources]) - sheet @ on_outline / (2 * np.pi), 2)
        return np.vstack([on_outline[-1], (before + after) / 2])


def _sheet_streams(points: Points, nodes: Points) -> Floats:
    """[point, node]: the stream function of each node's vorticity."""
    start, end = _local(points, nodes)
    whole = _log_integral(start, end)
    squares = start * _z_log_z(start) - end * _z_log_z(end) - (start**2 - end**2) / 2
    return _to_nodes(whole, (start * whole - squares / 2) / (start - end)).real / (2 * np.pi)


def _source_streams(points: Points, nodes: Points) -> Floats:
    """[point, panel]. A source's stream function jumps along a line, which is laid outward."""
    start, end = _local(points, nodes)
    return -_log_integral(1j * start, 1j * end).real / (2 * np.pi)


def _local(points: Points, nodes: Points) -> tuple[Points, Points]:
    """[point, panel]: each point as seen along a panel, from its start and from its end."""
    steps = np.diff(nodes)
    turn = abs(steps) / steps
    return (points[:, None] - nodes[:-1]) * turn, (points[:, None] - nodes[1:]) * turn


def _z_log_z(z: Points) -> Points:
    return z * np.log(np.where(z == 0, 1, z))


def _log_integral(start: Points, end: Points) -> Points:
    return _z_log_z(start) - _z_log_z(end) - (start - end)


def _to_nodes(whole: Points, rising: Points) -> Points:
    """Each node's influence, from each panel's at unit strength and at a strength that rises from 0 to 1."""
    return np.pad(whole - rising, ((0, 0), (0, 1))) + np.pad(rising, ((0, 0), (1, 0)))
