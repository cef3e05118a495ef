"""A structured mesh of the blade: rows on cylinders, columns at fixed fractions of the chord."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import ceil

import numpy as np

from calcs.blade.fe.block import Block, block_of
from calcs.blade.fe.surface import lattice
from calcs.blade.geometry import LEAST_TIP, BladeGeometry, GeometryError
from calcs.blade.interpolation import Floats, monotone_cubic
from calcs.blade.load_case import LoadCase

ROOT_ZONE = 0.5

# The coarsest mesh, which a finer one subdivides. It has a line on every edge of a load patch.
COLUMNS = (0, 0.07, 0.2, 0.35, 0.5, 0.65, 0.8, 0.905, 0.973, 1)
ROWS = (0.55, 0.6, 0.65, 0.7, 0.8, 0.9)
LONGEST_ROW = 0.15
SHORTEST_ROW = 0.01

# Bricks need some thickness and some chord. A sharp edge keeps this share of its section's thickness, and
# a pointed tip is cut where its chord or thickness falls to this share of that at 0.7R.
BLUNTNESS = 0.02


@dataclass(frozen=True, eq=False)
class BladeMesh:
    """`rows` and `columns` are the mesh lines; `grid` is every lattice point [row, column, level, axis].

    Stresses are judged from the relative radius `zone` outward.
    """

    rows: Floats
    columns: Floats
    grid: Floats
    zone: float

    @classmethod
    def of(
        cls, geometry: BladeGeometry, zone: float = ROOT_ZONE, fineness: int = 2, layers: int = 2
    ) -> "BladeMesh":
        coarse_rows, zone = _coarse_rows(geometry.hub, zone, blunt_tip(geometry))
        rows, columns = subdivide(coarse_rows, fineness), subdivide(np.array(COLUMNS), fineness)
        return cls.on_lines(geometry, rows, columns, layers, zone)

    @classmethod
    def on_lines(
        cls, geometry: BladeGeometry, rows: Floats, columns: Floats, layers: int, zone: float
    ) -> "BladeMesh":
        radii, x = lattice(rows)[:, None, None], lattice(columns)[:, None]
        thickness, mean_line = geometry.ordinates(radii, x)
        thickness = np.maximum(thickness, BLUNTNESS * thickness.max(axis=1, keepdims=True))
        heights = mean_line + thickness * np.linspace(-0.5, 0.5, 2 * layers + 1)
        return cls(rows, columns, geometry.at(radii).place(x, heights), zone)

    @property
    def block(self) -> Block:
        return block_of(len(self.rows) - 1, len(self.columns) - 1, self.grid.shape[2] // 2)

    @property
    def nodes(self) -> Floats:
        return self.grid[tuple(self.block.places.T)]

    @cached_property
    def radii(self) -> Floats:
        return lattice(self.rows)

    @cached_property
    def x(self) -> Floats:
        return lattice(self.columns)

    @property
    def surface(self) -> Floats:
        """Points [side, row, column, axis] on the face and the back."""
        return np.stack([self.grid[:, :, 0], self.grid[:, :, -1]])

    @property
    def triangles(self) -> np.ndarray:
        """The closed surface, as flat indices into `surface`, with the normals outward."""
        shape = (2, *self.grid.shape[:2])
        numbers, found = np.arange(np.prod(shape)).reshape(shape), []
        for axis in range(3):
            # Sides, rows and columns make a left-handed set.
            low, high = np.moveaxis(numbers, [axis, (axis + 1) % 3, (axis + 2) % 3], [0, 1, 2])[[0, -1]]
            for sheet in (low, high.T):
                a, b, c, d = sheet[:-1, :-1], sheet[1:, :-1], sheet[1:, 1:], sheet[:-1, 1:]
                found += [np.stack(corners, axis=-1).reshape(-1, 3) for corners in ((a, b, c), (a, c, d))]
        return np.concatenate(found)

    @cached_property
    def judged(self) -> np.ndarray:
        """Whether each lattice row lies outside the root zone."""
        return self.radii >= self.zone - 1e-9

    def worst(self, field: Floats) -> tuple[int, int, int]:
        """Side, row and column of a surface field's greatest value outside the root zone."""
        flat = np.where(self.judged[:, None], field, -np.inf).argmax()
        side, row, column = map(int, np.unravel_index(flat, field.shape))
        return side, row, column

    def covered_by(self, case: LoadCase) -> Floats:
        """1 on the element faces [side, row, column] of a load patch, else 0."""
        radii, x = self.radii[1::2, None], self.x[1::2]
        faces = np.zeros((2, len(radii), len(x)))
        faces[int(case.side == "back")] = (
            (radii > case.inner_radius) & (x > case.chord_from) & (x < case.chord_to)
        )
        return faces


def _coarse_rows(hub: float, zone: float, tip: float) -> tuple[Floats, float]:
    """The lines, and the one on which the judged zone starts. That moves inward to avoid a sliver."""
    lines = [hub, *(line for line in ROWS if line > hub + SHORTEST_ROW)]
    zone = max(zone, hub)
    for line in reversed(lines):
        if abs(zone - line) < SHORTEST_ROW - 1e-9:
            zone = line if zone >= line else max(line - SHORTEST_ROW, hub)
    rows = [hub]
    for inner, outer in pairwise(sorted({*lines, zone})):
        # The clamp disturbs the stresses over about one thickness, so it gets rows of its own.
        least = 2 if inner == hub and outer - inner > 4 * SHORTEST_ROW else 1
        rows += np.linspace(inner, outer, max(least, ceil((outer - inner) / LONGEST_ROW)) + 1)[1:].tolist()
    return np.array([*rows, rows[-1] + 0.6 * (tip - rows[-1]), tip]), zone


def subdivide(lines: Floats, parts: float) -> Floats:
    """Grades the spacing smoothly. A whole number of parts keeps every line."""
    spans = len(lines) - 1
    count = round(spans * parts)
    return monotone_cubic(np.arange(len(lines)), lines, np.arange(count + 1) * spans / count)


def blunt_tip(geometry: BladeGeometry) -> float:
    """The relative radius at which a mesh ends. Raises `GeometryError` for sections that make no solid."""
    _require_solid_sections(geometry)
    radii = np.sort(np.append(np.linspace(0.9, geometry.tip, 201), geometry.radii[geometry.radii > 0.9]))
    stations, reference = geometry.at(radii), geometry.at(0.7)
    thickness = geometry.ordinates(np.append(radii, 0.7), 0.5)[0]
    solid = (stations.chord >= BLUNTNESS * reference.chord) & (thickness[:-1] >= BLUNTNESS * thickness[-1])
    if solid.all():
        return geometry.tip
    end = int(solid.argmin())
    if solid[end:].any():
        raise GeometryError(
            radii[end], "the section is almost zero in size, but the blade grows again further out"
        )
    if radii[end] <= LEAST_TIP:
        raise GeometryError(radii[end], "the chord or the thickness becomes almost zero before the tip")
    return float(radii[end - 1])


def _require_solid_sections(geometry: BladeGeometry) -> None:
    radii = np.append(geometry.hub, geometry.radii[(geometry.radii > geometry.hub) & (geometry.radii < 0.99)])
    x = np.linspace(0.05, 0.9, 171)
    thickness = geometry.ordinates(radii[:, None], x)[0]
    for row, column in np.argwhere(thickness <= BLUNTNESS * thickness.max(axis=1, keepdims=True)):
        raise GeometryError(
            radii[row], f"the face and the back meet inside the section, at {x[column]:.2f} of its chord"
        )
