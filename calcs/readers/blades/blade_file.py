"""A blade on its way from a file: what each format hands in, and what comes out."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from calcs.design.blade import MAX_SECTIONS
from calcs.errors import InputError
from calcs.readers.meanings import Meanings

TIP = 0.99  # from here outward, a chord may vanish


@dataclass(frozen=True)
class Wanted:
    """What is known from outside the file: from the design, or from the user."""

    diameter_m: float | None = None
    blades: int | None = None
    hub_diameter_m: float | None = None
    reverse_rake: bool = False
    columns: Meanings = field(default_factory=Meanings, compare=False)

    @property
    def rake_sign(self) -> int:
        """For the file's own column, before the part that skew causes is taken off a total rake."""
        return -1 if self.reverse_rake else 1


@dataclass(frozen=True)
class Understood:
    column: str
    meaning: str
    key: str | None = None  # None for a column that was not used


@dataclass
class Source:
    """A format's reading of a file, in mm at the file's own diameter and in the file's row order."""

    name: str
    format: str
    diameter_mm: float
    columns: dict[str, np.ndarray]
    place: Callable[[int | None, str], str]  # of a row's value for a key; of the column where the row is None
    understood: list[Understood]
    offsets: list[np.ndarray] | None = None  # for each row: x, back and face as three columns
    blades: int | None = None
    hub_diameter_mm: float | None = None
    area_ratio: float | None = None
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class BladeFile:
    name: str
    format: str
    sections: list[dict[str, Any]]  # in the design file's keys, from hub to tip
    diameter_m: float
    file_diameter_m: float
    blades: int | None
    expanded_area_ratio: float | None
    skew_span_deg: float
    columns: list[Understood]
    notes: list[str]
    warnings: list[str]
    places: dict[str, str]  # from a key path below `sections` to the file's cell
    model: dict[str, Any] | None = None  # of a 3D model: its hand, triangles and proposed root

    @property
    def summary(self) -> str:
        parts = [
            "a table" if self.format == "table" else f"{self.format} format",
            f"{len(self.sections)} sections",
            f"diameter {self.diameter_m:g} m",
            f"{self.blades} blades, area ratio {self.expanded_area_ratio:.3f}" if self.blades else "",
            f"skew span {self.skew_span_deg:.1f}°",
        ]
        return ", ".join(filter(None, parts))

    def to_dict(self) -> dict[str, Any]:
        return {key: value for key, value in asdict(self).items() if key != "places"}


def pitch_angle(pitch: np.ndarray, radius: np.ndarray) -> np.ndarray:
    return np.arctan2(pitch, 2 * np.pi * radius)


def skew_from_angle(degrees: np.ndarray, pitch: np.ndarray, radius: np.ndarray) -> np.ndarray:
    return np.radians(degrees) * radius / np.cos(pitch_angle(pitch, radius))


def check_count(count: float, place: str) -> int:
    if count > MAX_SECTIONS:
        raise InputError.at(place, f"There are {count:g} sections; the limit is {MAX_SECTIONS}.")
    if count < 3 or count != int(count):
        raise InputError.at(place, f"A blade needs a whole number of at least 3 sections, not {count:g}.")
    return int(count)
