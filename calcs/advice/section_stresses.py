"""Beam stresses along the span under each ice load case, after Liu et al. 2015."""

import math
from dataclasses import dataclass

import numpy as np

from calcs.advice.outcome import Advice, Progress, unwatched
from calcs.advice.section_properties import SectionProperties, section_properties
from calcs.assessment import steps
from calcs.assessment.declared_stresses import case_forces
from calcs.blade.fields import MODEL, BladeFields
from calcs.blade.geometry import BACK, FACE, BladeGeometry, GeometryError
from calcs.blade.interpolation import Floats
from calcs.blade.load_case import LoadCase
from calcs.design import Design
from calcs.errors import Fault, InputError
from calcs.loads.cases import cases_of
from calcs.study import Study

STATIONS_PER_RADIUS = 40
LAST_STATION = 0.95
STRIPS_PER_RADIUS = 400
STRIPS_PER_PATCH = 24


@dataclass(frozen=True)
class Action:
    """One of the three moments at each radius, its greatest stress, and the least safety factor."""

    moment_knm: list[float]
    stress_mpa: list[float]
    safety_factor: list[float]
    least_factor: float
    least_at: float


@dataclass(frozen=True)
class CaseStresses:
    """The spindle torque's stress is a shear stress. `fe_mpa` follows the advice's `fe_radii`."""

    case: int
    force_kn: float
    out_of_plane: Action
    in_plane: Action
    spindle: Action
    fe_mpa: list[float]


@dataclass(frozen=True)
class SectionStresses(Advice):
    radii: list[float]
    area_mm2: list[float]
    reference_strength_mpa: float
    required: float
    fe_radii: list[float]
    cases: list[CaseStresses]


def section_stresses(design: Design, *, fe: bool = True, progress: Progress = unwatched) -> SectionStresses:
    """Raises `InputError` for a design without a whole blade."""
    if not design.blade.sections:
        raise InputError.at("blade.sections", "is needed for the section stresses")
    try:
        geometry = BladeGeometry.of(design)
    except GeometryError as error:
        raise InputError.at("blade.sections", str(error)) from None
    progress(0, 2, "Finite elements")
    study = steps.run(Study(design, fe=fe), (*steps.ICE_LOADS, *steps.BLADE))
    needed = ("load.case_1", "blade.reference_strength")
    if missing := [key for value_id in needed for key in study.unavailable.get(value_id, ((),))[0]]:
        raise InputError(Fault(key, "is needed for the section stresses") for key in missing)
    progress(1, 2, "Sections")
    strength = study.values["blade.reference_strength"].value
    even = np.arange(round(LAST_STATION * STATIONS_PER_RADIUS) + 1) / STATIONS_PER_RADIUS
    radii = np.append(geometry.hub, even[even > geometry.hub + 0.005])
    sections = section_properties(geometry, radii)
    fields = BladeFields.unpack(study.artifacts) if MODEL in study.artifacts else None

    def action(moment: Floats, modulus: Floats, limit: float) -> Action:
        stress = 1e6 * abs(moment) / modulus
        factor = limit / np.maximum(stress, 1e-6)
        worst = factor.argmin()
        return Action(*(a.tolist() for a in (moment, stress, factor, factor[worst], radii[worst])))

    cases = []
    for number, force in case_forces(study).items():
        case = cases_of(design)[number]
        out_of_plane, in_plane, torque = force * section_moments(geometry, case, radii, sections)
        cases.append(
            CaseStresses(
                number,
                force,
                action(out_of_plane, sections.out_of_plane_modulus, strength),
                action(in_plane, sections.in_plane_modulus, strength),
                action(torque, sections.torsion_modulus, strength / math.sqrt(3)),
                fields.von_mises[number].max(axis=(0, 2)).tolist() if fields else [],
            )
        )
    fe_radii = fields.mesh.radii.tolist() if fields else []
    required = study.edition.factors.blade.value
    return SectionStresses(radii.tolist(), sections.area.tolist(), strength, required, fe_radii, cases)


def section_moments(
    geometry: BladeGeometry, case: LoadCase, radii: Floats, sections: SectionProperties
) -> Floats:
    """Moments in kNm under 1 kN, about each section's weak axis, its strong axis and the radius."""
    middles, points, forces = _patch(geometry, case)
    stations = geometry.at(radii)
    centroids = stations.place(sections.centroid_x, sections.centroid_height)
    outboard = middles > radii[:, None]
    about_origin = outboard @ np.cross(points, forces).sum(axis=1)
    moments = (about_origin - np.cross(centroids, outboard @ forces.sum(axis=1))) / 1000

    radial = centroids * [0, 1, 1] / stations.radius[:, None]
    ahead = np.array([1.0, 0, 0])
    angle = (stations.pitch_angle - sections.tilt)[:, None]
    weak = np.cos(angle) * np.cross(radial, ahead) - np.sin(angle) * ahead
    return np.einsum("ri,ari->ar", moments, np.stack([weak, np.cross(weak, radial), radial]))


def _patch(geometry: BladeGeometry, case: LoadCase) -> tuple[Floats, Floats, Floats]:
    """Each strip's relative radius, and the centre and force [strip, cell, axis] of its cells."""
    inner = max(case.inner_radius, geometry.hub)
    edges = np.linspace(inner, geometry.tip, round((geometry.tip - inner) * STRIPS_PER_RADIUS) + 1)
    x = np.linspace(case.chord_from, case.chord_to, STRIPS_PER_PATCH + 1)
    grid = geometry.points(edges[:, None], x, BACK if case.side == "back" else FACE)
    areas = np.cross(grid[1:, 1:] - grid[:-1, :-1], grid[1:, :-1] - grid[:-1, 1:])
    centres = (grid[1:, 1:] + grid[:-1, :-1] + grid[1:, :-1] + grid[:-1, 1:]) / 4
    towards_back = -1 if case.side == "back" else 1
    forces = towards_back * areas / (areas.sum(axis=(0, 1)) @ geometry.chord_normal())
    return (edges[1:] + edges[:-1]) / 2, centres, forces
