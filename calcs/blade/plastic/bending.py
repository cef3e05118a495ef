"""One blade, pressed at 0.8R until its tip has moved a tenth of the diameter."""

from dataclasses import dataclass
from functools import cached_property
from math import ceil
from typing import NamedTuple

import numpy as np

from calcs.blade.fe.elements import FACE_NODES, shape_functions
from calcs.blade.fe.solid import Solid
from calcs.blade.fe.surface import surface_stresses, von_mises
from calcs.blade.geometry import BladeGeometry, GeometryError
from calcs.blade.interpolation import Floats, gauss_points
from calcs.blade.mesh import BladeMesh, blunt_tip, subdivide
from calcs.blade.model import one_thread
from calcs.blade.plastic.body import Body, InsideOut
from calcs.blade.plastic.metal import Metal
from calcs.blade.plastic.path import Path, Point, Start, Watch

# The patch, in relative radii and as a share of the chord.
LOADED_RADIUS, PATCH_SPAN, PATCH_WIDTH = 0.8, 0.1, 0.2
MID_CHORD = 0.5
# As a share of the diameter.
FAILED_AT = 0.1
# The model has no fillet, so the elastic stress this near the clamp, in relative radii, means nothing.
FILLET = 0.05

COLUMNS = (0, 0.03, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1)
LONGEST_ROW = 0.06


class Resolution(NamedTuple):
    """`fineness` multiplies the number of rows and of columns."""

    fineness: float = 1
    layers: int = 3
    steps: int = 20


# Two layers are as accurate, but err low, and a low failure force spares the parts behind the blade.
DEFAULT = Resolution()


class Push(NamedTuple):
    """A backward force acts on the back. `chord` is the patch's middle, from 0 at the leading edge."""

    direction: str
    chord: float = MID_CHORD


@dataclass(frozen=True, eq=False)
class Bending:
    """The curves start at the unloaded blade, and the fields are those at their end.

    `travel_mm` is the patch's mean displacement along the force. The spindle torque is positive if it comes
    from the trailing side. `displacements` are [node, axis], and `plastic_strain` [row, column, level] at
    the Gauss points.
    """

    push: Push
    force_kn: Floats
    tip_mm: Floats
    travel_mm: Floats
    spindle_knm: Floats
    first_yield_kn: float
    first_yield_radius: float
    hinge_radius: float
    displacements: Floats
    plastic_strain: Floats

    @property
    def failure_kn(self) -> float:
        return float(self.force_kn.max())

    @property
    def greatest_strain(self) -> float:
        """Outside the first row of elements, since the strain at a rigid clamp's corners has no limit."""
        return float(self.plastic_strain[2:].max())

    @property
    def greatest_spindle(self) -> tuple[float, float]:
        """The torque of the greatest size, and the force that causes it."""
        step = abs(self.spindle_knm).argmax()
        return float(self.spindle_knm[step]), float(self.force_kn[step])


class PlasticBlade:
    def __init__(self, geometry: BladeGeometry, metal: Metal, resolution: Resolution | None = None) -> None:
        """Raises `GeometryError`."""
        self.geometry, self.metal, self.resolution = geometry, metal, resolution or DEFAULT
        self.mesh = mesh = _mesh(geometry, self.resolution)
        try:
            self.body = Body(mesh.block, mesh.nodes, metal)
        except InsideOut:
            jacobians = Solid(mesh.block, mesh.nodes, metal.elasticity).bricks.jacobians
            row = jacobians.reshape(len(mesh.rows) - 1, -1).min(axis=1).argmin()
            raise GeometryError(
                mesh.radii[2 * row + 1], "the sections change so suddenly that the elements turn inside out"
            ) from None
        column = 2 * abs(mesh.columns - MID_CHORD).argmin()
        self.tip_node = int(mesh.block.numbers[-1, column, self.resolution.layers])
        self.failed_at_mm = FAILED_AT * 2 * geometry.radius

    def __reduce__(self) -> tuple[type["PlasticBlade"], tuple[BladeGeometry, Metal, Resolution]]:
        """A pickle leaves out the mesh and the factorisation, which are large and can be made again."""
        return PlasticBlade, (self.geometry, self.metal, self.resolution)

    @cached_property
    def _start(self) -> Start:
        try:
            return Start(self.body)
        except np.linalg.LinAlgError:
            raise GeometryError(self.geometry.tip, "the blade is too thin to be solved reliably") from None

    def direction(self, push: Push) -> Floats:
        return self.geometry.chord_normal(LOADED_RADIUS) * (-1 if push.direction == "backward" else 1)

    def shares(self, push: Push) -> Floats:
        """Each node's share of a force that is spread evenly over the patch, which may cut through faces."""
        mesh = self.mesh
        rows, along_rows, row_weights = _samples(mesh.rows, LOADED_RADIUS, PATCH_SPAN)
        columns, along_columns, column_weights = _samples(mesh.columns, push.chord, PATCH_WIDTH)
        places = np.stack(np.broadcast_arrays(along_columns, along_rows[:, None]), axis=-1).reshape(-1, 2)
        values, slopes = shape_functions(FACE_NODES, places)
        faces = mesh.block.faces[int(push.direction == "backward")][rows[:, None], columns].reshape(-1, 8)
        tangents = slopes @ self.body.nodes[faces]
        areas = np.linalg.norm(np.cross(tangents[:, 0], tangents[:, 1]), axis=1)
        areas *= np.outer(row_weights, column_weights).ravel()
        return (
            np.bincount(faces.ravel(), (values * areas[:, None]).ravel(), len(self.body.nodes)) / areas.sum()
        )

    def bend(self, push: Push, watch: Watch = lambda reached: None) -> Bending:
        """`watch` is told the share of the way at each step. Raises `NotConverged` or `GeometryError`."""
        body, shares, direction = self.body, self.shares(push), self.direction(push)
        load = np.outer(shares, direction).ravel()[: body.size]
        tip = slice(3 * self.tip_node, 3 * self.tip_node + 3)

        def reached(displacements: Floats) -> float:
            # A force near an edge can fold that edge and leave the tip behind.
            return (
                max(float(np.linalg.norm(displacements[tip])), float(load @ displacements))
                / self.failed_at_mm
            )

        def measured(point: Point) -> tuple[float, ...]:
            moved = body.on_nodes(point.state.displacements)
            arm = np.cross(shares @ (body.nodes + moved), self.geometry.chord_normal(LOADED_RADIUS))[2]
            offset = float(np.linalg.norm(moved[self.tip_node]))
            return point.reached, point.force / 1e3, offset, point.travel, -point.force * arm / 1e6

        with one_thread():
            path = Path(self._start, load)
            points = path.follow(reached, self.resolution.steps, watch)
        curves, end = np.array([*map(measured, points)]), points[-1].state
        # The last step ends a little before or beyond the limit.
        curves[-1] += (curves[-1] - curves[-2]) * (1 - curves[-1, 0]) / (curves[-1, 0] - curves[-2, 0])
        strain, volumes = map(self._on_gauss_lattice, (end.response.hardened, body.volumes))
        hinge = ((strain * volumes).sum(axis=(1, 2)) / volumes.sum(axis=(1, 2))).argmax()
        _, force, offset, travel, torque = curves.T
        return Bending(
            push,
            force,
            offset,
            travel,
            torque,
            *self._first_yield(path.elastic),
            float(gauss_points(self.mesh.rows, 2)[0][hinge]),
            body.on_nodes(end.displacements),
            strain,
        )

    def _on_gauss_lattice(self, values: Floats) -> Floats:
        rows, columns, layers = self.mesh.block.shape
        by_place = values.reshape(2, 2, 2, rows, columns, layers).transpose(3, 1, 4, 2, 5, 0)
        return by_place.reshape(2 * rows, 2 * columns, 2 * layers)

    def _first_yield(self, elastic: Floats) -> tuple[float, float]:
        """The force in kN at which the face or the back first yields in bending, and the relative radius."""
        mesh = self.mesh
        solid = Solid(mesh.block, self.body.nodes, self.metal.elasticity)
        no_pressure = np.zeros((1, 2, *mesh.block.shape[:2]))
        moved = self.body.on_nodes(elastic)[None]
        stress = von_mises(surface_stresses(solid, moved, no_pressure, mesh.rows, mesh.columns))[0]
        worst = mesh.worst(stress)
        return self.metal.stresses_mpa[0] / float(stress[worst]) / 1e3, float(mesh.radii[worst[1]])


def _mesh(geometry: BladeGeometry, resolution: Resolution) -> BladeMesh:
    hub, inner, outer = geometry.hub, LOADED_RADIUS - PATCH_SPAN / 2, LOADED_RADIUS + PATCH_SPAN / 2
    zone, tip = hub + FILLET, blunt_tip(geometry)
    if zone > inner - FILLET:
        raise GeometryError(hub, f"the hub leaves too little blade inside the force at {LOADED_RADIUS}R")
    between = np.linspace(zone, inner, ceil((inner - zone) / LONGEST_ROW) + 1)
    rows = [hub, hub + 0.35 * FILLET, *between, LOADED_RADIUS, outer, outer + 0.55 * (tip - outer), tip]
    columns = subdivide(np.array(COLUMNS), resolution.fineness)
    # The middle of the tip must be a node.
    columns[abs(columns - MID_CHORD).argmin()] = MID_CHORD
    return BladeMesh.on_lines(
        geometry, subdivide(np.array(rows), resolution.fineness), columns, resolution.layers, zone
    )


def _samples(lines: Floats, middle: float, width: float) -> tuple[np.ndarray, Floats, Floats]:
    """Gauss points over a stretch of the mesh lines: their elements, and their places and weights in them."""
    points, weights = gauss_points(sorted(set(lines.clip(middle - width / 2, middle + width / 2))), 3)
    elements = (np.searchsorted(lines, points) - 1).clip(0, len(lines) - 2)
    halves = np.diff(lines)[elements] / 2
    return elements, (points - lines[elements]) / halves - 1, weights / halves
