"""Finding the shaft's axis. A line is accepted only if cylinders about it cut out a propeller's sections."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from calcs.blade.interpolation import Floats
from calcs.cad.cylinders import Cylinders, Frame, wrapped
from calcs.cad.outline import Cut
from calcs.cad.triangles import Mesh
from calcs.cad.turned import TurnedSurfaces

SYMMETRY, TURNED, COORDINATE, STATED = (
    "from the symmetry of the blades",
    "from a turned surface, such as the hub",
    "a coordinate axis, which must be confirmed",
    "as stated",
)
_RADII = (0.6, 0.75, 0.9)
_PITCH_RATIOS, _PITCH_SPREAD, _STOUTEST = (0.15, 3.0), 2.2, 0.35
# Of the tip's radius: how far the blades' edges may lie from symmetry, and what is not worth improving.
_SYMMETRIC, _EXACT = 0.01, 1e-4


@dataclass(frozen=True, eq=False)
class Axis:
    """`cuts` are [radius][blade], at a few radii."""

    frame: Frame
    tip: float
    cuts: list[list[Cut]]
    basis: str

    @property
    def blades(self) -> int:
        return len(self.cuts[0])

    @property
    def right_handed(self) -> bool:
        return self.cuts[1][0].pitch > 0

    @property
    def pitch_spread(self) -> float:
        pitches = np.abs([cut.pitch for row in self.cuts for cut in row])
        return float(pitches.max() / pitches.min())

    @property
    def symmetric(self) -> bool:
        return self.blades > 1 and bool(np.abs(self.asymmetry()).max() < _SYMMETRIC)

    def asymmetry(self) -> Floats:
        """How far each blade's edges lie from where the next blade's would, once turned onto it."""
        misfits = []
        for row in self.cuts:
            for cut, following in zip(row, [*row[1:], row[0]], strict=True):
                turn = following.turn - cut.turn
                shift = turn - wrapped(turn - 2 * np.pi / len(row))
                misfits.append(following.edges - cut.edges - (shift * cut.radius, 0))
        return np.ravel(misfits) / self.tip


def tried(mesh: Mesh, frame: Frame, basis: str) -> Axis | None:
    """None unless the sections about this line are those of a propeller."""
    cylinders = Cylinders(mesh, frame)
    cuts: list[list[Cut]] = []
    for radius in _RADII:
        row = cylinders.sections(radius)
        slender = all(cut.thickness < _STOUTEST * cut.chord for cut in row)
        if not row or not slender or (cuts and len(row) != len(cuts[0])):
            return None
        cuts.append(row)
    axis = Axis(frame, cylinders.tip, cuts, basis)
    ratios = np.array([cut.pitch for row in cuts for cut in row]) / (2 * axis.tip)
    ratios *= np.sign(ratios[0])
    usual = _PITCH_RATIOS[0] < ratios.min() and ratios.max() < _PITCH_RATIOS[1]
    return axis if usual and (basis == STATED or axis.pitch_spread < _PITCH_SPREAD) else None


def find_axis(mesh: Mesh, surfaces: TurnedSurfaces) -> Axis | None:
    """None where the model does not tell it, or tells two."""
    whole = (_made_symmetric(mesh, axis) for axis in _accepted(mesh, _principal_axes(mesh), SYMMETRY))
    if symmetric := [axis for axis in whole if axis.symmetric]:
        return max(symmetric, key=lambda axis: (axis.blades, -axis.pitch_spread))
    coordinates = [Frame.about(np.zeros(3), direction) for direction in np.eye(3)]
    for frames, basis in (
        (surfaces.of_patches, TURNED),
        (surfaces.of_rims(), TURNED),
        (surfaces.of_blends(), TURNED),
        (coordinates, COORDINATE),
    ):
        if found := list(_accepted(mesh, frames, basis)):
            return found[0] if len(found) == 1 else None
    return None


def centre_of(mesh: Mesh) -> Floats:
    return mesh.areas @ mesh.vertices[mesh.faces].mean(axis=1) / mesh.areas.sum()


def _accepted(mesh: Mesh, frames: Iterable[Frame], basis: str) -> Iterator[Axis]:
    seen: list[Frame] = []
    for frame in frames:
        if not any(_same_line(frame, other, mesh.width) for other in seen):
            seen.append(frame)
            if axis := tried(mesh, frame, basis):
                yield axis


def _same_line(frame: Frame, other: Frame, width: float) -> bool:
    apart = np.hypot(*other.local(frame.origin)[:2])
    return bool(np.linalg.norm(np.cross(frame.ahead, other.ahead)) < 0.01 and apart < 0.01 * width)


def _principal_axes(mesh: Mesh) -> Iterator[Frame]:
    """An axis of symmetry is a principal axis of the surface, and of its normals. Either may be vague."""
    centre = centre_of(mesh)
    corners = [mesh.vertices[corner] - centre for corner in mesh.faces.T]
    corners.append(corners[0] + corners[1] + corners[2])
    moments = np.sum([(points.T * mesh.areas) @ points for points in corners], axis=0)
    for tensor in (moments, (mesh.normals.T * mesh.areas) @ mesh.normals):
        for direction in np.linalg.eigh(tensor)[1].T:
            yield Frame.about(centre, direction)


def _made_symmetric(mesh: Mesh, axis: Axis) -> Axis:
    """A keyway or a missing face moves the principal axes. Newton's method goes by the blades alone."""

    def moved(start: Axis, step: Floats) -> Axis | None:
        frame = start.frame
        across = np.array([frame.up, frame.side])
        level = np.mean([cut.axial for cut in start.cuts[0]])
        ahead = frame.ahead + step[2:] @ across
        ahead /= np.linalg.norm(ahead)
        side = np.cross(ahead, frame.up)
        side /= np.linalg.norm(side)
        origin = frame.origin + level * frame.ahead + start.tip * step[:2] @ across
        found = tried(mesh, Frame(origin, ahead, np.cross(side, ahead), side), SYMMETRY)
        return found if found and found.blades == start.blades else None

    def slope(start: Axis, step: Floats) -> Floats | None:
        # The order of the blades changes where one crosses the seam, so each way is tried.
        changes = [
            sign * (near.asymmetry() - start.asymmetry())
            for sign in (1, -1)
            if (near := moved(start, sign * step))
        ]
        return min(changes, key=lambda change: np.abs(change).max(), default=None)

    nudge = 1e-3
    for _ in range(4 if axis.blades > 1 else 0):
        misfit = axis.asymmetry()
        if np.abs(misfit).max() < _EXACT:
            break
        slopes = [slope(axis, nudge * step) for step in np.eye(4)]
        if any(each is None for each in slopes):
            break
        better = moved(axis, -nudge * np.linalg.lstsq(np.array(slopes).T, misfit)[0])
        if better is None or np.linalg.norm(better.asymmetry()) > 0.6 * np.linalg.norm(misfit):
            break
        axis = better
    return axis
