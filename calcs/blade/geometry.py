"""The blade's surface, from its section table.

Lengths are in mm. Axes: x ahead along the shaft, y to port, z up the spindle axis. The propeller is
right-handed, so it turns about +x and its leading edge lies towards −y.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from calcs.blade.interpolation import Floats, gauss_points, monotone_cubic
from calcs.blade.profiles import Shape, named_profile, natural_camber
from calcs.design import Design
from calcs.design.blade import Profile, Section

FACE, BACK = -1.0, 1.0

# A table may start a little outside the hub, or end a little short of the tip.
WIDEST_HUB_GAP = 0.1
LEAST_TIP = 0.95


class GeometryError(ValueError):
    """The sections describe no solid, or none that can be meshed."""

    def __init__(self, relative_radius: float, reason: str) -> None:
        super().__init__(relative_radius, reason)
        self.relative_radius, self.reason = float(relative_radius), reason

    def __str__(self) -> str:
        return f"at {self.relative_radius:.3g}R {self.reason}"


@dataclass(frozen=True, eq=False)
class Stations:
    """The section table at some radii. `pitch_angle` is in radians."""

    radius: Floats
    chord: Floats
    thickness: Floats
    pitch: Floats
    skew: Floats
    rake: Floats
    camber: Floats

    @property
    def pitch_angle(self) -> Floats:
        return np.arctan2(self.pitch, 2 * np.pi * self.radius)

    def place(self, x: ArrayLike, ordinate: ArrayLike) -> Floats:
        """Points [..., axis] at a fraction of the chord and a height above it, towards the back."""
        along = self.skew + (np.asarray(x) - 0.5) * self.chord
        angle = self.pitch_angle
        sin, cos = np.sin(angle), np.cos(angle)
        axial = ordinate * cos - along * sin - self.rake
        lag = (along * cos + ordinate * sin) / self.radius
        return np.stack([axial, self.radius * np.sin(lag), self.radius * np.cos(lag)], axis=-1)


@dataclass(frozen=True)
class BladeGeometry:
    """One blade. Equal geometries hash alike, so a geometry can key a cache.

    Methods take relative radii r/R and fractions x of the chord from the leading edge, as arrays that
    broadcast together. The first and the last section continue unchanged to the hub and the tip.
    """

    sections: tuple[Section, ...]
    profile: Profile | str | None
    radius: float
    hub: float
    blades: int

    @classmethod
    def of(cls, design: Design) -> "BladeGeometry":
        """Raises `GeometryError` where the design gives no whole blade."""
        propeller, blade = design.propeller, design.blade
        return cls.from_sections(
            blade.sections or (),
            blade.profile,
            diameter_m=propeller.diameter_m,
            hub_diameter_m=propeller.hub_diameter_m,
            blades=propeller.blades,
        )

    @classmethod
    def from_sections(
        cls,
        sections: Sequence[Section],
        profile: Profile | str | None,
        *,
        diameter_m: float,
        blades: int,
        hub_diameter_m: float | None = None,
    ) -> "BladeGeometry":
        """Without a hub diameter the blade starts at its first section."""
        if len(sections) < 2:
            raise GeometryError((hub_diameter_m or 0) / diameter_m, "there are no sections")
        hub = hub_diameter_m / diameter_m if hub_diameter_m else sections[0].relative_radius
        geometry = cls(tuple(sections), profile, 500 * diameter_m, hub, blades)
        for error in geometry._errors():
            raise error
        return geometry

    def _errors(self) -> Iterator[GeometryError]:
        first, last = self.sections[0].relative_radius, self.sections[-1].relative_radius
        if first > self.hub + WIDEST_HUB_GAP + 1e-9:
            yield GeometryError(
                first, f"the sections start too far from the hub, which is at {self.hub:.3g}R"
            )
        if last < LEAST_TIP or last <= self.hub:
            yield GeometryError(last, "the sections end without reaching the tip")
        for section in self.sections:
            if self.profile is None and section.offsets is None and section.chord_mm > 0:
                yield GeometryError(
                    section.relative_radius, "the section has no shape: give blade.profile or its offsets"
                )

    @cached_property
    def radii(self) -> Floats:
        """The sections' own relative radii."""
        return np.array([section.relative_radius for section in self.sections], float)

    @property
    def tip(self) -> float:
        return 1.0 if self.sections[-1].chord_mm > 0 else self.sections[-1].relative_radius

    def at(self, relative_radius: ArrayLike) -> Stations:
        columns = np.moveaxis(monotone_cubic(self.radii, self._table, relative_radius), -1, 0)
        return Stations(np.asarray(relative_radius, float) * self.radius, *columns)

    def ordinates(self, relative_radius: ArrayLike, x: ArrayLike) -> tuple[Floats, Floats]:
        """The local thickness, and the mean line's height above the chord towards the back."""
        radii, radius_index = np.unique(relative_radius, return_inverse=True)
        places, place_index = np.unique(x, return_inverse=True)
        # Sections mostly share a profile, which is then interpolated once.
        unit = {shape: shape.at(places) for shape in {shape for shape, _ in self._shapes}}
        on_sections = np.stack([unit[shape] * scale for shape, scale in self._shapes])
        grid = monotone_cubic(self.radii, on_sections, radii)
        found = grid[radius_index.reshape(np.shape(relative_radius)), place_index.reshape(np.shape(x))]
        return found[..., 0], found[..., 1]

    def points(self, relative_radius: ArrayLike, x: ArrayLike, side: ArrayLike = 0.0) -> Floats:
        """Points [..., axis]; `side` runs from FACE (−1) through the mean surface to BACK (1)."""
        thickness, mean_line = self.ordinates(relative_radius, x)
        return self.at(relative_radius).place(x, mean_line + np.asarray(side) * thickness / 2)

    def chord_normal(self, relative_radius: float = 0.7) -> Floats:
        """The unit normal to a section's chord where its helix meets the spindle axis, towards the back."""
        angle = self.at(relative_radius).pitch_angle
        return np.array([np.cos(angle), np.sin(angle), 0.0])

    @cached_property
    def area_ratio(self) -> float:
        """The expanded area of all blades outside the hub, over the disc's."""
        radii, weights = self._span_rule()
        return float(self.blades * (self.at(radii).chord @ weights) / (np.pi * self.radius))

    @property
    def skew_span_deg(self) -> float:
        """The angle between the mid-chord line's extremes, seen along the shaft."""
        stations = self.at(np.linspace(self.hub, self.tip, 201))
        return float(np.degrees(np.ptp(stations.skew * np.cos(stations.pitch_angle) / stations.radius)))

    @property
    def volume_mm3(self) -> float:
        """Of one blade outside the hub, without fillet or foot."""
        return self._solid[0]

    def mass_kg(self, density_kg_m3: float) -> float:
        return self.volume_mm3 * density_kg_m3 * 1e-9

    @property
    def centre_of_gravity(self) -> Floats:
        return self._solid[1]

    @property
    def gravity_radius_mm(self) -> float:
        return float(np.hypot(*self.centre_of_gravity[1:]))

    @cached_property
    def _solid(self) -> tuple[float, Floats]:
        radii, radial_weights = self._span_rule()
        x, weights = gauss_points((1 - np.cos(np.linspace(0, np.pi, 17))) / 2, 3)
        stations = self.at(radii[:, None])
        thickness, mean_line = self.ordinates(radii[:, None], x)
        volumes = thickness * stations.chord * weights * radial_weights[:, None] * self.radius
        volume = float(volumes.sum())
        if volume <= 0:
            raise GeometryError(self.hub, "the blade has no thickness")
        return volume, np.einsum("rx,rxi->i", volumes, stations.place(x, mean_line)) / volume

    def _span_rule(self) -> tuple[Floats, Floats]:
        return gauss_points([self.hub, *self.radii[self.radii > self.hub], self.tip], 4)

    @cached_property
    def _table(self) -> Floats:
        return np.array(
            [
                (s.chord_mm, s.thickness_mm, s.pitch_mm, s.skew_mm, s.rake_mm, self._camber(s))
                for s in self.sections
            ],
            float,
        )

    def _camber(self, section: Section) -> float:
        if section.camber_mm is not None:
            return section.camber_mm
        return natural_camber(self.profile if isinstance(self.profile, str) else None, section.thickness_mm)

    @cached_property
    def _shapes(self) -> list[tuple[Shape, tuple[float, float]]]:
        """Each section's shape, and the factors that bring its thickness and mean line to mm."""
        profile = self.profile
        # Only a tip of no chord can be without a shape.
        shared = Shape.of([0, 1], [0, 0], [0, 0])
        if isinstance(profile, Profile):
            shared = Shape.of(profile.x, profile.thickness, profile.camber)
        shapes = []
        for section in self.sections:
            if offsets := section.offsets:
                shapes.append((Shape.from_offsets(offsets.x, offsets.back_mm, offsets.face_mm), (1.0, 1.0)))
            else:
                shape = (
                    named_profile(profile, section.relative_radius) if isinstance(profile, str) else shared
                )
                shapes.append((shape, (section.thickness_mm, self._camber(section))))
        return shapes
