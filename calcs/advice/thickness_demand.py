"""How much thicker or thinner a blade must be at each radius, by each of its checks."""

from dataclasses import dataclass

import numpy as np

from calcs.blade.fields import BladeFields
from calcs.blade.geometry import BladeGeometry
from calcs.blade.interpolation import Floats
from calcs.blade.mesh import ROOT_ZONE
from calcs.checks.blade.edges import least_thicknesses
from calcs.checks.blade.fatigue_field import FieldSheet, safety_factors
from calcs.checks.blade.strength import read_root, root_formula_applies, root_stress
from calcs.study import Study
from calcs.working.sources import DERIVED

ROOT_STATIONS = 9


@dataclass(frozen=True, eq=False)
class Factors:
    """Safety factors along the span: by the root formula inside 0.5R, by finite elements outside."""

    radii: Floats
    static: Floats
    fatigue: Floats

    def growth(self, static: float, fatigue: float) -> Floats:
        """The ratio of needed to present thickness. Bending stress goes as 1/thickness²."""
        return np.sqrt(np.maximum(static / self.static, fatigue / self.fatigue))


def span_factors(study: Study) -> Factors:
    """From a study whose blade checks are complete, and have their finite element model."""
    fields = BladeFields.unpack(study.artifacts)
    assert fields.fatigue is not None
    stress = np.max(list(fields.von_mises.values()), axis=(0, 1, 3))
    static = study.values["blade.reference_strength"].value / stress
    outer = np.array([fields.mesh.radii, static, fields.fatigue.min(axis=(0, 2))])[:, fields.mesh.judged]
    return Factors(*(np.hstack([_root_zone(study), outer]) if root_formula_applies(study) else outer))


def _root_zone(study: Study) -> Floats:
    """The rule applies its formula at the root alone; here it also shapes the blade on either side."""
    geometry, root = BladeGeometry.of(study.design), study.design.blade.root
    assert root is not None
    stations = geometry.at(np.linspace(min(geometry.hub, ROOT_ZONE), ROOT_ZONE, ROOT_STATIONS)[:-1])
    radius = np.append(stations.radius, root.radius_mm)
    thickness = np.append(stations.thickness, root.thickness_mm)
    sheet = FieldSheet(study, DERIVED)
    read_root(sheet)
    sheet.hold("r", radius / 1000)
    sheet.hold("c", np.append(stations.chord, root.chord_mm) / 1000)
    sheet.hold("t_r", thickness / 1000)
    root_stress(sheet, "σ_f", "F_f", "")
    root_stress(sheet, "σ_b", "F_b", "")
    static = study.values["blade.reference_strength"].value / np.maximum(sheet["σ_f"], sheet["σ_b"])
    fatigue = safety_factors(study, (sheet["σ_f"] + sheet["σ_b"]) / 2, thickness)
    return np.array([radius / geometry.radius, static, fatigue])[:, radius.argsort()]


def edge_growth(study: Study) -> tuple[Floats, Floats]:
    """Relative radii, and the ratio of needed to present thickness that the edge check asks there."""
    places = least_thicknesses(study) if (check := study.checks.get("blade.edges")) and check.quantity else {}
    return (
        np.array([place.relative_radius for place in places]),
        np.array([least / max(place.thickness_mm, 1e-3) for place, least in places.items()]),
    )
