"""Potentials induced by flat triangles of unit source or doublet strength, integrated exactly.

With G = 1/(4πr), a source gives ∫G dS and a doublet ∫∂G/∂n dS, which is the solid angle over 4π
(Van Oosterom and Strackee 1983). Triangles are arrays [corner, triangle, axis].
"""

from collections.abc import Iterator

import numpy as np

from calcs.blade.interpolation import Floats

# Point-triangle pairs worked on at once: few enough for the temporaries to stay in the processor's cache.
_BLOCK = 8000
_TINY = 1e-300


def unit(vectors: Floats) -> Floats:
    return vectors / (np.linalg.norm(vectors, axis=-1, keepdims=True) + _TINY)


def dot(first: Floats, second: Floats) -> Floats:
    return np.einsum("...i,...i->...", first, second)


def _planes(normals: Floats, through: Floats) -> Floats:
    """[..., 4, plane]: a point's (x, y, z, 1) times this is its height above each plane."""
    return np.concatenate([normals, -dot(normals, through)[..., None]], axis=-1).swapaxes(-1, -2).copy()


class Triangles:
    def __init__(self, corners: Floats) -> None:
        edges = np.roll(corners, -1, axis=0) - corners
        areas = np.cross(edges[0], edges[1])
        normals = unit(areas)
        self.count = corners.shape[1]
        self._double_areas = np.linalg.norm(areas, axis=-1)
        self._lengths = np.linalg.norm(edges, axis=-1)[:, None]
        self._squared_lengths = self._lengths**2
        self._heights = _planes(normals, corners[0])
        self._insets = _planes(np.cross(normals, unit(edges)), corners)
        ones = np.ones((3, self.count, 1))
        squares = np.concatenate([-2 * corners, dot(corners, corners)[..., None], ones], axis=-1)
        self._squared_distances = squares.swapaxes(-1, -2).copy()

    def doublets(self, points: Floats) -> Floats:
        """[point, triangle]. Just off the side that the normal points to, the potential is ½."""
        found = np.empty((len(points), self.count))
        for rows, block in self._blocks(points):
            found[rows] = self._half_angles(block)[0]
        return found / (2 * np.pi)

    def doublets_and_sources(self, points: Floats, strengths: Floats | None = None) -> tuple[Floats, Floats]:
        """The doublets' potentials, and [point, flow] those of sources of the strengths [triangle, flow].

        Without strengths, each triangle's unit source is a flow of its own.
        """
        doublets = np.empty((len(points), self.count))
        sources = np.empty((len(points), self.count if strengths is None else strengths.shape[1]))
        for rows, block in self._blocks(points):
            half_angles, heights, distances = self._half_angles(block)
            ends = distances + distances[[1, 2, 0]]
            along_edges = np.log((ends + self._lengths + _TINY) / (abs(ends - self._lengths) + 1e-14))
            along_edges *= block[:, :4] @ self._insets
            doublets[rows] = half_angles
            each = along_edges.sum(axis=0) - 2 * heights * half_angles
            sources[rows] = each if strengths is None else each @ strengths
        return doublets / (2 * np.pi), sources / (4 * np.pi)

    def _blocks(self, points: Floats) -> Iterator[tuple[slice, Floats]]:
        lifted = np.column_stack([points, np.ones(len(points)), dot(points, points)])
        step = max(1, _BLOCK // self.count)
        for start in range(0, len(points), step):
            yield slice(start, start + step), lifted[start : start + step]

    def _half_angles(self, block: Floats) -> tuple[Floats, Floats, Floats]:
        squares = abs(block @ self._squared_distances)
        distances = np.sqrt(squares)
        (a, b, c), (ab, bc, ca) = distances, self._squared_lengths
        # The rays' scalar products follow from the law of cosines, and the sum then factorises.
        below = (a + b) * (b + c) * (c + a) - (ab * c + bc * a + ca * b)
        heights = block[:, :4] @ self._heights
        return np.arctan2(2 * self._double_areas * heights, below), heights, distances


def solid_angles(rays: Floats) -> Floats:
    """Over 4π, of triangles whose corners [corner, ..., axis] are given from the point of view."""
    a, b, c = unit(rays)
    return -np.arctan2(dot(a, np.cross(b, c)), 1 + dot(a, b) + dot(b, c) + dot(c, a)) / (2 * np.pi)
