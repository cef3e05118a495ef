"""The axes of a model's turned surfaces: hub, shaft, bore, blade foot, or a blade's end on a cylinder."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import least_squares
from scipy.sparse import coo_array

from calcs.blade.interpolation import Floats
from calcs.cad.cylinders import Frame, groups
from calcs.cad.triangles import Indices, Mesh

# Vertices lie on their surface to within this share of the model's width, however coarse the mesh is.
_ON_SURFACE = 4e-5
_CREASE = np.cos(np.radians(32))
_PATCHES, _SEEDS, _SEED_FACES, _FITTED, _FEWEST = 16, 12, 120, 240, 14
# A surface must turn this far about its axis, in radians, to fix it.
_LEAST_ARC = 0.35


@dataclass(frozen=True, eq=False)
class Turned:
    """A surface whose squared radius is a polynomial of the axial place: cylinder, cone or barrel."""

    frame: Frame
    profile: Floats

    def distances(self, points: Floats) -> Floats:
        local = self.frame.local(points)
        squared = np.polyval(self.profile, local[:, 2])
        return np.hypot(local[:, 0], local[:, 1]) - np.sqrt(np.maximum(squared, 0))


class TurnedSurfaces:
    def __init__(self, mesh: Mesh) -> None:
        self._mesh = mesh
        ends = np.stack([mesh.faces, np.roll(mesh.faces, -1, axis=1)], axis=-1).reshape(-1, 2)
        rising = ends[:, 0] < ends[:, 1]
        ends.sort()
        keys = ends[:, 0] * len(mesh.vertices) + ends[:, 1]
        order = np.argsort(keys)
        shared = np.flatnonzero(np.diff(keys[order]) == 0)
        pairs = np.stack([order[shared], order[shared + 1]], axis=1) // 3
        bend = np.einsum("ij,ij->i", mesh.normals[pairs[:, 0]], mesh.normals[pairs[:, 1]])
        # Neighbours that are wound alike run along their common edge in opposite directions.
        wound_alike = rising[order[shared]] != rising[order[shared + 1]]
        self._smooth = pairs[np.where(wound_alike, bend, -bend) > _CREASE]
        self._open = ends[np.delete(order, np.concatenate([shared, shared + 1]))]

    @cached_property
    def of_patches(self) -> list[Frame]:
        """Kept, since both the shaft's axis and the spindle axis are sought among them."""
        return list(self._patch_axes())

    def _patch_axes(self) -> Iterator[Frame]:
        """Of the largest pieces between creases."""
        mesh = self._mesh
        labels = groups(len(mesh.faces), self._smooth)
        for label in np.argsort(-np.bincount(labels, mesh.areas))[:_PATCHES]:
            if found := self._fitted(np.unique(mesh.faces[labels == label])):
                yield found.frame

    def of_rims(self) -> Iterator[Frame]:
        """Of open borders, such as the root of a blade that has no end face."""
        labels = groups(len(self._mesh.vertices), self._open)[self._open[:, 0]]
        for label in np.argsort(-np.bincount(labels))[:_PATCHES]:
            if found := self._fitted(np.unique(self._open[labels == label]), degrees=(0,)):
                yield found.frame

    def of_blends(self) -> Iterator[Frame]:
        """Of a hub that fillets join smoothly to the blade. It is grown from places spread over the mesh."""
        mesh, count = self._mesh, len(self._mesh.faces)
        links = coo_array((np.ones(len(self._smooth), bool), tuple(self._smooth.T)), shape=(count, count))
        links = (links + links.T).tocsr()
        areas = np.cumsum(mesh.areas)
        for seed in np.searchsorted(areas, (np.arange(_SEEDS) + 0.5) / _SEEDS * areas[-1]):
            faces = np.array([seed])
            while len(faces) < _SEED_FACES and len(more := np.union1d(faces, links[faces].indices)) > len(
                faces
            ):
                faces = more
            if found := self._fitted(np.unique(mesh.faces[faces]), least_arc=0):
                near = np.abs(found.distances(mesh.vertices)) < _ON_SURFACE * mesh.width
                on_it = near[mesh.faces].all(axis=1)
                if mesh.areas[on_it].sum() > 0.05 * areas[-1] and (
                    found := self._fitted(np.unique(mesh.faces[on_it]))
                ):
                    yield found.frame

    def _fitted(
        self, vertices: Indices, degrees: tuple[int, ...] = (0, 2), least_arc: float = _LEAST_ARC
    ) -> Turned | None:
        if len(vertices) < _FEWEST:
            return None
        chosen = np.random.default_rng(0).permutation(vertices)[:_FITTED]
        points, tolerance = self._mesh.vertices[chosen], _ON_SURFACE * self._mesh.width
        if np.linalg.svd(points - points.mean(axis=0), compute_uv=False)[2] < tolerance * len(points) ** 0.5:
            return None
        for degree in degrees:
            found = _best_fit(points, degree)
            local = found.frame.local(points)
            turns = np.sort(np.arctan2(local[:, 1], local[:, 0]))
            arc = 2 * np.pi - np.diff(turns, append=turns[0] + 2 * np.pi).max()
            # Every line through its centre is an axis of a sphere.
            sphere = degree == 2 and abs(found.profile[0] + 1) < 0.15
            if np.abs(found.distances(points)).max() < tolerance and arc >= least_arc and not sphere:
                return found
        return None


def _hemisphere(count: int) -> Floats:
    height, turn = (np.arange(count) + 0.5) / count, np.arange(count) * np.pi * (3 - 5**0.5)
    return np.stack([np.sqrt(1 - height**2) * np.cos(turn), np.sqrt(1 - height**2) * np.sin(turn), height], 1)


def _solved(points: Floats, directions: Floats, degree: int) -> tuple[Floats, Floats]:
    """For each direction the rest is linear: the coefficients (centre, then profile), and the misfits."""
    axial = directions @ points.T
    across = points - axial[..., None] * directions[:, None]
    terms = np.concatenate([2 * across, axial[..., None] ** np.arange(degree, -1, -1)], axis=-1)
    squares = (across**2).sum(axis=-1)[..., None]
    normal = terms.mT @ terms + 1e-13 * np.eye(terms.shape[-1])
    normal[:, :3, :3] += directions[:, :, None] * directions[:, None]
    solution = np.linalg.solve(normal, terms.mT @ squares)
    return solution[..., 0], (terms @ solution - squares)[..., 0]


def _best_fit(points: Floats, degree: int) -> Turned:
    middle, size = points.mean(axis=0), np.ptp(points, axis=0).max()
    scaled, directions = (points - middle) / size, _hemisphere(300)

    def refined(start: Floats) -> tuple[float, Floats]:
        frame = Frame.about(middle, start)

        def tilted(tilt: Floats) -> Floats:
            direction = start + tilt[0] * frame.up + tilt[1] * frame.side
            return direction / np.linalg.norm(direction)

        fit = least_squares(
            lambda tilt: _solved(scaled, tilted(tilt)[None], degree)[1][0], [0, 0], method="lm", max_nfev=40
        )
        return fit.cost, tilted(fit.x)

    ranked = directions[np.argsort((_solved(scaled[:60], directions, degree)[1] ** 2).sum(axis=1))]
    starts = [ranked[0]]
    for _ in range(2):
        starts.append(ranked[(np.abs(ranked @ np.transpose(starts)) < 0.9).all(axis=1)][0])
    direction = min(map(refined, starts), key=lambda each: each[0])[1]
    solution = _solved(scaled, direction[None], degree)[0][0]
    centre, profile = solution[:3], solution[3:]
    profile[-1] += centre @ centre
    return Turned(
        Frame.about(middle + size * centre, direction), profile * size ** (2.0 - np.arange(degree, -1, -1))
    )
