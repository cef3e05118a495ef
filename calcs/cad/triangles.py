"""A model's file to triangles, through trimesh and Open CASCADE."""

import ctypes
import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calcs.blade.interpolation import Floats
from calcs.cad.formats import FORMAT_NAMES, LARGEST_MODEL_MB, model_format
from calcs.errors import InputError

Indices = NDArray[np.int64]

# How far a triangle may lie from a CAD surface, as a share of the model's width, and turn, in radians.
_DEFLECTION, _TURN = 1.2e-4, 0.4
_FEWEST = 50


@dataclass(frozen=True, eq=False)
class Mesh:
    """`unit` is that of the vertices, where the file states one."""

    vertices: Floats
    faces: Indices
    format: str
    unit: str | None = None

    @cached_property
    def _area_vectors(self) -> Floats:
        first, second, third = (self.vertices[corner] for corner in self.faces.T)
        return np.cross(second - first, third - first) / 2

    @cached_property
    def areas(self) -> Floats:
        return np.linalg.norm(self._area_vectors, axis=1)

    @cached_property
    def normals(self) -> Floats:
        return self._area_vectors / np.maximum(self.areas, 1e-300)[:, None]

    @cached_property
    def width(self) -> float:
        """The middle one of its three extents, which a long shaft does not change."""
        points = self.vertices - self.vertices.mean(axis=0)
        return float(np.median(np.ptp(points @ np.linalg.eigh(points.T @ points)[1], axis=0)))


def read_mesh(data: bytes, filename: str) -> Mesh:
    """Raises `InputError` for a file that holds no surface."""
    if len(data) > LARGEST_MODEL_MB * 2**20:
        raise InputError.at(filename, f"The file is larger than the limit of {LARGEST_MODEL_MB} MB.")
    if (kind := model_format(filename, data)) is None:
        raise InputError.at(filename, f"A 3D model must be in one of the formats {FORMAT_NAMES}.")
    data = data.removeprefix(b"\xef\xbb\xbf")
    try:
        mesh = _tessellated(data, filename, kind) if kind in ("STEP", "IGES") else _faceted(data, kind)
    except (InputError, MemoryError):
        raise
    except Exception:  # The libraries have no error of their own for a damaged file.
        mesh = None
    if mesh is None or len(mesh.faces) < _FEWEST or not mesh.width > 0:
        raise InputError.at(
            filename,
            f"No blade surface could be read from this {kind} file. It is empty, damaged or cut short, or "
            "it holds only points and curves. Export the surfaces or the solid again.",
        )
    return mesh


def _loaded(data: bytes, file_type: str) -> Any:
    import trimesh

    scene = trimesh.load_scene(io.BytesIO(data), file_type=file_type, process=False, skip_materials=True)
    for part in scene.geometry.values():
        part.visual = trimesh.visual.ColorVisuals()
    return scene.to_mesh()


def _mesh(loaded: Any, kind: str, unit: str | None = None) -> Mesh:
    vertices, faces = np.array(loaded.vertices, float), np.array(loaded.faces, np.int64)
    if not (np.abs(vertices) < 1e12).all():
        raise ValueError("a coordinate is no number")
    used, faces = np.unique(faces, return_inverse=True)
    return Mesh(vertices[used], faces.reshape(-1, 3), kind, unit)


def _faceted(data: bytes, kind: str) -> Mesh:
    binary = kind == "STL" and len(data) == 84 + 50 * int.from_bytes(data[80:84], "little")
    if not binary:
        data = _plain_text(data)
    loaded = _loaded(data, kind.lower())
    if np.isfinite(loaded.vertices).all():
        digits = 7 - int(np.log10(np.abs(loaded.vertices).max()))
        loaded.merge_vertices(merge_tex=True, merge_norm=True, digits_vertex=digits)
    return _mesh(loaded, kind)


def _plain_text(data: bytes) -> bytes:
    """In ASCII, with decimal points and the usual line ends. Only names and comments lose anything."""
    if data[:2] in (b"\xff\xfe", b"\xfe\xff"):
        data = data.decode("utf-16").encode()
    table = bytes.maketrans(b",\t" + bytes(range(128, 256)), b". " + b"_" * 128)
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n").translate(table)


def _tessellated(data: bytes, filename: str, kind: str) -> Mesh:
    try:
        import cascadio
    except ImportError as error:
        raise InputError.at(
            filename,
            f"{kind} files need the Python package cascadio, which does not work on this computer ({error}). "
            "Install it, or export the model as a fine STL or OBJ file.",
        ) from None
    if kind == "STEP" and re.search(rb"=\s*DOCUMENT_FILE\s*\(", data):
        raise InputError.at(filename, "This assembly refers to other files. Export it as one single file.")

    def meshed(deflection_mm: float, turn: float) -> Mesh:
        with _silenced():
            binary = cascadio.load(
                data, "step" if kind == "STEP" else "iges", deflection_mm, turn, use_parallel=False
            )
        loaded = _loaded(binary, "glb")
        # Whatever unit the file states, cascadio gives STEP in metres and IGES in millimetres.
        loaded.apply_scale(1000 if kind == "STEP" else 1)
        return _mesh(loaded, kind, "mm")

    return meshed(_DEFLECTION * meshed(1e6, 0.5).width, _TURN)


@contextmanager
def _silenced() -> Iterator[None]:
    """Open CASCADE writes its messages to standard output, where they would spoil any JSON."""
    if sys.stdout:
        sys.stdout.flush()
    kept, nowhere = os.dup(1), os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)
    try:
        yield
    finally:
        with suppress(OSError, TypeError, AttributeError):
            ctypes.CDLL(None).fflush(None)
        os.dup2(kept, 1)
        os.close(kept)
        os.close(nowhere)
