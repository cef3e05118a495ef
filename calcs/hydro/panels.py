"""Surfaces of four-cornered panels, and the potential flow about them (Morino and Kuo 1974).

The unknown is the perturbation potential on each panel, which is its doublet strength. The sources
cancel the onset flow through the surface, and Green's identity must give no potential just inside it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calcs.blade.interpolation import Floats
from calcs.hydro.influence import Triangles, dot, solid_angles, unit


class Panels:
    """`corners` [corner, panel, axis] run anticlockwise as seen from the water."""

    @cached_property
    def corners(self) -> Floats:
        raise NotImplementedError

    @cached_property
    def centres(self) -> Floats:
        raise NotImplementedError

    @cached_property
    def vector_areas(self) -> Floats:
        first, second, third, fourth = self.corners
        return np.cross(third - first, fourth - second) / 2

    @cached_property
    def areas(self) -> Floats:
        return np.linalg.norm(self.vector_areas, axis=-1)

    @cached_property
    def normals(self) -> Floats:
        return unit(self.vector_areas)


class Joined(Panels):
    """The panels of several surfaces, one surface after another."""

    def __init__(self, parts: Sequence[Panels]) -> None:
        self.corners = np.concatenate([part.corners for part in parts], axis=1)
        self.centres = np.concatenate([part.centres for part in parts])


@dataclass(frozen=True, eq=False)
class Surface(Panels):
    """Panels between `nodes` [i, j, axis]. The direction of i crossed with that of j points into the water.

    A panel's control point, its centre, lies at the fractions `along` [i] and `across` [j] of its sides.
    """

    nodes: Floats
    across: Floats | float = 0.5
    along: Floats | float = 0.5

    @property
    def shape(self) -> tuple[int, int]:
        return self.nodes.shape[0] - 1, self.nodes.shape[1] - 1

    @cached_property
    def corners(self) -> Floats:
        nodes = self.nodes
        return np.stack([nodes[:-1, :-1], nodes[1:, :-1], nodes[1:, 1:], nodes[:-1, 1:]]).reshape(4, -1, 3)

    @cached_property
    def centres(self) -> Floats:
        middles = self.nodes[:-1] + np.reshape(self.along, (-1, 1, 1)) * np.diff(self.nodes, axis=0)
        return (middles[:, :-1] + np.reshape(self.across, (-1, 1)) * np.diff(middles, axis=1)).reshape(-1, 3)

    def gradient(self, values: Floats) -> Floats:
        """[panel, column, axis], along the surface, of values [panel, column] at the centres."""
        tangents = np.gradient(self.centres.reshape(*self.shape, 3), axis=(0, 1), edge_order=2)
        rates = np.gradient(values.reshape(*self.shape, -1), axis=(0, 1), edge_order=2)
        frames = np.stack([*(tangent.reshape(-1, 3) for tangent in tangents), self.normals], axis=-1)
        duals = np.linalg.inv(frames)[:, :2]
        return np.einsum("dpc,pdi->pci", np.reshape(rates, (2, len(duals), -1)), duals)

    def tangential(self, vectors: Floats) -> Floats:
        """Vectors [panel, column, axis] without their part through the surface."""
        normals = self.normals[:, None]
        return vectors - dot(vectors, normals)[..., None] * normals


def turned(points: Floats, angle: float) -> Floats:
    """About the x axis."""
    cos, sin = np.cos(angle), np.sin(angle)
    return points @ np.array([[1, 0, 0], [0, cos, sin], [0, -sin, cos]])


def halves(corners: Floats) -> Triangles:
    return Triangles(np.concatenate([corners[[0, 1, 2]], corners[[0, 2, 3]]], axis=1))


def _fans(corners: Floats, apexes: Floats) -> Floats:
    fans = np.stack([corners, np.roll(corners, -1, axis=0), np.broadcast_to(apexes, corners.shape)])
    return fans.reshape(3, -1, 3)


def _by_panel(by_triangle: Floats, panels: int) -> Floats:
    return by_triangle.reshape(len(by_triangle), -1, panels).sum(axis=1)


def seen_from(
    triangles: Triangles, panels: int, sources: Floats | None, points: Floats
) -> tuple[Floats, Floats]:
    """The potentials of unit doublets [point, panel] and of `sources`, on panels cut into triangles."""
    strengths = None if sources is None else np.tile(sources, (triangles.count // panels, 1))
    doublets, known = triangles.doublets_and_sources(points, strengths)
    return _by_panel(doublets, panels), _by_panel(known, panels) if sources is None else known


def induced_by_sector(
    body: Panels, sources: Floats | None, points: Floats | None, sectors: int
) -> Iterator[tuple[Floats, Floats]]:
    """As `induced`, for the body and then for each copy of it, in the direction of rotation.

    Without `sources`, each panel's unit source is a flow of its own.
    """
    corners, centres = body.corners, body.centres
    count, targets = len(centres), centres if points is None else points

    # A twisted panel is four triangles about its centre. Two would miss the centre, and on a thin edge
    # could leave the opposite panel's centre on their wrong side.
    matrix, known = seen_from(Triangles(_fans(corners, centres)), count, sources, targets)
    if points is None:
        # From just inside, a panel fills the same solid angle as any tent pitched outside on its edges.
        tents = solid_angles(_fans(corners - centres, body.normals * np.sqrt(body.areas)[:, None]))
        np.fill_diagonal(matrix, tents.reshape(4, count).sum(axis=0))
    yield matrix, known

    distant = halves(corners)
    for sector in range(1, sectors):
        yield seen_from(distant, count, sources, turned(targets, -2 * np.pi * sector / sectors))


def induced(body: Panels, sources: Floats, points: Floats | None, sectors: int = 1) -> tuple[Floats, Floats]:
    """The body's part of the matrix and of the right-hand sides, given ∂φ/∂n as `sources` [panel, flow].

    There is a row for each point, or without `points` for each of the body's own centres. The body repeats
    `sectors` times about the x axis, with the same flow in each sector.
    """
    (matrix, known), *others = induced_by_sector(body, sources, points, sectors)
    for doublets, more in others:
        matrix += doublets
        known += more
    return matrix, known


def induced_by_sheet(sheet: Surface, points: Floats, sectors: int = 1) -> Iterator[Floats]:
    """[point, i, j]: the potential of each panel of a doublet sheet of unit strength, sector by sector."""
    triangles = halves(sheet.corners)
    for sector in range(sectors):
        doublets = triangles.doublets(turned(points, -2 * np.pi * sector / sectors))
        yield _by_panel(doublets, len(sheet.centres)).reshape(-1, *sheet.shape)


def induced_by_strips(sheet: Surface, points: Floats, sectors: int) -> Floats:
    """[point, strip]: the potential of each strip j of a doublet sheet of unit strength, in all sectors."""
    return np.sum([rows.sum(axis=1) for rows in induced_by_sheet(sheet, points, sectors)], axis=0)


def flow_about(body: Surface, onset: Floats, sectors: int = 1) -> tuple[Floats, Floats]:
    """The perturbation potential and the velocity on each panel of a closed body without lift."""
    onsets = np.broadcast_to(onset, body.centres.shape)[:, None]
    matrix, known = induced(body, -dot(onsets, body.normals[:, None]), None, sectors)
    potential = np.asarray(np.linalg.solve(matrix, known), float)
    return potential[:, 0], (body.tangential(onsets) + body.gradient(potential))[:, 0]
