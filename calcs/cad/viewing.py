"""Measuring a model for a page, which shows its surface even where the measuring has to stop."""

import math
from typing import Any, NamedTuple

import numpy as np

from calcs.cad.measured import Measured
from calcs.cad.settings import ModelSettings
from calcs.errors import InputError

_MOST_TRIANGLES = 16_000


class Viewed(NamedTuple):
    """`surface` has flat lists of `points` and `triangles`, in the model's own coordinates."""

    outcome: Measured | InputError
    surface: dict[str, list[Any]]


def measure_and_view(
    data: bytes, filename: str, settings: ModelSettings, diameter_m: float | None, progress: Any
) -> Viewed:
    """Meant for a child process. The caller need not import what it takes."""
    from calcs.cad.measure import STEPS, measure_mesh
    from calcs.cad.triangles import read_mesh

    progress(0, STEPS, "Reading the surfaces")
    mesh = read_mesh(data, filename)
    surface = _simplified(mesh.vertices, mesh.faces, mesh.width)
    try:
        return Viewed(measure_mesh(mesh, filename, settings, diameter_m, progress), surface)
    except InputError as error:
        return Viewed(error, surface)


def _simplified(vertices: Any, faces: Any, width: float) -> dict[str, list[Any]]:
    """All the vertices within one cell of a grid become one."""
    cell = width / 110
    while True:
        cells = np.floor((vertices - vertices.min(axis=0)) / cell).astype(np.int64)
        _, cell_of = np.unique(cells @ (1, 2**20, 2**40), return_inverse=True)
        corners = np.sort(cell_of[faces])
        kept = np.unique(corners[(np.diff(corners) > 0).all(axis=1)], axis=0)
        if len(kept) <= _MOST_TRIANGLES:
            break
        cell *= 1.1 * math.sqrt(len(kept) / _MOST_TRIANGLES)
    points = (
        np.transpose([np.bincount(cell_of, column) for column in vertices.T]) / np.c_[np.bincount(cell_of)]
    )
    used, triangles = np.unique(kept, return_inverse=True)
    digits = 3 - math.floor(math.log10(width))
    return {
        "points": np.round(points[used], digits).ravel().tolist(),
        "triangles": triangles.ravel().tolist(),
    }
