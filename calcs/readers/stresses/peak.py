"""Finding the peak from 0.5R outward in a model whose axes and length unit the file may not name."""

import math
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

import numpy as np

from calcs.errors import InputError
from calcs.readers import units
from calcs.readers.meanings import Meanings
from calcs.readers.text import quoted

Axis = Literal["x", "y", "z"]
AXES: tuple[Axis, ...] = ("x", "y", "z")

# A solver without units is given mm and N, or m and N.
_STRESS_UNIT_OF = {"mm": "MPa", "m": "Pa"}
_INNER = 0.5 - 1e-4  # nodes on the 0.5R line itself, printed to five digits, count


@dataclass(frozen=True)
class StressOptions:
    unit: str | None = None  # of stress, for a file that names none
    axis: str | None = None  # the shaft's
    columns: Meanings = field(default_factory=Meanings, compare=False)

    def __post_init__(self) -> None:
        if self.unit and units.factor(self.unit, "MPa") is None:
            raise InputError.at(
                "stress unit", f"{quoted(self.unit)} is not a unit of stress, such as MPa or Pa."
            )
        if self.axis and self.axis not in AXES:
            raise InputError.at("shaft axis", f"must be x, y or z, not {quoted(self.axis)}")


@dataclass(frozen=True)
class StressExport:
    name: str
    format: str
    peak_mpa: float
    nodes: int
    node: int | None
    relative_radius: float | None
    notes: list[str]
    warnings: list[str]

    @property
    def summary(self) -> str:
        node = "" if self.node is None else f" at node {self.node}"
        radius = "" if self.relative_radius is None else f", {self.relative_radius:.2f}R"
        return f"{self.peak_mpa:.4g} MPa{node}{radius}, of {self.nodes:,} nodes"

    def to_dict(self) -> dict[str, Any]:
        return asdict(self) | {"summary": self.summary}


@dataclass
class _Peak:
    stress: float = -math.inf
    node: int | None = None
    radius: float | None = None

    def take(self, stress: np.ndarray, nodes: np.ndarray | None, radii: np.ndarray | None) -> None:
        at = int(stress.argmax())
        if stress[at] > self.stress:
            self.stress = float(stress[at])
            self.node = None if nodes is None else int(np.clip(nodes[at], 0, 1e15))
            self.radius = None if radii is None else float(radii[at])


def von_mises(components: np.ndarray) -> np.ndarray:
    """From columns of three normal and three shear stresses, of the principal stresses, or of itself."""
    if components.shape[1] == 1:
        return components[:, 0]
    normal, shear = components[:, :3], components[:, 3:]
    return np.sqrt(((normal - np.roll(normal, 1, axis=1)) ** 2).sum(axis=1) / 2 + 3 * (shear**2).sum(axis=1))


class Coordinates:
    """The places of nodes, in a file that lists them apart from the stresses."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._added: list[tuple[np.ndarray, np.ndarray]] = []
        self._numbers, self._points = np.empty(0), np.empty((0, 3))

    def __bool__(self) -> bool:
        return bool(self._added or len(self._numbers))

    def add(self, nodes: np.ndarray, points: np.ndarray) -> None:
        if len(self._numbers):
            raise InputError.at(
                self._name, "The file holds a second mesh. Export one load case in each file."
            )
        self._added.append((nodes.astype(float), points))

    def of(self, nodes: np.ndarray, place: str) -> np.ndarray:
        if self._added:
            numbers, points = (np.concatenate(part) for part in zip(*self._added, strict=True))
            self._added.clear()
            order = numbers.argsort()
            self._numbers, self._points = numbers[order], points[order]
            twice = np.flatnonzero(np.diff(self._numbers) == 0)
            if (self._points[twice] != self._points[twice + 1]).any():
                message = "Two nodes have the same number. Export the coordinates beside the stresses."
                raise InputError.at(self._name, message)
        at = np.searchsorted(self._numbers, nodes).clip(max=len(self._numbers) - 1)
        if not len(self._numbers) or (self._numbers[at] != nodes).any():
            raise InputError.at(place, "A stress belongs to a node that has no coordinates.")
        return self._points[at]


class PeakSearch:
    """Keeps a peak for each way that the model might lie, so the file is read only once."""

    def __init__(self, name: str, radius_mm: float, options: StressOptions, length_unit: str | None) -> None:
        self.name, self.radius_mm, self.options, self.length_unit = name, radius_mm, options, length_unit
        lengths = [length_unit] if length_unit else list(_STRESS_UNIT_OF)
        self.ways = [(axis, unit) for axis in AXES if options.axis in (None, "", axis) for unit in lengths]
        self.peaks = {way: _Peak() for way in self.ways}
        self.spans = dict.fromkeys(self.ways, (math.inf, 0.0))
        self.overall, self.count, self.located = _Peak(), 0, False

    def add(self, stress: np.ndarray, nodes: np.ndarray | None, points: np.ndarray | None) -> None:
        if self.count and self.located != (points is not None):
            message = "Only some of the stresses have coordinates. Export the same columns for all of them."
            raise InputError.at(self.name, message)
        self.count += len(stress)
        self.overall.take(stress, nodes, None)
        if points is None:
            return
        self.located = True
        for axis, unit in self.ways:
            scale = (units.factor(unit, "mm") or 0) / self.radius_mm
            radii = np.hypot(*np.delete(points, AXES.index(axis), axis=1).T) * scale
            low, high = self.spans[axis, unit]
            self.spans[axis, unit] = min(low, float(radii.min())), max(high, float(radii.max()))
            self.peaks[axis, unit].take(np.where(radii >= _INNER, stress, -math.inf), nodes, radii)

    def result(self, format_name: str, stress_unit: str | None) -> StressExport:
        notes: list[str] = []
        warnings: list[str] = []
        peak, length = self.overall, None
        if self.located:
            axis, length = self._way(notes)
            peak = self.peaks[axis, length]
            if (inner := self.spans[axis, length][0]) > 0.55:
                message = f"The nodes reach inward only to {inner:.2f}R. Export the blade from 0.5R outward."
                raise InputError.at(self.name, message)
        else:
            warnings.append(
                "The file has no node coordinates, so the highest stress of all its nodes is used. If the "
                "file includes the root, export the coordinates too. Otherwise, make sure that it covers "
                "the whole blade from 0.5R outward."
            )
        asked = self.options.unit
        if stress_unit and asked and units.factor(asked, stress_unit) != 1:
            raise InputError.at(
                self.name,
                f"The header says {quoted(stress_unit)}, but the unit given with the file is {asked}.",
            )
        unit = stress_unit or asked or _STRESS_UNIT_OF.get(length or "")
        if unit is None:
            raise InputError.at(
                self.name,
                'The file names no unit of stress. Add it to the column\'s heading, like "S.Mises (MPa)", '
                "or give it together with the file (on the command line: --stress-unit).",
            )
        if not stress_unit and not asked:
            notes.append(
                f"No unit of stress is named. The model is in {length}, so its stresses are taken as {unit}."
            )
        megapascals = peak.stress * (units.factor(unit, "MPa") or 0)
        if not 1 <= megapascals <= 5000:
            message = (
                f"The peak stress, {peak.stress:g} {unit}, is not realistic for a blade under ice load. "
                "Check the unit."
            )
            raise InputError.at(self.name, message)
        return StressExport(
            self.name,
            format_name,
            float(f"{megapascals:.9g}"),
            self.count,
            peak.node,
            peak.radius,
            notes,
            warnings,
        )

    def _way(self, notes: list[str]) -> tuple[Axis, str]:
        """The shaft is the axis about which the model just reaches the tip."""
        reach = {way: self.spans[way][1] for way in self.ways}
        fitting = [way for way in self.ways if abs(reach[way] - 1) < 2e-4] or [
            way for way in self.ways if 0.9 <= reach[way] <= 1.02
        ]
        if not fitting:
            nearest = min(self.ways, key=lambda way: abs(math.log(reach[way] or 1e-300)))
            raise InputError.at(
                self.name,
                f"The nodes reach {reach[nearest] * self.radius_mm:.5g} mm from the {nearest[0]} "
                "axis, but the "
                f"propeller's radius is {self.radius_mm:g} mm. Export the blade at full scale, "
                "with the origin on "
                "the shaft's axis.",
            )
        way = max(fitting, key=lambda way: self.peaks[way].stress)
        if self.peaks[way].stress > min(self.peaks[other].stress for other in fitting):
            notes.append(
                f"The shaft could lie along {' or '.join(axis for axis, _ in fitting)}. The {way[0]} axis "
                "is used, because it gives the higher peak stress. Name the shaft's axis to remove this "
                "doubt."
            )
        elif len(fitting) == 1 and not self.options.axis:
            notes.append(
                f"The shaft is taken to lie along {way[0]}, because the model's radius about that axis "
                "matches the propeller's radius."
            )
        return way
