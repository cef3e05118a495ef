"""The least thickness of the blade's edges and tip."""

from dataclasses import asdict, dataclass

import numpy as np

from calcs.blade.profiles import named_profile
from calcs.design.blade import Blade, Section
from calcs.sheets.outline import NEAR_TIP, SECTIONS, column_at, keys_at, sections_over
from calcs.study import Study
from calcs.working.formula import evaluate
from calcs.working.quantity import Quantity, Table
from calcs.working.sources import Coefficient

_DISTANCE = "min(0.025 * c, 45)"
_LEAST_THICKNESS = "x * S_edge * S_ice * sqrt(48 / σ_ref2)"
_EDGE_FACTORS = {"leading edge": 3.5, "trailing edge": 2.5, "tip": 5.0}


@dataclass(frozen=True)
class _Place:
    edge: str
    relative_radius: float
    chord_mm: float
    thickness_mm: float

    def __str__(self) -> str:
        return self.edge if self.edge == "tip" else f"{self.edge} at {self.relative_radius:g}R"


def edge_distance(chord_mm: float) -> float:
    """How far from an edge its thickness is measured, in mm."""
    return float(evaluate(_DISTANCE, {"c": chord_mm}))


def _edge(blade: Blade, section: Section, edge: str) -> _Place:
    from_edge = edge_distance(section.chord_mm) / section.chord_mm
    x = from_edge if edge == "leading edge" else 1 - from_edge
    if offsets := section.offsets:
        thickness = np.interp(x, offsets.x, np.subtract(offsets.back_mm, offsets.face_mm))
    else:
        profile = blade.profile
        shape = named_profile(profile, section.relative_radius) if isinstance(profile, str) else profile
        assert shape is not None
        thickness = section.thickness_mm * np.interp(x, shape.x, shape.thickness)
    return _Place(edge, section.relative_radius, section.chord_mm, float(thickness))


def _least_thickness(study: Study, edge: str, chord_mm: float) -> float:
    index = study.ice_class.strength_index
    values = {
        "x": edge_distance(chord_mm),
        "S_edge": _EDGE_FACTORS[edge],
        "S_ice": index.value if index else 1,
        "σ_ref2": study.values["blade.reference_strength"].value,
    }
    return float(evaluate(_LEAST_THICKNESS, values))


def least_tip_thickness(study: Study) -> float:
    """By this check's formula, whether or not the edition has it."""
    chord = column_at(study.design.blade.sections or (), "chord_mm", NEAR_TIP)
    return _least_thickness(study, "tip", chord)


def least_thicknesses(study: Study) -> dict[_Place, float]:
    """At each place that the check studies, for a blade whose sections have a known shape."""
    blade, propeller = study.design.blade, study.design.propeller
    sections = blade.sections or ()
    inner = [section for section in sections if section.relative_radius <= NEAR_TIP]
    reverses_in_the_open = not propeller.controllable and not propeller.ducted
    edges = ["leading edge", "trailing edge"] if reverses_in_the_open else ["leading edge"]
    places = [_edge(blade, section, edge) for edge in edges for section in inner]
    places.append(_Place("tip", 1, column_at(sections, "chord_mm", NEAR_TIP), sections[-1].thickness_mm))
    return {place: _least_thickness(study, place.edge, place.chord_mm) for place in places}


def add_blade_edges(study: Study) -> None:
    source, blade = study.edition.blade_edges, study.design.blade
    if source is None:
        return
    with study.check("blade.edges", "Blade edge thickness", source) as sheet:
        sections = sections_over(sheet, 0.6, 1) or ()
        inner = [section for section in sections if section.relative_radius <= NEAR_TIP]
        if not blade.profile and not (inner and all(section.offsets for section in inner)):
            sheet.lack("blade.profile")
        sheet.use("blade.reference_strength")
        sheet.require()
        assert study.ice_class.strength_index is not None
        sheet.given(
            "S_ice", study.ice_class.strength_index, "", f"Ice strength index of {study.ice_class.name}"
        )

        if sections[-1].relative_radius < 1:
            sheet.lack(SECTIONS)
            sheet.notes.append("The tip's thickness needs a section at 1R.")

        least = least_thicknesses(study)
        worst = min(least, key=lambda place: place.thickness_mm / least[place])
        sheet.put(Quantity("c", "Chord", worst.chord_mm, "mm", origin=SECTIONS))
        keys = keys_at(sections, worst.relative_radius, "thickness_mm", "chord_mm")
        sheet.put(
            Quantity("t", f"Thickness, {worst}", worst.thickness_mm, "mm", origin=SECTIONS, rests_on=keys)
        )
        sheet.given("S_edge", _EDGE_FACTORS[worst.edge], "", f"Factor for the {worst.edge}")
        sheet.let(f"x = {_DISTANCE}", "mm", "Distance from the edge")
        sheet.let(f"t_min = {_LEAST_THICKNESS}", "mm", "Required edge thickness")
        sheet.judge("t / t_min", Coefficient(1, source))
        sheet.notes.append(f"The worst place is the {worst}.")
        rows = tuple((str(place), place.thickness_mm, least[place]) for place in least)
        sheet.tables.append(Table("The places studied", ("Place", "Thickness, mm", "Required, mm"), rows))
        study.details["blade_edges"] = [asdict(place) | {"required_mm": least[place]} for place in least]
