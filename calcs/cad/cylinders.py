"""Cutting a mesh with cylinders about an axis."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from calcs.blade.interpolation import Floats
from calcs.cad.outline import Cut, measure_outline
from calcs.cad.triangles import Indices, Mesh

# Of the tip's radius. Lines this near belong to one blade, so that a gap between surfaces does no harm.
_LINK = 0.04
_CELL = _LINK / 4


@dataclass(frozen=True, eq=False)
class Frame:
    """Angles run from `up` towards `side`. A left-handed frame makes a left-handed blade right-handed."""

    origin: Floats
    ahead: Floats
    up: Floats
    side: Floats

    @classmethod
    def about(cls, origin: Floats, direction: Floats) -> Self:
        ahead = direction / np.linalg.norm(direction)
        side = np.cross(ahead, np.eye(3)[np.abs(ahead).argmin()])
        side /= np.linalg.norm(side)
        return cls(origin, ahead, np.cross(side, ahead), side)

    def mirrored(self) -> Self:
        return replace(self, side=-self.side)

    def reversed(self) -> Self:
        return replace(self, ahead=-self.ahead, side=-self.side)

    def local(self, points: Floats) -> Floats:
        return (points - self.origin) @ np.array([self.up, self.side, self.ahead]).T

    def point(self, radius: float, turn: Floats | float, axial: Floats | float) -> Floats:
        local = np.stack(np.broadcast_arrays(radius * np.cos(turn), radius * np.sin(turn), axial), axis=-1)
        return self.origin + local @ np.array([self.up, self.side, self.ahead])


def groups(count: int, pairs: Indices) -> Indices:
    """A label for each of `count` things, which is the same for all that the pairs connect."""
    links = coo_array((np.ones(len(pairs), bool), tuple(pairs.T)), shape=(count, count))
    return connected_components(links, directed=False)[1]


def wrapped(angle: float) -> float:
    return (angle + math.pi) % (2 * math.pi) - math.pi


class Cylinders:
    def __init__(self, mesh: Mesh, frame: Frame) -> None:
        self.frame, self._faces = frame, mesh.faces
        self._points = frame.local(mesh.vertices)
        self._radii = np.hypot(self._points[:, 0], self._points[:, 1])
        first, second, third = (self._radii[corner] for corner in mesh.faces.T)
        self._inner = np.minimum(np.minimum(first, second), third)
        self._outer = np.maximum(np.maximum(first, second), third)
        self.tip = float(self._radii.max())

    def sections(self, relative_radius: float) -> list[Cut]:
        """Of all that has a back and a face, in the order of their angles."""
        radius = relative_radius * self.tip
        cuts = (measure_outline(outline, radius) for outline in self.outlines(relative_radius)[0])
        return sorted(filter(None, cuts), key=lambda cut: cut.turn)

    def outlines(self, relative_radius: float) -> tuple[list[Floats], list[tuple[float, float]]]:
        """The unrolled outline of each separate piece, and the axial extent of each that goes all round."""
        radius = relative_radius * self.tip
        segments = self._segments(radius)
        if not len(segments):
            return [], []
        labels = self._pieces(segments)
        outlines, rings = [], []
        for label in np.unique(labels):
            piece = segments[labels == label]
            turns = np.arctan2(piece[..., 1], piece[..., 0])
            ordered = np.sort(turns, axis=None)
            gaps = np.diff(ordered, append=ordered[0] + 2 * np.pi)
            if gaps.max() < math.radians(50):
                rings.append((float(piece[..., 2].min()), float(piece[..., 2].max())))
                continue
            seam = ordered[gaps.argmax()] + gaps.max() / 2
            turns = (turns - seam) % (2 * np.pi) + seam
            turns += wrapped(turns.mean()) - turns.mean()
            outlines.append(np.stack([radius * turns, piece[..., 2]], axis=-1))
        return outlines, rings

    def _segments(self, radius: float) -> Floats:
        faces = self._faces[(self._inner < radius) & (self._outer >= radius)]
        edges = np.stack([faces, np.roll(faces, -1, axis=1)], axis=-1)
        outside = self._radii[edges] >= radius
        crossing = outside[..., 0] != outside[..., 1]
        edges = np.where(outside[crossing][:, :1], edges[crossing][:, ::-1], edges[crossing])
        start = self._points[edges[:, 0]]
        step = self._points[edges[:, 1]] - start
        a, b = (step[:, :2] ** 2).sum(axis=1), (start[:, :2] * step[:, :2]).sum(axis=1)
        c = (start[:, :2] ** 2).sum(axis=1) - radius**2
        share = (np.sqrt(np.maximum(b * b - a * c, 0)) - b) / a
        return (start + share[:, None] * step).reshape(-1, 2, 3)

    def _pieces(self, segments: Floats) -> Indices:
        cell, steps = _CELL * self.tip, segments[:, 1] - segments[:, 0]
        counts = np.minimum(np.linalg.norm(steps, axis=1) / cell, 400).astype(int) + 2
        firsts = np.cumsum(counts) - counts
        owner = np.repeat(np.arange(len(segments)), counts)
        share = (np.arange(len(owner)) - firsts[owner]) / (counts[owner] - 1)
        cells = np.round((segments[owner, 0] + share[:, None] * steps[owner]) / cell)
        _, kept, cell_of = np.unique(cells @ (1, 2**9, 2**18), return_index=True, return_inverse=True)
        pairs = KDTree(cells[kept]).query_pairs(_LINK / _CELL, output_type="ndarray")
        return groups(len(kept), pairs)[cell_of[firsts]]
