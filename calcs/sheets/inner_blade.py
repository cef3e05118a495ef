"""The blade inside 0.5R, which the rules judge by beam formulas on its cylindrical sections."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from calcs.design.blade import Section
from calcs.sheets.outline import column_at

# Two statements of one dimension agree if they differ by less than this share.
TOLERANCE = 0.03
# The weakest section can lie between two rows of the table.
_STATIONS = 41


@dataclass(frozen=True)
class Cut:
    """A cylindrical section, with the keys of `blade.root`."""

    radius_mm: float
    chord_mm: float
    thickness_mm: float

    def weakness(self, force_radius_mm: float) -> float:
        """In proportion to the bending stress that a force at this radius causes here."""
        return (force_radius_mm - self.radius_mm) / max(self.chord_mm * self.thickness_mm**2, 1e-9)


def drawn_thickness(section: Section) -> float:
    """The thickness by the offsets where they contradict the declared one, since they are the shape."""
    if section.offsets is None:
        return section.thickness_mm
    drawn = float(np.max(np.subtract(section.offsets.back_mm, section.offsets.face_mm)))
    return drawn if abs(section.thickness_mm - drawn) > TOLERANCE * drawn else section.thickness_mm


def thinner_reading(section: Section) -> float:
    return min(section.thickness_mm, drawn_thickness(section))


def thicker_reading(section: Section) -> float:
    return max(section.thickness_mm, drawn_thickness(section))


def cuts_at(
    sections: Sequence[Section],
    relative_radii: Iterable[float],
    tip_mm: float,
    thickness: Callable[[Section], float],
) -> list[Cut]:
    radii, thicknesses = [s.relative_radius for s in sections], list(map(thickness, sections))
    return [
        Cut(at * tip_mm, column_at(sections, "chord_mm", at), float(np.interp(at, radii, thicknesses)))
        for at in relative_radii
    ]


def radii_between(sections: Sequence[Section], inner: float, outer: float) -> list[float]:
    """Relative radii close together, over as much of this span as the table covers."""
    inner, outer = max(inner, sections[0].relative_radius), min(outer, sections[-1].relative_radius)
    if inner > outer:
        return []
    rows = (s.relative_radius for s in sections if inner < s.relative_radius < outer)
    return sorted({*rows, *np.linspace(inner, outer, _STATIONS).tolist()})
