"""A block of ice that keeps its place ahead of the propeller: its panels, and the slow water behind it.

Lengths are in diameters. The block's own axes are those of a blade that points at it: x ahead, y against
the rotation and z outward.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from calcs.blade.interpolation import Floats
from calcs.hydro.grid import BladeGrid
from calcs.hydro.panels import Joined, Panels, Surface, turned

# A mixing layer beside still water gains a vorticity thickness of 0.18 per length (Brown and Roshko 1974).
# This is the same rate for the standard deviation of its error function.
SPREADING = 0.18 / np.sqrt(2 * np.pi)
THINNEST_LAYER = 0.02  # that the blade's panels resolve

PANEL = 0.035
MOST_PANELS_BEFORE_DISC = 250
REACH = 0.55  # from the axis; further out, the panels grow
GROWTH = 1.6
COARSE = 4
ROUNDING = 0.05  # the least radius of the milled face


@dataclass(frozen=True)
class Outline:
    """The block as seen along the shaft. `offset` is that of its middle, in the direction of rotation."""

    width: float
    height: float
    angle: float
    distance: float
    offset: float = 0.0

    @property
    def sideways(self) -> tuple[float, float]:
        return -self.offset - self.width / 2, -self.offset + self.width / 2

    @property
    def outward(self) -> tuple[float, float]:
        return self.distance, self.distance + self.height

    def shielded(self, radius: float = 0.35) -> float:
        """The radians of a circle about the shaft that lie behind the block."""
        nearest, furthest = np.arccos(np.minimum(np.array(self.outward) / radius, 1))[::-1]
        first, last = np.arcsin(np.clip(np.array(self.sideways) / radius, -1, 1))
        arcs = (nearest, furthest), (-furthest, -nearest)
        return float(sum(max(min(end, last) - max(start, first), 0) for start, end in arcs))

    def shielding_one_of(self, blades: int) -> "Outline":
        """Moved sideways, if it would shield more of 0.7R than lies between two blades."""

        def excess(offset: float) -> float:
            return replace(self, offset=offset).shielded() - 2 * np.pi / blades

        return replace(self, offset=0.0 if excess(0) <= 0 else brentq(excess, 0, self.width / 2 + 0.5))


@dataclass(frozen=True, eq=False)
class Block:
    """The rear face is as the blades would have milled it, and is then moved ahead by `gap`."""

    outline: Outline
    length: float
    gap: float
    blade: BladeGrid

    @cached_property
    def _rear(self) -> Floats:
        """The rear face's nodes [sideways, outward, axis]."""
        ranges = self.outline.sideways, self.outline.outward
        before_disc = np.prod([np.diff(np.clip(ends, -REACH, REACH)) for ends in ranges])
        size = max(PANEL, np.sqrt(before_disc / MOST_PANELS_BEFORE_DISC))
        y, z = np.meshgrid(*(_graded(*ends, size) for ends in ranges), indexing="ij")
        nodes = np.stack([self._milled(np.hypot(y, z)), y, z], axis=-1)
        # Flat panels cut into the curved face, so the gap is measured on them.
        between = _halved(_halved(nodes))
        radii = np.hypot(between[..., 1], between[..., 2])
        nodes[..., 0] += self.gap - (between[..., 0] - np.interp(radii, *self._path)).min()
        return nodes

    @cached_property
    def _path(self) -> tuple[Floats, Floats]:
        """Radii, and how far ahead the blade reaches at each."""
        return self.blade.radii / 2, self.blade.surface.nodes[..., 0].max(axis=0)

    def _milled(self, radii: Floats) -> Floats:
        hub, tip = self._path[0][[0, -1]]
        along = np.linspace(hub, tip, 200)
        beside = np.minimum(radii, tip + ROUNDING)[..., None] - along
        return (np.interp(along, *self._path) - beside**2 / (2 * ROUNDING)).max(axis=-1)

    @property
    def _front(self) -> float:
        return float(self._rear[..., 0].max() + self.length)

    @property
    def rear_panels(self) -> int:
        """The first of `panels` are those of the rear face."""
        return len(Surface(self._rear).centres)

    @cached_property
    def panels(self) -> Panels:
        rear = self._rear
        shoulder = rear[..., 0].max() + min(2 * PANEL, self.length / 3)
        rim = np.concatenate([rear[:-1, 0], rear[-1, :-1], rear[:0:-1, -1], rear[0, ::-1]])
        collar = (
            rim[:, None] + np.array([0, 0.3, 1])[:, None] * ((shoulder - rim[:, :1]) * [1, 0, 0])[:, None]
        )

        ends = self.outline.sideways, self.outline.outward
        y, z = np.meshgrid(*(np.linspace(*each, COARSE + 1) for each in ends), indexing="ij")
        front = np.stack([np.full_like(y, self._front), y, z], axis=-1)
        edge = np.concatenate([front[:-1, 0], front[-1, :-1], front[:0:-1, -1], front[0, ::-1]])
        sides = np.repeat(edge[:, None], COARSE + 2, axis=1)
        sides[..., 0] = (
            shoulder + (self._front - shoulder) * (1 - np.cos(np.linspace(0, np.pi, COARSE + 2))) / 2
        )
        parts = rear[::-1], collar, sides, front
        return Joined([Surface(turned(nodes, self.outline.angle)) for nodes in parts])

    def shelter(self, points: Floats, drift: Floats) -> Floats:
        """The share of its speed that the water at points behind the block has lost.

        The flow parts from the block's front edges. The layers between it and the still water widen from
        there, and so fill the lee in. The lee leaves the rear face along `drift`, which has an x of −1.
        """
        behind = np.maximum(self._rear[..., 0].min() - points[..., :1], 0)
        x, y, z = np.moveaxis(turned(points - behind * drift * [0, 1, 1], -self.outline.angle), -1, 0)
        spread = np.maximum(SPREADING * (self._front - x), THINNEST_LAYER)
        across, along = (
            ndtr((place - start) / spread) - ndtr((place - end) / spread)
            for place, (start, end) in ((y, self.outline.sideways), (z, self.outline.outward))
        )
        return np.asarray(across * along, float)


def _graded(start: float, end: float, size: float) -> Floats:
    """Nodes that lie `size` apart ahead of the disc, and ever further apart outside it."""
    rate = np.log(GROWTH)
    near = np.clip([start, end], -REACH, REACH)
    beyond = np.array([start, end]) - near
    first, last = near / size + np.sign(beyond) * np.log1p(rate * abs(beyond) / size) / rate
    counted = np.linspace(first, last, max(2, int(np.ceil(last - first))) + 1)
    inside = np.clip(counted, -REACH / size, REACH / size)
    return size * (inside + np.sign(counted) * np.expm1(rate * abs(counted - inside)) / rate)


def _halved(nodes: Floats) -> Floats:
    """With a node midway between each two, both ways."""
    for _ in range(2):
        nodes = np.insert(nodes, range(1, len(nodes)), (nodes[:-1] + nodes[1:]) / 2, axis=0).swapaxes(0, 1)
    return nodes
