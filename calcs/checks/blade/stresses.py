"""The finite element analysis as part of an assessment: our own stresses under this design's loads."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from calcs.blade import fields
from calcs.blade.fe.surface import principal
from calcs.blade.geometry import BladeGeometry
from calcs.blade.interpolation import Floats
from calcs.blade.mesh import ROOT_ZONE, BladeMesh
from calcs.blade.model import TOLERANCE, BladeModel, Pressure, analyse
from calcs.checks.blade.fatigue_map import FatigueSpot, fatigue_map
from calcs.loads.cases import cases_of
from calcs.sheets.outline import keys_at
from calcs.study import Study
from calcs.working.sources import derived

SOURCE = derived("linear finite element analysis")
SIDES = ("face", "back")


@dataclass(frozen=True)
class MeanLoad:
    """A hydrodynamic pressure in place of the assumed one. `origin` finishes "The pressure is ...".

    The blade turns at `speed_rps`, or else at the bollard speed.
    """

    pressure: Pressure
    origin: str
    speed_rps: float | None = None


@dataclass
class BladeStresses:
    """`peaks` are von Mises stresses by load case, and `mean` the greater principal mean stress."""

    model: BladeModel
    forces: dict[int, float]
    peaks: dict[int, float]
    mean: Floats | None = None
    fatigue: Floats | None = None
    spots: list[FatigueSpot] = field(default_factory=list)

    @property
    def error(self) -> float:
        return float(self.model.errors.max())


def place(mesh: BladeMesh, index: tuple[int, int, int]) -> dict[str, Any]:
    side, row, column = index
    radius, chord = float(mesh.radii[row]), float(mesh.x[column])
    along = {0.0: "on the leading edge", 1.0: "on the trailing edge"}.get(chord, f"{chord:.2f} of the chord")
    text = f"{SIDES[side]} at {radius:.2f}R, {along}"
    return {"side": SIDES[side], "relative_radius": radius, "chord": chord, "place": text}


def blade_model(study: Study) -> BladeModel:
    """Shared between assessments of the same blade. Raises `GeometryError`."""
    design = study.design
    geometry, material = BladeGeometry.of(design), design.blade.material.elasticity
    cases = tuple(cases_of(design).values())
    zone = max(ROOT_ZONE, (design.get("blade.root.radius_mm") or 0) / geometry.radius)
    return study.solved_once(
        ("blade model", geometry, material, cases, zone), lambda: analyse(geometry, material, cases, zone)
    )


def add_blade_stresses(study: Study, mean_load: MeanLoad | None = None) -> BladeStresses | None:
    """None where the ice loads are unknown. Raises `GeometryError`."""
    model = blade_model(study)
    if any(f"load.case_{case}" not in study.values for case in model.cases):
        return None
    forces = {case: study.values[f"load.case_{case}"].value for case in model.cases}
    peaks = {case: forces[case] * float(peak) for case, peak in zip(model.cases, model.peaks, strict=True)}
    stresses = BladeStresses(model, forces, peaks)
    cases = [_add_case(study, model, case) for case in model.cases]
    _add_error(study, stresses)
    stresses.mean = _add_mean_stress(study, model, mean_load)
    stresses.fatigue, stresses.spots = fatigue_map(study, model, forces, stresses.mean)

    study.details["blade_model"] = _summary(study, stresses) | {"cases": cases}
    surfaces = {"fatigue": stresses.fatigue, "mean_stress": stresses.mean}
    study.artifacts[fields.MODEL] = study.cached(("packed", model), lambda: fields.pack_model(model))
    study.artifacts[fields.LOADED] = fields.pack(
        forces_kn=list(forces.values()),
        **{name: surface.astype(np.float32) for name, surface in surfaces.items() if surface is not None},
    )
    return stresses


def was_analysed(study: Study) -> bool:
    """Whether the blade's checks had finite element stresses to judge."""
    return fields.MODEL in study.artifacts


def _add_case(study: Study, model: BladeModel, case: int) -> dict[str, Any]:
    index, mesh = model.cases.index(case), model.mesh
    where = place(mesh, mesh.worst(model.von_mises[index]))
    study.places[f"blade.fe.case_{case}.stress"] = where["place"]
    with study.value(f"blade.fe.case_{case}.stress", SOURCE) as sheet:
        sheet.use(f"load.case_{case}")
        method = f"the greatest on face and back from {mesh.zone:.3g}R outward, by finite elements"
        keys = keys_at(study.design.blade.sections, where["relative_radius"], "thickness_mm")
        sheet.found(
            "σ_unit", model.peaks[index], "MPa/kN", "Von Mises stress under 1 kN", method, rests_on=keys
        )
        peak = sheet.let(f"σ_FE{case} = F_{case} * σ_unit", "MPa", f"Computed stress in load case {case}")
        sheet.notes.append(f"The peak lies on the {where['place']}.")
    with study.value(f"blade.fe.case_{case}.deflection", SOURCE) as sheet:
        sheet.use(f"load.case_{case}")
        method = "the greatest displacement of any node, by finite elements"
        sheet.found("δ_unit", model.deflections[index], "mm/kN", "Deflection under 1 kN", method)
        deflection = sheet.let(f"δ_{case} = F_{case} * δ_unit", "mm", f"Deflection in load case {case}")
    force = sheet[f"F_{case}"]
    envelope = force * model.von_mises[index].max(axis=(0, 2))
    return where | {
        "case": case,
        "force_kn": force,
        "pressure_mpa": force * float(model.pressures[index].max()),
        "peak_mpa": peak,
        "declared_mpa": study.get(f"blade.declared_stresses.static_mpa.{case}"),
        "root_zone_mpa": None if mesh.judged.all() else float(envelope[~mesh.judged].max()),
        "deflection_mm": deflection,
        "error": float(model.errors[index]),
    }


def _add_error(study: Study, stresses: BladeStresses) -> None:
    geometry = stresses.model.geometry
    with study.value("blade.fe.error", SOURCE) as sheet:
        method = "the greatest change in a peak stress or deflection from a mesh half as fine"
        sheet.found("ε_FE", 100 * stresses.error, "%", "Estimated discretisation error", method)
        if geometry.radii[0] > geometry.hub + 1e-3:
            sheet.assume(f"The first section, at {geometry.radii[0]:g}R, is continued to the hub.")
        if geometry.radii[-1] < geometry.tip:
            sheet.assume(f"The last section, at {geometry.radii[-1]:g}R, is continued to the tip.")
    if stresses.error > TOLERANCE:
        study.warn(
            "fe-not-converged",
            f"Even on a refined mesh the computed blade stresses may be wrong by {stresses.error:.0%}. "
            "Look for an abrupt change between sections, or a peak at the hub or at a sharp edge.",
        )


def _add_mean_stress(study: Study, model: BladeModel, load: MeanLoad | None) -> Floats | None:
    mean = None
    with study.value("blade.fe.mean_stress", SOURCE) as sheet:
        if load and load.speed_rps:
            sheet.given("n", load.speed_rps, "rev/s", "Speed of rotation")
        else:
            sheet.use(T="load.bollard_thrust", n="load.bollard_speed")
            sheet.read(Z="propeller.blades")
        sheet.require()
        if load:
            stress = model.stress_under(load.pressure)
            sheet.assume(f"The pressure is {load.origin}.")
        else:
            stress = sheet["T"] / sheet["Z"] * model.thrust_stress
            sheet.assume(
                "The blades carry the whole bollard thrust, spread along the radius as r²√(1 − r/R) and "
                "evenly along the chord."
            )
        mean = principal(stress + (2 * math.pi * sheet["n"]) ** 2 * model.spin_stress)[0]
        worst = model.mesh.worst(mean)
        method = f"the greatest principal stress from {model.mesh.zone:.3g}R outward, by finite elements"
        title = "Mean stress from thrust and rotation"
        sheet.found("σ_mean", mean[worst], "MPa", title, method, "n" if load else "T Z n")
        sheet.notes.append(f"The peak lies on the {place(model.mesh, worst)['place']}.")
    return mean


def _summary(study: Study, stresses: BladeStresses) -> dict[str, Any]:
    model, mesh, fatigue = stresses.model, stresses.model.mesh, stresses.fatigue
    return {
        "divisions": list(mesh.block.shape),
        "nodes": mesh.block.node_count,
        "zone": mesh.zone,
        "modulus_mpa": model.solid.material.modulus_mpa,
        "poisson": model.solid.material.poisson,
        "error": stresses.error,
        "imbalance": model.imbalance,
        "fatigue": None
        if fatigue is None
        else place(mesh, worst := mesh.worst(-fatigue))
        | {"safety_factor": float(fatigue[worst]), "required": study.edition.factors.blade_fatigue.value},
    }
